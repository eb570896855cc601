"""The update rules U₁, U₂ and U₃. Each keeps the allocation (1−ε)-EFX and lowers nobody's value."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from efx.charity.champions import Champions, find_champion
from efx.charity.envy_graph import Forest, sources
from efx.charity.state import EMPTY, PartialAllocation

SourceCycle = list[tuple[int, int]]
"""Pairs (s, g), all s distinct and all g distinct. The champion of each X_s ∪ g lies in the tree
of the next pair's source."""


class Update(NamedTuple):
    """The agents whose bundles a rule changed, and the goods that it took from the pool."""

    agents: list[int]
    goods: list[int]


def apply_u1(state: PartialAllocation) -> Update | None:
    """U₁ (Lemma 8): give a source her favourite among the pool goods that cause no strong envy.

    The poorest source is asked first, but one who has been asked in vain waits behind the others.
    """
    pool = state.pool()
    candidates = sources(state)
    order = np.lexsort((state.share[candidates], state.asked_in_vain[candidates]))
    for source in map(int, candidates[order]):
        good = _favourite_that_fits(state, source, pool)
        if good is None or not state.values[source, good]:
            state.asked_in_vain[source] += 1
        if good is not None:
            state.add(source, good)
            return Update([source], [good])
    return None


def apply_u2(state: PartialAllocation) -> Update | None:
    """U₂ (Lemma 9): the champion of a heavily envied pool trades her bundle for her witness."""
    envious = np.flatnonzero(state.pool_worth > state.tolerated)
    if not len(envious):
        return None
    agent = envious[(state.tolerated[envious] / state.pool_worth[envious]).argmin()]
    # Her few best goods are already heavily envied, and a champion of those is one of the pool.
    pool = state.pool()
    best_first = pool[np.argsort(-state.values[agent, pool], kind="stable")]
    enough = np.argmax(np.cumsum(state.values[agent, best_first]) > state.tolerated[agent])
    champion = find_champion(state, best_first[enough::-1].tolist())
    state.reassign({}, {champion.agent: champion.witness})
    return Update([champion.agent], champion.witness)


def apply_u3(
    state: PartialAllocation, forest: Forest, champions: Champions, cycle: SourceCycle
) -> Update:
    """U₃ (Lemma 10): each champion takes her witness, and bundles shift along her envy path."""
    fresh = dict(champions.of(source, good) for source, good in cycle)
    takes = {a: b for champion in fresh for a, b in pairwise(forest.path_to(champion))}
    state.reassign(takes, fresh)
    return Update([*takes, *fresh], [good for _, good in cycle])


def _favourite_that_fits(
    state: PartialAllocation, source: int, goods: NDArray[np.intp]
) -> int | None:
    slot, wishes = state.slot_of[source], state.values[source]
    if slot == EMPTY:
        return int(goods[wishes[goods].argmax()])
    # Nobody envies X_s, so only X_s ∪ g less its least valued old good can be heavily envied.
    room = state.tolerated - state.worth[slot] + state.least[slot]
    room[source] = state.pool_worth[source]
    while len(goods):
        favourite = int(goods[wishes[goods].argmax()])
        seen = state.by_good[favourite]
        objectors = (seen > room).nonzero()[0]
        if not len(objectors):
            return favourite
        # The agent with the least room rules out most other goods as well.
        strictest = objectors[(room[objectors] / seen[objectors]).argmin()]
        goods = goods[state.values[strictest, goods] <= room[strictest]]
    return None
