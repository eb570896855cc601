"""The question that a search asks."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from numbers import Integral
from typing import Any

from rainbow.errors import InputError
from rainbow.search.formulas.conditions import (
    Conditions,
    EdgeCount,
    EdgeSource,
    checked_conditions,
    keywords_from_document,
)
from rainbow.search.formulas.groups import GroupSource, parse_group
from rainbow.search.formulas.symmetry import parse_symmetry

Edge = tuple[int, int]
"""A tail and a head. A search numbers the vertices from 0, part after part."""


@dataclass(frozen=True, init=False)
class Problem:
    """Is there a witness whose parts have these sizes?

    With `permutation`, the edges from each part to each other must be a bijection. `symmetry`
    prescribes an automorphism, and `group` asks for a graph labelled in that group. The
    remaining arguments become its `conditions`.
    """

    sizes: tuple[int, ...]
    permutation: bool
    symmetry: str | None
    group: str | None
    conditions: Conditions

    def __init__(
        self,
        sizes: Iterable[int],
        permutation: bool = False,
        symmetry: str | None = None,
        group: GroupSource | None = None,
        containing: EdgeSource = (),
        length_bound: int | None = None,
        where: Iterable[EdgeCount] = (),
    ) -> None:
        if not isinstance(sizes, Iterable):
            raise InputError(f"sizes must list the size of each part, such as [3, 4, 4]: {sizes!r}")
        given = tuple(sizes)
        if not given:
            raise InputError("a search needs at least one part")
        for position, size in enumerate(given, 1):
            if isinstance(size, bool) or not isinstance(size, Integral) or size < 1:
                raise InputError(f"part {position} has size {size!r}; give a whole number from 1")
        given = tuple(map(int, given))
        # Truthiness would read "false" as True, and its "none" would pass for the plain one.
        if permutation not in (True, False):
            raise InputError(f"permutation must be True or False, not {permutation!r}")
        if permutation and len(set(given)) > 1:
            raise InputError("the permutation variant needs parts of one size")
        if symmetry is not None and group is not None:
            raise InputError("give a symmetry or a group, not both")
        if symmetry is not None:
            symmetry = ",".join(map(str, parse_symmetry(symmetry, given)))
        if group is not None:
            group = parse_group(group, given).text
        conditions = checked_conditions(given, containing, length_bound, where)
        if symmetry is None:
            _require_normal_form(conditions)
        object.__setattr__(self, "sizes", given)
        object.__setattr__(self, "permutation", bool(permutation))
        object.__setattr__(self, "symmetry", symmetry)
        object.__setattr__(self, "group", group)
        object.__setattr__(self, "conditions", conditions)

    def document(self) -> dict[str, Any]:
        """The JSON form. Stored searches are tied to it, so a new key is written only when set."""
        stated = {
            "sizes": list(self.sizes),
            "permutation": self.permutation,
            "symmetry": self.symmetry,
            "group": self.group,
        }
        return stated | ({"conditions": self.conditions.document()} if self.conditions else {})

    @classmethod
    def from_document(cls, document: dict[str, Any]) -> "Problem":
        """It raises TypeError for a key that it does not know."""
        stated = {**document}
        conditions = keywords_from_document(stated.pop("conditions", {}))
        return cls(**stated, **conditions)

    def keywords(self) -> dict[str, Any]:
        """The arguments of `find_witness` that ask this."""
        stated = dict(vars(self))
        del stated["conditions"]
        return stated | vars(self.conditions)

    @property
    def parts(self) -> list[range]:
        """The numbers of each part's vertices."""
        return [range(*ends) for ends in pairwise(accumulate(self.sizes, initial=0))]

    @property
    def symmetric(self) -> bool:
        return self.symmetry is not None or self.group is not None

    @property
    def restricted(self) -> bool:
        """Whether a "none" leaves room for other witnesses. A length bound only admits more."""
        return self.symmetric or bool(self.conditions.containing or self.conditions.where)

    @property
    def longest_forbidden(self) -> int:
        """The most vertices on a rainbow cycle that must be absent."""
        return self.conditions.length_bound or len(self.sizes)

    def __str__(self) -> str:
        words = [
            f"d = {self.sizes[0]}, k = {len(self.sizes)}"
            if len(set(self.sizes)) == 1
            else "sizes " + ",".join(map(str, self.sizes))
        ]
        if self.permutation:
            words.append("permutations")
        if self.symmetry:
            words.append(f"symmetry {self.symmetry}")
        if self.group:
            words.append(f"labels in {'a given group' if '[' in self.group else self.group}")
        if self.conditions:
            words.append(str(self.conditions))
        return ", ".join(words)


def _require_normal_form(conditions: Conditions) -> None:
    """A witness may well contain such edges, so "none" would be taken for more than it says."""
    tails: dict[tuple[int, tuple[int, int]], tuple[int, int]] = {}
    for tail, head in conditions.containing:
        if (other := tails.setdefault((tail[0], head), tail)) != tail:
            raise InputError(
                f"containing has edges to {head} from both {other} and {tail}, but a search "
                "gives a vertex one in-edge from each other part; keep one of them"
            )
