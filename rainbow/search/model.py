"""The question as a CP-SAT model, for the user to add to."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from rainbow.errors import InputError
from rainbow.search.answers import graph_of, witness_fault
from rainbow.search.formulas.conditions import EdgeCount, EdgeSource, NamedEdge
from rainbow.search.formulas.encoding import encode, require_tractable
from rainbow.search.formulas.groups import GroupSource
from rainbow.search.formulas.problem import Problem
from rainbow.solvers.cpsat import model_of
from rainbow.solvers.formula import Formula

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar

    from rainbow.graph import PartiteDigraph


class WitnessModel:
    """What `witness_model` returns.

    Attributes:
        model: The `CpModel`. Its solutions are the witnesses in normal form, one solution each.
        edge: `edge[u, v]` is the Boolean of the edge from u to v, which are (part, index).

    Examples:
        >>> len(witness_model([2, 3]).edge)
        12
    """

    def __init__(self, problem: Problem) -> None:
        encoding = encode(problem)
        names = [(i, x) for i, size in enumerate(problem.sizes) for x in range(size)]
        self._problem = problem
        self._numbers = encoding.edge
        self.model: CpModel = model_of(_one_model_each(encoding.formula))
        self.edge: dict[NamedEdge, IntVar] = {
            (names[tail], names[head]): self.model.get_bool_var_from_proto_index(variable - 1)
            for (tail, head), variable in encoding.edge.items()
        }

    def graph(self, solver: Any) -> PartiteDigraph:
        """The graph of a solution, after a check that knows nothing of the model.

        Args:
            solver: The `CpSolver` that has solved `model`, or a callback that holds a solution.

        Raises:
            InputError: The solver holds no solution of this model.

        Examples:
            >>> from ortools.sat.python.cp_model import CpSolver
            >>> witness_model([2, 2]).graph(CpSolver())
            Traceback (most recent call last):
            rainbow.errors.InputError: the solver holds no solution of this model
        """
        try:
            values = list(solver.response_proto.solution)
        except (AttributeError, RuntimeError):
            values = []
        if len(values) < max(self._numbers.values(), default=0):
            raise InputError("the solver holds no solution of this model")
        edges = [edge for edge, variable in self._numbers.items() if values[variable - 1]]
        graph = graph_of(self._problem, edges)
        if fault := witness_fault(self._problem, graph):
            raise InputError(f"the solver holds no solution of this model: {fault}")
        return graph


def witness_model(
    sizes: Iterable[int],
    *,
    permutation: bool = False,
    symmetry: str | None = None,
    group: GroupSource | None = None,
    containing: EdgeSource = (),
    length_bound: int | None = None,
    where: Iterable[EdgeCount] = (),
) -> WitnessModel:
    """Make the CP-SAT model of a witness, to which any constraint or objective may be added.

    No symmetry is broken, so whatever is added is answered rightly, and a "none" takes far longer
    than with `find_witness`. The model doubles with each part.

    Args:
        sizes: The number of vertices in each part.
        permutation: Ask for a bijection from each part to each other.
        symmetry: Prescribe an automorphism, as for `find_witness`.
        group: Ask for a graph labelled in a group, as for `find_witness`.
        containing: Edges that the graph must have, or a graph whose edges they are.
        length_bound: Forbid only the rainbow cycles of up to this many vertices.
        where: Conditions from `at_most` and `at_least`.

    Raises:
        InputError: An argument is wrong, or the model would be too large.

    Examples:
        >>> from ortools.sat.python.cp_model import CpSolver
        >>> m = witness_model([3, 3, 3])
        >>> m.model.maximize(sum(x for (u, v), x in m.edge.items() if u == (0, 0)))
        >>> solver = CpSolver()
        >>> solver.status_name(solver.solve(m.model)), solver.objective_value
        ('OPTIMAL', 3.0)
        >>> m.graph(solver).sizes
        (3, 3, 3)
    """
    problem = Problem(sizes, permutation, symmetry, group, containing, length_bound, where)
    require_tractable(problem)
    return WitnessModel(problem)


def _one_model_each(formula: Formula) -> Formula:
    """Make each path's variable false unless a step forces it, so that solutions can be counted."""
    paths = {x for name, x in formula.variables.items() if cast(Any, name)[0] == "path"}
    steps: dict[int, list[int]] = {path: [] for path in paths}
    exact = formula.copy()
    for clause in formula.clauses:
        if clause and clause[-1] in paths:
            *reasons, path = clause
            step = exact.variable("step", *reasons)
            steps[path].append(step)
            exact.add(*reasons, step)
            exact.clauses += [(-step, -reason) for reason in reasons]
    for path, ways in steps.items():
        exact.add(-path, *ways)
    return exact
