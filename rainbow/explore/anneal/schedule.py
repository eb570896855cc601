"""What a rainbow cycle costs at each step of a run.

A run is a series of rounds. Each scrambles the graph, then raises the penalties stage by stage
until every cycle costs the same. Long cycles start far cheaper than short ones, since there are
far more of them: at one price for all, they freeze the graph before the short ones are gone.

A run from a given graph must not forget it. Its rounds return to the best graph, and skip the
scrambling and the lowest penalties.
"""

import math
from dataclasses import dataclass

# What a 2-cycle costs when a round begins. Free maps do best from the first, bijections from the
# others, so rounds take them in turn.
_OPENING_PENALTIES = (3.0, 1.2, 0.5)
_FINAL_PENALTY = 5.0
# With a start: the share of the cooling that a round skips. Rounds take these in turn too.
_SKIPPED = (0.85, 0.6, 0.35)
_STAGES = 32
_SHORTEST_STAGE = 256
_SHORTEST_SERIES = len(_OPENING_PENALTIES) * _STAGES * _SHORTEST_STAGE


@dataclass(frozen=True)
class CoolingStage:
    """Before step `stop`, a cycle of length n costs `penalties[n]`.

    Each edge by which a condition is unmet costs `penalties[0]`.
    """

    penalties: tuple[float, ...]
    stop: int
    back_to_best_at: int | None = None
    holds_start: bool = False
    """Whether the given edges stay, so that the missing ones can settle around them."""


def stage_at(step: int, k: int, has_start: bool = False) -> CoolingStage:
    """The stage that holds `step`, in a run on `k` parts."""
    stretch, elapsed = _luby_term(step // _SHORTEST_SERIES)
    length = stretch * _SHORTEST_STAGE
    stages_done, steps_done = divmod(elapsed * _SHORTEST_SERIES + step % _SHORTEST_SERIES, length)
    turn, stage = divmod(stages_done, _STAGES)
    first, cooled = step - steps_done, (stage - 1) / (_STAGES - 2)
    if stage == 0 and not has_start:
        return CoolingStage((0.0,) * (k + 1), first + length)
    if stage == 0:
        return CoolingStage(_penalties(k, turn, 1.0), first + length, first, holds_start=first == 0)
    if has_start:
        cooled += (1 - cooled) * _SKIPPED[turn]
    return CoolingStage(_penalties(k, turn, cooled), first + length)


def _penalties(k: int, turn: int, cooled: float) -> tuple[float, ...]:
    # An edge lies on cycles of each size through so many sequences of parts.
    openings = [_OPENING_PENALTIES[turn] / math.perm(k - 2, size - 2) for size in range(2, k + 1)]
    cycles = [opening ** (1 - cooled) * _FINAL_PENALTY**cooled for opening in openings]
    # An unmet edge costs what a 2-cycle does. At twice that, tight conditions freeze the graph.
    return max(cycles, default=0.0), 0.0, *cycles


def _luby_term(time: int) -> tuple[int, int]:
    """Lay the lengths 1, 1, 2, 1, 1, 2, 4, … end to end: the one at `time`, and the time into it.

    Nobody knows how slowly a problem must be cooled, and this gives each pace an equal share.
    """
    order = 0
    while (order + 1) << order <= time:
        order += 1
    # The sequence up to the first 2^order is two copies of the previous order, then that term.
    while order and time < order << order:
        time %= order << (order - 1)
        order -= 1
    return 1 << order, time - (order << order)
