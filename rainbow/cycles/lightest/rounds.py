"""Which search weighs which cycles, and for how long.

Cycles of up to four vertices are all weighed. For longer ones, each vertex in turn is settled and
deleted, and with it go the arcs that have become too heavy. Effort is counted in paths and not in
seconds, so the answer does not depend on the machine.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.cycles.exact import pieces, short_cycles
from rainbow.cycles.exact.arcs import arcs_of
from rainbow.cycles.exact.kernel_runner import KernelRunner
from rainbow.cycles.exact.network import Flags, Network, is_new
from rainbow.cycles.exact.sweep import UNLIMITED, Sweep
from rainbow.cycles.lightest.branching import RegionSearch
from rainbow.cycles.lightest.weights import Incumbent
from rainbow.vertices import Integers

# All in paths.
FIRST_EFFORT = 2000
SOLVER_PRICE = 30_000
SOLVER_PRICE_OF_ARC = 10
_PATHS_PER_SECOND = 10_000


def search(
    graph: ColoredGraph,
    weights: Sequence[Any],
    lengths: range,
    through: int | None,
    deadline: Deadline,
) -> Incumbent:
    deadline.check()
    best = Incumbent(weights, lengths[-1])
    deadline.check()
    if lengths[-1] <= short_cycles.LONGEST:
        _weigh_short(graph, lengths, through, best, deadline)
    else:
        _Rounds(graph, lengths, through, best, deadline).run()
    return best


def _weigh_short(
    graph: ColoredGraph, lengths: range, through: int | None, best: Incumbent, deadline: Deadline
) -> None:
    cycles = short_cycles.ShortCycles(graph, through, deadline, best.ranks)
    for links in cycles.candidates(lengths):
        least = best.rounded[cycles.first_rows(links)].sum(axis=0)
        hopeful = np.flatnonzero(least < best.cutoff)
        # The most promising few bring the cutoff down for the rest.
        for some in np.split(hopeful[least[hopeful].argsort(kind="stable")], [64]):
            some = some[least[some] < best.cutoff]
            for rows, is_rainbow in cycles.colorings(links[:, some]) if len(some) else ():
                sums = best.rounded[rows].sum(axis=0)
                lighter = np.flatnonzero(is_rainbow & (sums < best.cutoff))
                for at in deadline.paced(lighter[sums[lighter].argsort(kind="stable")]):
                    if sums[at] >= best.cutoff:
                        break
                    best.offer(cycles.vertices(links[:, some[at]]).tolist(), rows[:, at].tolist())


class _Rounds:
    def __init__(
        self,
        graph: ColoredGraph,
        lengths: range,
        through: int | None,
        best: Incumbent,
        deadline: Deadline,
    ) -> None:
        self._graph, self._lengths, self._through, self._best = graph, lengths, through, best
        self._deadline, self._runner = deadline, KernelRunner(deadline)
        self._effort, self._tolls_helped = FIRST_EFFORT, False

    def run(self) -> None:
        network = self._whole_network()
        remaining: Flags = np.ones(network.count, dtype=bool)
        while True:
            network = pieces.split(
                network, remaining, self._lengths.start, self._through, self._runner
            )
            if not network.count:
                return
            remaining = self._settle_some(network)
            network = network.with_arcs(self._is_light_enough(network))

    def _whole_network(self) -> Network:
        """Of the parallel edges of one colour, only the lightest is kept."""
        graph, count = self._graph, self._graph.vertices.count
        tails, heads, rows = arcs_of(graph, self._deadline)
        part, keys = graph.part_by_number, tails * count + heads
        colors = graph.edge_colors.colors[rows] if graph.edge_colors else part[heads]
        order = np.arange(len(rows))
        for key in (self._best.ranks()[rows], colors, keys):
            self._deadline.check()
            order = order[key[order].argsort(kind="stable")]
        self._deadline.check()
        order = order[is_new(keys[order]) | is_new(colors[order])]
        return Network(
            tails[order],
            heads[order],
            (part[heads] if graph.has_parts else colors)[order],
            graph.directed,
            graph.has_parts,
            part=part,
            number=np.arange(count),
            piece=np.zeros(count, dtype=np.int64),
            longest=np.full(count, self._lengths[-1]),
            rows=rows[order],
        )

    def _weights(self, network: Network) -> Integers:
        return self._best.rounded[network.rows]

    def _is_light_enough(self, network: Network) -> Flags:
        """Whether a cycle on each arc could beat the best, if its other arcs were the lightest."""
        weights = self._weights(network)
        lightest = int(weights.min())
        others = self._lengths[-1 if lightest < 0 else 0] - 1
        return weights + others * lightest < self._best.cutoff

    def _settle_some(self, network: Network) -> Flags:
        """Settle starts until the network is worth taking apart again. Return those that remain."""
        weights, best = self._weights(network), self._best
        lightest = np.minimum.reduceat(weights, network.first_out[:-1])
        starts = lightest.argsort(kind="stable")
        if self._through is not None:
            starts = starts[network.number[starts] == self._through]
        lengths, floor = self._lengths, int(lightest.min())
        if floor > 0:
            lengths = self._lengths = lengths[
                : max((best.cutoff - 1) // floor - lengths.start + 1, 1)
            ]
        step_limit, cutoff = 4 * len(weights), best.cutoff
        # With no budget, the sweep only finds the region of each start.
        sweep = Sweep(
            network, self._runner, starts, lengths, budget=-UNLIMITED, step_limit=step_limit
        )
        for _ in sweep:
            region = sweep.region()
            search = RegionSearch(self._graph, network, region, best, self._deadline)
            while len(region.heads) and not self._branches_to_the_end(search):
                in_piece = network.piece == network.piece[region.start]
                if self._solver_settles(network, in_piece[network.tails]):
                    return np.asarray(sweep.remaining() & ~in_piece)
                self._effort *= 4
            sweep.settle()
            if best.cutoff < cutoff:
                return np.asarray(sweep.remaining() & (np.arange(network.count) != region.start))
        return sweep.remaining()

    def _branches_to_the_end(self, search: RegionSearch) -> bool:
        if self._tolls_helped:
            search.add_tolls()
        if self._branches(search):
            return True
        self._tolls_helped = search.add_tolls() and self._branches(search)
        return self._tolls_helped

    def _branches(self, search: RegionSearch) -> bool:
        if not search.has_table and (cost := search.table_cost()) <= 8 * self._effort:
            if search.finishes_within(cost / 8):
                return True
            search.build_table()
        return search.finishes_within(self._effort)

    def _solver_settles(self, network: Network, is_wanted: Flags) -> bool:
        arcs = np.flatnonzero(is_wanted)
        if self._effort < SOLVER_PRICE + SOLVER_PRICE_OF_ARC * len(arcs):
            return False
        from rainbow.cycles.lightest import solver

        budget = self._effort / _PATHS_PER_SECOND
        return solver.settles(
            self._graph,
            network,
            arcs,
            self._lengths,
            self._through,
            self._best,
            budget,
            self._deadline,
        )
