"""One attempt at one case: the work that a worker does."""

import gzip
import os
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from rainbow.errors import RainbowError, UndecidedError
from rainbow.search.folder import CaseOutcome, Certificate, digest
from rainbow.search.formulas.breaking import case_formula
from rainbow.search.formulas.cases import Case, Cube
from rainbow.search.formulas.encoding import encode
from rainbow.search.runs.splitting import cubes_for
from rainbow.solvers import SOLVERS, cadical, drat, program
from rainbow.solvers.formula import Formula, SolverReply

# Raised whenever a worker of an earlier release would misread a task. To say so, it must unpickle
# the task, so `Task` and `Method` keep their names.
_PROTOCOL = 3


@dataclass(frozen=True)
class Method:
    """How cases are attempted."""

    solver: str
    """One of `SOLVERS`, or the command of a program."""
    budget: int
    proof: bool = False
    check: bool = False
    checker: str | None = None
    scratch: str | None = None
    """A folder for the files of programs."""
    stored: bool = False
    """Whether outcomes are kept, and so must name their formulas."""


@dataclass(frozen=True)
class Task:
    case: Case
    method: Method
    earlier: CaseOutcome | None = None
    """A stored "none" whose proof or check the new one must not lose. Such a case is not split."""
    protocol: int = _PROTOCOL


def attempt(task: Task, stop: Callable[[], bool]) -> tuple[CaseOutcome, Certificate | None]:
    """Settle the case within its budget of conflicts, or else split it."""
    if task.protocol != _PROTOCOL:
        raise RainbowError("a worker runs another release of rainbow-cycles; install one on all")
    began = _processor_seconds()
    formula = case_formula(task.case)
    outcome, certificate = _attempt(task, formula, stop)
    if task.method.stored and outcome.formula_digest is None:
        outcome = replace(outcome, formula_digest=digest(formula.dimacs()))
    return replace(outcome, seconds=_processor_seconds() - began), certificate


def foresee(task: Task, stop: Callable[[], bool]) -> tuple[Cube, ...]:
    """The cubes into which the case will split if its attempt fails, in a fraction of the time."""
    formula = case_formula(task.case)
    survey = cadical.solve(formula, min(task.method.budget, cadical.SURVEY), stop)
    return cubes_for(task.case, formula, survey.uses)


def _attempt(
    task: Task, formula: Formula, stop: Callable[[], bool]
) -> tuple[CaseOutcome, Certificate | None]:
    case, method = task.case, task.method
    answer = _solve(method, formula, None if task.earlier else method.budget, stop)
    if answer.status == "unknown" and not stop():
        if task.earlier is None:
            cubes = cubes_for(case, formula, answer.uses) if answer.uses else foresee(task, stop)
            if len(cubes) > 1:
                return CaseOutcome("split", method.solver, answer.conflicts, cubes=cubes), None
        # Propagation leaves no choice, or the case was solved whole before. So it is finished
        # with no limit, and since we cannot lift a program's, by our own solver.
        if method.solver not in SOLVERS:
            method = replace(method, solver="cadical")
        answer = _solve(method, formula, None, stop)
    if answer.status == "unknown":
        raise UndecidedError(f"{method.solver} gave up on case {case.name}")
    if answer.status == "none":
        return _refuted(replace(task, method=method), formula, answer)
    variables = encode(case.problem).edge
    edges = tuple(sorted(edge for edge, x in variables.items() if x in answer.true_variables))
    return CaseOutcome("found", method.solver, answer.conflicts, edges=edges), None


def _solve(
    method: Method, formula: Formula, budget: int | None, stop: Callable[[], bool]
) -> SolverReply:
    proof = method.proof or method.check
    if method.solver in SOLVERS:
        return SOLVERS[method.solver](formula, budget, stop, proof)
    return program.solve(method.solver, formula, stop, proof, method.scratch)


def _refuted(
    task: Task, formula: Formula, answer: SolverReply
) -> tuple[CaseOutcome, Certificate | None]:
    method, earlier = task.method, task.earlier
    outcome = CaseOutcome("none", method.solver, answer.conflicts)
    if answer.proof is None:
        return outcome, None
    dimacs, proof_digest = formula.dimacs(), digest(answer.proof)
    checked_by = earlier.checked_by if earlier and earlier.proof_digest == proof_digest else None
    if method.check and checked_by is None:
        checked_by = _check(task, dimacs, answer.proof)
    outcome = replace(
        outcome,
        proof_digest=proof_digest,
        proved_by=cadical.version() if method.solver in SOLVERS else program.version(method.solver),
        checked_by=checked_by,
        formula_digest=digest(dimacs),
    )
    return outcome, Certificate(_packed(dimacs), _packed(answer.proof)) if method.proof else None


def _check(task: Task, dimacs: str, proof: str) -> str:
    """The name of the checker, once it has accepted the proof."""
    checker = drat.find_checker(task.method.checker)
    try:
        fault = drat.proof_fault(dimacs, proof, checker, task.method.scratch)
    except UndecidedError as error:
        raise UndecidedError(f"case {task.case.name}: {error}") from None
    if fault:
        raise UndecidedError(f"case {task.case.name}: the solver's proof was rejected: {fault}")
    return drat.checker_name(checker)


def _processor_seconds() -> float:
    """Those of this process and its programs. The wall clock would count a busy machine's waits."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def _packed(text: str) -> bytes:
    return gzip.compress(text.encode(), compresslevel=1, mtime=0)
