"""The searches on one problem, in rounds of growing effort."""

from contextlib import suppress

import numpy as np

from efx.clock import Clock, Effort, OutOfEffortError
from efx.model import Bundles
from efx.nash.estimate import OptimumRange, estimate_optimum
from efx.nash.optimum import find_optimum
from efx.nash.welfare import score_of
from efx.problem import AllocationProblem, Notion
from efx.search.best import Best
from efx.search.bundles.search import search_bundles
from efx.search.limited.search import match_and_bound, offer_market, search_limited
from efx.search.moves import improve
from efx.search.singles import envy_free_matching, forces_one_each, lacks_favourites
from efx.search.swaps.search import search_by_swaps

QUICK, USUAL = 0, 1
"""The first two rounds. Only a time limit buys later ones."""

_EXACT = "searching exactly"
_TINY = 300  # allocations
_FEW_GOODS, _STEPS_FEW_GOODS = 14, 60_000
_MOST_AGENTS_BY_LUCK = 40
_MOST_PAIRS_PRICED = 4000
_STEPS_BY_GOODS = (20_000, 3_000_000)
_STEPS_BY_BUNDLES = (250_000, 1_000_000)
_STEPS_MATCHING = 10_000_000
_SECONDS_A_PAIR_MATCHED = 1e-6
_STEPS_MOVING = 500_000


class Rounds:
    """Each round tries what suits the problem, until it is settled. Every good must be valued."""

    def __init__(self, problem: AllocationProblem, seed: int, clock: Clock) -> None:
        self.best, self._problem, self._seed, self._clock = Best(problem), problem, seed, clock
        self._estimate: OptimumRange | None = None
        self._matching: Bundles | None = None

    def play(self, round_: int, only_bound: bool = False) -> None:
        random = np.random.default_rng([self._seed, round_])
        stages = (self._begin, self._search_locally, self._prove)
        for stage in stages[:1] if only_bound else stages:
            if self.best.settled or self._clock.expired():
                return
            stage(round_, random)

    def _begin(self, _round: int, _random: np.random.Generator) -> None:
        """Bound the welfare, and settle what is plain at a glance."""
        best, problem = self.best, self._problem
        if self._estimate or self._matching is not None:
            return
        n, m = problem.values.shape
        best.bound(score_of(problem.best_holdings()))
        if np.minimum(problem.liked.sum(axis=1), problem.capacities).sum() <= problem.seats.sum():
            favourites = problem.favourites()
            if (problem.free_seats(favourites) >= 0).all() and best.offer(favourites):
                return
        if problem.plain and m < _TINY and n**m <= _TINY:
            self._search_by_goods(_STEPS_BY_GOODS[USUAL])
            return
        without_envy = problem.notion is Notion.ENVY_FREE and problem.complete
        if without_envy and lacks_favourites(problem):
            best.exhaust()
            return
        if without_envy and forces_one_each(problem):
            with suppress(OutOfEffortError):
                self._match_without_envy()
                return
        seats = np.minimum(problem.seats, problem.liked.sum(axis=0)).sum()
        matched = min(n, seats) ** 2 if seats <= n or problem.capacities.max() == 1 else 0
        if not self._clock.allows(min(matched, problem.liked.sum()) * _SECONDS_A_PAIR_MATCHED):
            return
        if not problem.plain:
            self._matching = match_and_bound(best)
        if problem.seats.max() == 1 and not best.settled:  # what capacities forbid is no better
            self._estimate = estimate = estimate_optimum(problem.values, self._clock)
            best.bound(estimate.ceiling)
        someone_unserved = best.ceiling is not None and best.ceiling.served < problem.needy.sum()
        if without_envy and someone_unserved:
            best.exhaust()  # she envies the holder of a good that she values
        elif m <= _FEW_GOODS and not best.settled:
            self._search_by_goods(_STEPS_FEW_GOODS)

    def _match_without_envy(self) -> None:
        effort = Effort(_STEPS_MATCHING, self._clock, _EXACT)
        if (matching := envy_free_matching(self._problem, effort)) is not None:
            self.best.offer(matching)  # where it fails a floor, so does every other
        self.best.exhaust()

    def _search_locally(self, round_: int, random: np.random.Generator) -> None:
        best, problem, clock = self.best, self._problem, self._clock
        if self._matching is not None:
            if self._estimate and round_ == QUICK:
                offer_market(best, self._estimate, clock)
            if not best.settled:
                search_limited(best, self._matching, random, clock)
        elif self._estimate and problem.notion is not Notion.NONE:
            # The swaps are blind to `accepts`, and among many agents never meet it by luck.
            hopeful = problem.accepts is None or len(problem.values) <= _MOST_AGENTS_BY_LUCK
            if hopeful and not (round_ == USUAL and best.found):
                search_by_swaps(best, self._estimate, random, clock)
            if best.bundles is not None and not (best.found and problem.complete):
                effort = Effort(_STEPS_MOVING, clock, "raising the Nash welfare")
                best.offer(improve(problem, best.bundles, random, effort))

    def _prove(self, round_: int, _random: np.random.Generator) -> None:
        n, m = self._problem.values.shape
        growth, level = _growth(round_), min(round_, USUAL)
        if round_ == QUICK:
            self._search_by_goods(_STEPS_BY_GOODS[QUICK])
        if not self.best.settled and n * m <= _MOST_PAIRS_PRICED * growth:
            search_bundles(
                self.best, Effort(_STEPS_BY_BUNDLES[level] * growth, self._clock, _EXACT)
            )
        # Going good by good wins where agents are few or alike, or values too long for prices.
        if round_ > QUICK and not self.best.settled and (m <= 40 or n <= 6):
            self._search_by_goods(_STEPS_BY_GOODS[USUAL] * growth)

    def _search_by_goods(self, steps: float) -> None:
        best, problem = self.best, self._problem
        if not problem.plain or best.ceiling is None:
            return
        weights = self._estimate.weights() if self._estimate else [1] * len(problem.values)
        known = best.bundles if best.found else None
        optimum = find_optimum(
            problem, weights, best.ceiling, known, Effort(steps, self._clock, _EXACT)
        )
        if optimum.bundles is not None and not best.offer(optimum.bundles):
            raise RuntimeError("the exact search returned an allocation that fails its check")
        if optimum.proved:
            best.exhaust()


def _growth(round_: int) -> int:
    return 1 << min(max(round_ - USUAL, 0), 40)
