"""Running the exact search."""

import os
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from tempfile import TemporaryDirectory

from rainbow.clock import Deadline
from rainbow.errors import InputError, brief
from rainbow.files import StrPath
from rainbow.lock import claim
from rainbow.search.folder import CaseOutcome, Certificate, Folder, SearchHeader
from rainbow.search.formulas.cases import Case
from rainbow.search.formulas.encoding import require_tractable
from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.roots import encoding_for
from rainbow.search.runs.agenda import Agenda
from rainbow.search.runs.attempt import Method
from rainbow.search.runs.dispatch import Dispatcher
from rainbow.search.runs.pools import open_pool
from rainbow.search.runs.results import SearchResult
from rainbow.search.runs.resume import replay, store_witness
from rainbow.solvers import SOLVERS
from rainbow.solvers.drat import find_checker
from rainbow.solvers.program import find_program

# The pieces of a split case share nothing that the solver learns, so splitting late saves work.
BUDGET = 300_000


def run_search(
    problem: Problem,
    method: Method,
    *,
    workers: int | None,
    scheduler: str | None,
    out: StrPath | None,
    estimate: bool,
    deadline: Deadline,
    progress: Callable[[SearchResult], None],
    shortcut: Callable[[Problem, Deadline], CaseOutcome | None] | None,
) -> SearchResult:
    """The work of `find_witness`. Before the first case, `shortcut` may come up with a witness."""
    require_tractable(problem)
    header = SearchHeader(encoding_for(problem), problem)
    with ExitStack() as stack:
        folder = None if out is None else Folder(Path(out))
        if folder is not None:
            stack.enter_context(claim(folder.path))
            header = folder.begin(header)
        if scheduler is None and (method.checker or method.solver not in SOLVERS):
            # The folder is ours, since a worker that is ended cannot clear up.
            method = replace(method, scratch=stack.enter_context(TemporaryDirectory()))
        agenda = Agenda(problem, header.encoding, sample_only=estimate)
        redone = {} if folder is None else replay(agenda, folder, header, method)
        pool = stack.enter_context(closing(open_pool(workers, scheduler)))

        def record(
            case: Case, outcome: CaseOutcome, certificate: Certificate | None = None
        ) -> None:
            agenda.record(case, outcome)
            if folder is not None:
                folder.store(case, outcome, certificate)
                if outcome.status == "found":
                    store_witness(agenda, folder)

        if shortcut and deadline.remaining() and not (redone or agenda.result().cases_done):
            progress(agenda.result())
            if (quick := shortcut(problem, deadline)) and (first := agenda.take()):
                record(first, quick)
        dispatcher = Dispatcher(agenda, pool, method, redone, look_ahead=not estimate)
        answered_before = agenda.witness is not None
        while not (answered_before or agenda.finished) and deadline.remaining():
            dispatcher.fill()  # first, so that no worker waits for the report
            progress(agenda.result())
            for finished in dispatcher.results(deadline.remaining()):
                record(*finished)
    result = agenda.result()
    if result.status == "none" and folder is not None and folder.witness.exists():
        raise InputError(
            f"the cases in {folder.path} say that there is no witness, yet {folder.witness} "
            "exists; the folder was changed, so search again in an empty one"
        )
    progress(result)
    return result


def checked_method(asked: Method, out: StrPath | None, scheduler: str | None) -> Method:
    """The method to use, provided that the settings fit together."""
    solver, budget = asked.solver, asked.budget
    if not isinstance(solver, str | os.PathLike):
        raise InputError(f"solver must be a name or a command, not {brief.repr(solver)}")
    # The benchmark `refutation` finds CaDiCaL the faster of the two.
    solver = "cadical" if solver == "auto" else solver
    if solver not in SOLVERS:
        solver = solver if isinstance(solver, str) else str(Path(solver).absolute())
        # The workers of a cluster look for a program on their own machines.
        if scheduler is None:
            find_program(solver)
    if not isinstance(budget, Integral) or not 1 <= int(budget) < 2**31:
        raise InputError(f"budget must be a number of conflicts from 1 to 2**31 - 1: {budget!r}")
    if (asked.proof or asked.check) and solver == "cpsat":
        raise InputError("cpsat writes no proof; use the solver cadical")
    if asked.proof and out is None:
        raise InputError("a proof needs a folder to go into; give one as out (--out)")
    if asked.checker is not None and not asked.check:
        raise InputError("a checker is used only with check (--check)")
    checker = find_checker(asked.checker) if asked.check and scheduler is None else asked.checker
    stored = out is not None
    return replace(asked, solver=solver, budget=int(budget), checker=checker, stored=stored)
