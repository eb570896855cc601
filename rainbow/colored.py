"""Any graph in which a cycle can be rainbow: directed or not, with parts or with coloured edges."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from rainbow.clock import NEVER, Deadline
from rainbow.errors import InputError
from rainbow.graph import PartiteDigraph
from rainbow.vertices import Integers, Vertex, Vertices


class EdgeColors(NamedTuple):
    """Each edge as the numbers of its ends, and the position of its colour in `palette`."""

    tails: Integers
    heads: Integers
    colors: Integers
    palette: Sequence[Hashable]


class EdgeRows(NamedTuple):
    """The edges one by one, in the caller's order, which is that of `EdgeColors` too."""

    tails: Integers
    heads: Integers
    keys: Callable[[], Sequence[Hashable]] | None = None
    """What the caller tells parallel edges apart by."""
    weights: Sequence[Any] | None = None


@dataclass(frozen=True)
class ColoredGraph:
    partite: PartiteDigraph
    """The vertices and edges. An undirected edge is there in one direction or in both."""
    directed: bool = True
    edge_colors: EdgeColors | None = None
    """With these, all the vertices are in one part, which means nothing, unless `has_both`."""
    lone_edges: Integers | None = None
    """In a graph with parts and both kinds of edge: the pairs, as tail·n + head, that only an
    undirected edge joins. They are in `partite` both ways, but make no cycle of two vertices."""
    has_both: bool = False
    """Whether a cycle may repeat neither a part nor the colour of an edge."""
    given_rows: EdgeRows | None = None

    def rows(self, deadline: Deadline = NEVER) -> EdgeRows:
        if self.given_rows is not None:
            return self.given_rows
        if self.edge_colors is not None:
            return EdgeRows(*self.edge_colors[:2])
        return EdgeRows(*self.partite._edges.listed(deadline).ends())

    @property
    def has_parts(self) -> bool:
        return self.edge_colors is None or self.has_both

    @property
    def part_by_number(self) -> Integers:
        """Where only the edges have colours, each vertex is a part of its own."""
        return self.vertices.part_by_number if self.has_parts else np.arange(self.vertices.count)

    def lengths(self, bound: int | None = None) -> range:
        """How many vertices a rainbow cycle may have."""
        most = len(self.vertices.sizes) if self.has_parts else self.vertices.count
        if self.edge_colors is not None:
            most = min(most, len(self.edge_colors.palette))
        least = 2 if self.directed or self.edge_colors is not None else 3
        return range(least, (most if bound is None else min(most, bound)) + 1)

    @property
    def vertices(self) -> Vertices:
        return self.partite._edges.vertices

    @property
    def is_partite_digraph(self) -> bool:
        return self.directed and self.edge_colors is None and self.lone_edges is None

    def require_partite_digraph(self, job: str) -> PartiteDigraph:
        if not self.is_partite_digraph and self.vertices.count:
            kind = "has undirected edges" if self.edge_colors is None else "has coloured edges"
            raise InputError(f"the graph {kind}, and {job} needs a directed graph with parts")
        return self.partite

    def number(self, vertex: Vertex) -> int:
        part, index = self.partite._place(vertex)
        return self.vertices.starts[part] + index

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        return self.partite.has_edge(u, v) or (not self.directed and self.partite.has_edge(v, u))
