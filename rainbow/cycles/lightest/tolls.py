"""Tolls that keep a bounding walk from going round and round one light loop.

A cycle pays each vertex's toll at most once. So its weight with tolls, less all the tolls, is still
a lower bound. Floats choose the tolls, by subgradient steps; any tolls would give a true bound.
"""

import numpy as np
from numpy.typing import NDArray

from rainbow.clock import Deadline
from rainbow.vertices import Integers

MOST_VERTICES = 300
STEPS = 150
_PATIENCE = 8


def choose(
    tails: Integers,
    heads: Integers,
    weights: Integers,
    start: int,
    longest: int,
    target: int,
    most: int,
    deadline: Deadline,
) -> Integers:
    """Tolls of up to `most` that raise the bound on closed walks from `start` towards `target`."""
    count = int(max(tails.max(), heads.max())) + 1
    lightest = np.full((count, count), np.inf)
    np.minimum.at(lightest, (tails, heads), weights.astype(float))
    tolls = best_tolls = np.zeros(count)
    best_bound, pace, stalled = -np.inf, 1.0, 0
    for _ in range(STEPS):
        deadline.check()
        weight, visits = _lightest_walk(lightest + tolls, start, longest)
        bound = weight - tolls.sum()
        if bound > best_bound:
            best_bound, best_tolls, stalled = bound, tolls, 0
        elif (stalled := stalled + 1) % _PATIENCE == 0:
            pace /= 2
        excess = np.where((visits == 0) & (tolls == 0), 0, visits - 1)
        if bound >= target or not excess.any():
            break
        tolls = np.maximum(tolls + pace * (target - bound) * excess / (excess @ excess), 0)
    return np.minimum(best_tolls, most).astype(np.int64)


def _lightest_walk(
    weights: NDArray[np.float64], start: int, longest: int
) -> tuple[float, Integers]:
    """Its weight, and how often it visits each vertex but the start."""
    to_start = np.full(len(weights), np.inf)
    nexts = []
    for _ in range(longest):
        to_start[start] = 0
        sums = weights + to_start
        nexts.append(sums.argmin(axis=1))
        to_start = sums[np.arange(len(sums)), nexts[-1]]
    visits, vertex = np.zeros(len(weights), dtype=np.int64), start
    while nexts and (vertex := nexts.pop()[vertex]) != start:
        visits[vertex] += 1
    return float(to_start[start]), visits
