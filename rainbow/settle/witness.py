"""Whether there is a witness of given sizes."""

from collections.abc import Callable, Iterable

from rainbow.clock import Deadline
from rainbow.files import StrPath
from rainbow.search.formulas.conditions import EdgeCount, EdgeSource
from rainbow.search.formulas.groups import GroupSource
from rainbow.search.formulas.problem import Problem
from rainbow.search.runs.attempt import Method
from rainbow.search.runs.results import SearchResult
from rainbow.search.runs.run import BUDGET, checked_method, run_search
from rainbow.settle.shortcuts import quick_witness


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
    vertices take seconds, and six of five take hours. See docs/reference/searches.md.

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
        solver: "cadical", "cpsat", or the command of any DIMACS solver. "auto" tries the cyclic
            construction and a short annealing, and then is "cadical".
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
    return run_search(
        Problem(sizes, permutation, symmetry, group, containing, length_bound, where),
        checked_method(Method(solver, budget, proof, check, checker), out, scheduler),
        workers=workers,
        scheduler=scheduler,
        out=out,
        estimate=estimate,
        deadline=deadline,
        progress=progress or (lambda _: None),
        shortcut=quick_witness if solver == "auto" else None,
    )
