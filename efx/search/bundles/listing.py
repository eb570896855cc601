"""All the bundles that are nearly an agent's best buy at given prices."""

from typing import NamedTuple

import numpy as np

from efx.clock import Effort, OutOfEffortError
from efx.exact import Integers
from efx.problem import AllocationProblem, Mask
from efx.search.bundles.gains import Gain, LinearBounds
from efx.search.bundles.logs import ONE, Fixed

_MOST_TAILS = 4_000_000


def most_bundles(goods: int) -> int:
    """A listed bundle is a row over all the goods, so memory allows fewer of the long ones."""
    return min(150_000, 150_000 * 200**2 // max(goods, 1) ** 2 + 100)


class BundleList(NamedTuple):
    """Bundles as rows of `members`, with their value, their gain, and that less their price."""

    members: Mask
    values: Integers
    gains: Fixed
    profits: Fixed

    def only(self, kept: Mask) -> "BundleList":
        return BundleList(
            self.members[kept], self.values[kept], self.gains[kept], self.profits[kept]
        )


class BundleLister:
    """One agent before the prices.

    Attributes:
        top: No bundle open to her has a higher profit, which is its gain less its price.
    """

    def __init__(
        self, problem: AllocationProblem, agent: int, gain: Gain, centre: float, prices: Fixed
    ) -> None:
        self._row, self._gain, self._prices = problem.values[agent], gain, prices
        liked, capacity = problem.liked[agent], int(problem.capacities[agent])
        self._offers = []
        if liked.any():
            open_to_her = liked | (not problem.wanted_only)
            self._offers.append(
                (True, _OfferedGoods(gain.lines(centre), prices, open_to_her, capacity))
            )
        if not gain.floor:
            flat = LinearBounds(*(np.zeros(shape, np.int64) for shape in (1, (1, len(prices)), 1)))
            worthless = ~liked & (not problem.wanted_only)
            self._offers.append((False, _OfferedGoods(flat, prices, worthless, capacity)))
        self.top = max(offer.top for _, offer in self._offers)

    def within(self, margin: int, effort: Effort) -> BundleList:
        """Return every bundle whose profit is at most `margin` below the top."""
        found = []
        for serves, offer in self._offers:
            members = offer.subsets(self.top - margin, effort)
            found.append(members[(members @ self._gain.units > 0) == serves])
        members = np.concatenate(found)
        values, gains = members @ self._row, self._gain.of(members)
        profits = gains - members @ self._prices
        kept = (profits >= self.top - margin) & (values >= self._gain.floor)
        return BundleList(members, values, gains, profits).only(kept)

    def lower_top(self, effort: Effort) -> None:
        """Bring the top down to the profit of her best bundle. Her floor must be within reach."""
        margin = ONE >> 12
        while not len(profits := self.within(margin, effort).profits):
            self.top, margin = self.top - margin, margin * 3
        self.top = int(profits.max())


class _OfferedGoods:
    """The goods on offer to her, with the most that each line lets the later ones add."""

    def __init__(self, lines: LinearBounds, prices: Fixed, offered: Mask, capacity: int) -> None:
        profits = (lines.slopes - prices).T
        goods = np.flatnonzero(offered)
        # Goods that she surely takes or leaves come first, which keeps the partial bundles few.
        self._goods = goods[np.argsort(-abs(profits[goods, 0]), kind="stable")]
        self._profits, self._constants = profits[self._goods], lines.constants
        self._width, self._capacity = len(prices), capacity if capacity < len(goods) else None
        self.top = int((self._constants + self._wholes()[-1]).min())

    def _wholes(self) -> Fixed:
        """Return, by room and line, the most that all the goods add."""
        gains = np.maximum(self._profits, 0)
        if self._capacity is None:
            return np.asarray(gains.sum(axis=0, keepdims=True))
        best = np.sort(gains, axis=0)[::-1][: self._capacity]
        return np.concatenate([np.zeros_like(gains[:1]), best.cumsum(axis=0)])

    def _tails(self, profits: Fixed) -> Fixed:
        """Return, by position, room left and line, the most that the goods from there on add."""
        rooms = 1 if self._capacity is None else self._capacity + 1
        if profits.size * rooms > _MOST_TAILS:
            raise OutOfEffortError
        tails = np.zeros((len(profits) + 1, rooms, len(self._constants)), dtype=np.int64)
        if self._capacity is None:
            tails[:-1, 0] = np.cumsum(np.maximum(profits, 0)[::-1], axis=0)[::-1]
        else:
            for d in reversed(range(len(profits))):
                np.maximum(tails[d + 1, 1:], tails[d + 1, :-1] + profits[d], out=tails[d, 1:])
        return tails

    def subsets(self, least: int, effort: Effort) -> Mask:
        """Return the subsets that no line puts below the profit `least`."""
        effort.spend(100 + 3 * len(self._goods))
        if self.top < least:
            return np.zeros((0, self._width), dtype=bool)
        whole, capped = self._wholes(), self._capacity is not None
        if capped:
            with_each = whole[max(len(whole) - 2, 0)] + self._profits
        else:
            with_each = whole[0] + np.minimum(self._profits, 0)
        possible = (self._constants + with_each).min(axis=1) >= least
        goods, profits = self._goods[possible], self._profits[possible]
        tails = self._tails(profits)
        sums, members = self._constants[None, :], np.zeros((1, self._width), dtype=bool)
        room = np.array([self._capacity or 0])
        for d, good in enumerate(goods):
            effort.spend(35 + len(sums) * 0.4)
            if len(sums) > most_bundles(self._width):
                raise OutOfEffortError
            leaves = np.flatnonzero((sums + tails[d + 1, room]).min(axis=1) >= least)
            takes = np.flatnonzero(room >= capped)
            added = sums[takes] + profits[d]
            fits = (added + tails[d + 1, room[takes] - capped]).min(axis=1) >= least
            takes = takes[fits]
            sums = np.concatenate([sums[leaves], added[fits]])
            room = np.concatenate([room[leaves], room[takes] - capped])
            members = members[np.concatenate([leaves, takes])]
            members[len(leaves) :, good] = True
        return members
