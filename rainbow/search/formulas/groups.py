"""Finite groups: by name, by generating permutations, or by a multiplication table."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import prod
from operator import index
from typing import Any

from rainbow.errors import InputError, brief

GroupSource = str | Iterable[Iterable[int]]
"""A name such as "Z4xZ2", the rows of a table, or generators as lists of images."""

Element = int | tuple[int, ...]
_Permutation = tuple[int, ...]

MOST_VERTICES = 500
"""The limit of the exact search. A larger group is refused before its elements are listed."""

_FACTOR = re.compile(r"([ZDQ])([1-9]\d{0,3})", re.ASCII)


@dataclass(frozen=True)
class Group:
    """Vertex x of each part stands for `elements[x]`."""

    text: str
    """The one spelling under which a problem keeps it: a name, or the given rows as JSON."""
    elements: Sequence[Element]
    generators: Sequence[Sequence[int]]
    """Left multiplication by each of some generators, as a permutation of the vertices."""
    identity: int = 0


def parse_group(source: GroupSource, sizes: tuple[int, ...]) -> Group:
    """The group, whose order must be the size of each part.

    >>> parse_group("z2 x z2", (4, 4)).generators
    [[1, 0, 3, 2], [2, 3, 0, 1]]
    >>> parse_group([[1, 2, 0]], (3, 3)).elements
    [(0, 1, 2), (1, 2, 0), (2, 0, 1)]
    """
    if isinstance(source, str) and not source.lstrip().startswith("["):
        return _named(source, sizes)
    return _listed(_rows(source), sizes)


@dataclass(frozen=True)
class _Factor:
    """Zn is cyclic of order n, Dn dihedral of order 2n, and Qn dicyclic of order n."""

    letter: str
    number: int

    @property
    def order(self) -> int:
        return self.number * (2 if self.letter == "D" else 1)

    def generators(self) -> list[list[int]]:
        """Left multiplication by a and, unless cyclic, by b. Element e·n + i is aⁱbᵉ."""
        n = self.order if self.letter == "Z" else self.order // 2
        by_a = [x // n * n + (x + 1) % n for x in range(self.order)]
        if self.letter == "Z":
            return [by_a]
        b_squared = n // 2 if self.letter == "Q" else 0
        return [by_a, [n + -i % n for i in range(n)] + [(b_squared - i) % n for i in range(n)]]


def _named(text: str, sizes: tuple[int, ...]) -> Group:
    factors = []
    for word in text.replace(" ", "").upper().replace("S3", "D3").split("X"):
        match = _FACTOR.fullmatch(word)
        if not match or (match[1] == "Q" and int(match[2]) % 4):
            raise InputError(f"group: {word!r:.40} is not a factor such as Z5, D4, S3 or Q8")
        factors.append(_Factor(match[1], int(match[2])))
    order = prod(factor.order for factor in factors)
    if set(sizes) != {order}:
        raise InputError(f"labels in {text} need parts of {order} vertices each")
    _require_small(order)
    generators, stride = [], 1
    for factor in factors:
        digits = [x // stride % factor.order for x in range(order)]
        for image in factor.generators():
            generators.append([x + (image[at] - at) * stride for x, at in enumerate(digits)])
        stride *= factor.order
    tuples = [digits[::-1] for digits in product(*(range(f.order) for f in factors[::-1]))]
    name = "x".join(f"{factor.letter}{factor.number}" for factor in factors)
    return Group(name, tuples if factors[1:] else range(order), generators)


def _require_small(order: int) -> None:
    if order > MOST_VERTICES:
        raise InputError(f"the exact search takes {MOST_VERTICES} vertices, not parts of {order:,}")


def _rows(source: Any) -> tuple[_Permutation, ...]:
    try:
        listed = json.loads(source) if isinstance(source, str) else source
        rows = tuple(tuple(map(index, row)) for row in listed)
    except (TypeError, ValueError, RecursionError):
        rows = ()
    if not rows or not rows[0]:
        raise InputError(
            "group: give a name such as Z4xZ2, or a table or permutations as lists of whole "
            f"numbers, not {brief.repr(source)}"
        )
    first = 0 if 0 in rows[0] else 1
    points = list(range(first, first + len(rows[0])))
    for position, row in enumerate(rows, 1):
        if sorted(row) != points:
            raise InputError(
                f"group: row {position}, {brief.repr(list(row))}, "
                f"does not hold each of {first} to {points[-1]} once"
            )
    return rows


@lru_cache(maxsize=1)
def _listed(given: tuple[_Permutation, ...], sizes: tuple[int, ...]) -> Group:
    """The rows of a table are permutations that generate its group, so both readings agree."""
    if len(set(sizes)) > 1:
        raise InputError("labels in a group need parts of one size, its order")
    order, first = sizes[0], min(given[0])
    _require_small(order)
    rows = [tuple(x - first for x in row) for row in given]
    generators, members = _generated(rows, order)
    if len(members) != order:
        found = f"over {order}" if len(members) > order else len(members)
        doubt = ", and are no group's table" * (len(members) > len(rows) == len(rows[0]))
        raise InputError(
            f"group: the rows generate {found} permutations{doubt}; the parts need {order}"
        )
    text, points = json.dumps(given, separators=(",", ":")), tuple(range(len(rows[0])))
    if len(rows) == order and points in rows:
        identity = rows.index(points)
        if identity in points and tuple(row[identity] for row in rows) == points:
            return Group(text, range(first, first + order), generators, identity)
    number = {member: x for x, member in enumerate(sorted(members))}
    return Group(
        text,
        [tuple(x + first for x in member) for member in number],
        [[number[_then(generator, member)] for member in number] for generator in generators],
    )


def _generated(rows: list[_Permutation], most: int) -> tuple[list[_Permutation], set[_Permutation]]:
    """A few of the rows that generate all, and their group, or over `most` members of it."""
    generators: list[_Permutation] = []
    members = {tuple(range(len(rows[0])))}
    for row in rows:
        if row not in members and len(members) <= most:
            generators.append(row)
            fresh = set(members)
            while fresh and len(members) <= most:
                fresh = {_then(a, b) for a in fresh for b in generators} - members
                members |= fresh
    return generators, members


def _then(first: _Permutation, second: _Permutation) -> _Permutation:
    return tuple(second[x] for x in first)
