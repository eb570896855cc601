"""The exact search for a witness."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from tempfile import TemporaryDirectory

from rainbow.clock import Deadline
from rainbow.errors import InputError
from rainbow.files import StrPath
from rainbow.lock import claim
from rainbow.search.folder import Folder, Header
from rainbow.search.formulas.conditions import EdgeCount, EdgeSource
from rainbow.search.formulas.encoding import require_tractable
from rainbow.search.formulas.groups import GroupSource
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

# The pieces of a split case share nothing that the solver learns, so splitting late saves work.
BUDGET = 300_000


def find_witness(
    sizes: Iterable[int],
    *,
    permutation: bool = False,
    symmetry: str | None = None,
    group: GroupSource | None = None,
    containing: EdgeSource = (),
    length_bound: int | None = None,
    where: Iterable[EdgeCount] = (),
    solver: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    budget: int = BUDGET,
    out: StrPath | None = None,
    proof: bool = False,
    check: bool = False,
    checker: str | None = None,
    estimate: bool = False,
    time_limit: float | None = None,
    progress: Callable[[SearchResult], None] | None = None,
) -> SearchResult:
    """Find a covered graph with parts of these sizes and no rainbow cycle, or prove there is none.

    The problem is split into cases for a SAT solver. The cost grows very fast: five parts of four
    vertices take seconds, and six of five take hours. See docs/searching.md.

    Args:
        sizes: The number of vertices in each part.
        permutation: Ask for a bijection from each part to each other.
        symmetry: Prescribe an automorphism, such as "3,1:2". A "none" holds for such graphs alone.
        group: Ask for a graph labelled in a group, given by a name such as "Z5", by its table, or
            by generating permutations. The same caution holds.
        containing: Edges that the graph must have, between vertices (part, index), or a graph
            whose edges they are.
        length_bound: Forbid only the rainbow cycles of up to this many vertices.
        where: Conditions from `at_most` and `at_least`. They speak of the normal form, in which
            a vertex has exactly one in-edge from each other part.
        solver: "cadical" or "cpsat"; "auto" is the first.
        workers: The number of processes; by default one a core.
        scheduler: The address of a dask.distributed cluster to run on. While it has no workers,
            the search waits, and says so with a RuntimeWarning.
        budget: A case that outlasts this many conflicts is split again.
        out: A folder that keeps each outcome. The same call goes on from there.
        proof: Keep each refutation in `out`, as DIMACS and DRAT.
        check: Check each refutation as it is made, and record that in `out`.
        checker: A DRAT checker's executable, to use for `check` in place of the `proof` extra.
        estimate: Stop once a sample of the cases has given `seconds_left` and its range.
        time_limit: Seconds after which to return with the status "unknown".
        progress: Called with the result so far, as cases finish and at the end.

    Raises:
        InputError: The settings do not fit, the formula is too large, or `out` holds other things.
        MissingExtraError: `check` or `scheduler` needs an extra that is not installed.
        RainbowError: Workers, the checker or the disk failed. What `out` holds is kept.

    Examples:
        >>> find_witness([2, 2, 4]).graph.sizes
        (2, 2, 4)
        >>> find_witness([2, 2, 3]).status
        'none'
    """
    deadline = Deadline(time_limit)
    problem = Problem(sizes, permutation, symmetry, group, containing, length_bound, where)
    method = checked_method(Method(solver, budget, proof, check, checker), out, scheduler)
    require_tractable(problem)
    header = Header(encoding_for(problem), problem)
    with ExitStack() as stack:
        folder = None if out is None else Folder(Path(out))
        if folder is not None:
            stack.enter_context(claim(folder.path))
            header = folder.begin(header)
        agenda = Agenda(problem, header.encoding, sample_only=estimate)
        if folder is not None:
            replay(agenda, folder, header, method)
            store_witness(agenda, folder)
        if checker is not None and scheduler is None:
            # The folder is ours, since a worker that is ended cannot clear up.
            method = replace(method, scratch=stack.enter_context(TemporaryDirectory()))
        pool = stack.enter_context(closing(open_pool(workers, scheduler)))
        dispatcher = Dispatcher(agenda, pool, method, look_ahead=not estimate)
        answered_before = agenda.witness is not None
        while not (answered_before or agenda.finished) and deadline.remaining():
            dispatcher.fill()  # first, so that no worker waits for the report
            if progress is not None:
                progress(agenda.result())
            for case, outcome, certificate in dispatcher.results(deadline.remaining()):
                agenda.record(case, outcome)
                if folder is not None:
                    folder.store(case, outcome, certificate)
                    if outcome.status == "found":
                        store_witness(agenda, folder)
    result = agenda.result()
    if result.status == "none" and folder is not None and folder.witness.exists():
        raise InputError(
            f"the cases in {folder.path} say that there is no witness, yet {folder.witness} "
            "exists; the folder was changed, so search again in an empty one"
        )
    if progress is not None:
        progress(result)
    return result


def checked_method(asked: Method, out: StrPath | None, scheduler: str | None) -> Method:
    """The method to use, provided that the settings fit together."""
    solver, budget = asked.solver, asked.budget
    if solver not in ("auto", *SOLVERS):
        raise InputError(f"solver must be auto, {' or '.join(SOLVERS)}, not {solver!r}")
    if not isinstance(budget, Integral) or not 1 <= int(budget) < 2**31:
        raise InputError(f"budget must be a number of conflicts from 1 to 2**31 - 1: {budget!r}")
    if (asked.proof or asked.check) and solver == "cpsat":
        raise InputError("cpsat writes no proof; use the solver cadical")
    if asked.proof and out is None:
        raise InputError("a proof needs a folder to go into; give one as out (--out)")
    if asked.checker is not None and not asked.check:
        raise InputError("a checker is used only with check (--check)")
    # The workers of a cluster look for the checker on their own machines.
    checker = find_checker(asked.checker) if asked.check and scheduler is None else asked.checker
    # scripts/bench_search.py finds CaDiCaL the faster of the two.
    solver = "cadical" if solver == "auto" else solver
    return replace(asked, solver=solver, budget=int(budget), checker=checker)
