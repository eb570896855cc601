"""A partial allocation under change, with the sums that the update rules ask about."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from efx.exact import Integers
from efx.model import POOL, Owners

EMPTY = -1
"""The slot of an agent who holds nothing."""


class PartialAllocation:
    """Agents and goods are indices here, and all arithmetic is on integers.

    Each non-empty bundle lies in a slot and keeps it when it changes hands, so that passing a
    bundle on costs no sums, and many agents with few goods need no agents × agents table.

    Attributes:
        own: What each agent's bundle is worth to her.
        tolerated: The most that a set can be worth to each agent without her heavy envy.
        worth: For each slot and agent, the bundle's value.
        least: For each slot and agent, the value of the bundle's least valued good.
        envy: For each slot and agent, whether she envies it. This is the envy graph.
        enviers: For each slot, how many agents envy it.
        pool_worth: What the pool is worth to each agent.
        share: Roughly, each agent's own value over that of all goods. It only orders choices.
        asked_in_vain: How often U₁ found nothing of value for each agent. It only orders choices.
    """

    def __init__(self, values: Integers, epsilon: Fraction, owners: Owners | None = None) -> None:
        self.values, self.epsilon = values, epsilon
        self.by_good: Integers = np.ascontiguousarray(values.T)
        self.n, self.m = n, m = values.shape
        slots = min(n, m)
        self._totals = values.sum(axis=1)
        self._kept, self._whole = (1 - epsilon).as_integer_ratio()
        self._free_slots = list(range(slots))
        self._goods: list[list[int]] = [[] for _ in range(slots)]
        self._slot_of_good = np.zeros(m, dtype=np.intp)  # stale for a good in the pool
        self.slot_of = np.full(n, EMPTY)
        self.holder = np.full(slots, EMPTY)
        self.own: Integers = np.zeros(n, dtype=values.dtype)
        self.tolerated: Integers = np.zeros(n, dtype=values.dtype)
        self.worth: Integers = np.zeros((slots, n), dtype=values.dtype)
        self.least: Integers = np.zeros((slots, n), dtype=values.dtype)
        self.envy = np.zeros((slots, n), dtype=bool)
        self.enviers = np.zeros(slots, dtype=np.intp)
        self.in_pool = np.ones(m, dtype=bool)
        self.pool_worth: Integers = self._totals.copy()
        self.share = np.zeros(n)
        self.asked_in_vain = np.where(self._totals > 0, 0, 1)
        if owners is not None:
            bundles: dict[int, list[int]] = {}
            for good in np.flatnonzero(owners != POOL).tolist():
                bundles.setdefault(int(owners[good]), []).append(good)
            self.reassign({}, bundles)

    def bundle(self, agent: int) -> list[int]:
        slot = self.slot_of[agent]
        return [] if slot == EMPTY else self._goods[slot]

    def pool(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.in_pool)

    def owners(self) -> Owners:
        return np.where(self.in_pool, POOL, self.holder[self._slot_of_good])

    def add(self, agent: int, good: int) -> None:
        """Move one good from the pool to an agent."""
        slot, column = self.slot_of[agent], self.by_good[good]
        if slot == EMPTY:
            self.reassign({}, {agent: [good]})
            return
        self._goods[slot].append(good)
        self.in_pool[good], self._slot_of_good[good] = False, slot
        self.pool_worth -= column
        self.worth[slot] += column
        np.minimum(self.least[slot], column, out=self.least[slot])
        self._refresh_agent(agent)
        self._refresh_slot(slot)

    def reassign(self, takes: Mapping[int, int], fresh: Mapping[int, list[int]]) -> None:
        """Let agent a take the bundle of `takes[a]`, or the goods `fresh[a]`, all at once.

        Their old bundles go to the pool, unless they are taken.
        """
        taken = {agent: int(self.slot_of[giver]) for agent, giver in takes.items()}
        for agent in {*takes, *fresh} - {*takes.values()}:
            if self.slot_of[agent] != EMPTY:
                self._release(int(self.slot_of[agent]))
        filled = {agent: self._fill(goods) for agent, goods in fresh.items()}
        for agent, slot in (taken | filled).items():
            self.slot_of[agent], self.holder[slot] = slot, agent
            self._refresh_agent(agent)
        for slot in filled.values():
            self._refresh_slot(slot)

    def _release(self, slot: int) -> None:
        self.in_pool[self._goods[slot]] = True
        self.pool_worth += self.worth[slot]
        self._goods[slot], self.holder[slot] = [], EMPTY
        self.worth[slot] = 0
        self._refresh_slot(slot)
        self._free_slots.append(slot)

    def _fill(self, goods: list[int]) -> int:
        slot, seen = self._free_slots.pop(), self.by_good[goods]
        self._goods[slot] = list(goods)
        self.worth[slot], self.least[slot] = seen.sum(axis=0), seen.min(axis=0)
        self.in_pool[goods], self._slot_of_good[goods] = False, slot
        self.pool_worth -= self.worth[slot]
        return slot

    def _refresh_agent(self, agent: int) -> None:
        own = self.own[agent] = int(self.worth[self.slot_of[agent], agent])
        # For integers, own < (1−ε)·v exactly when v > ⌊own/(1−ε)⌋. No set exceeds the total.
        self.tolerated[agent] = min(own * self._whole // self._kept, self._totals[agent])
        self.share[agent] = own / (int(self._totals[agent]) or 1)
        envied = self.worth[:, agent] > own
        self.enviers -= self.envy[:, agent]
        self.enviers += envied
        self.envy[:, agent] = envied

    def _refresh_slot(self, slot: int) -> None:
        self.envy[slot] = self.worth[slot] > self.own
        self.enviers[slot] = np.count_nonzero(self.envy[slot])
