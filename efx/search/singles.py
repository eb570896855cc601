"""Envy-freeness where agents hold single goods, which matchings decide.

In an envy-free allocation that leaves nothing wanted, whoever values any good holds one.
"""

import numpy as np

from efx.clock import Effort
from efx.model import Bundles
from efx.problem import AllocationProblem, Indices


def forces_one_each(problem: AllocationProblem) -> bool:
    """Return whether nobody can hold two goods in such an allocation."""
    capped = problem.wanted_only and problem.capacities.max() == 1
    return bool(capped or problem.needy.sum() == problem.seats.sum())


def lacks_favourites(problem: AllocationProblem) -> bool:
    """Return whether more must hold a single good than can have their favourite, as each must."""
    values = problem.values[problem.needy]
    singles = 2 * len(values) - len(problem.seats)
    if singles <= 1 or not problem.plain:
        return False
    agents, goods = (values == values.max(axis=1, keepdims=True)).nonzero()
    return len(_match(agents, goods, len(values), problem.seats)[0]) < singles


def envy_free_matching(problem: AllocationProblem, effort: Effort) -> Bundles | None:
    """Return one good for each agent who values any, such that nobody envies. None if impossible.

    Each asks for her favourites among the goods still on offer. Where those have too few seats,
    whoever got one would be envied, so they are withdrawn. The matching that ends this gives every
    agent as much as any envy-free one does.

    Raises:
        OutOfEffortError: It was not decided.
    """
    needy = np.flatnonzero(problem.needy)
    values = problem.values[needy]
    while True:
        effort.spend(100 + values.size / 100)
        tops = values.max(axis=1, keepdims=True)
        if not tops.all():
            return None
        agents, goods = (values == tops).nonzero()
        used, overasked = _match(agents, goods, len(needy), problem.seats)
        if len(used) == len(needy):
            chosen = dict(zip(needy[agents[used]].tolist(), goods[used].tolist(), strict=True))
            return [[chosen[i]] if i in chosen else [] for i in range(len(problem.values))]
        values[:, overasked] = 0


def _match(agents: Indices, goods: Indices, n: int, seats: Indices) -> tuple[Indices, Indices]:
    """Return the pairs of a largest matching, and the goods within reach of an unmatched agent."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    m, flow = len(seats), SimpleMaxFlow()
    source, sink = n + m, n + m + 1
    pairs = flow.add_arcs_with_capacity(agents, n + goods, np.full(len(agents), 2))
    flow.add_arcs_with_capacity(np.full(n, source), np.arange(n), np.ones(n, dtype=np.int64))
    flow.add_arcs_with_capacity(n + np.arange(m), np.full(m, sink), seats)
    if (status := flow.solve(source, sink)) != flow.OPTIMAL:
        raise RuntimeError(f"the flow solver ended with {status}")
    reached = np.array(flow.get_source_side_min_cut(), dtype=np.intp) - n
    return np.flatnonzero(flow.flows(pairs)), reached[(reached >= 0) & (reached < m)]
