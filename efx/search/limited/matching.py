"""Allocations of high welfare, fair or not, from matchings of agents to seats."""

import numpy as np

from efx.clock import Effort
from efx.model import POOL, Bundles
from efx.nash.matching import best_matching
from efx.nash.welfare import Score, logarithms
from efx.problem import AllocationProblem

_MOST_PAIRS = 4_000_000
_CHOICES = 40
_COST_SCALE = 2**24


def one_each(problem: AllocationProblem) -> tuple[Bundles, Score] | None:
    """Return the best allocation of one good each at most, with an exact bound on all such.

    None if agents × seats is too large a table.
    """
    copies = np.minimum(problem.seats, problem.liked.sum(axis=0))
    goods = np.repeat(np.arange(len(copies)), copies)
    if len(goods) * len(problem.values) > max(_MOST_PAIRS, problem.values.size):
        return None
    owners, ceiling = best_matching(problem.values[:, goods])
    bundles: Bundles = [[] for _ in problem.values]
    for good, owner in zip(goods.tolist(), owners.tolist(), strict=True):
        if owner != POOL:
            bundles[owner].append(good)
    return bundles, ceiling


def one_more_each(problem: AllocationProblem, bundles: Bundles, effort: Effort | None) -> Bundles:
    """Give one more good to as many agents as can take one, for the highest product.

    Without `effort` every pair is weighed, so that the number is exactly the most.
    """
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    n, m = problem.values.shape
    wished = problem.wishes_with_room(bundles)
    if effort is not None and m > _CHOICES:
        order = np.argsort(-problem.values * wished, axis=1, kind="stable")
        np.put_along_axis(wished, order[:, _CHOICES:], False, axis=1)
    agents, goods = wished.nonzero()
    if effort is not None:
        effort.spend(200 + 5 * n + n * m / 15 + len(agents))
    if not len(agents):
        return bundles
    own = np.array(problem.own(bundles), dtype=problem.values.dtype)
    gains = logarithms(own[agents] + problem.values[agents, goods])
    gains -= np.maximum(logarithms(own), 0)[agents]
    flow = SimpleMinCostFlow()
    costs = np.rint((gains.max() - gains) * _COST_SCALE).astype(np.int64)
    arcs = flow.add_arcs_with_capacity_and_unit_cost(agents, n + goods, np.ones_like(costs), costs)
    supplies = np.concatenate([np.ones(n, dtype=np.int64), -problem.free_seats(bundles)])
    flow.set_nodes_supplies(np.arange(n + m), supplies)
    if (status := flow.solve_max_flow_with_min_cost()) != flow.OPTIMAL:
        raise RuntimeError(f"the flow solver ended with {status}")
    grown, used = [list(bundle) for bundle in bundles], flow.flows(arcs) > 0
    for agent, good in zip(agents[used].tolist(), goods[used].tolist(), strict=True):
        grown[agent].append(good)
    return grown
