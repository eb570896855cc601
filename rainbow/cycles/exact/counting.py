"""Counting the rainbow cycles of three or more vertices, where the colours are few.

With parts, what can follow a path depends only on its ends and its set of parts. So paths that
agree in those are kept as one, with their number. With coloured edges alone a path must also avoid
its own vertices, so each is kept apart, and only the cycles go unlisted.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.cycles.exact import pieces
from rainbow.cycles.exact.arcs import batches, spread
from rainbow.cycles.exact.kernel_runner import KernelRunner
from rainbow.cycles.exact.network import Network, is_new
from rainbow.vertices import Integers

MOST_COLORS = 26
PATHS_AT_ONCE = 1 << 20
MOST_MERGED = 1 << 23
_STARTS_AT_ONCE = 1 << 10


class _OpenPaths(NamedTuple):
    visited: Integers
    """A column a path, from its start to its end. With parts, only those two are kept."""
    used: Integers
    """The colours, as bits."""
    number: Integers
    length: int
    """In vertices."""

    def only(self, which: Integers | slice) -> "_OpenPaths":
        return _OpenPaths(self.visited[:, which], self.used[which], self.number[which], self.length)


def count(graph: ColoredGraph, longest: int, through: int | None, deadline: Deadline) -> int | None:
    """None if the colours are many, or parallel edges could colour one cycle in several ways."""
    network = Network.of(graph, deadline)
    network = pieces.split(
        network, np.ones(network.count, bool), 3, through, KernelRunner(deadline)
    )
    if not network.count:
        return 0
    if network.colors.max() >= MOST_COLORS or network.has_parallel_arcs():
        return None
    counter = _PathCounter(network, longest, deadline, has_earliest_start=through is None)
    starts = np.argsort(counter.rank, kind="stable")
    starts = starts if through is None else starts[network.number[starts] == through]
    total = sum(
        counter.cycles_from(starts[first : first + _STARTS_AT_ONCE])
        for first in range(0, len(starts), _STARTS_AT_ONCE)
    )
    return total if network.directed else total // 2


class _PathCounter:
    def __init__(
        self, network: Network, longest: int, deadline: Deadline, has_earliest_start: bool
    ) -> None:
        self._network, self._deadline = network, deadline
        self._longest = min(longest, int(network.longest.max()))
        self._has_earliest_start = has_earliest_start
        self._keys = network.tails * network.count + network.heads
        self._bits = 1 << network.colors
        self._degree = np.diff(network.first_out)
        self._own_bit = np.zeros(network.count, dtype=np.int64)
        if network.has_parts:
            self._own_bit[network.heads] = self._bits
        self.rank = self._own_bit if network.has_parts else np.arange(network.count)

    def cycles_from(self, starts: Integers) -> int:
        total = 0
        waiting = [_OpenPaths(starts[None], self._own_bit[starts], np.ones_like(starts), 1)]
        while waiting:
            self._deadline.check()
            paths = waiting.pop()
            shares = list(batches(self._degree[paths.visited[-1]], PATHS_AT_ONCE))
            if len(shares) > 1 and (cut := self._where_to_halve(paths)):
                waiting += [paths.only(slice(cut)), paths.only(slice(cut, None))]
                continue
            paths = reduce(self._joined, map(self._extended, map(paths.only, shares)))
            if paths.length >= 3:
                total += self._closed(paths)
            if paths.length < self._longest and len(paths.used):
                waiting.append(paths)
        return total

    def _where_to_halve(self, paths: _OpenPaths) -> int:
        """Paths that could still be merged stay together for as long as memory allows."""
        count = len(paths.used)
        if not self._network.has_parts or count > MOST_MERGED:
            return count // 2
        firsts = np.flatnonzero(is_new(paths.visited[0]))
        return int(firsts[len(firsts) // 2])

    def _extended(self, paths: _OpenPaths) -> _OpenPaths:
        network, ends = self._network, paths.visited[-1]
        owner, arcs = spread(network.first_out[ends], self._degree[ends])
        heads = network.heads[arcs]
        is_free = paths.used[owner] & self._bits[arcs] == 0
        if self._has_earliest_start:
            is_free &= self.rank[heads] > self.rank[paths.visited[0]][owner]
        for earlier in () if network.has_parts else paths.visited[:-1]:
            is_free &= heads != earlier[owner]
        owner, arcs, heads = owner[is_free], arcs[is_free], heads[is_free]
        kept = paths.visited[:1] if network.has_parts else paths.visited
        longer = _OpenPaths(
            np.vstack([kept[:, owner], heads]),
            paths.used[owner] | self._bits[arcs],
            paths.number[owner],
            paths.length + 1,
        )
        return self._merged(longer) if network.has_parts else longer

    def _joined(self, some: _OpenPaths, more: _OpenPaths) -> _OpenPaths:
        visited, used, number = map(np.hstack, zip(some[:3], more[:3], strict=True))
        return self._merged(_OpenPaths(visited, used, number, some.length))

    def _merged(self, paths: _OpenPaths) -> _OpenPaths:
        self._deadline.check()
        starts, ends = paths.visited
        # The paths of one start lie together.
        start = is_new(starts).cumsum()
        keys = (start << MOST_COLORS | paths.used) * self._network.count + ends
        order = keys.argsort(kind="stable")
        firsts = np.flatnonzero(is_new(keys[order]))
        number = paths.number[order]
        if number.dtype != object and int(number.max(initial=0)) * len(number) >= 1 << 63:
            number = number.astype(object)
        return paths.only(order[firsts])._replace(number=np.add.reduceat(number, firsts))

    def _closed(self, paths: _OpenPaths) -> int:
        wanted = paths.visited[-1] * self._network.count + paths.visited[0]
        arcs = np.minimum(self._keys.searchsorted(wanted), len(self._keys) - 1)
        closes = self._keys[arcs] == wanted
        if not self._network.has_parts:
            closes &= paths.used & self._bits[arcs] == 0
        return int(paths.number[closes].sum())
