"""The rainbow cycles of up to four vertices, whole arrays at a time.

A cycle is found from its busiest vertex, as a path of one or two arcs out of it that meets such a
path into it. The work is that of the 2-arc paths and of the cycles (after Chiba and Nishizeki).
"""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.cycles.exact.arcs import arcs_of, batches, spread
from rainbow.cycles.exact.network import Flags, is_new, offsets
from rainbow.vertices import Integers

LONGEST = 4
PATHS_AT_ONCE = 1 << 14
_SIEVE = 1 << 19


class _Paths(NamedTuple):
    """Paths of equal length that begin at their start, or that end there."""

    meeting: Integers
    """The start and the other end, as one key."""
    links: list[Integers]
    """For each step in the direction of the arcs."""


class ShortCycles:
    """A *link* stands for the edges from one vertex to another. A batch has a column a cycle."""

    def __init__(
        self,
        graph: ColoredGraph,
        through: int | None,
        deadline: Deadline,
        ranks: Callable[[], Integers] | None = None,
    ) -> None:
        """With `ranks` for the rows, each link offers its lowest edges, and those first."""
        self._graph, self._through, self._deadline = graph, through, deadline
        self._count = count = graph.vertices.count
        tails, heads, rows = arcs_of(graph, deadline)
        degree = np.bincount(tails, minlength=count) + np.bincount(heads, minlength=count)
        if through is not None:
            degree[through] = 2 * len(tails) + 1
        self._number = np.argsort(-degree, kind="stable")
        rank = np.empty_like(self._number)
        rank[self._number] = np.arange(count)
        self._part = graph.part_by_number[self._number]
        deadline.check()
        links, self._offers = self._linked(rank[tails] * count + rank[heads], rows, ranks)
        self._tails, self._heads = np.divmod(links, max(count, 1))
        self._first_out = offsets(self._tails, count)
        self._first_in = offsets(self._heads, count)
        self._out_degree, self._in_degree = np.diff(self._first_out), np.diff(self._first_in)
        deadline.check()
        self._by_head = _order(self._heads, count)

    def _linked(
        self, keys: Integers, rows: Integers, ranks: Callable[[], Integers] | None
    ) -> tuple[Integers, Integers]:
        """The links, and the rows of each one's first few colours. One of those is always free."""
        order = _order(keys, self._count**2)
        keys, rows = keys[order], rows[order]
        is_first = is_new(keys)
        if is_first.all():
            return keys, rows[None]
        if ranks is not None:
            self._deadline.check()
            by_rank = ranks()[rows].argsort(kind="stable")
            self._deadline.check()
            rows = rows[by_rank[_order(keys[by_rank], self._count**2)]]
        offers = rows[is_first][None]
        link = is_first.cumsum() - 1
        while self._graph.edge_colors and len(offers) < LONGEST:
            self._deadline.check()
            colors = self._graph.edge_colors.colors
            is_other = colors[rows] != colors[offers[-1][link]]
            rows, link = rows[is_other], link[is_other]
            if not len(rows):
                break
            # A link that has no more colours repeats its last.
            offers, is_next = np.vstack([offers, offers[-1]]), is_new(link)
            offers[-1, link[is_next]] = rows[is_next]
        return keys[is_first], offers

    def vertices(self, links: Integers) -> Integers:
        return self._number[self._tails[links]]

    def first_rows(self, links: Integers) -> Integers:
        return np.asarray(self._offers[0][links])

    def colorings(self, links: Integers) -> Iterator[tuple[Integers, Flags]]:
        """Each way to take the rows that the links offer, and for which cycles it is rainbow."""
        for choice in product(range(min(len(self._offers), len(links))), repeat=len(links)):
            self._deadline.check()
            rows = self._offers[np.array(choice)[:, None], links]
            yield rows, self._is_rainbow(rows)

    def _is_rainbow(self, rows: Integers) -> Flags:
        differ = np.ones(rows.shape[1], dtype=bool)
        if self._graph.edge_colors:
            colors = self._graph.edge_colors.colors[rows]
            for at in range(1, len(rows)):
                differ &= (colors[:at] != colors[at]).all(axis=0)
        return differ

    def rainbow(self, lengths: range) -> Iterator[tuple[Integers, Integers]]:
        """Batches of the vertices of each rainbow cycle, and of rows that make it so."""
        for links in self.candidates(lengths):
            rows = self.first_rows(links)
            if self._graph.edge_colors:
                is_rainbow = self._is_rainbow(rows)
                again = np.flatnonzero(~is_rainbow)
                for other, fits in self.colorings(links[:, again]) if len(self._offers) > 1 else ():
                    rows[:, again[fits]] = other[:, fits]
                    is_rainbow[again[fits]] = True
                links, rows = links.compress(is_rainbow, axis=1), rows.compress(is_rainbow, axis=1)
            yield self.vertices(links), rows

    def candidates(self, lengths: range) -> Iterator[Integers]:
        """Batches of the links of each cycle that repeats no part, whatever its edges' colours."""
        if not lengths or not len(self._tails):
            return
        tails, heads, count = self._tails, self._heads, self._count
        leaving = np.flatnonzero(tails < heads)
        entering = self._by_head[(tails > heads)[self._by_head]]
        first_leaving, first_entering = (
            offsets(tails[leaving], count),
            offsets(heads[entering], count),
        )
        onward = np.bincount(tails[leaving], self._out_degree[heads[leaving]], count)
        backward = np.bincount(heads[entering], self._in_degree[tails[entering]], count)
        costs = (onward + backward).astype(np.int64)[: count if self._through is None else 1]
        for starts in batches(costs, 4 * PATHS_AT_ONCE):
            out = leaving[first_leaving[starts.start] : first_leaving[starts.stop]]
            back = entering[first_entering[starts.start] : first_entering[starts.stop]]
            one_back = _Paths(heads[back] * count + tails[back], [back])
            if 2 in lengths:
                yield from self._met(_Paths(tails[out] * count + heads[out], [out]), one_back)
            if 3 in lengths:
                yield from self._met(self._two_out(out, one_back), one_back)
            if 4 in lengths:
                two_back = self._two_back(back)
                yield from self._met(self._two_out(out, two_back), two_back)

    def _two_back(self, links: Integers) -> _Paths:
        self._deadline.check()
        middle = self._tails[links]
        owner, further = spread(self._first_in[middle], self._in_degree[middle])
        further = self._by_head[further]
        start, end = self._heads[links][owner], self._tails[further]
        kept = np.flatnonzero((end > start) & (self._part[end] != self._part[start]))
        return _Paths(start[kept] * self._count + end[kept], [further[kept], links[owner[kept]]])

    def _two_out(self, links: Integers, back: _Paths) -> _Paths:
        """Most paths meet none of `back`, and a sieve drops those faster than a search would."""
        self._deadline.check()
        sieve = np.zeros(min(_SIEVE, 1 << (self._count**2).bit_length()), dtype=bool)
        sieve[back.meeting & len(sieve) - 1] = True
        middle = self._heads[links]
        owner, further = spread(self._first_out[middle], self._out_degree[middle])
        meeting = (self._tails[links] * self._count).take(owner)
        meeting += self._heads.take(further)
        kept = sieve.take(meeting & len(sieve) - 1).nonzero()[0]
        return _Paths(meeting[kept], [links[owner[kept]], further[kept]])

    def _met(self, out: _Paths, back: _Paths) -> Iterator[Integers]:
        self._deadline.check()
        out_order = _order(out.meeting, self._count**2)
        order = _order(back.meeting, self._count**2)
        keys, wanted = back.meeting[order], out.meeting[out_order]
        firsts = keys.searchsorted(wanted)
        counts = keys.searchsorted(wanted, "right") - firsts
        for some in batches(counts, PATHS_AT_ONCE):
            self._deadline.check()
            owner, partner = spread(firsts[some], counts[some])
            left, right = out_order[some][owner], order[partner]
            links = np.stack([*(x[left] for x in out.links), *(x[right] for x in back.links)])
            if len(links) > 2:
                second, last = self._tails[links[1]], self._tails[links[-1]]
                is_kept = self._part[second] != self._part[last]
                if not self._graph.directed:
                    is_kept &= second < last
                links = links.compress(is_kept, axis=1)
            if links.size:
                yield links


def _order(keys: Integers, bound: int) -> Integers:
    """A stable `argsort` of keys below a bound. Sorting them with their positions is quicker."""
    shift = len(keys).bit_length()
    if bound << shift >= 1 << 63:
        return keys.argsort(kind="stable")
    return np.sort(keys << shift | np.arange(len(keys))) & (1 << shift) - 1
