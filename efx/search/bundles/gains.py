"""An agent's part in the logarithm of the Nash welfare, bounded from above in integers."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from efx.exact import Integers
from efx.search.bundles.logs import ERROR, ONE, Fixed, doublings_above, logs_above

_BITS = 24
_STEPS = np.append(0.004 * 1.5 ** np.arange(15), [2, 4])
_SPREAD = np.exp(np.concatenate([[0], _STEPS, -_STEPS]))


class LinearBounds(NamedTuple):
    """For each line t, a bundle S gains at most `constants[t]` + Σ `slopes[t, g]` over g in S."""

    constants: Fixed
    slopes: Fixed
    touching: Fixed


class Gain:
    """A bundle of value v > 0 gains ln v and a bonus for serving her. Any other gains 0.

    Attributes:
        units: Her values, scaled by a power of two to a total near 2²⁴, and rounded up.
        floor: The least value that she may get. At 0 she may go unserved.
    """

    def __init__(self, row: Integers, floor: int, bonus: int) -> None:
        shift = int(row.sum()).bit_length() - _BITS

        def scaled(value: int) -> int:
            return -(-value >> shift) if shift > 0 else value << -shift

        self.units = np.array([scaled(value) for value in row.tolist()], dtype=np.int64)
        self.floor = floor
        self._floor_units = min(scaled(floor), 2 << _BITS)
        self._offset = doublings_above(shift) + bonus
        self._logs = logs_above(np.maximum(self.units, 1))

    def of(self, members: NDArray[np.bool_]) -> Fixed:
        """Bound the gain of each bundle, a row of `members`."""
        totals = members @ self.units
        return np.where(totals > 0, logs_above(np.maximum(totals, 1)) + self._offset, 0)

    def lines(self, centre: float) -> LinearBounds:
        """Return bounds for the bundles that serve her, tightest for those of `centre` units.

        Each is a tangent to ln, in which a good beyond the point of touch counts only by its own
        logarithm. Below her floor, where no bundle lies, steeper lines turn about the floor.
        """
        floor = self._floor_units
        touching = np.clip(centre * _SPREAD, 1 + floor // 64, 2 << _BITS).astype(np.int64)
        rate = ONE // touching
        knee = np.maximum(-(-ONE // rate), floor)
        height = logs_above(knee)
        constants = self._offset + height - np.where(knee == floor, rate * knee, ONE)
        slopes = rate[:, None] * np.minimum(self.units, knee[:, None])
        slopes += (self.units > knee[:, None]) * (self._logs - height[:, None] + ERROR)
        return LinearBounds(constants, slopes, touching)
