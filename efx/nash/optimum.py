"""Branch and bound for the highest Nash welfare, good by good, without capacities or seats.

Every test that discards a branch is made on integers.
"""

import math
from dataclasses import dataclass

from efx.clock import Effort, OutOfEffortError
from efx.model import Bundles
from efx.nash.bound import prices
from efx.nash.welfare import Score, score_of
from efx.problem import AllocationProblem, Notion

# The search recurses once for each good, and keeps a table of agents by agents.
_MOST_GOODS = 400
_MOST_AGENTS = 100
_BRANCHES_A_BATCH = 256


@dataclass(frozen=True)
class Optimum:
    """The best allocation met, if any. `proved` says that there is no better one, or none."""

    bundles: Bundles | None
    proved: bool


def find_optimum(
    problem: AllocationProblem,
    weights: list[int],
    ceiling: Score,
    known: Bundles | None,
    effort: Effort,
) -> Optimum:
    """Search the allocations that meet the terms of a plain problem.

    Args:
        weights: Any positive integers, for the bound. Market weights prune the most.
        ceiling: An upper bound on any of those allocations.
        known: One of them, to beat.
    """
    n, m = problem.values.shape
    if m > _MOST_GOODS or n > _MOST_AGENTS:
        return Optimum(known, proved=False)
    search = _BranchAndBound(problem, weights, ceiling, known, effort)
    try:
        search.branch(0, problem.least_values())
    except OutOfEffortError:
        return Optimum(search.best_bundles, proved=False)
    return Optimum(search.best_bundles, proved=True)


def _earlier_twins(rows: list[list[int]], floors: list[int]) -> list[int]:
    """Return for each agent the last one before her with the same values and floor, or -1."""
    latest: dict[tuple[int, ...], int] = {}
    twins = []
    for i, row in enumerate(rows):
        twins.append(latest.get((floors[i], *row), -1))
        latest[floors[i], *row] = i
    return twins


class _BranchAndBound:
    """Hands out the goods one by one, the dearest first."""

    def __init__(
        self,
        problem: AllocationProblem,
        weights: list[int],
        ceiling: Score,
        known: Bundles | None,
        effort: Effort,
    ) -> None:
        self.problem, values = problem, problem.values
        self.n, self.m = n, m = values.shape
        self.ceiling, self.effort, self.branches = ceiling, effort, 0
        self.kept = (1 - problem.epsilon).as_integer_ratio()
        rows, columns, price = values.tolist(), values.T.tolist(), prices(values, weights)
        self.order = sorted(range(m), key=lambda g: (-price[g], columns[g]))
        self.columns: list[list[int]] = [columns[g] for g in self.order]
        self.weights = weights
        # Who may take the good at each depth, the keenest first.
        self.takers = [
            sorted(
                (i for i in range(n) if column[i] or not problem.wanted_only),
                key=lambda i: -column[i] * weights[i],
            )
            for column in self.columns
        ]
        self.active = [i for i in range(n) if any(rows[i])]
        self.weight_product = math.prod(weights[i] for i in self.active)
        # What the goods from each depth on cost, and are worth to each agent.
        self.money = [sum(price[g] for g in self.order[depth:]) for depth in range(m + 1)]
        self.left = [
            [sum(row[g] for g in self.order[depth:]) for row in rows] for depth in range(m + 1)
        ]
        self.own, self.choices = [0] * n, [0] * m
        # For each non-empty bundle: its worth to each agent, and that less her least valued good.
        self.views: list[tuple[list[int], list[int]] | None] = [None] * n
        self.best_bundles = known
        self.best = Score(-1, 0) if known is None else score_of(problem.own(known))
        self.twin = _earlier_twins(rows, problem.floors)

    def branch(self, depth: int, needs: list[int]) -> None:
        """Try every owner of the next good. Agent i must end with at least `needs[i]`."""
        own, views = self.own, self.views
        if depth == self.m:
            self._record(needs)
            return
        column = self.columns[depth]
        # Of allocations that differ by swapping equal goods or agents, only the first is tried.
        first = self.choices[depth - 1] if depth and column == self.columns[depth - 1] else 0
        for i in self.takers[depth]:
            before = views[i]
            if i < first or (before is None and self.twin[i] >= 0 and views[self.twin[i]] is None):
                continue
            self._spend()
            own[i] += column[i]
            if self._promising(depth + 1, needs):
                self.choices[depth] = i
                raised = self._give(i, column, needs)
                if raised == needs or self._promising(depth + 1, raised):
                    self.branch(depth + 1, raised)
                views[i] = before
            own[i] -= column[i]
        if not (self.problem.complete and self.takers[depth]):
            self._spend()
            if self._promising(depth + 1, needs):
                self.choices[depth] = self.n  # the pool
                self.branch(depth + 1, needs)

    def _spend(self) -> None:
        self.branches += 1
        if self.branches % _BRANCHES_A_BATCH == 0:
            self.effort.spend(_BRANCHES_A_BATCH * (self.n + 4))

    def _give(self, i: int, column: list[int], needs: list[int]) -> list[int]:
        """Add a good to i's bundle, and return the needs that follow. They only ever rise."""
        view, notion = self.views[i], self.problem.notion
        if notion is Notion.NONE or (view is None and notion is not Notion.ENVY_FREE):
            self.views[i] = column, [0] * self.n
            return needs
        worth, rest = view or ([0] * self.n, [0] * self.n)
        seen = zip(worth, rest, column, strict=True)
        if notion is Notion.EFX:
            rest = [w if w > r + v else r + v for w, r, v in seen]
        elif notion is Notion.WEAK_EFX:
            rest = [max(w, r + v) if v and w else r for w, r, v in seen]
        else:
            rest = [w + v for w, _, v in seen]
        self.views[i] = [w + v for w, v in zip(worth, column, strict=True)], rest
        kept, whole = self.kept
        if kept != whole:
            rest = [-(-r * kept // whole) for r in rest]
        return [need if need > r else r for need, r in zip(needs, rest, strict=True)]

    def _record(self, needs: list[int]) -> None:
        reached = score_of(self.own)
        if reached > self.best and all(map(int.__ge__, self.own, needs)):
            bundles: Bundles = [[] for _ in range(self.n + 1)]
            for good, choice in zip(self.order, self.choices, strict=True):
                bundles[choice].append(good)
            bundles.pop()
            if accepts := self.problem.accepts:
                self.effort.spend(100 + 40 * self.n)
            if accepts is None or accepts(self.problem, bundles):
                self.best, self.best_bundles = reached, bundles

    def _promising(self, depth: int, needs: list[int]) -> bool:
        """Return False only if no way to hand out the rest meets the needs and beats the best."""
        own, left, weights, best = self.own, self.left[depth], self.weights, self.best
        money, goods_left = self.money[depth], self.m - depth
        everyone = best.served == len(self.active)
        levels = []
        for i in self.active:
            level, need = own[i], needs[i] or everyone
            if level < need:
                if level + left[i] < need:
                    return False
                money -= (need - level) * weights[i]
                goods_left -= 1
                level = need
            levels.append(level * weights[i])
        if money < 0 or goods_left < 0 or best >= self.ceiling:
            return False
        if not (everyone and levels):
            return self._serving_some(depth) > best
        # Pour the remaining money into the lowest levels.
        levels.sort()
        count, money, product = len(levels), money + sum(levels), 1
        while levels[-1] * count > money:
            highest = levels.pop()
            count, money, product = count - 1, money - highest, product * highest
        level, above = divmod(money, count)
        product *= (level + 1) ** above * level ** (count - above)
        return bool(product >= (best.product + 1) * self.weight_product)

    def _serving_some(self, depth: int) -> Score:
        """Bound the score where it is open who will be served: each gets all that is left."""
        own, left = self.own, self.left[depth]
        served = [own[i] + left[i] for i in self.active if own[i]]
        hopeful = sorted((left[i] for i in self.active if not own[i]), reverse=True)
        room = min(self.m - depth, self.ceiling.served - len(served))
        return score_of(served + hopeful[:room])
