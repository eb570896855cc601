"""The plain definition of a rainbow cycle, which every answer must pass before it is named."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbow.clock import NEVER, Deadline
from rainbow.colored import ColoredGraph, EdgeRows
from rainbow.cycles.color_matching import Matching
from rainbow.vertices import Integers, Place, Vertex

Edge = tuple[Any, ...]
"""(tail, head), and a third item if the graph tells parallel edges apart."""


class Checker:
    """Turns a cycle into names, from `through` on, or else from its earliest vertex.

    An edge goes by its position among the graph's `rows`.
    """

    def __init__(
        self, graph: ColoredGraph, through: int | None = None, deadline: Deadline = NEVER
    ) -> None:
        self._graph = graph
        self._edges = graph.partite._edges
        self._start = through
        self._through = None if through is None else graph.vertices.place_by_number(through)
        self._deadline, self._paced = deadline, deadline.paced

    def by_number(self, cycle: Sequence[int]) -> list[Vertex]:
        places = list(map(self._graph.vertices.place_by_number, self._paced(cycle)))
        if self._graph.edge_colors is None:
            return self.by_place(places)
        return self._named(places, self.rows_of(cycle) is not None)

    def by_place(self, cycle: Sequence[Place]) -> list[Vertex]:
        has, directed = self._edges.has, self._graph.directed
        is_rainbow = (2 if directed else 3) <= len(cycle) == len({part for part, _ in cycle})
        is_cycle = all(
            has(cycle[at - 1], head) or (not directed and has(head, cycle[at - 1]))
            for at, head in self._paced(enumerate(cycle))
        )
        if len(cycle) == 2 and self._graph.lone_edges is not None:
            vertices = self._graph.vertices
            tail, head = (vertices.starts[part] + index for part, index in cycle)
            is_cycle &= tail * vertices.count + head not in self._graph.lone_edges
        return self._named(cycle, is_rainbow and is_cycle)

    def _named(self, cycle: Sequence[Place], has_passed: bool) -> list[Vertex]:
        if not has_passed or self._through not in (None, *cycle):
            raise self._edges.contradiction()
        first = cycle.index(self._through or min(cycle))
        return [self._graph.vertices.name(place) for place in (*cycle[first:], *cycle[:first])]

    def checked(self, cycles: Integers, rows: Integers) -> Integers:
        """Check cycles of one length, a column each. Return where each is to begin."""
        graph, given, nexts = self._graph, self._rows, np.roll(cycles, -1, axis=0)
        tails, heads = given.tails[rows], given.heads[rows]
        is_edge = (tails == cycles) & (heads == nexts)
        if not graph.directed:
            is_edge |= (heads == cycles) & (tails == nexts)
        labels = [graph.vertices.part_by_number[cycles] if graph.has_parts else cycles]
        labels += [graph.edge_colors.colors[rows]] if graph.edge_colors else []
        start = cycles.min(axis=0) if self._start is None else self._start
        is_start = cycles == start
        if not (
            len(cycles) in graph.lengths()
            and is_edge.all()
            and is_start.any(axis=0).all()
            and all(map(_differ_in_each_column, labels))
        ):
            raise self._edges.contradiction()
        return np.asarray(is_start.argmax(axis=0))

    def named_batch(self, cycles: Integers, rows: Integers, *, as_edges: bool) -> list[list[Any]]:
        """Cycles of one length, a column each, as lists of vertices or of edges."""
        length, count = cycles.shape
        steps = (self.checked(cycles, rows)[:, None] + np.arange(length)) % length
        turned = steps * count + np.arange(count)[:, None]
        named: list[list[Any]] = self._names[cycles.take(turned)].tolist()
        if as_edges:
            walks = zip(named, rows.take(turned).tolist(), strict=True)
            return [self.edges(walk + walk[:1], its_rows) for walk, its_rows in walks]
        return named

    def edges(self, walk: Sequence[Vertex], rows: Sequence[int]) -> list[Edge]:
        keys = [] if self._keys is None else [map(self._keys.__getitem__, rows)]
        return list(zip(walk[:-1], walk[1:], *keys, strict=True))

    def colors(self, cycle: Sequence[int]) -> list[Hashable] | None:
        """A different colour for each edge of a cycle, or None if it is no rainbow cycle."""
        rows = self.rows_of(cycle)
        return None if rows is None else self.colors_of(rows)

    def colors_of(self, rows: Sequence[int]) -> list[Hashable]:
        assert self._graph.edge_colors is not None
        _, _, colors, palette = self._graph.edge_colors
        return [palette[colors[row]] for row in rows]

    def rows_of(self, walk: Sequence[int], *, is_closed: bool = True) -> list[int] | None:
        """Edges that make a cycle or a path rainbow, or None if none do."""
        graph, vertices = self._graph, np.array(walk, dtype=np.int64)
        parts = graph.vertices.part_by_number[vertices].tolist() if graph.has_parts else walk
        if len(set(parts)) < len(walk) or (is_closed and len(walk) not in graph.lengths()):
            return None
        keys, rows = self._by_ends
        wanted = self._keys_of(vertices, np.append(vertices[1:], vertices[0]))
        wanted = wanted if is_closed else wanted[:-1]
        spans = zip(keys.searchsorted(wanted), keys.searchsorted(wanted, "right"), strict=True)
        matching, offers = Matching(), []
        for low, high in self._paced(spans):
            parallel = rows[low:high][::-1]
            colors = graph.edge_colors.colors[parallel] if graph.edge_colors else parallel
            offers.append(dict(zip(colors.tolist(), parallel.tolist(), strict=True)))
            if not matching.push(colors[::-1].tolist()):
                return None
        return [offer[color] for offer, color in zip(offers, matching.colors, strict=True)]

    def _keys_of(self, tails: Integers, heads: Integers) -> Integers:
        if not self._graph.directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        return tails * self._graph.vertices.count + heads

    @cached_property
    def _rows(self) -> EdgeRows:
        return self._graph.rows(self._deadline)

    @cached_property
    def _keys(self) -> Sequence[Hashable] | None:
        return self._rows.keys() if self._rows.keys else None

    @cached_property
    def _names(self) -> NDArray[Any]:
        vertices = self._graph.vertices
        return np.fromiter(vertices.names(), dtype=object, count=vertices.count)

    @cached_property
    def _by_ends(self) -> tuple[Integers, Integers]:
        keys = self._keys_of(*self._rows[:2])
        order = keys.argsort(kind="stable")
        return keys[order], order


def _differ_in_each_column(labels: Integers) -> bool:
    return all((labels[:at] != labels[at]).all() for at in range(1, len(labels)))
