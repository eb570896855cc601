"""Every kind of graph as one: arcs with colours, in which a cycle must not repeat a colour.

An arc of a graph with parts has the part of its head as its colour. An undirected edge is two arcs.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.vertices import Integers

Flags = NDArray[np.bool_]

_ARCS_AT_ONCE = 1 << 16  # between two looks at the clock


@dataclass(frozen=True)
class Network:
    """Arcs sorted by tail, head and colour, none of them a loop or inside a part."""

    tails: Integers
    heads: Integers
    colors: Integers
    directed: bool
    has_parts: bool
    part: Integers
    """For each vertex. Where the edges carry the colours, each vertex is a part of its own."""
    number: Integers
    """What the caller's graph numbers each vertex."""
    piece: Integers
    """No arc joins two pieces."""
    longest: Integers
    """For each vertex, a bound on the length of a rainbow cycle through it."""
    rows: Integers | None = None
    """Which of the graph's edges each arc is, where that matters."""

    @classmethod
    def of(cls, graph: ColoredGraph, deadline: Deadline) -> "Network":
        count = graph.vertices.count
        if graph.edge_colors is None:
            # First, as it refuses a graph that is too large.
            tails, heads = graph.partite._edges.listed(deadline).ends()
            part, colors = graph.vertices.part_by_number, None
            longest = len(graph.vertices.sizes)
        else:
            part = np.arange(count)
            tails, heads, colors, palette = graph.edge_colors
            longest = len(palette)
        deadline.check()
        kept = np.flatnonzero(part[tails] != part[heads])
        if graph.directed:
            kept = _peeled(kept, tails, heads, count, deadline)
        tails, heads = tails[kept], heads[kept]
        if not graph.directed:
            tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
        deadline.check()
        if colors is None:
            tails, heads = np.divmod(distinct(tails * count + heads), max(count, 1))
            colors = part[heads]
        else:
            colors = np.tile(colors[kept], 1 if graph.directed else 2)
            pairs, pair = ranked(tails * count + heads)
            deadline.check()
            pair, colors = np.divmod(distinct(pair * longest + colors), max(longest, 1))
            tails, heads = np.divmod(pairs[pair], max(count, 1))
        deadline.check()
        return cls(
            tails,
            heads,
            colors,
            graph.directed,
            has_parts=graph.edge_colors is None,
            part=part,
            number=np.arange(count),
            piece=np.zeros(count, dtype=np.int64),
            longest=np.full(count, min(longest, count)),
        )

    @property
    def count(self) -> int:
        return len(self.number)

    def with_arcs(self, kept: Flags) -> "Network":
        tails, heads, colors = self.tails[kept], self.heads[kept], self.colors[kept]
        rows = None if self.rows is None else self.rows[kept]
        return replace(self, tails=tails, heads=heads, colors=colors, rows=rows)

    @cached_property
    def first_out(self) -> Integers:
        """Where each vertex's arcs begin, and then their count."""
        return offsets(self.tails, self.count)

    @cached_property
    def first_in(self) -> Integers:
        """Where each vertex's stretch of `tails_by_head` begins."""
        return offsets(self.heads, self.count)

    @cached_property
    def _turned_keys(self) -> Integers:
        return np.sort(self.heads * self.count + self.tails)

    @cached_property
    def tails_by_head(self) -> Integers:
        return self._turned_keys % max(self.count, 1)

    def has_parallel_arcs(self) -> bool:
        return bool((self._turned_keys[1:] == self._turned_keys[:-1]).any())

    def two_cycle(
        self, through: int | None, lone_edges: Integers | None, deadline: Deadline
    ) -> list[int] | None:
        """Two opposite arcs of different colours, by the caller's numbers."""
        if self.has_parts and not self.directed:
            return None
        keys = self.tails * self.count + self.heads
        if self.directed:
            turned = self._turned_keys
            arcs = np.flatnonzero(turned.take(turned.searchsorted(keys), mode="clip") == keys)
        else:
            # Every arc has an opposite here, but only parallel ones can differ in colour.
            arcs = np.flatnonzero(keys[:-1] == keys[1:])
        if lone_edges is not None:
            arcs = arcs[~np.isin(keys[arcs], lone_edges)]
        if through is not None:
            arcs = arcs[self.number[self.tails[arcs]] == through]
        if self.has_parts:
            arcs = arcs[:1]
        for first in range(0, len(arcs), _ARCS_AT_ONCE):
            deadline.check()
            some = arcs[first : first + _ARCS_AT_ONCE]
            back = self.heads[some] * self.count + self.tails[some]
            lowest = self.colors[keys.searchsorted(back)]
            highest = self.colors[keys.searchsorted(back, "right") - 1]
            for arc in some[(lowest != self.colors[some]) | (highest != lowest)]:
                return [int(self.number[self.tails[arc]]), int(self.number[self.heads[arc]])]
        return None


def _peeled(
    arcs: Integers, tails: Integers, heads: Integers, count: int, deadline: Deadline
) -> Integers:
    """Drop the arcs out of sources and into sinks, for as long as that drops many."""
    while True:
        deadline.check()
        starts, ends = tails[arcs], heads[arcs]
        entered, left = np.zeros((2, count), dtype=bool)
        entered[ends] = left[starts] = True
        arcs = arcs[entered[starts] & left[ends]]
        if len(arcs) >= 0.9 * len(starts):
            return arcs


def offsets(owners: Integers, count: int) -> Integers:
    result = np.zeros(count + 1, dtype=np.int64)
    np.bincount(owners, minlength=count).cumsum(out=result[1:])
    return result


def distinct(values: Integers) -> Integers:
    """`np.unique`, which hashes, and is many times slower than sorting."""
    values = np.sort(values)
    return values[is_new(values)]


def ranked(values: Integers) -> tuple[Integers, Integers]:
    """The distinct values in order, and the position of each value among them."""
    order = values.argsort()
    in_order = values[order]
    is_first, ranks = is_new(in_order), np.empty_like(order)
    ranks[order] = is_first.cumsum() - 1
    return in_order[is_first], ranks


def is_new(in_order: Integers) -> Flags:
    is_first = np.ones(len(in_order), dtype=bool)
    is_first[1:] = in_order[1:] != in_order[:-1]
    return is_first
