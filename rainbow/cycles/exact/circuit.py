"""A rainbow cycle by CP-SAT, for a piece with too many colours for a table of their sets.

The model asks for disjoint cycles that repeat no colour among them all. Any one of those will do,
so it need not forbid subtours. A cycle that meets each part once is also a circuit among the parts.
That small problem is solved first: it may have no solution, or one that leads the way.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from rainbow.clock import Deadline, load_module
from rainbow.cycles.exact.network import Network
from rainbow.errors import RainbowError
from rainbow.solvers.cpsat import run_solver
from rainbow.vertices import Integers


class OverBudgetError(Exception):
    """The solver used its budget without settling the question."""


class Circuit:
    """The rainbow cycles of three or more vertices on some `arcs` of a network."""

    def __init__(self, network: Network, arcs: Integers, budget: float, deadline: Deadline) -> None:
        """`budget` is for each solve, in CP-SAT's deterministic seconds."""
        self._cp = load_module("ortools.sat.python.cp_model", deadline)
        self._network, self._arcs = network, arcs
        self._budget, self._deadline = budget, deadline
        self._model = self._cp.CpModel()
        palette = np.unique(network.colors[arcs]).tolist()
        self._is_used = {color: self._model.new_bool_var("") for color in deadline.paced(palette)}
        self._length = self._cp.LinearExpr.sum(list(self._is_used.values()))

    def shorter_cycles(self, lengths: range, through: int | None) -> Iterator[list[int]]:
        """Cycles of these lengths, each shorter than the last, until none is."""
        if not lengths:
            return
        self._model.add_linear_constraint(self._length, lengths[0], lengths[-1])
        hops = self._add_order_of_parts() if self._network.has_parts else {}
        if hops:
            if (order := self._solve()) is None:
                return
            for hop in self._deadline.paced(hops.values()):
                self._model.add_hint(hop, order.value(hop))
        taken = self._add_arcs(hops, through)
        while solution := self._solve():
            chosen = self._deadline.paced(taken)
            successor = {tail: head for tail, head, take in chosen if solution.value(take)}
            cycle = [min(successor) if through is None else through]
            while successor[cycle[-1]] != cycle[0]:
                cycle.append(successor[cycle[-1]])
            yield cycle
            self._model.add(self._length < len(cycle))
            self._model.clear_hints()

    def _each_arc(self) -> Iterator[tuple[int, int, int]]:
        network = self._network
        columns = (column[self._arcs].tolist() for column in (network.tails, network.heads))
        colors = network.colors[self._arcs].tolist()
        return self._deadline.paced(zip(*columns, colors, strict=True))

    def _part_of_vertices(self) -> dict[int, int]:
        return {head: color for _, head, color in self._each_arc()}

    def _add_order_of_parts(self) -> dict[tuple[int, int], Any]:
        part = self._part_of_vertices()
        pairs = dict.fromkeys((part[tail], color) for tail, _, color in self._each_arc())
        hops = {pair: self._model.new_bool_var("") for pair in self._deadline.paced(pairs)}
        node = {color: index for index, color in enumerate(self._is_used)}
        # In a circuit constraint, a loop stands for a node that is left out.
        loops = [(node[color], node[color], ~used) for color, used in self._is_used.items()]
        links = ((node[tail], node[head], hop) for (tail, head), hop in hops.items())
        self._model.add_circuit([*loops, *self._deadline.paced(links)])
        return hops

    def _add_arcs(
        self, hops: dict[tuple[int, int], Any], through: int | None
    ) -> list[tuple[int, int, Any]]:
        model, paced, part = self._model, self._deadline.paced, self._part_of_vertices()
        taken = []
        leaving, entering, of_color, of_hop, of_edge = (
            defaultdict[Any, Any](list) for _ in "12345"
        )
        for tail, head, color in self._each_arc():
            take = model.new_bool_var("")
            taken.append((tail, head, take))
            leaving[tail].append(take)
            entering[head].append(take)
            if hops:
                of_hop[part[tail], color].append(take)
            else:
                of_color[color].append(take)
            of_edge[min(tail, head), max(tail, head)].append(take)
        for vertex in paced(leaving):
            visit = model.new_bool_var("")
            model.add_exactly_one([*leaving[vertex], ~visit])
            model.add_exactly_one([*entering[vertex], ~visit])
            if hops:
                of_color[part[vertex]].append(visit)
            if vertex == through:
                model.add_bool_or([visit])
        for color, used in paced(self._is_used.items()):
            model.add_exactly_one([*of_color[color], ~used])
        for pair, hop in paced(hops.items()):
            model.add_exactly_one([*of_hop[pair], ~hop])
        for both_ways in paced(of_edge.values()):
            if len(both_ways) > 1:
                model.add_at_most_one(both_ways)
        return taken

    def _solve(self) -> Any:
        """A solver that holds a solution, or None if there is none."""
        solver = self._cp.CpSolver()
        solver.parameters.max_deterministic_time = self._budget
        status = run_solver(solver, self._model, self._deadline.check)
        if status == self._cp.UNKNOWN:
            raise OverBudgetError
        if status not in (self._cp.OPTIMAL, self._cp.FEASIBLE, self._cp.INFEASIBLE):
            raise RainbowError(f"CP-SAT refused the model: {solver.solution_info()}")
        return None if status == self._cp.INFEASIBLE else solver
