"""CP-SAT, from OR-Tools."""

from collections.abc import Callable
from typing import Any

from rainbow.clock import BackgroundJob
from rainbow.errors import RainbowError
from rainbow.solvers.formula import Clause, Formula, SolverReply


def solve(
    formula: Formula, budget: int | None, stop: Callable[[], bool], proof: bool = False
) -> SolverReply:
    """Solve within `budget` conflicts, giving up early once `stop()` is true. No proof comes."""
    from ortools.sat.python import cp_model

    model = model_of(formula)
    solver = cp_model.CpSolver()
    if budget is not None:
        solver.parameters.max_number_of_conflicts = budget
    status = run_solver(solver, model, stop)

    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        values = enumerate(solver.response_proto.solution, 1)
        return SolverReply(
            "found", solver.num_conflicts, frozenset(x for x, true in values if true)
        )
    if status == cp_model.INFEASIBLE:
        return SolverReply("none", solver.num_conflicts)
    if status == cp_model.UNKNOWN:
        return SolverReply("unknown", solver.num_conflicts)
    raise RainbowError(f"CP-SAT refused the formula: {model.validate()}")


def model_of(formula: Formula) -> Any:
    """A CpModel in which variable x of the formula has the index x - 1."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    for _ in formula.variables:
        model.proto.variables.add().domain.extend((0, 1))
    for group in formula.exactly_one:
        model.proto.constraints.add().exactly_one.literals.extend(_from_zero(group))
    for clause in formula.clauses:
        model.proto.constraints.add().bool_or.literals.extend(_from_zero(clause))
    return model


def run_solver(
    solver: Any, model: Any, stop: Callable[[], bool | None], *, optimising: bool = False
) -> Any:
    """The status of a solve that ends early once `stop()` is true or raises, or on Ctrl-C."""
    # One thread repeats itself exactly.
    solver.parameters.num_workers = 1
    # CP-SAT would take Ctrl-C for a time-out, and leave the default action behind: to kill.
    solver.parameters.catch_sigint_signal = False
    if not optimising:
        # On clauses and circuits these cost more than they save.
        solver.parameters.linearization_level = 0
        solver.parameters.symmetry_level = 0
        solver.parameters.cp_model_presolve = False
        solver.parameters.cp_model_probing_level = 0
    solving = BackgroundJob(lambda: solver.solve(model))
    try:
        while not solving.wait(0.05):
            if stop():
                solver.stop_search()
    except BaseException:
        # A request is lost if the solve has not begun. One that is slow to stop is left to do so.
        for _ in range(5):
            solver.stop_search()
            solving.wait(0.02)
        raise
    return solving.result()


def _from_zero(clause: Clause) -> list[int]:
    """CP-SAT numbers variables from 0, and negates x as -x - 1."""
    return [literal - 1 if literal > 0 else literal for literal in clause]
