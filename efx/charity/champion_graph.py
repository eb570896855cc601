"""The group champion graph, whose rainbow cycles are exchanges that U₃ can make."""

from collections.abc import Callable, Hashable
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

import rainbow
from efx.charity.champions import Champions
from efx.charity.envy_graph import Forest, eliminate_envy_cycles
from efx.charity.state import PartialAllocation
from efx.errors import InputError
from efx.exact import Number, decimal_text, to_epsilon
from efx.fairness import efx_violations
from efx.model import Instance, as_allocation, as_instance
from efx.phrases import listed, quoted

MAX_LISTED_EDGES = 5_000_000

_Vertex = tuple[Hashable, Hashable]


def group_champion_graph(
    valuations: Any, allocation: Any, epsilon: Number, *, max_demand: int | None = None
) -> "rainbow.PartiteDigraph":
    """Return the graph in which each rainbow cycle shows how to improve a partial allocation.

    A vertex is a pair (good, source), where the good is in the pool and nobody envies the source.
    Each agent a is assigned a source s(a) from which a chain of envy leads to her. The part of a
    good g holds s(a) for each agent a who values g above ε times her bundle, and a good with no
    such agent has no part. An edge runs from (g, s(a)) to (h, s) when a is the champion of the
    bundle of s with g added. Where several sources or champions qualify, one is chosen, as by
    `allocate` from this start.

    If no pool good can simply be given to a source, the graph is covered. It is then lazy, and
    finds each champion on demand. Otherwise its edges are listed: at most k²d for k parts of d
    vertices. The rest costs O(n·m) for n agents and m goods, times the number of sources.

    Args:
        valuations: In any form that `allocate` takes, without limits.
        allocation: A (1−ε)-EFX allocation with no cycle of envy: a mapping from agents to goods,
            or anything with `.bundles`. The goods that it leaves out are the pool.
        epsilon: The ε, at least 0 and below 1.
        max_demand: Keep only the goods that are valuable to at most this many agents, which is
            the paper's d. By default all are kept.

    Returns:
        A graph with a part for each good that is kept, in the order of the goods.

    Raises:
        InputError: An argument is wrong, the allocation is not (1−ε)-EFX or has an envy cycle,
            or more than five million edges would have to be listed.

    Examples:
        >>> values = {
        ...     "Ann": {"piano": 8, "vase": 1, "car": 9, "lamp": 2, "ring": 2},
        ...     "Bo": {"piano": 9, "car": 8, "radio": 1, "lamp": 2, "ring": 2},
        ... }
        >>> start = {"Ann": ["piano", "vase"], "Bo": ["car", "radio"]}
        >>> graph = group_champion_graph(values, start, 0.1)
        >>> graph.predecessors(("ring", "Ann"))  # Bo is the champion of Ann's bundle with the lamp
        (('lamp', 'Bo'),)
        >>> len(rainbow.find_cycle(graph))
        2
    """
    instance = as_instance(valuations)
    if max_demand is None:
        max_demand = len(instance.agents)
    elif not isinstance(max_demand, Integral) or max_demand < 1:
        raise InputError(f"max_demand must be a whole number, at least 1, not {max_demand!r}")
    state = _checked_state(instance, allocation, epsilon)
    demand = {good: who for good, who in low_demand_goods(state, max_demand).items() if who}
    forest, champions = Forest(state), Champions(state)
    has_champion = {
        instance.agents[source]: champions.exist(source, list(demand))
        for source in {int(forest.source[agent]) for who in demand.values() for agent in who}
    }
    if all(found.all() for found in has_champion.values()):
        return covered_graph(instance, demand, forest, champions)
    predecessor = _predecessor_function(instance, list(demand), forest, champions)
    return _listed_graph(_parts(instance, demand, forest), predecessor, has_champion)


def low_demand_goods(state: PartialAllocation, d: int) -> dict[int, list[int]]:
    """Map each pool good that is valuable to at most d agents to those agents, the paper's Q_g.

    A good is valuable to i when vᵢ(g) > ε·vᵢ(Xᵢ). The other pool goods are in high demand, and
    few by Observation 12. By Observation 11, every champion of a set X_s ∪ g lies in Q_g.
    """
    part, whole = state.epsilon.as_integer_ratio()
    negligible = (state.own.astype(object) * part // whole).astype(state.own.dtype)
    pool = state.pool()
    valuable = state.by_good[pool] > negligible
    low = np.flatnonzero(valuable.sum(axis=1) <= d)
    return {int(pool[k]): np.flatnonzero(valuable[k]).tolist() for k in low}


def covered_graph(
    instance: Instance, demand: dict[int, list[int]], forest: Forest, champions: Champions
) -> "rainbow.PartiteDigraph":
    """The graph where U₁ does not apply, so that it is covered (Observation 13). It is lazy."""
    predecessor = _predecessor_function(instance, list(demand), forest, champions)
    return rainbow.PartiteDigraph.from_function(_parts(instance, demand, forest), predecessor)


def _listed_graph(
    parts: list[list[_Vertex]],
    predecessor: Callable[[Any, int], _Vertex],
    has_champion: dict[Hashable, NDArray[np.bool_]],
) -> "rainbow.PartiteDigraph":
    tails = {source: np.flatnonzero(found) for source, found in has_champion.items()}
    heads = [(part, vertex) for part, vertices in enumerate(parts) for vertex in vertices]
    count = sum(len(tails[s]) - int(has_champion[s][part]) for part, (_, s) in heads)
    if count > MAX_LISTED_EDGES:
        raise InputError(
            f"the graph is not covered, so its {count:,} edges would have to be listed, and the "
            f"limit is {MAX_LISTED_EDGES:,}; give out more goods first, or lower max_demand"
        )
    edges = (
        (predecessor(head, other), head)
        for part, head in heads
        for other in tails[head[1]].tolist()
        if other != part
    )
    return rainbow.PartiteDigraph(parts, edges)


def _parts(instance: Instance, demand: dict[int, list[int]], forest: Forest) -> list[list[_Vertex]]:
    return [
        [(instance.goods[good], instance.agents[s]) for s in np.unique(forest.source[agents])]
        for good, agents in demand.items()
    ]


def _predecessor_function(
    instance: Instance, goods: list[int], forest: Forest, champions: Champions
) -> Callable[[Any, int], _Vertex]:
    def predecessor(vertex: Any, part: int) -> _Vertex:
        champion = champions.of(instance.agent_index(vertex[1]), goods[part])
        return instance.goods[goods[part]], instance.agents[forest.source[champion.agent]]

    return predecessor


def _checked_state(instance: Instance, allocation: Any, epsilon: Number) -> PartialAllocation:
    if instance.limits:
        raise InputError("the group champion graph is not defined under limits")
    slack, checked = to_epsilon(epsilon), as_allocation(instance, allocation)
    if violations := efx_violations(instance, checked, slack):
        raise InputError(
            f"the allocation is not (1−ε)-EFX for ε = {decimal_text(slack)}: {violations[0]}"
        )
    state = PartialAllocation(instance.scaled, slack, checked.owners)
    if cycle := next(eliminate_envy_cycles(state), None):
        names = listed([quoted(instance.agents[agent]) for agent in reversed(cycle)])
        raise InputError(
            f"{names} form a cycle of envy, in which each envies the next; "
            "pass the bundles along it first"
        )
    return state
