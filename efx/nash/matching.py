"""Serve as many agents as possible, and set apart those who can each have one good at most."""

import math
from collections import deque
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from efx.exact import Integers
from efx.model import POOL, Owners
from efx.nash.welfare import Floats, Score, logarithms

Indices = NDArray[np.intp]
UNMATCHED = -1

_COST_SCALE = 2**32
# Far above the rounding of costs, so that no cycle of exchanges seems to gain this much a step.
_TOLERANCE = 1e-8


@dataclass(frozen=True)
class CrowdedSplit:
    """An instance cut in two, such that the Nash optimum is the two optima side by side.

    The *crowded* agents value only goods that, to serve as many as possible, must go one each to
    some of them. The other `agents` can all be served from the other valued `goods`.

    Attributes:
        crowded_owners: The best matching of the crowded agents; every other good is in the pool.
        crowded_bound: An exact upper bound on the product of any such matching.
        matched: For each of `agents`, a position in `goods` that she values, all distinct.
        values: The table of `agents` and `goods`.
    """

    crowded_owners: Owners
    crowded_bound: int
    agents: Indices
    goods: Indices
    matched: Indices
    values: Integers

    @property
    def most_served(self) -> int:
        return len(self.agents) + int(np.count_nonzero(self.crowded_owners != POOL))

    def join(self, owners: Owners) -> Owners:
        """Return an allocation of the whole instance, given one of `values`."""
        whole = self.crowded_owners.copy()
        given = owners != POOL
        whole[self.goods[given]] = self.agents[owners[given]]
        return whole


def split_instance(values: Integers) -> CrowdedSplit:
    """Cut an instance along a maximum matching (the Dulmage–Mendelsohn decomposition)."""
    n, m = values.shape
    liked = values > 0
    good_of = _maximum_matching(liked)
    # An agent is not crowded if an alternating path leads from her to a valued good left over.
    spare = np.asarray(liked.any(axis=0))
    spare[good_of[good_of != UNMATCHED]] = False
    roomy, frontier = np.zeros(n, dtype=bool), np.flatnonzero(spare)
    while len(frontier):
        reached = liked[:, frontier].any(axis=1) & ~roomy
        roomy |= reached
        frontier = good_of[reached]
        spare[frontier] = True
    agents, goods = np.flatnonzero(roomy), np.flatnonzero(spare)
    crowded = np.flatnonzero(~roomy)
    scarce = np.sort(good_of[~roomy & (good_of != UNMATCHED)])
    owners, bound = np.full(m, POOL, dtype=np.intp), 1
    if len(scarce):
        table = values[np.ix_(crowded, scarce)].T
        logs = logarithms(table)
        takers = best_assignment(logs)
        owners[scarce], bound = crowded[takers], _matching_bound(table, logs, takers)
    rest = values if (len(agents), len(goods)) == (n, m) else values[np.ix_(agents, goods)]
    return CrowdedSplit(owners, bound, agents, goods, np.searchsorted(goods, good_of[agents]), rest)


def best_matching(values: Integers) -> tuple[Owners, Score]:
    """Return the best allocation of one good each at most, and an exact bound on all such."""
    split = split_instance(values)
    owners, bound = np.full(len(split.goods), POOL, dtype=np.intp), split.crowded_bound
    if len(split.agents):
        logs = logarithms(split.values)
        goods = best_assignment(logs)
        owners[goods] = np.arange(len(goods))
        bound *= _matching_bound(split.values, logs, goods)
    return split.join(owners), Score(split.most_served, bound)


def best_assignment(gains: Floats) -> Indices:
    """Give each row a column of its own for the largest sum. −∞ forbids a pair; one must exist."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    rows, columns = gains.shape
    allowed = np.isfinite(gains)
    if columns > rows:
        # The others can take only rows − 1 of a row's best columns.
        np.put_along_axis(allowed, np.argsort(-gains, axis=1, kind="stable")[:, rows:], False, 1)
    tails, heads = np.nonzero(allowed)
    losses = (gains.max(axis=1)[tails] - gains[tails, heads]) * _COST_SCALE
    sink = rows + columns
    flow = SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(
        np.concatenate([tails, np.arange(rows, sink)]),
        np.concatenate([heads + rows, np.full(columns, sink)]),
        np.ones(len(tails) + columns, dtype=np.int64),
        np.concatenate([np.rint(losses).astype(np.int64), np.zeros(columns, dtype=np.int64)]),
    )
    flow.set_nodes_supplies(np.append(np.arange(rows), sink), np.array([1] * rows + [-rows]))
    if (status := flow.solve()) != flow.OPTIMAL:
        raise RuntimeError(f"the assignment solver ended with {status}")
    return np.asarray(heads[flow.flows(arcs[: len(tails)]) > 0])


def _maximum_matching(liked: NDArray[np.bool_]) -> Indices:
    """Return each agent's good, by augmenting paths on the table itself, with no list of edges."""
    n, m = liked.shape
    good_of, agent_of = np.full(n, UNMATCHED), np.full(m, UNMATCHED)
    # Goods seen by a search that failed lead nowhere ever after.
    alive = np.ones(m, dtype=bool)
    for first in range(n):
        unseen, came_from, queue = alive.copy(), np.empty(m, dtype=np.intp), deque([first])
        while queue:
            agent = queue.popleft()
            goods = (liked[agent] & unseen).nonzero()[0]
            unseen[goods], came_from[goods] = False, agent
            free = goods[agent_of[goods] == UNMATCHED]
            if len(free):
                good = free[0]
                while good != UNMATCHED:
                    agent = agent_of[good] = came_from[good]
                    good_of[agent], good = good, good_of[agent]
                break
            queue.extend(agent_of[goods].tolist())
        else:
            alive = unseen
    return good_of


def _matching_bound(table: Integers, logs: Floats, takers: Indices) -> int:
    """Bound the product of any matching of all rows (goods) to columns (agents), exactly.

    For any αₐ ≥ 1 it is at most Π αₐ · Π_g maxₐ (v_ga/αₐ). The α come from longest paths, found
    on logarithms and rebuilt as fractions. The bound equals the product at `takers` unless two
    matchings are closer than floats can tell.
    """
    goods, agents = table.shape
    good_of = {int(agent): good for good, agent in enumerate(takers)}
    level, raised_by = np.zeros(agents), np.full(agents, UNMATCHED)
    pending = list(range(goods))
    for _ in range(goods + 1):
        changed: set[int] = set()
        for good in pending:
            needed = logs[good] - logs[good, takers[good]] + level[takers[good]]
            higher = (needed > level + _TOLERANCE).nonzero()[0]
            level[higher], raised_by[higher] = needed[higher], good
            changed.update(higher.tolist())
        pending = sorted(good_of[agent] for agent in changed if agent in good_of)
    alphas: dict[int, Fraction] = {}
    for first in np.flatnonzero(raised_by != UNMATCHED).tolist():
        chain, agent = [], first
        while agent not in alphas and raised_by[agent] != UNMATCHED:
            alphas[agent] = Fraction(1)
            chain.append(agent)
            agent = int(takers[raised_by[agent]])
        for agent in reversed(chain):
            row, rival = table[raised_by[agent]], int(takers[raised_by[agent]])
            ratio = Fraction(int(row[agent]), int(row[rival]))
            alphas[agent] = max(Fraction(1), alphas.get(rival, 1) * ratio)
    numerators = table[:, raised_by == UNMATCHED].max(axis=1, initial=0).astype(object)
    denominators = np.ones(goods, dtype=object)
    for agent, alpha in alphas.items():
        offers = table[:, agent].astype(object) * alpha.denominator
        higher = offers * denominators > numerators * alpha.numerator
        numerators[higher], denominators[higher] = offers[higher], alpha.numerator
    prices = map(Fraction, numerators, denominators)
    return math.floor(math.prod(alphas.values()) * math.prod(prices))
