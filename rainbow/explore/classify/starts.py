"""The permutation witnesses on three parts, in batches, each with the number that it stands for.

Number the vertices of parts 1 and 2 so that the steps out of part 0 keep the number. Order the
parts so that the round trips 0–1, 0–2 and 1–2 are of rising kinds. Renumbering part 0 then
conjugates the two maps into it, so one pair of each orbit is enough, and makes a batch.
"""

from collections.abc import Iterator
from itertools import permutations
from math import factorial

import numpy as np
from numpy.typing import NDArray

from rainbow.explore.classify.kernel import Integers, Steps, round_trips, three_part_witnesses

# The orders of three things, by how many of them differ.
_ORDERS = {1: 1, 2: 3, 3: 6}


class Starts:
    def __init__(self, d: int, limits: Integers) -> None:
        self._limits = limits
        self._maps = np.array(list(permutations(range(d))), np.int8)
        self._inverses = np.argsort(self._maps, axis=1)
        self._places = d ** np.arange(d)[::-1]
        self._codes = self._maps @ self._places
        self._kinds = round_trips(self._maps)
        kind, everything = self._kinds[0], np.arange(len(self._maps))
        self._pairs = [
            (first, second, first_orbit * second_orbit)
            for first, first_orbit, centraliser in self._orbits(kind > 0, everything)
            for second, second_orbit, _ in self._orbits(kind >= kind[first], centraliser)
        ]

    def __len__(self) -> int:
        return len(self._pairs)

    def batch(self, index: int) -> list[tuple[Steps, int]]:
        """The witnesses that may take a fourth part, each with its number of labelled ones."""
        first, second, orbit = self._pairs[index]
        numberings = factorial(self._maps.shape[1]) ** 2
        kinds = {int(self._kinds[0, first]), int(self._kinds[0, second])}
        found = three_part_witnesses(self._maps, self._kinds, first, second, self._limits)
        return [(steps, orbit * numberings * _ORDERS[len(kinds | {kind})]) for kind, steps in found]

    def _orbits(
        self, wanted: NDArray[np.bool_], group: Integers
    ) -> Iterator[tuple[int, int, Integers]]:
        """One wanted map of each orbit under conjugation, the orbit's size, and its stabiliser."""
        left = wanted.copy()
        while left.any():
            member = int(left.argmax())
            moved = self._maps[member][self._inverses[group]]
            conjugates = np.take_along_axis(self._maps[group], moved, axis=1)
            images = np.searchsorted(self._codes, conjugates @ self._places)
            left[images] = False
            yield member, len(np.unique(images)), group[images == member]
