"""The best allocation so far, and what is proved about the best of all."""

from efx.model import Bundles
from efx.nash.welfare import Score, score_of
from efx.problem import AllocationProblem


class Best:
    """Every search hands its finds to this. Partial ones come last, then the higher welfare wins.

    Attributes:
        bundles: The best allocation that the problem admits, if one is known.
        found: It is not partial.
        ceiling: No allocation that meets all the terms scores higher.
        exhausted: An exact search finished, so without `found` no allocation meets the terms.
    """

    def __init__(self, problem: AllocationProblem) -> None:
        self.problem = problem
        self.bundles: Bundles | None = None
        self.score = Score(-1, 0)
        self.found = False
        self.ceiling: Score | None = None
        self.exhausted = False

    @property
    def settled(self) -> bool:
        """Whether nothing is left to search for."""
        reached = self.found and self.ceiling is not None and self.score >= self.ceiling
        return self.exhausted or reached

    def offer(self, bundles: Bundles) -> bool:
        """Return whether the problem admits an allocation, and keep it if it is the best."""
        if not self.problem.admits(bundles):
            return False
        rank = not self.problem.is_partial(bundles), score_of(self.problem.own(bundles))
        if rank > (self.found, self.score):
            self.bundles = [list(goods) for goods in bundles]
            self.found, self.score = rank
        return True

    def bound(self, ceiling: Score) -> None:
        self.ceiling = ceiling if self.ceiling is None else min(self.ceiling, ceiling)

    def exhaust(self) -> None:
        self.exhausted = True
        if self.found:
            self.ceiling = self.score
