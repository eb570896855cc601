"""Settling R(d): search with one part more each time, until there is no witness."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from rainbow.clock import Deadline
from rainbow.errors import RainbowError
from rainbow.files import StrPath
from rainbow.lock import claim
from rainbow.search.answers import witness_fault
from rainbow.search.folder import Folder, SearchHeader
from rainbow.search.formulas.encoding import require_tractable
from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.roots import encoding_for
from rainbow.search.runs.attempt import Method
from rainbow.search.runs.results import ClimbResult, SearchResult
from rainbow.search.runs.run import BUDGET, checked_method
from rainbow.settle.witness import find_witness

# Past this d, a solver takes long to rediscover what the cyclic construction gives.
_LARGEST_REDISCOVERED = 5


def find_rainbow_number(
    d: int,
    *,
    permutation: bool = False,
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
) -> ClimbResult:
    """Compute R(d) by exact search, or a lower bound if the time runs out.

    It calls `find_witness` with one part more each time, and costs what the last call does:
    seconds up to d = 4, and hours for d = 5. It takes no `symmetry`, `group` or conditions, since
    an answer under one of those does not settle R(d).

    Args:
        d: The number of vertices in each part.
        permutation: Compute the variant with a bijection from each part to each other.
        solver: As for `find_witness`.
        workers: The number of processes; by default one a core.
        scheduler: The address of a dask.distributed cluster to run on.
        budget: A case that outlasts this many conflicts is split again.
        out: A folder to keep the run in. The search with k parts has the subfolder k<k>.
        proof: Keep each refutation in `out`, as DIMACS and DRAT.
        check: Check each refutation as it is made.
        checker: A DRAT checker's executable, to use for `check` in place of the `proof` extra.
        estimate: Stop at the first search that a sample of its cases does not settle.
        time_limit: Seconds for all searches together.
        progress: Called with the result so far of the current search.

    Raises:
        RainbowError: As `find_witness` does.

    Examples:
        >>> result = find_rainbow_number(3)
        >>> result.lower, result.upper, [step.status for step in result.steps]
        (3, 3, ['found', 'none'])
    """
    deadline = Deadline(time_limit)
    checked_method(Method(solver, budget, proof, check, checker), out, scheduler)
    # One part first, so that a wrong or huge d is refused before d parts are made of it.
    require_tractable(Problem([d]))
    require_tractable(Problem([d] * (d + 1), permutation))
    k = d if d <= _LARGEST_REDISCOVERED else d + 1
    steps: list[SearchResult] = []
    with ExitStack() as stack:
        folder = None if out is None else Folder(Path(out))
        if folder is not None:
            stack.enter_context(claim(folder.path))
            first = Problem([d] * k, permutation)
            folder.begin(SearchHeader(encoding_for(first), first, climb=True))
        while not steps or steps[-1].status == "found":
            step = find_witness(
                [d] * k,
                permutation=permutation,
                solver=solver,
                workers=workers,
                scheduler=scheduler,
                budget=budget,
                out=None if folder is None else folder.step(k),
                proof=proof,
                check=check,
                checker=checker,
                estimate=estimate,
                time_limit=deadline.remaining(),
                progress=progress,
            )
            steps.append(step)
            k += 1
    return climb_result(steps)


def climb_result(steps: Sequence[SearchResult]) -> ClimbResult:
    """What the steps so far show, together with the cyclic construction."""
    from rainbow.generators import cyclic_graph

    d = steps[0].sizes[0]
    graph = cyclic_graph(d)
    if fault := witness_fault(Problem([d] * d, steps[0].permutation), graph):
        raise RainbowError(f"the cyclic construction is no witness: {fault}")
    for step in steps:
        graph = step.graph or graph
    lower = len(graph.sizes)
    settled = steps[-1].status == "none"
    if settled and len(steps[-1].sizes) <= lower:
        raise RainbowError(f"the search denies the cyclic witness for d = {d}; do not trust it")
    return ClimbResult(d, lower, lower if settled else None, graph, tuple(steps))
