"""anneal_witness: a run with its limits, its checkpoints and its result."""

import time
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from rainbow.clock import Deadline
from rainbow.errors import InputError, RainbowError
from rainbow.explore.anneal.start import checked_start, require_bijective
from rainbow.explore.anneal.state import MAX_STEPS, AnnealState, first_state, load_state, save_state
from rainbow.files import StrPath
from rainbow.graph import PartiteDigraph
from rainbow.lock import claim
from rainbow.notebook import ShownAsTable
from rainbow.search.answers import witness_fault
from rainbow.search.formulas.conditions import EdgeCount, EdgeSource
from rainbow.search.formulas.problem import Problem
from rainbow.vertices import whole_number

# Past this the kernel's counts of paths would be rounded.
MAX_PARTS = 12
MAX_PART_SIZE = 64
DEFAULT_STEPS = 1_000_000
_SECONDS_BETWEEN_REPORTS = 0.2
_SECONDS_BETWEEN_SAVES = 10.0


@dataclass(frozen=True)
class AnnealResult(ShownAsTable):
    """The best `graph` of a run, its number of rainbow `cycles`, and the `steps` taken in all.

    `status` is "found" if the graph is a witness. "unknown" says nothing on whether one exists.
    """

    status: Literal["found", "unknown"]
    graph: PartiteDigraph
    cycles: int
    steps: int
    unmet: int = 0
    """By how many edges in all the graph misses the conditions of `where`."""


def anneal_witness(
    sizes: Iterable[int],
    *,
    permutation: bool = False,
    start: EdgeSource | None = None,
    containing: EdgeSource = (),
    length_bound: int | None = None,
    where: Iterable[EdgeCount] = (),
    seed: int = 0,
    steps: int | None = None,
    time_limit: float | None = None,
    out: StrPath | None = None,
    progress: Callable[[AnnealResult], None] | None = None,
) -> AnnealResult:
    """Look for a witness by annealing on the number of rainbow cycles.

    A step redraws all edges into one part; on k parts of d vertices it costs O(2^k·k²·d²).

    Args:
        sizes: The number of vertices in each part.
        permutation: Keep the edges from each part to each other a bijection.
        start: A graph or edges to begin from, in place of a random graph. Vertex x of its part i
            becomes (i, x). It may be smaller than `sizes`, and any of its edges may change.
        containing: Edges that never change, as (tail, head) pairs of vertices (part, index), or
            as a graph.
        length_bound: Count only the rainbow cycles of up to this many vertices.
        where: Conditions from `at_most` and `at_least`. A witness meets them all.
        seed: The same seed gives the same run.
        steps: The step at which to give up, counted from the first call on a folder. It is
            1,000,000 if there is no `time_limit` either.
        time_limit: Seconds after which to give up.
        out: A folder that keeps the run. A later call goes on exactly as if it had not stopped.
        progress: Called with the result so far, also as the run ends or is interrupted.

    Raises:
        InputError: There are over 12 parts or 64 vertices in one, or `out` holds another run.
        PreconditionError: With `permutation`, `start` or `containing` fits no bijection.

    Examples:
        >>> result = anneal_witness([4, 4, 4, 4])
        >>> result.status, result.cycles
        ('found', 0)
    """
    problem = annealing_problem(sizes, permutation, containing, length_bound, where)
    given = () if start is None else checked_start(problem, start)
    first = first_state(problem, whole_number(seed, "seed"), given)
    Deadline(time_limit)  # refuses a bad limit before the folder is touched
    if steps is None:
        steps = DEFAULT_STEPS if time_limit is None else MAX_STEPS
    stop = min(whole_number(steps, "steps"), MAX_STEPS)
    folder = None if out is None else Path(out)
    with claim(folder) if folder else nullcontext():
        return _run(
            (folder and load_state(folder, first)) or first, stop, time_limit, folder, progress
        )


def annealing_problem(
    sizes: Iterable[int],
    permutation: bool,
    containing: EdgeSource = (),
    length_bound: int | None = None,
    where: Iterable[EdgeCount] = (),
) -> Problem:
    """The problem, if annealing can take it."""
    problem = Problem(
        sizes, permutation, containing=containing, length_bound=length_bound, where=where
    )
    if len(problem.sizes) > MAX_PARTS or max(problem.sizes) > MAX_PART_SIZE:
        raise InputError(f"anneal takes up to {MAX_PARTS} parts of up to {MAX_PART_SIZE} vertices")
    require_bijective(problem, problem.conditions.containing, "containing")
    return problem


def _run(
    start: AnnealState,
    stop: int,
    time_limit: float | None,
    folder: Path | None,
    progress: Callable[[AnnealResult], None] | None,
) -> AnnealResult:
    from rainbow.explore.anneal.walk import walk

    states = walk(start, stop)
    latest = next(states)
    # The clock starts again, or compiling would use up a short limit before the first step.
    deadline = Deadline(time_limit)
    next_report = next_save = time.monotonic()
    try:
        while deadline.remaining():
            now = time.monotonic()
            if folder and now >= next_save:
                save_state(latest[0], folder)
                next_save = now + _SECONDS_BETWEEN_SAVES
            if progress and now >= next_report:
                progress(checked_result(*latest))
                next_report = now + _SECONDS_BETWEEN_REPORTS
            if (following := next(states, None)) is None:
                break
            latest = following
    except KeyboardInterrupt:
        if progress:
            progress(checked_result(*latest))
        raise
    finally:
        if folder:
            save_state(latest[0], folder)
    result = checked_result(*latest)
    if progress:
        progress(result)
    return result


def checked_result(state: AnnealState, cycles: int, unmet: int) -> AnnealResult:
    graph = state.best_graph()
    if cycles or unmet:
        return AnnealResult("unknown", graph, cycles, state.steps, unmet)
    if fault := witness_fault(state.problem, graph):
        raise RainbowError(f"internal error: a graph was counted as a witness, but {fault}")
    return AnnealResult("found", graph, 0, state.steps)
