"""The formulas that a lower bound on h(M) rests on. docs/mathematics/fans.md says why they suffice.

Certificates are checked against these formulas byte for byte, so a change needs a new number.
"""

from collections.abc import Iterator
from itertools import combinations, permutations

from rainbow.fans.cases import FanKind, Floors, Sizes
from rainbow.solvers.formula import Formula

Node = tuple[int, int]
"""A vertex of the fan, as (its part, its index there). The root is in no part."""

Moves = dict[tuple[Node, int], Node]
"""Where a walk steps from a vertex, for each part that it may take next."""

ROOT = (-2, 0)
LONGEST_WORD = 3
_MOST_PARTS_MOVED = 4


def subsets(parts: Sizes) -> Iterator[Sizes]:
    for length in range(len(parts) + 1):
        yield from combinations(parts, length)


def plus(parts: Sizes, part: int) -> Sizes:
    return tuple(sorted((*parts, part)))


def exchanges(sizes: Sizes) -> Iterator[tuple[Sizes, list[tuple[int, int]]]]:
    """Exchanges of a few parts of one size, each with the pairs of parts that it moves."""
    parts = range(len(sizes))
    pairs = sorted(permutations(parts, 2), key=lambda pair: (max(pair), min(pair), pair))
    for image in permutations(parts):
        moved = [part for part in parts if image[part] != part]
        keeps_sizes = all(sizes[part] == sizes[image[part]] for part in moved)
        if keeps_sizes and 0 < len(moved) <= _MOST_PARTS_MOVED:
            yield image, [(a, b) for a, b in pairs if a in moved or b in moved]


class FanEncoding:
    """A formula that is satisfiable exactly if some fan with no rainbow cycle fits `sizes`."""

    def __init__(self, sizes: Sizes, floors: Floors) -> None:
        self.formula = Formula()
        self._sizes = sizes
        self._members = [[(part, at) for at in range(size)] for part, size in enumerate(sizes)]
        for members in self._members:
            for vertex in members:
                self._walks_go_on(vertex)
                self._no_rainbow_cycle(vertex)
                self._own_fans_are_large(vertex, floors)
        self._number_by_first_visit()
        self._order_equal_parts()

    def moves(self, true_variables: frozenset[int]) -> Moves:
        """The steps of a solution. They run against the edges."""
        return {(ROOT, part): members[0] for part, members in enumerate(self._members)} | {
            (start, end[0]): end
            for starts, ends in permutations(self._members, 2)
            for start in starts
            for end in ends
            if self.arc(start, end) in true_variables
        }

    def arc(self, start: Node, end: Node) -> int:
        """A walk steps from `start` to `end`."""
        return self._path(start, end, ())

    def _path(self, start: Node, end: Node, inner: Sizes) -> int:
        """Arcs lead from `start` to `end`, through some of the parts `inner`, each once."""
        return self.formula.variable("path", start, end, inner)

    def _reached(self, vertex: Node, inner: Sizes) -> int:
        """A walk from the root reaches `vertex` through some of the parts `inner`."""
        return self.formula.variable("reached", vertex, inner)

    def _ends(self, word: Sizes, vertex: Node) -> int:
        """The walk from the root along `word` ends in `vertex`."""
        return self.formula.variable("ends", word, vertex)

    def _without(self, *parts: int) -> Sizes:
        return tuple(part for part in range(len(self._sizes)) if part not in parts)

    def _walks_go_on(self, vertex: Node) -> None:
        add, own = self.formula.add, vertex[0]
        for part in self._without(own):
            arcs = [self.arc(vertex, end) for end in self._members[part]]
            for first, second in combinations(arcs, 2):
                add(-first, -second)
            add(-self._reached(vertex, self._without(own, part)), *arcs)
            for inner in subsets(self._without(own, part)):
                reached = self._reached(vertex, inner)
                add(-reached, self._reached(vertex, plus(inner, part)))
                for end, arc in zip(self._members[part], arcs, strict=True):
                    add(-reached, -arc, self._reached(end, plus(inner, own)))

    def _no_rainbow_cycle(self, start: Node) -> None:
        add = self.formula.add
        for last in self._without(start[0]):
            for inner in subsets(self._without(start[0], last)):
                unused = self._without(start[0], last, *inner)
                for end in self._members[last]:
                    path = self._path(start, end, inner)
                    if start < end:
                        add(-path, -self._path(end, start, unused))
                    for part in unused:
                        add(-path, self._path(start, end, plus(inner, part)))
                        for onward in self._members[part]:
                            longer = self._path(start, onward, plus(inner, last))
                            add(-path, -self.arc(end, onward), longer)

    def _own_fans_are_large(self, vertex: Node, floors: Floors) -> None:
        """A vertex that is reached without m parts has a fan on them, of h(m) vertices or more.

        The other clauses imply this, but a solver is slow to count. Below m = 3 it gains nothing.
        """
        for spare in subsets(self._without(vertex[0])):
            if len(spare) < 3:
                continue
            reached = self._reached(vertex, self._without(vertex[0], *spare))
            missed = [
                -self._path(vertex, end, tuple(other for other in spare if other != part))
                for part in spare
                for end in self._members[part]
            ]
            slack = len(missed) - floors[FanKind(len(spare))]
            if slack < 0:
                self.formula.add(-reached)
            else:
                at_least = self.formula.count(("missed", vertex, spare), missed, slack + 1)
                self.formula.add(-reached, -at_least[slack])

    def _number_by_first_visit(self) -> None:
        """Each part's vertices are numbered as the short words, in order, first end in them."""
        add = self.formula.add
        earlier: list[list[Sizes]] = [[] for _ in self._sizes]
        for length in range(1, LONGEST_WORD + 1):
            for word in permutations(range(len(self._sizes)), length):
                stem, part = word[:-1], word[-1]
                choices = tuple(self._ends(word, end) for end in self._members[part])
                self.formula.exactly_one.append(choices)
                for end, ends in zip(self._members[part], choices, strict=True):
                    add(-ends, self._reached(end, tuple(sorted(stem))))
                    if end[1]:
                        add(-ends, *(self._ends(old, (part, end[1] - 1)) for old in earlier[part]))
                    for start in self._members[stem[-1]] if stem else ():
                        add(-self._ends(stem, start), -self.arc(start, end), ends)
                        add(-self._ends(stem, start), self.arc(start, end), -ends)
                earlier[part].append(word)

    def _order_equal_parts(self) -> None:
        """No exchange of parts of one size raises the table of the arcs among the first steps."""
        for image, pairs in exchanges(self._sizes):
            self.formula.not_below(
                ("exchange", image),
                [
                    (self.arc((a, 0), (b, 0)), self.arc((image[a], 0), (image[b], 0)))
                    for a, b in pairs
                ],
            )
