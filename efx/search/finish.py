"""The last touches: moves that hurt nobody, and a home for the goods that nobody wants."""

import heapq
from dataclasses import replace

import numpy as np

from efx.charity.envy_graph import eliminate_envy_cycles
from efx.charity.state import PartialAllocation
from efx.clock import Clock, Effort
from efx.model import Bundles, Instance, bundles_of, owners_of
from efx.problem import AllocationProblem, Notion
from efx.search.best import Best
from efx.search.moves import improve

_STEPS = 600_000


def polish(best: Best, clock: Clock) -> None:
    """Make the gifts, swaps and rounds of swaps that someone gains by and nobody loses by."""
    problem = best.problem
    if best.bundles is None or (best.settled and best.found):
        return
    if not clock.expired():
        effort = Effort(_STEPS, clock, "making the swaps that hurt nobody")
        best.offer(improve(problem, best.bundles, np.random.default_rng(0), effort, harmless=True))
    if problem.plain:  # even out of time, as it leaves someone unenvied, to take worthless goods
        n, m = problem.values.shape
        state = PartialAllocation(problem.values, problem.epsilon, owners_of(best.bundles, m))
        if list(eliminate_envy_cycles(state)):
            best.offer(problem.without_waste(bundles_of(state.owners(), n)))


def hand_out_unwanted(instance: Instance, problem: AllocationProblem, bundles: Bundles) -> Bundles:
    """Give each good that nobody holds or wants to whoever has the fewest and may fairly have it.

    Under limits, that includes goods wanted only by agents who have no room left. Spare seats stay
    empty. Where the terms allow envy that is not EFX, agents whom nobody envies still come first.
    """
    spare = ~problem.valued
    if instance.limits and problem.notion is not Notion.WEAK_EFX and not problem.accepts:
        spare = ~np.asarray(problem.wishes_with_room(bundles).any(axis=0))
    single = np.array([instance.limits.seats.get(good, 1) == 1 for good in instance.goods], bool)
    goods = np.flatnonzero(spare & single & (problem.free_seats(bundles) > 0)).tolist()
    bundles = [list(bundle) for bundle in bundles]
    if problem.notion is Notion.WEAK_EFX:
        goods = _hand_out(instance, replace(problem, notion=Notion.EFX), bundles, goods)
    _hand_out(instance, problem, bundles, goods)
    return bundles


def _hand_out(
    instance: Instance, problem: AllocationProblem, bundles: Bundles, goods: list[int]
) -> list[int]:
    """Add goods to `bundles`, and return those that found no home."""
    if not goods:
        return []
    own = np.array(problem.own(bundles), dtype=problem.values.dtype)
    queue = sorted((len(bundles[i]), i) for i in np.flatnonzero(problem.has_room(bundles)).tolist())
    valued, homeless = problem.valued, []
    takes_worthless: dict[int, bool] = {}

    def may_take(agent: int, good: int) -> bool:
        if (instance.agents[agent], instance.goods[good]) in instance.limits.forbidden:
            return False
        if not valued[good] and agent in takes_worthless:
            return takes_worthless[agent]
        fair = bool((problem.demands_on([*bundles[agent], good]) <= own).all())
        if not valued[good]:
            takes_worthless[agent] = fair
        elif fair:
            takes_worthless.pop(agent, None)
        return fair

    for good in sorted(goods, key=lambda good: not valued[good]):
        passed_over = []
        while queue and not may_take(queue[0][1], good):
            passed_over.append(heapq.heappop(queue))
        if queue:
            size, agent = heapq.heappop(queue)
            bundles[agent].append(good)
            if size + 1 < problem.capacities[agent]:
                heapq.heappush(queue, (size + 1, agent))
        else:
            homeless.append(good)
        for entry in passed_over:
            if takes_worthless.get(entry[1], True):
                heapq.heappush(queue, entry)
    return homeless
