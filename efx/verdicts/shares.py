"""Each agent's proportional share, and whether she has her maximin share."""

import heapq
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from efx.clock import Effort, OutOfEffortError
from efx.model import Bundles, Instance, shares_of
from efx.problem import AllocationProblem

_MANY_AGENTS = 1000
_MOST_GOODS_SEARCHED = 300  # the search recurses once for each


def proportional_share(problem: AllocationProblem, agent: int) -> Fraction:
    """Return 1/n of her value for all the goods, or for the best seats that n of her could hold."""
    n, row = len(problem.values), problem.values[agent]
    if problem.plain:
        return Fraction(int(row.sum()), n)
    order = np.argsort(-row, kind="stable")
    taken = np.minimum(problem.seats[order].cumsum(), n * int(problem.capacities[agent]))
    counts = np.diff(taken, prepend=0).tolist()
    return Fraction(sum(map(int.__mul__, row[order].tolist(), counts)), n)


def share_under_terms(instance: Instance, problem: AllocationProblem, agent: int) -> Fraction:
    """Return her proportional share, scaled by her share. For chores, her part of all the cost."""
    shares, equal = shares_of(instance), proportional_share(problem, agent)
    if instance.terms.chores:
        costs = map(int.__mul__, instance.scaled[agent].tolist(), problem.seats.tolist())
        equal = Fraction(sum(costs), len(shares))
    return equal * len(shares) * shares[agent] / (sum(shares) * instance.denominator)


def better_split(
    problem: AllocationProblem, agent: int, own: int, effort: Effort
) -> Bundles | None:
    """Return n bundles that she could hold, each worth more to her than `own`, if there are such.

    There are none exactly when `own` is at least her maximin share.

    Raises:
        OutOfEffortError: It was not decided.
    """
    n, row, need = len(problem.values), problem.values[agent], own + 1
    order = np.argsort(-row, kind="stable")[: np.count_nonzero(row)]
    large = order[row[order] >= need]
    # A good that is enough by itself may as well stand alone.
    singles = np.repeat(large, problem.seats[large])[:n, None]
    goods, bins = order[len(large) :], n - len(singles)
    if not bins:
        if n > _MANY_AGENTS:  # the split is as long as that, for each of them
            effort.spend(n)
        return list(singles.tolist())
    covering = _Covering(row[goods].tolist(), need, int(problem.capacities[agent]), effort)
    counts = tuple(np.minimum(problem.seats[goods], bins).tolist())
    if not covering.might_cover(counts, bins):
        return None
    effort.spend(20 + 2 * sum(counts))
    found = covering.greedily(counts, bins)
    if found is None:
        if sum(counts) > _MOST_GOODS_SEARCHED:
            raise OutOfEffortError
        found = covering.exactly(counts, bins)
    return (
        None if found is None else singles.tolist() + [goods[places].tolist() for places in found]
    )


class _Covering:
    """Fill bins up to `need` from `counts[p]` copies of each of `values`, which descend."""

    def __init__(self, values: list[int], need: int, capacity: int, effort: Effort) -> None:
        self._values, self._need, self._capacity, self._effort = values, need, capacity, effort
        self._failed: set[tuple[tuple[int, ...], int]] = set()

    def might_cover(self, counts: tuple[int, ...], bins: int) -> bool:
        """Return False only if the goods are too few, or worth too little."""
        total = best = fewest = 0
        for value, count in zip(self._values, counts, strict=True):
            total += value * min(count, bins)
            if count and best < self._need:
                best, fewest = best + value, fewest + 1
        enough = total >= bins * self._need and sum(counts) >= bins * fewest
        return enough and fewest <= self._capacity

    def greedily(self, counts: tuple[int, ...], bins: int) -> Bundles | None:
        filled: Bundles = [[] for _ in range(bins)]
        short = [(0, b) for b in range(bins)]
        for place, (value, count) in enumerate(zip(self._values, counts, strict=True)):
            for level, b in [heapq.heappop(short) for _ in range(min(count, len(short)))]:
                filled[b].append(place)
                if level + value < self._need:
                    if len(filled[b]) == self._capacity:
                        return None
                    heapq.heappush(short, (level + value, b))
        return None if short else filled

    def exactly(self, counts: tuple[int, ...], bins: int) -> Bundles | None:
        if not bins:
            return []
        self._effort.spend(5 + len(counts) / 3)
        if (counts, bins) in self._failed or not self.might_cover(counts, bins):
            return None
        places = [place for place, count in enumerate(counts) if count]
        spare = sum(self._values[p] * min(counts[p], bins) for p in places) - bins * self._need
        # If any covering exists, one uses the largest good, and its bin may as well come first.
        missing = self._need - self._values[places[0]]
        for others in self._completions(places[1:], counts, missing, spare, self._capacity - 1):
            left = list(counts)
            for place in (places[0], *others):
                left[place] -= 1
            if (rest := self.exactly(tuple(left), bins - 1)) is not None:
                return [[places[0], *others], *rest]
        self._failed.add((counts, bins))
        return None

    def _completions(
        self, places: list[int], counts: tuple[int, ...], missing: int, spare: int, room: int
    ) -> Iterator[list[int]]:
        """Yield the sets that add `missing` or up to `spare` more, and could lose no good."""
        if missing <= 0:
            yield []
            return
        self._effort.spend(3 + len(places) / 2)
        tried = None
        for index, place in enumerate(places):
            value = self._values[place]
            if value * min(room, len(places) - index) < missing:
                return
            if (value, counts[place]) != tried and value - missing <= spare:
                tried = value, counts[place]
                later = places[index + 1 :]
                for rest in self._completions(later, counts, missing - value, spare, room - 1):
                    yield [place, *rest]
