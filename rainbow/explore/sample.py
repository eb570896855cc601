"""sample_witnesses: many witnesses of sizes that have too many to classify."""

from collections.abc import Iterable, Iterator

import numpy as np

from rainbow.clock import Deadline
from rainbow.errors import warn_caller
from rainbow.explore.anneal.run import DEFAULT_STEPS, annealing_problem, checked_result
from rainbow.explore.anneal.state import MAX_STEPS, first_state
from rainbow.explore.canonical import NumberedGraph
from rainbow.graph import PartiteDigraph
from rainbow.search.formulas.conditions import EdgeCount, EdgeSource
from rainbow.search.formulas.problem import Problem
from rainbow.vertices import whole_number

# A run that finds a known witness at once counts as this many steps, which is about what it costs.
_LEAST_STEPS_OF_A_RUN = 1_000


def sample_witnesses(
    sizes: Iterable[int],
    count: int,
    *,
    permutation: bool = False,
    containing: EdgeSource = (),
    length_bound: int | None = None,
    where: Iterable[EdgeCount] = (),
    seed: int = 0,
    steps: int = DEFAULT_STEPS,
    time_limit: float | None = None,
) -> Iterator[PartiteDigraph]:
    """Draw witnesses at random, no two of them isomorphic, each from an annealing of its own.

    The draw is not uniform: rigid witnesses, such as the cyclic construction, are rare in it.

    Args:
        sizes: The number of vertices in each part.
        count: How many witnesses to draw.
        permutation: Keep the edges from each part to each other a bijection.
        containing: Edges that each witness must have, as for `anneal_witness`.
        length_bound: Forbid only the rainbow cycles of up to this many vertices.
        where: Conditions from `at_most` and `at_least`.
        seed: The same seed gives the same witnesses, in the same order.
        steps: Give up once so many steps of annealing have brought no new witness.
        time_limit: Give up so many seconds after the search began, your own work included.

    Returns:
        An iterator over checked witnesses. If it gives up short of `count`, it warns. That does not
        show that there are no more.

    Raises:
        InputError: There are over 12 parts or 64 vertices in one, or an argument is wrong.

    Examples:
        >>> len(list(sample_witnesses([4, 4, 4, 4], 20)))
        20
    """
    problem = annealing_problem(sizes, permutation, containing, length_bound, where)
    count, seed = whole_number(count, "count"), whole_number(seed, "seed")
    patience = min(whole_number(steps, "steps", least=1), MAX_STEPS)
    Deadline(time_limit)  # refuses a bad limit now, and not at the first witness
    return _draw(problem, count, seed, patience, time_limit)


def _draw(
    problem: Problem, count: int, seed: int, patience: int, time_limit: float | None
) -> Iterator[PartiteDigraph]:
    from rainbow.explore.anneal.walk import walk

    # The clock starts once the code is compiled.
    next(walk(first_state(problem, seed), 0))
    deadline = Deadline(time_limit)
    seeds = np.random.default_rng(seed)
    seen: set[bytes] = set()
    steps_left = patience
    while len(seen) < count and steps_left > 0 and deadline.remaining():
        run = walk(first_state(problem, int(seeds.integers(2**63))), steps_left)
        last = next(run)
        while deadline.remaining() and (following := next(run, None)):
            last = following
        result = checked_result(*last)
        steps_left -= max(result.steps, _LEAST_STEPS_OF_A_RUN)
        if result.status == "found" and (key := _class_of(result.graph)) not in seen:
            seen.add(key)
            steps_left = patience
            yield result.graph
    if len(seen) < count:
        cause = f"{patience:,} steps brought no new one" if steps_left <= 0 else "the time ran out"
        warn_caller(f"found only {len(seen):,} of {count:,} witnesses: {cause}")


def _class_of(graph: PartiteDigraph) -> bytes:
    tails, heads = graph._edges.listed().ends()
    return NumberedGraph(graph.sizes, zip(tails.tolist(), heads.tolist(), strict=True)).key()
