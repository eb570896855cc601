"""How each first case is cut into leaves, and their names. Any cuts are sound."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

Cube = list[list[int]]
"""Edges that are all present, each as the labels of its tail and head."""


@dataclass(frozen=True)
class Leaf:
    name: str
    """As in the search: 42-3 has the third cube of the case 42, and 42-0 has none of them."""
    case: int
    position: int
    """In the list that Coq's `leaves` makes for the case."""


@dataclass(frozen=True)
class Splits:
    cubes: dict[str, list[Cube]] = field(default_factory=dict)
    """For each case that is split, by its name."""

    @classmethod
    def from_pack(cls, pack: Path) -> "Splits":
        cases = json.loads(pack.read_bytes())["searches"][0]["cases"]
        return cls({name: row[4] for name, row in cases.items() if row[0] == "split"})

    def leaves(self, case: int) -> list[Leaf]:
        return [Leaf(name, case, position) for position, name in enumerate(self._names(str(case)))]

    def tree(self, name: str) -> str:
        """The splits below a case, as leaf_checker.ml reads them."""
        if name not in self.cubes:
            return "0"
        words: list[object] = []
        for number, cube in enumerate(self.cubes[name], 1):
            ends = [end for edge in cube for end in edge]
            words += [len(cube), *ends, self.tree(f"{name}-{number}")]
        return " ".join(map(str, [*words, self.tree(f"{name}-0")]))

    def _names(self, name: str) -> Iterator[str]:
        if name not in self.cubes:
            yield name
            return
        for number in [*range(1, len(self.cubes[name]) + 1), 0]:
            yield from self._names(f"{name}-{number}")
