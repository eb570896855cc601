"""Exact weights, and the whole numbers just below them that a search can add quickly."""

import math
from collections.abc import Sequence
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np

from rainbow.vertices import Integers

REACH = 1 << 60
"""No walk of an allowed length has rounded weights that add up to this much, either way."""


class Incumbent:
    """The lightest cycle so far. Only a cycle whose `rounded` sum is below `cutoff` can beat it."""

    def __init__(self, weights: Sequence[Any], longest: int) -> None:
        self.weights = weights
        self.most = REACH // (2 * longest + 1)
        """No rounded weight is larger, which leaves room for a toll as large on each arc."""
        self.rounded, self._scale = _rounded_down(weights, self.most)
        self.cutoff = REACH
        self.vertices: list[int] = []
        self.rows: list[int] = []
        self._weight: Fraction | float = math.inf

    def offer(self, vertices: list[int], rows: list[int]) -> None:
        weight = _exact_sum([self.weights[row] for row in rows])
        if weight < self._weight:
            self.vertices, self.rows, self._weight = vertices, rows, weight
            self.cutoff = math.ceil(weight * self._scale)

    def ranks(self) -> Integers:
        """Numbers in the exact order of the weights, even where rounding made two equal."""
        kinds = set(map(type, self.weights))
        exact = self.weights if kinds <= {int, float} else list(map(_exact, self.weights))
        values = np.array(exact, dtype=float if kinds == {float} else object)
        return self.rounded if kinds == {int} and self._scale >= 1 else np.unique_inverse(values)[1]


def _rounded_down(weights: Sequence[Any], most: int) -> tuple[Integers, Fraction]:
    """Each weight times one scale, rounded down, and at most `most` in size."""
    kinds = set(map(type, weights))
    if kinds == {int} and max(max(weights), -min(weights)) <= most:
        return np.array(weights, dtype=np.int64), Fraction(1)
    whole = (x for x in weights if type(x) is int) if int in kinds else ()
    if kinds <= {int, float} and all(abs(x) <= 2**53 for x in whole):
        floats = np.array(weights, dtype=float)
        shift = most.bit_length() - 1 - math.frexp(np.abs(floats).max())[1]
        with np.errstate(under="ignore"):
            rounded = np.floor(np.ldexp(floats, shift)).astype(np.int64)
        # A tiny negative weight may have underflowed to 0.
        return np.where(floats < 0, np.minimum(rounded, -1), rounded), Fraction(2) ** shift
    exact = list(map(_exact, weights))
    largest, common = max(map(abs, exact)) or Fraction(1), 1
    for denominator in {weight.denominator for weight in exact}:
        if (common := math.lcm(common, denominator)) * largest > most:
            break
    # A common denominator rounds nothing, so that ties are seen to be ties.
    scale = min(Fraction(common), most / largest)
    return np.array([math.floor(weight * scale) for weight in exact], dtype=np.int64), scale


def _exact(weight: Any) -> Fraction:
    return Fraction(*weight.as_integer_ratio())


def _exact_sum(weights: Sequence[Any]) -> Fraction:
    return sum(map(_exact, weights), Fraction(0))


def total(weights: Sequence[Any]) -> Any:
    """The sum in the weights' own type, or as a float if any is one."""
    kinds = set(map(type, weights)) - {int, bool}
    if kinds <= {Decimal}:
        with localcontext(prec=MAX_PREC):
            return sum(weights)
    exact = _exact_sum(weights)
    try:
        return float(exact) if any(isinstance(weight, float) for weight in weights) else exact
    except OverflowError:
        return exact
