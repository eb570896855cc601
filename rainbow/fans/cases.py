"""Which least fan is sought, and the cases that a lower bound on it must refute."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

Sizes = tuple[int, ...]


class FanKind(NamedTuple):
    """The fans on `parts` parts that hold at most `hubs` hubs. They may have to be injective."""

    parts: int
    hubs: int = 0
    permutation: bool = False

    def __str__(self) -> str:
        mark = "p" * self.permutation
        return f"f{mark}({self.parts}, {self.hubs})" if self.hubs else f"h{mark}({self.parts})"

    def rests_on(self) -> list["FanKind"]:
        """The kinds whose least sizes this one's formulas use, each after those that it uses."""
        return [
            FanKind(parts, hubs, self.permutation)
            for parts in range(1, self.parts)
            for hubs in range(min(self.hubs + 1, parts))
        ]

    def floor_within(self, parts: int, hubs: int, floors: "Floors") -> int:
        """The fewest plain vertices of a smaller fan inside one of this kind."""
        return floors[FanKind(parts, hubs, self.permutation)] if hubs < parts else 0


Floors = Mapping[FanKind, int]
"""The fewest plain vertices of each kind of fan."""


class FanCase(NamedTuple):
    """Is there a fan with at most these numbers of plain vertices in its parts?"""

    sizes: Sizes
    hubs: int = 0
    permutation: bool = False

    @property
    def kind(self) -> FanKind:
        return FanKind(len(self.sizes), self.hubs, self.permutation)

    @property
    def is_ordinary(self) -> bool:
        """Whether it is a case of h itself."""
        return not (self.hubs or self.permutation)

    def __str__(self) -> str:
        hubs = f"-hubs{self.hubs}" if self.hubs else ""
        return sizes_text(self.sizes) + hubs + "-permutation" * self.permutation


def sizes_text(sizes: Sizes) -> str:
    return ",".join(map(str, sizes))


def size_vectors(kind: FanKind, total: int, floors: Floors) -> list[Sizes]:
    """Rising sizes with this sum, such that a fan with at most `total` vertices fits one of them.

    Without its largest part, a fan still holds a fan on one part fewer.
    """
    largest = total - kind.floor_within(kind.parts - 1, kind.hubs, floors)
    least = 0 if kind.hubs else 1
    return [sizes for sizes in _rising(kind.parts, total, least) if sizes[-1] <= largest]


def _rising(length: int, total: int, least: int) -> Iterator[Sizes]:
    if length == 0 and total == 0:
        yield ()
    elif length > 0:
        for first in range(least, total // length + 1):
            yield from ((first, *rest) for rest in _rising(length - 1, total - first, first))
