"""Branch and bound that picks one listed bundle for each agent. It prunes on integers alone."""

from collections.abc import Callable

import numpy as np

from efx.clock import Effort
from efx.model import Bundles
from efx.problem import AllocationProblem, Indices
from efx.search.bundles.listing import BundleList
from efx.search.bundles.logs import Fixed
from efx.search.bundles.prices import highest_price

_REPRICINGS = 4
_FIRST_REPRICINGS = 60


class Cover:
    """Calls `visit` on each fair choice of bundles that may gain `target` or more in all.

    `visit` returns the target from then on.
    """

    def __init__(
        self,
        problem: AllocationProblem,
        listings: list[BundleList],
        target: int,
        visit: Callable[[Bundles], int],
        effort: Effort,
    ) -> None:
        self._problem, self._target, self._visit, self._effort = problem, target, visit, effort
        n, self._m = problem.values.shape
        self._agents = np.repeat(np.arange(n), [len(listing.gains) for listing in listings])
        members = np.concatenate([listing.members for listing in listings])
        self._gains = np.concatenate([listing.gains for listing in listings])
        self._holds = np.ascontiguousarray(members.T)
        sizes = members.sum(axis=1)
        width = max(int(sizes.max(initial=0)), 1)
        effort.spend(len(members) * (n * (0.1 + width / 40) + self._m / 40) + 40 * n)
        padded = np.full((len(members), width), -1)
        padded[np.arange(width) < sizes[:, None]] = members.nonzero()[1]
        # By place in the bundle, since numpy sums long rows fastest. The filler is a free good m.
        self._goods = np.ascontiguousarray(np.where(padded < 0, self._m, padded).T)
        # Values and demands are only compared, so their ranks will do, and those are small.
        self._values = np.empty(len(members), dtype=np.int32)
        self._demands = np.empty((len(members), n), dtype=np.int32)
        for i, listing in enumerate(listings):
            levels, self._values[self._agents == i] = np.unique(listing.values, return_inverse=True)
            demands = problem.demands(padded, slice(i, i + 1))[0]
            self._demands[:, i] = np.searchsorted(levels, demands) * (self._agents != i)
        must_go = problem.valued | (not problem.wanted_only)
        self._must_go = np.append(must_go & problem.complete & problem.plain, False)
        self._highest_price = highest_price(problem)
        self._lowest_prices = np.where(self._must_go, -self._highest_price, 0)
        self._chosen: list[int] = []

    def search(self, prices: Fixed) -> None:
        seats = np.append(self._problem.seats, 0)
        self._branch(np.arange(len(self._gains)), seats, np.append(prices, 0), 0)

    def _branch(self, live: Indices, seats: Indices, prices: Fixed, gained: int) -> None:
        if len(self._chosen) == len(self._problem.values):
            self._finish(seats, gained)
            return
        if (narrowed := self._narrow(live, seats, prices, gained)) is None:
            return
        live, prices, losses, bound = narrowed
        options = self._fewest_options(live, seats)
        for option in options[np.argsort(losses[options], kind="stable")].tolist():
            if bound - losses[option] < self._target:
                return
            pick = int(live[option])
            agent, goods = self._agents[pick], self._goods[:, pick]
            left = seats.copy()
            left[goods[goods < self._m]] -= 1
            rest = live[losses <= bound - losses[option] - self._target]
            self._effort.spend(30 + len(rest) * 0.03)
            others = self._agents[rest]
            fits = (others != agent) & (self._values[rest] >= self._demands[pick, others])
            fits &= self._demands[rest, agent] <= self._values[pick]
            for good in goods.tolist():
                if good < self._m and not left[good]:
                    fits &= ~self._holds[good, rest]
            self._chosen.append(pick)
            self._branch(rest[fits], left, prices, gained + int(self._gains[pick]))
            self._chosen.pop()

    def _narrow(
        self, live: Indices, seats: Indices, prices: Fixed, gained: int
    ) -> tuple[Indices, Fixed, Fixed, int] | None:
        """Drop the bundles that cannot be in a good enough choice, under ever better prices.

        Return the rest, the best prices, each bundle's loss against its agent's best buy, and the
        bound: whatever is chosen gains at most the price of all seats and each agent's best profit.
        """
        waiting = len(self._problem.values) - len(self._chosen)
        lowest: tuple[int, Fixed] | None = None
        rounds, stride = _REPRICINGS if self._chosen else _FIRST_REPRICINGS, 1.5
        for round_ in range(rounds + 1):
            if round_ == rounds and lowest:
                prices = lowest[1]
            self._effort.spend(70 + len(live) * (0.03 + 0.008 * len(self._goods)))
            agents, goods = self._agents[live], self._goods[:, live]
            opens = np.ones(len(live), dtype=bool)
            np.not_equal(agents[1:], agents[:-1], out=opens[1:])
            starts, group = opens.nonzero()[0], opens.cumsum() - 1
            wanted = np.bincount(goods.ravel(), minlength=len(seats)) > 0
            if len(starts) < waiting or (self._must_go & (seats > 0) & ~wanted).any():
                return None
            profits = self._gains[live] - prices[goods].sum(axis=0)
            tops, supply = np.maximum.reduceat(profits, starts), seats * wanted
            bound = gained + int(tops.sum()) + int(prices @ supply)
            if bound < self._target:
                return None
            losses = tops[group] - profits
            kept = losses <= bound - self._target
            if round_ == 0:
                richest = np.maximum.reduceat(self._values[live], starts)
                kept &= (self._demands[live][:, agents[starts]] <= richest).all(axis=1)
            if lowest is None or bound < lowest[0]:
                lowest = bound, prices
            else:
                stride *= 0.8
            buys = np.empty(waiting, dtype=np.intp)
            buys[group[losses == 0]] = (losses == 0).nonzero()[0]
            excess = np.bincount(goods[:, buys].ravel(), minlength=len(seats)) - supply
            excess[(prices <= self._lowest_prices) & (excess < 0)] = excess[-1] = 0
            live, losses = live[kept], losses[kept]
            if round_ == rounds or not excess.any():
                break
            step = int(stride * (bound - self._target + 1)) // int(excess @ excess) + 1
            prices = np.clip(prices + step * excess, self._lowest_prices, self._highest_price)
        return live, prices, losses, bound

    def _fewest_options(self, live: Indices, seats: Indices) -> Indices:
        """Return the places in `live` of one agent's bundles, or of those with one good."""
        agents = self._agents[live]
        counts = np.bincount(agents, minlength=len(self._problem.values))
        counts[self._agents[self._chosen]] = len(live) + 1
        takers = np.bincount(self._goods[:, live].ravel(), minlength=len(seats))
        takers[~self._must_go | (seats == 0)] = len(live) + 1
        if takers.min() < counts.min():
            return np.flatnonzero(self._holds[takers.argmin(), live])
        return np.flatnonzero(agents == counts.argmin())

    def _finish(self, seats: Indices, gained: int) -> None:
        if gained < self._target or (self._must_go & (seats > 0)).any():
            return
        self._effort.spend(40 * len(self._chosen))
        bundles = [self._holds[:, pick].nonzero()[0].tolist() for pick in sorted(self._chosen)]
        self._target = max(self._target, self._visit(bundles))
