"""Whether any allocation is better for someone and worse for nobody."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from efx.clock import Clock, Effort
from efx.model import Bundles
from efx.nash.bound import prices
from efx.nash.welfare import logarithms
from efx.problem import AllocationProblem
from efx.search.moves import improve
from efx.search.parts import Search
from efx.search.rounds import QUICK, USUAL

_STEPS_MOVING = 300_000
_MOST_PAIRS_WEIGHED = 500_000
_MOST_PAIRS_SEARCHED = 5_000
_MOST_PAIRS_SEARCHED_LONG = 700
_MOST_PASSES = 100
_TOLERANCE = 1e-10


@dataclass(frozen=True)
class Pareto:
    """The answer, None if not decided, with a better allocation or the weights that prove it."""

    optimal: bool | None
    better: Bundles | None = None
    weights: list[int] | None = None


def judge_pareto(limits: AllocationProblem, bundles: Bundles, clock: Clock) -> Pareto:
    """Compare with every allocation within the limits, fair or not.

    Among those that lower nobody, a better one is the same as one of higher Nash welfare.
    """
    own = limits.own(bundles)
    problem = replace(limits, floors=own, wanted_only=True, complete=limits.plain)
    lean = problem.without_waste(bundles)

    def beaten_by(rival: Bundles) -> Pareto:
        theirs = problem.own(rival)
        if theirs == own or any(map(int.__lt__, theirs, own)):
            raise RuntimeError("an improvement fails its check")
        taken = {good for goods in rival for good in goods}
        for i, goods in enumerate(bundles):  # what need not move stays where it was
            idle = [good for good in goods if good not in taken and not problem.liked[i, good]]
            rival[i] = [*rival[i], *idle][: problem.capacities[i]]
        return Pareto(False, rival)

    if own == problem.best_holdings():
        return Pareto(True)
    if not problem.wishes(lean).any() and (weights := _weights(problem, lean)):
        return Pareto(True, weights=weights)
    effort = Effort(_STEPS_MOVING, clock, "looking for a swap that hurts nobody")
    if (moved := improve(problem, lean, np.random.default_rng(0), effort, harmless=True)) != lean:
        return beaten_by(moved)
    for agent, good in np.argwhere(problem.wishes_with_room(lean))[:1].tolist():  # even out of time
        return beaten_by([goods + [good] * (i == agent) for i, goods in enumerate(lean)])
    size = problem.values.size
    if size > _MOST_PAIRS_SEARCHED and problem.capacities.max() > 1:
        return Pareto(None)
    search = Search(problem, 0, clock)
    search.offer(lean)
    for round_ in (QUICK, USUAL)[: 1 + (size <= _MOST_PAIRS_SEARCHED_LONG)]:
        search.play_until(round_)
        if search.bundles is not None and problem.own(search.bundles) != own:
            return beaten_by(search.bundles)
        if search.best.settled:
            return Pareto(True)
    return Pareto(None)


def _weights(problem: AllocationProblem, bundles: Bundles) -> list[int] | None:
    """Look for positive weights under which each good lies with one who bids the most for it.

    Then no allocation has a higher weighted sum of values, so none is better for all. The weights
    come from longest paths on logarithms, are rebuilt as fractions, and are checked exactly.
    """
    values, n = problem.values, len(bundles)
    holders = [j for j, goods in enumerate(bundles) if goods]
    if not holders or problem.seats.max() > 1 or values.size > _MOST_PAIRS_WEIGHED:
        return None
    logs = logarithms(values)
    ratios = [logs[:, bundles[j]] - logs[j, bundles[j]] for j in holders]
    steepest = np.array([ratio.max(axis=1) for ratio in ratios])
    level, rival = np.zeros(n), {}
    for _ in range(min(n + 1, _MOST_PASSES)):
        before = level.copy()
        for k, j in enumerate(holders):
            i = int((needed := steepest[k] + level).argmax())
            if needed[i] > level[j] + _TOLERANCE:
                level[j], rival[j] = needed[i], (i, bundles[j][ratios[k][i].argmax()])
        if np.array_equal(level, before):
            break
    else:
        return None
    exact = dict.fromkeys(set(range(n)) - set(rival), Fraction(1))
    while ready := [j for j in rival if j not in exact and rival[j][0] in exact]:
        for j in ready:
            i, good = rival[j]
            exact[j] = exact[i] * Fraction(int(values[i, good]), int(values[j, good]))
    if len(exact) < n:
        return None
    scale = math.lcm(*(weight.denominator for weight in exact.values()))
    weights = [int(exact[i] * scale) for i in range(n)]
    highest = prices(values, weights)
    bids = (int(values[j, g]) * weights[j] == highest[g] for j in holders for g in bundles[j])
    return weights if all(bids) else None
