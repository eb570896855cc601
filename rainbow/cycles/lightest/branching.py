"""Branch and bound for the lightest cycle through one start.

A path is dropped once its weight, with that of the lightest walk that could close it, is too much.
The quick bound lets that walk repeat colours. The strong one does not, and takes a table over sets.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.cycles.exact.network import Network, is_new, offsets, ranked
from rainbow.cycles.exact.sweep import Region
from rainbow.cycles.lightest import tolls
from rainbow.cycles.lightest.weights import REACH, Incumbent
from rainbow.vertices import Integers

MOST_ENTRIES = 1 << 24
"""Of a table of bounds: 128 MB."""
_SUMS_AT_ONCE = 1 << 16
# About as many sums in a table take as long as trying one path.
_SUMS_PER_PATH = 8000
_NO_WALK = 4 * REACH

_Bound = Callable[[Integers | slice, int, int], Integers]
"""From some arcs, and the length and colours of a path before them: the least weight after each."""


class RegionSearch:
    def __init__(
        self,
        graph: ColoredGraph,
        network: Network,
        region: Region,
        best: Incumbent,
        deadline: Deadline,
    ) -> None:
        assert network.rows is not None
        self._best, self._deadline = best, deadline
        self._lengths = graph.lengths(region.longest)
        rows = network.rows[region.positions]
        members, ends = ranked(np.concatenate([region.tails, region.heads, [region.start]]))
        self._tails, self._heads, self._start = *np.split(ends[:-1], 2), int(ends[-1])
        self._count, self._rows, self._weights = len(members), rows, best.rounded[rows]
        self._first_out = offsets(self._tails, self._count)
        self._numbers = network.number[members].tolist()
        self._parts = network.part[members].tolist()
        # The strong bound knows the edges' colours if there are any, and else the parts.
        colors = graph.edge_colors.colors[rows] if graph.edge_colors else region.colors
        palette, self._colors = ranked(colors)
        self._palette = len(palette)
        self._bound = self._bound_by_length()
        self._all_tolls = 0
        self.has_table = self.has_tolls = False

    def add_tolls(self) -> bool:
        """Whether it could. They take the place of the table, which must then be built anew."""
        best = self._best
        if self.has_tolls or not best.rows or self._count > tolls.MOST_VERTICES:
            return False
        arcs, longest = (self._tails, self._heads, self._weights), self._lengths.stop - 1
        chosen = tolls.choose(
            *arcs, self._start, longest, best.cutoff, best.most // 2, self._deadline
        )
        self.has_tolls = True
        if not 0 < (all_tolls := sum(chosen.tolist())) < REACH:
            return False
        self._weights, self._all_tolls = self._weights + chosen[self._heads], all_tolls
        self._bound, self.has_table = self._bound_by_length(), False
        return True

    def table_cost(self) -> float:
        """In paths that could be tried in the same time."""
        if self._count << self._palette > MOST_ENTRIES:
            return math.inf
        sets = sum(math.comb(self._palette - 1, size) for size in range(self._lengths.stop - 1))
        return sets * len(self._heads) / _SUMS_PER_PATH + self._palette**2

    def finishes_within(self, paths: float) -> bool:
        """Offer each cycle that could beat the best, unless that takes more than so many paths."""
        best, heads, colors, parts = self._best, self._heads, self._colors, self._parts
        arcs: list[int] = []
        used, visited = 0, {parts[self._start]}
        choices = [self._choices(self._start, 0, 0, -self._all_tolls)]
        while choices:
            least, weight, arc = next(choices[-1], (REACH, 0, 0))
            if least >= best.cutoff:
                choices.pop()
                if arcs:
                    arc = arcs.pop()
                    used ^= 1 << int(colors[arc])
                    visited.remove(parts[heads[arc]])
                continue
            head, bit = int(heads[arc]), 1 << int(colors[arc])
            if used & bit:
                continue
            if head == self._start:
                tails, rows = self._tails[[*arcs, arc]], self._rows[[*arcs, arc]]
                if len(rows) in self._lengths and best.rounded[rows].sum() < best.cutoff:
                    best.offer([self._numbers[tail] for tail in tails], rows.tolist())
            elif parts[head] not in visited:
                if (paths := paths - 1) < 0:
                    return False
                arcs.append(arc)
                used |= bit
                visited.add(parts[head])
                choices.append(self._choices(head, len(arcs), used, weight))
        return True

    def _choices(self, tail: int, length: int, used: int, weight: int) -> Iterator[tuple[int, ...]]:
        """The arcs out of a path's end, best first, each after its bound and the new weight."""
        self._deadline.check()
        first, last = self._first_out[tail : tail + 2].tolist()
        weights = weight + self._weights[first:last]
        least = weights + self._bound(slice(first, last), length, used)
        order = (least < self._best.cutoff).nonzero()[0]
        order = order[least[order].argsort(kind="stable")]
        columns = (least[order], weights[order], order + first)
        return zip(*(column.tolist() for column in columns), strict=True)

    def _bound_by_length(self) -> _Bound:
        """Bellman and Ford: row r holds the lightest walks of at most r arcs to the start."""
        within = [np.full(self._count, _NO_WALK)]
        within[0][self._start] = 0
        firsts = np.flatnonzero(is_new(self._tails))
        for _ in range(self._lengths.stop - 2 if len(firsts) else 0):
            self._deadline.check()
            row = within[-1].copy()
            row[self._tails[firsts]] = np.minimum.reduceat(self._weights + row[self._heads], firsts)
            row[row >= REACH] = _NO_WALK
            row[self._start] = 0
            if np.array_equal(row, within[-1]):
                break
            # The rows only fall, so a later one may stand in for those that do not fit.
            within[MOST_ENTRIES // self._count :] = []
            within.append(row)

        def bound(arcs: Integers | slice, length: int, _used: int) -> Integers:
            row = within[min(self._lengths.stop - 2 - length, len(within) - 1)]
            return np.asarray(row[self._heads[arcs]])

        return bound

    def build_table(self) -> None:
        """For each vertex and set of used colours, the lightest walk to the start in the others."""
        sets = np.arange(1 << self._palette)
        table = np.full((self._count, len(sets)), _NO_WALK)
        table[self._start] = 0
        groups = [self._arcs_of(color) for color in range(self._palette)]
        for size in range(self._lengths.stop - 2, 0, -1):
            of_size = sets[np.bitwise_count(sets) == size]
            for color, (tails, heads, weights) in enumerate(groups):
                lacking = of_size[of_size >> color & 1 == 0]
                step = max(_SUMS_AT_ONCE // max(len(tails), 1), 1)
                for some in (lacking[at : at + step] for at in range(0, len(lacking), step)):
                    self._deadline.check()
                    after, least = table[:, some | 1 << color], table[np.ix_(tails, some)]
                    for its_heads, its_weights in zip(heads, weights, strict=True):
                        sums, lighter = after[its_heads], least[: len(its_heads)]
                        sums += its_weights
                        np.minimum(lighter, sums, out=lighter)
                    least[least >= REACH] = _NO_WALK
                    table[np.ix_(tails, some)] = least

        def bound(arcs: Integers | slice, _length: int, used: int) -> Integers:
            return np.asarray(table[self._heads[arcs], used | 1 << self._colors[arcs]])

        self._bound, self.has_table = bound, True

    def _arcs_of(self, color: int) -> tuple[Integers, list[Integers], list[Integers]]:
        """Their tails, busiest first; then for each i, the head and weight of each tail's arc i."""
        arcs = np.flatnonzero((self._colors == color) & (self._tails != self._start))
        tails, firsts, degrees = np.unique(self._tails[arcs], return_index=True, return_counts=True)
        order = np.argsort(-degrees, kind="stable")
        ith = [arcs[firsts[order[degrees[order] > i]] + i] for i in range(degrees.max(initial=0))]
        return tails[order], [self._heads[x] for x in ith], [self._weights[x, None] for x in ith]
