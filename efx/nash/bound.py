"""An exact upper bound on the Nash welfare of any allocation, fair or not."""

import math

import numpy as np

from efx.exact import Integers
from efx.nash.matching import CrowdedSplit
from efx.nash.welfare import Floats, Score

_WEIGHT_BITS = 20


def integer_weights(log_weights: Floats) -> list[int]:
    """Return positive integers nearly in the ratios of the given weights."""
    bits = (log_weights - log_weights.min()) / math.log(2)
    return [round(2 ** (_WEIGHT_BITS + bit % 1)) << int(bit) for bit in bits.tolist()]


def prices(values: Integers, weights: list[int]) -> list[int]:
    """Return maxᵢ wᵢ·vᵢ(g) for each good g."""
    fits = max(weights) * max(int(values.max(initial=0)), 1) < 2**63
    highest = np.zeros(values.shape[1], dtype=np.int64 if fits else object)
    for row, weight in zip(values, weights, strict=True):
        np.maximum(highest, row.astype(highest.dtype) * weight, out=highest)
    return list(highest.tolist())


def price_bound(values: Integers, weights: list[int]) -> int:
    """Bound the product of all agents' values, for any positive weights.

    No agent's wᵢ·vᵢ(Xᵢ) exceeds the price of Xᵢ. The product of the bundles' prices is highest
    when each good above the average stands alone, and the rest splits as evenly as integers can.

    >>> price_bound(np.array([[9, 2, 1], [9, 1, 2], [1, 1, 1]]), [1, 1, 1])
    36
    """
    ascending = sorted(prices(values, weights))
    agents, rest, product = len(weights), sum(ascending), 1
    while agents > 1 and ascending and ascending[-1] * agents > rest:
        dearest = ascending.pop()
        agents, rest, product = agents - 1, rest - dearest, product * dearest
    level, above = divmod(rest, agents)
    return int(product * (level + 1) ** above * level ** (agents - above) // math.prod(weights))


def upper_bound(split: CrowdedSplit, *log_weights: Floats) -> Score:
    """Return the lowest bound that these weights give, or equal weights, which suit ties."""
    product = split.crowded_bound
    if len(split.agents):
        candidates = [[1] * len(split.agents), *map(integer_weights, log_weights)]
        product *= min(price_bound(split.values, weights) for weights in candidates)
    return Score(split.most_served, product)
