"""From the market's allocation, through the local search, to an exactly checked one."""

from collections import deque

import numpy as np
from numpy.random import Generator

from efx.clock import Clock
from efx.model import POOL, Owners, bundles_of, owners_of
from efx.nash.donation import donate
from efx.nash.estimate import OptimumRange
from efx.nash.welfare import own_values, score
from efx.problem import Notion
from efx.search.best import Best
from efx.search.rules import offer_finished
from efx.search.swaps.local_search import better_allocations

_SPARE_AGENTS = 2
# The local search keeps tables of agents × agents.
_MOST_AGENTS_BEYOND_GOODS = 1000


def search_by_swaps(best: Best, estimate: OptimumRange, random: Generator, clock: Clock) -> None:
    """Offer the best that the local search reaches. Someone must value each good."""
    problem, split = best.problem, estimate.split
    n, m = problem.values.shape
    matched = own_values(problem.values, split.crowded_owners)
    crowded = np.setdiff1d(np.arange(n), split.agents).tolist()
    # Under EFX nobody can object to a single good, so the crowded agents keep their matching.
    if problem.notion is not Notion.ENVY_FREE and all(
        matched[i] >= problem.floors[i] for i in crowded
    ):
        # An unserved one can take goods that cause envy.
        spare = [i for i in crowded if not (matched[i] or problem.wanted_only)][:_SPARE_AGENTS]
        agents = np.array(sorted([*split.agents, *spare]), dtype=np.intp)
        whole, goods = split.join(estimate.owners), split.goods
    elif n <= m + _MOST_AGENTS_BEYOND_GOODS:
        agents, goods, whole = np.arange(n), np.arange(m), split.join(estimate.owners)
        if best.bundles is not None and any(problem.floors):
            kept = owners_of(best.bundles, m)
            whole = np.where(kept == POOL, whole, kept)
    else:
        return
    if not len(goods):
        best.offer(bundles_of(whole, n))
        return
    if clock.expired():
        return
    part = problem.part(agents, goods)
    first = np.searchsorted(agents, whole[goods])
    latest: deque[Owners] = deque(maxlen=8)
    for found in better_allocations(part, first, random, clock):
        owners = whole.copy()
        owners[goods] = agents[found]
        latest.append(owners)
        if score(problem.values, owners) >= estimate.ceiling:
            break
    passed = any(best.offer(bundles_of(owners, n)) for owners in reversed(latest))
    if passed or problem.notion is Notion.ENVY_FREE:
        return
    if len(split.agents) and not clock.expired():
        # Floats may not tell these values apart. Donation is exact.
        donated = split.join(donate(split.values, estimate.owners, clock))
        offer_finished(best, bundles_of(donated, n), clock)
