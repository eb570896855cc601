"""A partial EFX allocation that keeps a constant share of the best Nash welfare (Theorem 23)."""

from efx.clock import Clock, Effort
from efx.exact import Integers
from efx.model import Owners, bundles_of, owners_of
from efx.nash.bound import integer_weights
from efx.nash.donation import donate
from efx.nash.estimate import estimate_optimum
from efx.nash.optimum import find_optimum
from efx.nash.welfare import Score, score
from efx.problem import AllocationProblem

_STEPS = 3_000_000
_STEPS_IF_LARGE = 200_000


def fair_start(values: Integers, clock: Clock) -> tuple[Owners, Score]:
    """Return the allocation, and an exact upper bound on the score of any allocation.

    Donation starts from the exact optimum where that is within reach, and otherwise from the
    market. The crowded agents hold single goods and value no others, so they need no donation.
    """
    estimate = estimate_optimum(values, clock)
    split, owners, ceiling = estimate.split, estimate.owners, estimate.ceiling
    if not len(split.agents):
        return split.crowded_owners, ceiling
    weights = integer_weights(estimate.log_weights[split.agents])
    own_ceiling = Score(len(split.agents), ceiling.product // split.crowded_bound)
    n, m = split.values.shape
    effort = Effort(_STEPS if n <= 30 and m <= 40 else _STEPS_IF_LARGE, clock, "searching exactly")
    known = bundles_of(owners, n)
    optimum = find_optimum(
        AllocationProblem.unlimited(split.values), weights, own_ceiling, known, effort
    )
    owners = owners_of(optimum.bundles or known, m)
    if optimum.proved:
        ceiling = Score(ceiling.served, split.crowded_bound * score(split.values, owners).product)
    return split.join(donate(split.values, owners, clock)), ceiling
