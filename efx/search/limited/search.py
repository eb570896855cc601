"""A fair allocation under limits: fill the bundles, cut them until fair, and improve by moves."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from efx.clock import Clock, Effort, OutOfEffortError
from efx.model import Bundles, bundles_of
from efx.nash.estimate import OptimumRange
from efx.nash.welfare import score_of
from efx.problem import AllocationProblem, Notion
from efx.search.best import Best
from efx.search.limited.matching import one_each, one_more_each
from efx.search.moves import improve

_STAGE = "filling the bundles"
_STEPS = 1_500_000
_RESHUFFLES = 30


def match_and_bound(best: Best) -> Bundles:
    """Offer and return a matching that serves as many as can be, and bound the welfare."""
    problem = best.problem
    if problem.capacities.max() == 1 and (exact := one_each(problem)):
        matching, ceiling = exact
    else:
        matching = one_more_each(problem, [[] for _ in problem.values], None)
        served = sum(map(bool, matching))
        ceiling = score_of(sorted(problem.best_holdings(), reverse=True)[:served])
    best.bound(ceiling)
    best.offer(matching)
    return matching


def offer_market(best: Best, estimate: OptimumRange, clock: Clock) -> None:
    """Offer the market's allocation, cut to the capacities and until it is fair."""
    problem = best.problem
    bundles = bundles_of(estimate.split.join(estimate.owners), len(problem.values))
    parts = [problem.best_part(agent, goods) for agent, goods in enumerate(bundles)]
    if (fair := _cut_until_fair(problem, parts, clock)) is not None:
        best.offer(fair)


def search_limited(best: Best, matching: Bundles, random: Generator, clock: Clock) -> None:
    """Offer what fair moves make of a full allocation, and of the best so far."""
    problem = best.problem
    full = _filled(problem, matching, random, Effort(_STEPS, clock, _STAGE))
    unfair = replace(problem, notion=Notion.NONE, floors=[0] * len(full), accepts=None)
    full = improve(unfair, full, random, Effort(_STEPS / 3, clock, _STAGE))
    for first in (_cut_until_fair(problem, full, clock), best.bundles):
        if first is not None and not best.settled and problem.admits(first):
            best.offer(improve(problem, first, random, Effort(_STEPS / 3, clock, _STAGE)))


def _filled(
    problem: AllocationProblem, bundles: Bundles, random: Generator, effort: Effort
) -> Bundles:
    """Match round after round. Then let each put back one good, and match again."""
    with suppress(OutOfEffortError):
        while (grown := one_more_each(problem, bundles, effort)) != bundles:
            bundles = grown
        for _ in range(_RESHUFFLES):
            kept = [random.permutation(goods)[1:].tolist() for goods in bundles]
            again = one_more_each(problem, kept, effort)
            bundles = max(bundles, again, key=lambda each: score_of(problem.own(each)))
    return bundles


def _cut_until_fair(problem: AllocationProblem, bundles: Bundles, clock: Clock) -> Bundles | None:
    """Take from each bundle that someone objects to the good that its holder misses least."""
    bundles = [
        sorted(goods, key=lambda g: -problem.values[i, g]) for i, goods in enumerate(bundles)
    ]
    own, fair = np.array(problem.own(bundles), dtype=problem.values.dtype), False
    while not fair:
        if clock.expired():
            return None
        fair = True
        for i, goods in enumerate(bundles):
            if goods and (problem.demands_on(goods) > own).any():
                own[i] -= problem.values[i, goods.pop()]
                fair = False
    return bundles
