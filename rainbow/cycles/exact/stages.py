"""Which method works on which vertex, and for how long.

Each vertex gets a short search, which settles and deletes most of them. The rest get longer ones,
with four times the effort after each that fails. The table over sets of colours, and then CP-SAT,
take their turn once the effort has grown to what they cost. Effort is counted in steps and not in
seconds, so the answer does not depend on the machine.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import isqrt

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.cycles.exact import parallel, pieces, proper_walks, subsets
from rainbow.cycles.exact.kernel_runner import KernelRunner
from rainbow.cycles.exact.network import Flags, Network
from rainbow.cycles.exact.sweep import UNLIMITED, Sweep
from rainbow.vertices import Integers

# All in steps.
SHORT_SEARCH = 300
FIRST_EFFORT = 20_000
# The solver is due at this effort, and more for m arcs: it falls behind on large models.
SOLVER_PRICE = 100_000
SOLVER_PRICE_OF_ARCS = 7  # times m^1.5
_STEPS_PER_SECOND = 100_000_000
# The solver starts afresh each time, so several shorter turns would be wasted.
_LEAST_SOLVER_SECONDS = 0.5
# Deletions break cycles. A sweep takes this many steps for each arc before it looks for that.
_FIRST_STEPS_PER_ARC = 1
_STEPS_PER_ARC = 32
LEAST_SWEEP_STEPS = 5_000


def find(
    graph: ColoredGraph, deadline: Deadline, *, shortest: bool = False, through: int | None = None
) -> list[int] | None:
    """The vertex numbers of a rainbow cycle, or None if there is none."""
    network = Network.of(graph, deadline)
    if two_cycle := network.two_cycle(through, graph.lone_edges, deadline):
        return two_cycle
    best = None
    for best in _Descent(network, through, deadline).shorter_cycles():
        if not shortest or len(best) == 3:
            break
    return best


def find_all(
    graph: ColoredGraph, longest: int, deadline: Deadline, *, through: int | None = None
) -> Iterator[list[int]]:
    """Every rainbow cycle of at most `longest` vertices, once."""
    network, runner = Network.of(graph, deadline), KernelRunner(deadline)
    is_multigraph = network.has_parallel_arcs()
    lengths = range(2 if network.directed or is_multigraph else 3, min(longest, network.count) + 1)
    steps_per_arc = _FIRST_STEPS_PER_ARC
    while len(starts := _starts(network, through)):
        sweep = Sweep(
            network,
            runner,
            starts,
            lengths,
            budget=-UNLIMITED if is_multigraph else UNLIMITED,
            step_limit=LEAST_SWEEP_STEPS + steps_per_arc * len(network.heads),
            wants_all=True,
        )
        for found in sweep:
            for cycle in [found] if found else parallel.cycles_in(sweep.region(), deadline):
                if network.directed or cycle[1] <= cycle[-1]:
                    yield network.number[cycle].tolist()
            if not found:
                sweep.settle()
        if not sweep.remaining()[starts].any():
            return
        network = pieces.split(network, sweep.remaining(), lengths.start, through, runner)
        steps_per_arc = _STEPS_PER_ARC


def _starts(network: Network, through: int | None) -> Integers:
    starts = pieces.likeliest_starts_first(network)
    return starts if through is None else starts[network.number[starts] == through]


class _Descent:
    """Finds ever shorter rainbow cycles, until none is shorter, where there is no 2-cycle."""

    def __init__(self, network: Network, through: int | None, deadline: Deadline) -> None:
        self._network = network
        self._through = through
        self._runner = KernelRunner(deadline)
        self._lengths = range(3, network.count + 1)
        self._effort = FIRST_EFFORT
        self._wasted_on_short_searches = 0
        self._failures = np.zeros(network.count, dtype=np.int64)
        """By the caller's numbers: how many searches from a vertex have failed."""
        self._remaining: Flags = np.ones(network.count, dtype=bool)

    def shorter_cycles(self) -> Iterator[list[int]]:
        for cycle in self._candidates():
            self._lengths = range(3, len(cycle))
            yield self._network.number[cycle].tolist()

    def _candidates(self) -> Iterator[list[int]]:
        # Most graphs that have a cycle give it up before they are taken apart.
        starts = _starts(self._network, self._through)
        yield from self._search_briefly(starts, _FIRST_STEPS_PER_ARC)
        while self._remaining[starts].any():
            network = pieces.split(self._network, self._remaining, 3, self._through, self._runner)
            if not network.count:
                return
            self._network = network
            starts = _starts(network, self._through)
            level = pieces.levels(network, self._runner)
            is_aside = ~pieces.cross_sections(network, level)[starts]
            self._remaining = ~pieces.on_no_short_walk(
                network, starts[~is_aside], self._lengths.stop - 1, self._runner.deadline
            )
            while self._remaining.all():
                failures = self._failures[network.number[starts]]
                in_order = starts[np.lexsort((failures, is_aside))]
                unseen = in_order[self._failures[network.number[in_order]] == 0]
                if len(unseen) and self._wasted_on_short_searches < self._effort // 2:
                    yield from self._search_briefly(unseen, _STEPS_PER_ARC)
                    continue
                if not network.has_parts:
                    yield from self._by_proper_walks(in_order)
                if self._remaining.all():
                    yield from self._search(in_order, level)

    def _sweep(self, starts: Integers, budget: int, steps_per_arc: int) -> Sweep:
        steps = LEAST_SWEEP_STEPS + steps_per_arc * len(self._network.heads)
        return Sweep(
            self._network, self._runner, starts, self._lengths, budget=budget, step_limit=steps
        )

    def _search_briefly(self, starts: Integers, steps_per_arc: int) -> Iterator[list[int]]:
        sweep = self._sweep(starts, SHORT_SEARCH, steps_per_arc)
        for cycle in sweep:
            if cycle:
                yield cycle
                sweep.shorten(len(cycle) - 1)
                continue
            self._failures[self._network.number[sweep.start]] += 1
            self._wasted_on_short_searches += sweep.steps_on_start
            if self._wasted_on_short_searches >= self._effort // 2:
                break
        self._remaining = sweep.remaining()

    def _by_proper_walks(self, starts: Integers) -> Iterator[list[int]]:
        """Settle starts up to the first whose shortest proper walk is costly, or not rainbow."""
        sweep = self._sweep(starts, -UNLIMITED, _STEPS_PER_ARC)
        for _ in sweep:
            region = sweep.region()
            if proper_walks.cost(region) > self._effort:
                break
            if walk := proper_walks.shortest_walk(region, self._runner.deadline):
                if not proper_walks.is_rainbow_cycle(walk):
                    break
                yield [vertex for vertex, _ in walk]
                sweep.shorten(len(walk) - 1)
            sweep.settle()
        self._remaining = sweep.remaining()

    def _search(self, starts: Integers, level: Integers) -> Iterator[list[int]]:
        """Search with the present effort, up to the first start that withstands it."""
        sweep = self._sweep(starts, self._effort, _STEPS_PER_ARC)
        for cycle in sweep:
            if cycle is None:
                region = sweep.region()
                if subsets.cost(region) > 8 * self._effort:
                    self._remaining = sweep.remaining()
                    yield from self._escalate(sweep.start, level)
                    return
                cycle = subsets.shortest_cycle_in(region, self._runner.deadline)
                sweep.settle()
            if cycle:
                yield cycle
                sweep.shorten(len(cycle) - 1)
        self._remaining = sweep.remaining()

    def _escalate(self, start: int, level: Integers) -> Iterator[list[int]]:
        """Give the piece of `start` to the solver if it is due, and else raise the effort."""
        network = self._network
        in_piece = network.piece == network.piece[start]
        arcs = np.flatnonzero(in_piece[network.tails])
        if self._effort >= SOLVER_PRICE + SOLVER_PRICE_OF_ARCS * len(arcs) * isqrt(len(arcs)):
            from rainbow.cycles.exact.circuit import Circuit, OverBudgetError

            # The length of every cycle is a multiple of the period.
            period = int(np.gcd.reduce(level[network.tails[arcs]] + 1 - level[network.heads[arcs]]))
            budget = max(self._effort / _STEPS_PER_SECOND, _LEAST_SOLVER_SECONDS)
            with suppress(OverBudgetError):
                yield from Circuit(network, arcs, budget, self._runner.deadline).shorter_cycles(
                    range(max(period, 3), self._lengths.stop),
                    None if self._through is None else start,
                )
                self._remaining &= ~in_piece
                return
        self._failures[network.number[start]] += 1
        self._effort = min(4 * self._effort, UNLIMITED)
