"""The contraction theorem of docs/mathematics/contraction.md, with blocks and ω chosen for each d.

Sizes are counted in sixtieths. That makes each f(m, T)/m whole, so all arithmetic is exact.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

UNIT = 60
BLOCK = 5

FanTable = tuple[tuple[int, ...], ...]
"""Row m − 1 holds lower bounds on f(m, 0), ..., f(m, m), for m up to `BLOCK`."""

_HUB_COSTS = range(UNIT // 2, UNIT, 2)
# The last of this many blocks, and the one before, come after as many hubs as a fan can use.
# So each further block adds the same.
_STEADY = BLOCK + 3


@dataclass(frozen=True)
class Blocks:
    """A block of `first` parts, `fives` blocks of five, and one of `last`. A 0 stands for none."""

    first: int
    fives: int
    last: int
    hub_cost: Fraction

    @property
    def parts(self) -> int:
        return self.first + BLOCK * self.fives + self.last

    def __str__(self) -> str:
        """
        >>> print(Blocks(0, 31, 2, Fraction(19, 30)))
        blocks of 31 × 5 + 2 parts at ω = 19/30
        """
        fives = [BLOCK] * self.fives if self.fives <= 4 else [f"{self.fives:,} × {BLOCK}"]
        sizes = " + ".join(str(size) for size in (self.first, *fives, self.last) if size)
        return f"blocks of {sizes} parts at ω = {self.hub_cost}"


def refuting_blocks(d: int, table: FanTable) -> Blocks:
    """Blocks, on as few parts as we can, which force a witness's mean size above d."""

    def choices() -> Iterator[tuple[int, int, int, int]]:
        for first, last, cost, sizes in _mean_sizes(table):
            fives = bisect_right(sizes, UNIT * d)
            if fives == len(sizes):
                fives += (UNIT * d - sizes[-1]) // (sizes[-1] - sizes[-2])
            yield first, fives, last, cost

    first, fives, last, cost = min(choices(), key=lambda c: c[0] + BLOCK * c[1] + c[2])
    return Blocks(first, fives, last, Fraction(cost, UNIT))


@cache
def _mean_sizes(table: FanTable) -> list[tuple[int, int, int, list[int]]]:
    """For each short block and ω, the least mean size with 0, 1, ... blocks of five."""
    ends = [(0, short) for short in range(BLOCK)] + [(short, 0) for short in range(1, BLOCK)]

    def sizes(first: int, last: int, cost: int) -> Iterator[int]:
        for fives in range(_STEADY + 1):
            rows = [table[size - 1] for size in (first, *[BLOCK] * fives, last) if size]
            yield _least_mean_size(rows, cost) if len(rows) > 1 else 0

    # Among equals the first wins, and the plainest fraction is the easiest to check by hand.
    costs = sorted(_HUB_COSTS, key=lambda cost: Fraction(cost, UNIT).denominator)
    return [(*short, cost, list(sizes(*short, cost))) for cost in costs for short in ends]


def _least_mean_size(rows: list[tuple[int, ...]], cost: int) -> int:
    *contracted, last = rows
    gains = sum(_gain(row[: hubs + 1], len(row) - 1, cost) for hubs, row in enumerate(contracted))
    return gains + min(
        UNIT * plain // (len(last) - 1) + cost * hubs
        for hubs, plain in enumerate(last[: len(contracted)], 1)
    )


@cache
def _gain(floors: tuple[int, ...], parts: int, cost: int) -> int:
    """The largest G with F/(m(G + ω)) + ωT/G ≥ 1 for each F = floors[T]."""

    def fails(gain: int) -> bool:
        room = parts * (gain + cost)
        return any(
            UNIT * plain * gain + cost * hubs * room < gain * room
            for hubs, plain in enumerate(floors)
        )

    return bisect_left(range(1, UNIT * parts), True, key=fails)
