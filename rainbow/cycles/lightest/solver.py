"""The lightest cycle by CP-SAT's circuit constraint, where branch and bound's bounds are weak."""

from collections import defaultdict
from typing import Any

import numpy as np

from rainbow.clock import Deadline, load_module
from rainbow.colored import ColoredGraph
from rainbow.cycles.exact.network import Network, ranked
from rainbow.cycles.lightest.weights import Incumbent
from rainbow.errors import RainbowError
from rainbow.solvers.cpsat import run_solver
from rainbow.vertices import Integers

# The solver's sums must stay far inside 64 bits, and its relaxation works in floats.
COST_BITS = 36


def settles(
    graph: ColoredGraph,
    network: Network,
    arcs: Integers,
    lengths: range,
    through: int | None,
    best: Incumbent,
    budget: float,
    deadline: Deadline,
) -> bool:
    """Whether no cycle on these arcs beats `best`, by solves of `budget` deterministic seconds."""
    assert network.rows is not None
    cp = load_module("ortools.sat.python.cp_model", deadline)
    model, rows = cp.CpModel(), network.rows[arcs]
    members, ends = ranked(np.concatenate([network.tails[arcs], network.heads[arcs]]))
    tails, heads = ends.reshape(2, -1).tolist()
    taken = [model.new_bool_var("") for _ in deadline.paced(tails)]
    visited = [model.new_bool_var("") for _ in deadline.paced(members)]
    # In a circuit constraint, a loop stands for a node that is left out.
    loops = [(node, node, ~visit) for node, visit in enumerate(visited)]
    model.add_circuit([*loops, *zip(tails, heads, taken, strict=True)])
    model.add_linear_constraint(cp.LinearExpr.sum(visited), lengths[0], lengths[-1])
    _add_each_once(model, network.part[members], visited)
    if graph.edge_colors:
        _add_each_once(model, graph.edge_colors.colors[rows], taken)
    numbers = network.number[members].tolist()
    if through is not None:
        model.add_bool_or([visited[numbers.index(through)]])
    rounded = best.rounded[rows]
    unit = max(int(np.gcd.reduce(rounded)), int(np.abs(rounded).max()) >> COST_BITS, 1)
    cost = cp.LinearExpr.weighted_sum(taken, (rounded // unit).tolist())
    model.minimize(cost)
    # The costs are rounded down, so several cycles may have to be weighed exactly.
    while True:
        model.add(cost <= (best.cutoff - 1) // unit)
        solver = cp.CpSolver()
        solver.parameters.max_deterministic_time = budget
        status = run_solver(solver, model, deadline.check, optimising=True)
        if status == cp.MODEL_INVALID:
            raise RainbowError(f"CP-SAT refused the model: {solver.solution_info()}")
        if status not in (cp.OPTIMAL, cp.FEASIBLE):
            return bool(status == cp.INFEASIBLE)
        leaving = {tails[at]: at for at, take in enumerate(taken) if solver.value(take)}
        cycle = [leaving[min(leaving)]]
        while len(cycle) < len(leaving):
            cycle.append(leaving[heads[cycle[-1]]])
        best.offer([numbers[tails[at]] for at in cycle], rows[cycle].tolist())
        if status == cp.FEASIBLE:
            return False
        if solver.value(cost) * unit >= best.cutoff:
            return True
        model.add_bool_or([~taken[at] for at in cycle])


def _add_each_once(model: Any, labels: Integers, literals: list[Any]) -> None:
    groups = defaultdict(list)
    for label, literal in zip(labels.tolist(), literals, strict=True):
        groups[label].append(literal)
    for group in groups.values():
        model.add_at_most_one(group)
