"""A complete allocation in floating point, and the best exchange of goods open to an agent.

An exchange is judged by the logarithm of the Nash product, less a penalty for each pair of agents
that is treated unfairly. Floats only guide: the caller checks the outcome exactly.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from efx.model import Owners
from efx.nash.welfare import Floats
from efx.problem import AllocationProblem, Notion

BASE_WEIGHT = 0.3
_FLAT_PENALTY = 0.02
_SHORTLIST = 24
_OWN_GOODS_TRIED = 12
_OTHER_GOODS_TRIED = 1500
_NO_GOODS = -1.0
_SMALLEST_SHARE = 1e-100
_LEAST_GAIN = 1e-11


class Exchanges:
    """Each agent holds a blank item beside her goods, so that a gift is a swap with a blank.

    Items 0 … m−1 are the goods, and item m + i is agent i's blank. For an item and its bundle B,
    `_worth` and `_rest` hold every agent's v(B − item), and that less her least valued good.

    Attributes:
        own: What each agent's bundle is worth to her.
        demands: For each bundle j and agent i, the least that i must have to accept it. A
            last row holds each agent's floor.
        weights: For each entry of `demands`, how much it costs to break it.
    """

    def __init__(self, problem: AllocationProblem, owners: Owners, random: Generator) -> None:
        values, floors = problem.values, problem.floors
        self._notion, self._wanted_only = problem.notion, problem.wanted_only
        self.n, self.m = n, m = values.shape
        self._kept, self._random = float(1 - problem.epsilon), random
        # Dividing by a power of two keeps sums and ties exact while a total is below 2⁵³.
        units = [1 << int(total).bit_length() for total in values.sum(axis=1)]
        self._values = np.zeros((m + n, n))
        # Stands in for 0, so that serving one more agent outweighs any likely loss of value.
        self._nothing = np.empty(n)
        for i, (row, unit) in enumerate(zip(values, units, strict=True)):
            shares = np.maximum(row[row > 0] / unit, _SMALLEST_SHARE)
            self._values[row.nonzero()[0], i] = shares
            self._nothing[i] = shares.min(initial=1) * 1e-15
        self._barred = (self._values == 0) & (np.arange(m + n) < m)[:, None] & problem.wanted_only
        self._holder = np.concatenate([owners, np.arange(n)])
        self._worth, self._rest = np.empty_like(self._values), np.empty_like(self._values)
        self.own = np.empty(n)
        self.demands = np.empty((n + 1, n))
        self.demands[n] = [floor / unit for floor, unit in zip(floors, units, strict=True)]
        self.weights = np.full((n + 1, n), BASE_WEIGHT)
        for agent in range(n):
            self._recount(agent)

    def owners(self) -> Owners:
        return self._holder[: self.m].copy()

    def welfare(self) -> tuple[int, float]:
        positive = self.own[self.own > 0]
        return len(positive), float(np.log(positive).sum())

    def violations(self) -> NDArray[np.intp]:
        """Return the flat positions in `demands` that are not met."""
        return (self.demands > self.own).ravel().nonzero()[0]

    def restore(self, owners: Owners) -> None:
        moved = (self._holder[: self.m] != owners).nonzero()[0]
        changed = {*self._holder[moved].tolist(), *owners[moved].tolist()}
        self._holder[: self.m] = owners
        for agent in changed:
            self._recount(agent)

    def swap(self, item: int, other: int) -> tuple[int, int]:
        """Exchange two items, and return their holders."""
        a, b = int(self._holder[item]), int(self._holder[other])
        if item < self.m:
            self._holder[item] = b
        if other < self.m:
            self._holder[other] = a
        self._recount(a)
        self._recount(b)
        return a, b

    def random_swap(self) -> tuple[int, int]:
        """Give a random good to a random agent who values it, in return for a random item."""
        good = int(self._random.integers(self.m))
        keen = self._values[good] > 0
        open_ = keen[self._holder] if keen.any() else self._holder >= 0
        items = (open_ & ~self._barred[:, self._holder[good]]).nonzero()[0]
        return self.swap(good, int(items[self._random.integers(len(items))]))

    def improve(self, agent: int) -> tuple[int, int] | None:
        """Make the agent's best exchange if it gains anything, and return the two agents."""
        hers = self._holder == agent
        mine = self._sample(hers.nonzero()[0], _OWN_GOODS_TRIED)
        others = self._sample((~hers & ~self._barred[:, agent]).nonzero()[0], _OTHER_GOODS_TRIED)
        if not len(others):
            return None
        estimates = self._estimate(agent, mine, others)
        estimates[-1, others >= self.m] = -np.inf
        if self._wanted_only:
            estimates[self._barred[mine[:, None], self._holder[others]]] = -np.inf
        flat = estimates.ravel()
        best = np.argpartition(-flat, min(_SHORTLIST, len(flat) - 1))[:_SHORTLIST]
        items, partners = mine[best // len(others)], others[best % len(others)]
        gains = self._gains(agent, items, partners)
        gains[flat[best] == -np.inf] = -np.inf
        choice = gains.argmax()
        return self.swap(items[choice], partners[choice]) if gains[choice] > _LEAST_GAIN else None

    def _sample(self, items: NDArray[np.intp], most: int) -> NDArray[np.intp]:
        """Keep at most `most` items at random, and the last one, which is a blank."""
        if len(items) <= most + 1:
            return items
        return np.append(self._random.choice(items[:-1], most, replace=False), items[-1])

    def _estimate(self, a: int, mine: NDArray[np.intp], others: NDArray[np.intp]) -> Floats:
        """Score every exchange by welfare, and by the tightest demand of and on each side."""
        values, own, weights = self._values, self.own, self.weights
        b, g, everyone = self._holder[others], mine[:, None], np.arange(self.n)
        given = values[mine]
        own_a = self._worth[g, a] + values[others, a]
        own_b = self._worth[others, b] + given[:, b]
        nothing = self._nothing
        score = np.log((own_a + nothing[a]) * (own_b + nothing[b]) / (own + nothing)[b])

        rival = self.demands.argmax(axis=0)
        need, need_weight = self.demands[rival, everyone], weights[rival, everyone]
        tightness = self.demands[:-1] / (own + nothing)
        np.fill_diagonal(tightness, -1)
        watcher = tightness.argmax(axis=1)
        watch_weight = weights[everyone, watcher]
        before = need_weight * _penalty(need, own)
        before += watch_weight * _penalty(self.demands[everyone, watcher], own[watcher])
        score += before[b]

        # Between the two sides themselves, the last two terms see both changes.
        score -= need_weight[a] * (b != rival[a]) * _penalty(need[a], own_a)
        score -= (need_weight * (rival != a))[b] * _penalty(need[b], own_b)
        w = watcher[a]
        demand = self._demand(self._worth[g, w], self._rest[g, w], values[others, w], others)
        score -= watch_weight[a] * _penalty(demand, np.where(b == w, own_b, own[w]))
        w = watcher[b]
        demand = self._demand(self._worth[others, w], self._rest[others, w], given[:, w], g)
        score -= watch_weight[b] * _penalty(demand, np.where(w == a, own_a, own[w]))
        return np.asarray(score)

    def _gains(self, a: int, items: NDArray[np.intp], partners: NDArray[np.intp]) -> Floats:
        """Return the true change of the objective for each exchange of an item with its partner."""
        values, own, weights, demands = self._values, self.own, self.weights, self.demands
        b, rows = self._holder[partners], np.arange(len(items))
        worth_a, worth_b = self._worth[items], self._worth[partners]
        after = np.tile(own, (len(items), 1))
        own_a = after[:, a] = worth_a[:, a] + values[partners, a]
        own_b = after[rows, b] = worth_b[rows, b] + values[items, b]
        nothing = self._nothing
        gains = np.log((own_a + nothing[a]) / (own[a] + nothing[a]))
        gains += np.log((own_b + nothing[b]) / (own[b] + nothing[b]))

        on_a = self._demand(worth_a, self._rest[items], values[partners], partners[:, None])
        on_b = self._demand(worth_b, self._rest[partners], values[items], items[:, None])
        on_bundles = weights[a] * (_penalty(on_a, after) - _penalty(demands[a], own))
        on_bundles += weights[b] * (_penalty(on_b, after) - _penalty(demands[b], own))
        of_a, of_b = demands[:, a], demands[:, b].T
        of_agents = weights[:, a] * (_penalty(of_a, own_a[:, None]) - _penalty(of_a, own[a]))
        of_agents += weights[:, b].T * (
            _penalty(of_b, own_b[:, None]) - _penalty(of_b, own[b, None])
        )
        of_agents[:, a] = of_agents[rows, b] = 0
        return np.asarray(gains - on_bundles.sum(axis=1) - of_agents.sum(axis=1))

    def _demand(self, worth: Floats, rest: Floats, added: Floats, item: NDArray[np.intp]) -> Floats:
        """Return the demand on a bundle once `item`, which is worth `added`, has joined it."""
        removable = added > 0 if self._notion is Notion.WEAK_EFX else item < self.m
        return np.asarray(self._kept * np.maximum(worth * removable, rest + added))

    def _recount(self, agent: int) -> None:
        items = (self._holder == agent).nonzero()[0]
        seen = self._values[items]
        # Sums and minima of all but one come from both ends: a subtraction could cancel.
        worth = np.zeros_like(seen)
        np.cumsum(seen[:-1], axis=0, out=worth[1:])
        worth[:-1] += np.cumsum(seen[:0:-1], axis=0)[::-1]
        if self._notion is Notion.ENVY_FREE:
            self._worth[items] = self._rest[items] = worth
            self.own[agent], self.demands[agent] = worth[-1, agent], worth[-1]
            self.demands[agent, agent] = 0
            return
        seen[seen == 0 if self._notion is Notion.WEAK_EFX else -1] = np.inf
        least = np.full_like(seen, np.inf)
        np.minimum.accumulate(seen[:-1], axis=0, out=least[1:])
        np.minimum(least[:-1], np.minimum.accumulate(seen[:0:-1], axis=0)[::-1], out=least[:-1])
        rest = np.maximum(worth - least, _NO_GOODS)
        self._worth[items], self._rest[items] = worth, rest
        self.own[agent] = worth[-1, agent]
        self.demands[agent] = self._kept * np.maximum(rest[-1], 0)


def _penalty(demand: Floats, own: Floats) -> Floats:
    shortfall = np.maximum(demand - own, 0) / (demand + 1e-300)
    return np.asarray((shortfall + _FLAT_PENALTY) * (shortfall > 0))
