"""A quick allocation of high Nash welfare, fair or not, and how far it can be from the best."""

from dataclasses import dataclass

import numpy as np

from efx.clock import Clock
from efx.exact import Integers
from efx.model import Owners
from efx.nash.bound import integer_weights, upper_bound
from efx.nash.market import clear_market
from efx.nash.matching import CrowdedSplit, split_instance
from efx.nash.relaxation import relax, round_relaxation
from efx.nash.welfare import Floats, Score, logarithms, score


@dataclass(frozen=True)
class OptimumRange:
    """The Nash optimum, from below and from above.

    Attributes:
        owners: An allocation of `split.values` that serves all its agents, and that is at least as
            good as the market's unless time ran out.
        log_weights: Market weights for all the agents of the instance.
        ceiling: No allocation of the instance scores higher.
    """

    split: CrowdedSplit
    owners: Owners
    log_weights: Floats
    ceiling: Score

    def weights(self) -> list[int]:
        return integer_weights(self.log_weights)


def estimate_optimum(values: Integers, clock: Clock) -> OptimumRange:
    """Match the crowded agents, and run the market for the others."""
    clock.report("estimating the best Nash welfare")
    split = split_instance(values)
    log_weights = -np.maximum(logarithms(values.max(axis=1, initial=0)), 0)
    if not len(split.agents):
        return OptimumRange(split, split.matched, log_weights, upper_bound(split))
    relaxation = relax(split.values, clock)
    rounded = round_relaxation(relaxation, split.matched)
    relaxed_weights = log_weights[split.agents] = relaxation.log_weights
    del relaxation  # Two large tables, which the market need not lie beside.
    if clock.expired():
        return OptimumRange(split, rounded, log_weights, upper_bound(split, relaxed_weights))
    cleared, market_weights = clear_market(split.values, relaxed_weights, clock)
    owners = max(rounded, cleared, key=lambda owners: score(split.values, owners))
    return OptimumRange(
        split, owners, log_weights, upper_bound(split, relaxed_weights, market_weights)
    )
