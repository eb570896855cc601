"""A graph as a library or a file lists it, and the ColoredGraph that labels make of it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, count, pairwise, repeat
from typing import Any

import numpy as np

from rainbow.clock import NEVER, Deadline
from rainbow.colored import ColoredGraph, EdgeColors, EdgeRows
from rainbow.convert import doubts
from rainbow.errors import InputError, brief
from rainbow.graph import PartiteDigraph
from rainbow.storage import ListedEdges
from rainbow.vertices import Integers, NamedVertices, Vertex


@dataclass(frozen=True)
class ListedGraph:
    names: Sequence[Vertex]
    """All different."""
    tails: Integers
    """By position in `names`."""
    heads: Integers
    directed: bool | None = None
    """None where the source has no way to say."""
    attribute: Callable[[Any], Iterable[Any]] | None = None
    """Each vertex's value of an attribute, or None for one that lacks it."""
    edge_data: Callable[[], Iterable[Any]] | None = None
    """What each edge carries: a mapping of its attributes, or one bare value."""
    edge_keys: Callable[[], Iterable[Any]] | None = None
    """What tells parallel edges apart, if not their position."""
    is_ordered: bool = False
    """Whether the edges come in an order that the caller knows."""
    declares_vertices: bool = True
    """False where the names are only those that the edges mention."""
    edge_column: Callable[[Any], Iterable[Any]] | None = None
    """Each edge's value of an attribute, where that is quicker than through `edge_data`."""
    weights: Sequence[Any] | None = None

    def edge_name(self, at: int) -> str:
        return f"edge {brief.repr((self.names[self.tails[at]], self.names[self.heads[at]]))}"

    def _rows(self, tails: Integers, heads: Integers) -> EdgeRows:
        if keys := self.edge_keys:
            return EdgeRows(tails, heads, lambda: list(keys()), self.weights)
        positions = (lambda: range(len(tails))) if self.is_ordered else None
        return EdgeRows(tails, heads, positions, self.weights)

    def each_edge(self) -> Iterable[tuple[Vertex, Vertex, Any]]:
        ends = (map(self.names.__getitem__, at.tolist()) for at in (self.tails, self.heads))
        data = self.edge_data() if self.edge_data else repeat(None, len(self.tails))
        return zip(*ends, data, strict=True)

    def with_parts(
        self,
        labels: Iterable[Any],
        source: str,
        directed: bool,
        deadline: Deadline = NEVER,
        first_labels: Iterable[Hashable] = (),
    ) -> ColoredGraph:
        """The parts come in order of first appearance, since labels need not be sortable."""

        def vertex(at: int) -> str:
            return f"vertex {brief.repr(self.names[at])}"

        part, distinct = _coded(labels, vertex, "part", source, deadline, first_labels)
        order = part.argsort(kind="stable")
        names = tuple(map(self.names.__getitem__, deadline.paced(order.tolist())))
        bounds = pairwise([0, *accumulate(np.bincount(part, minlength=len(distinct)).tolist())])
        parts = (names[first:last] for first, last in deadline.paced(bounds))
        number = np.empty_like(order)
        number[order] = np.arange(len(order))
        rows = self._rows(number[self.tails], number[self.heads])
        edges = ListedEdges.from_numbers(NamedVertices(parts, distinct=True), *rows[:2])
        return ColoredGraph(PartiteDigraph._from_edges(edges, distinct), directed, given_rows=rows)

    def with_edge_colors(
        self,
        labels: Iterable[Any],
        source: str,
        directed: bool,
        deadline: Deadline = NEVER,
        with_parts: ColoredGraph | None = None,
    ) -> ColoredGraph:
        """`with_parts` is the same listing with its parts, if those count too."""
        coded = _coded(labels, self.edge_name, "colour", source, deadline)
        if with_parts is not None:
            colors = EdgeColors(*with_parts.rows()[:2], *coded)
            return replace(with_parts, edge_colors=colors, has_both=True)
        colors = EdgeColors(self.tails, self.heads, *coded)
        vertices = NamedVertices([self.names], distinct=True)
        edges = ListedEdges.from_numbers(vertices, self.tails, self.heads)
        rows = self._rows(self.tails, self.heads)
        return ColoredGraph(PartiteDigraph._from_edges(edges), directed, colors, given_rows=rows)


def numbering() -> defaultdict[Any, int]:
    """Gives each new key the next number."""
    return defaultdict(count().__next__)


def is_missing(label: Any) -> bool:
    if type(label) in (int, str):
        return False
    if isinstance(label, float | np.floating):
        return bool(label != label)
    return label is None or type(label).__name__ in ("NAType", "NaTType")


def _coded(
    labels: Iterable[Any],
    owner: Callable[[int], str],
    kind: str,
    source: str,
    deadline: Deadline,
    first_labels: Iterable[Hashable] = (),
) -> tuple[Integers, tuple[Hashable, ...]]:
    """The distinct labels, and the position of each label among them."""
    labels, codes = list(deadline.paced(labels)), numbering()
    for label in first_labels:
        codes[label]
    try:
        coded = np.fromiter(map(codes.__getitem__, deadline.paced(labels)), np.int64)
    except TypeError:
        at = next(at for at, label in enumerate(labels) if not is_hashable(label))
        raise InputError(
            f"the {kind} of {owner(at)} is {brief.repr(labels[at])}, which is not hashable"
        ) from None
    for label, code in deadline.paced(codes.items()):
        if is_missing(label):
            raise InputError(f"{owner(int(np.argmax(coded == code)))} has no {kind}: {source}")
    doubts.question_spellings(codes, f"{kind}s")
    return coded, tuple(codes)


def is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
