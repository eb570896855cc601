"""A run as a series of states, each a moment's work after the one before."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rainbow.explore.anneal.kernel import UNMET, Quotas, advance, count_cycles, count_unmet
from rainbow.explore.anneal.schedule import stage_at
from rainbow.explore.anneal.start import heads_of
from rainbow.explore.anneal.state import AnnealState
from rainbow.search.formulas.problem import Problem

# Compiled code sees neither the clock nor Ctrl-C, so a call does about this many additions.
_WORK_PER_CALL = 2**27


def walk(state: AnnealState, stop: int) -> Iterator[tuple[AnnealState, int, int]]:
    """`state` and later ones, up to step `stop` or a witness.

    With each come the cycles of its best graph, and by how many edges that graph misses `where`.
    """
    problem = state.problem
    sizes, longest = np.array(problem.sizes, np.int64), problem.longest_forbidden
    k, d = len(sizes), max(problem.sizes)
    quotas = _quotas(problem)
    work = 2**k * k * k * d * d // 8 + 1 + (0 if quotas is None else d * len(quotas.members))
    stride = max(1, _WORK_PER_CALL // work)
    key = np.random.SeedSequence(state.seed).generate_state(1, np.uint64)[0]
    required = heads_of(problem, problem.conditions.containing)
    given = required | heads_of(problem, state.start)

    score, least = (
        count_cycles(graph, sizes, longest)
        + (0 if quotas is None else UNMET * count_unmet(graph, sizes, quotas))
        for graph in (state.current, state.best)
    )
    # The first call takes no step, and only loads the compiled code.
    allowance = 0
    while not allowance or (state.steps < stop and least > 0):
        stage = stage_at(state.steps, k, has_start=bool(state.start))
        penalties = np.array(stage.penalties[: longest + 1], np.float32)
        pause = min(stop, stage.stop, state.steps + allowance)
        # On copies, so that an interrupt never meets a state that is half changed.
        current, best = state.current.copy(), state.best.copy()
        if allowance and state.steps == stage.back_to_best_at:
            current, score = state.best.copy(), least
        allowance = stride
        steps, score, least = advance(
            current, best, sizes, problem.permutation, penalties,
            given if stage.holds_start else required, quotas, key,
            state.steps, pause, score, least,
        )  # fmt: skip
        state = replace(state, steps=steps, current=current, best=best)
        yield state, least % UNMET, least // UNMET


def _quotas(problem: Problem) -> Quotas | None:
    where = problem.conditions.where
    if not where:
        return None
    k, d = len(problem.sizes), max(problem.sizes)
    listed = sorted(
        (((i * k + j) * d + head) * d + tail, number)
        for number, count in enumerate(where)
        for (j, tail), (i, head) in count.edges
    )
    edges, members = np.array(listed, np.int64).reshape(-1, 2).T.copy()
    # A demand for more edges than are listed is never met, and must not overflow the score.
    least = np.array([min(count.least, len(count.edges) + 1) for count in where], np.int64)
    most = np.array([count.most for count in where], np.int64)
    return Quotas(np.searchsorted(edges, np.arange(k * k * d * d + 1)), members, least, most)
