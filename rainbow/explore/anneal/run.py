"""anneal_witness: a run with its limits, its checkpoints and its result."""

import time
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from rainbow.clock import Deadline
from rainbow.cycles.witness import check_witness
from rainbow.errors import InputError, RainbowError
from rainbow.explore.anneal.state import MAX_STEPS, State, load_state, random_start, save_state
from rainbow.files import StrPath
from rainbow.graph import PartiteDigraph
from rainbow.lock import claim
from rainbow.notebook import ShownAsTable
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


def anneal_witness(
    sizes: Iterable[int],
    *,
    permutation: bool = False,
    seed: int = 0,
    steps: int | None = None,
    time_limit: float | None = None,
    out: StrPath | None = None,
    progress: Callable[[AnnealResult], None] | None = None,
) -> AnnealResult:
    """Look for a witness by annealing on the number of rainbow cycles, from a random graph.

    A step redraws all edges into one part; on k parts of d vertices it costs O(2^k·k²·d²).

    Args:
        sizes: The number of vertices in each part.
        permutation: Keep the edges from each part to each other a bijection.
        seed: The same seed gives the same run.
        steps: The step at which to give up, counted from the first call on a folder. It is
            1,000,000 if there is no `time_limit` either.
        time_limit: Seconds after which to give up.
        out: A folder that keeps the run. A later call goes on exactly as if it had not stopped.
        progress: Called with the result so far, also as the run ends or is interrupted.

    Raises:
        InputError: There are over 12 parts or 64 vertices in one, or `out` holds another run.

    Examples:
        >>> result = anneal_witness([4, 4, 4, 4])
        >>> result.status, result.cycles
        ('found', 0)
    """
    problem = Problem(sizes, permutation)
    if len(problem.sizes) > MAX_PARTS or max(problem.sizes) > MAX_PART_SIZE:
        raise InputError(f"anneal takes up to {MAX_PARTS} parts of up to {MAX_PART_SIZE} vertices")
    seed = whole_number(seed, "seed")
    Deadline(time_limit)  # refuses a bad limit before the folder is touched
    if steps is None:
        steps = DEFAULT_STEPS if time_limit is None else MAX_STEPS
    stop = min(whole_number(steps, "steps"), MAX_STEPS)
    folder = None if out is None else Path(out)
    with claim(folder) if folder else nullcontext():
        start = (folder and load_state(folder, problem, seed)) or random_start(problem, seed)
        return _run(start, stop, time_limit, folder, progress)


def _run(
    start: State,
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
                progress(_result(*latest))
                next_report = now + _SECONDS_BETWEEN_REPORTS
            if (following := next(states, None)) is None:
                break
            latest = following
    except KeyboardInterrupt:
        if progress:
            progress(_result(*latest))
        raise
    finally:
        if folder:
            save_state(latest[0], folder)
    result = _result(*latest)
    if progress:
        progress(result)
    return result


def _result(state: State, cycles: int) -> AnnealResult:
    graph = state.best_graph()
    if cycles == 0 and not check_witness(graph):
        raise RainbowError("internal error: a graph counted as free of rainbow cycles has one")
    return AnnealResult("unknown" if cycles else "found", graph, cycles, state.steps)
