"""The paper's main loop (Theorem 17)."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

import rainbow
from efx.charity.champion_graph import covered_graph, low_demand_goods
from efx.charity.champions import Champions
from efx.charity.envy_graph import Forest, eliminate_envy_cycles
from efx.charity.plans import Plan
from efx.charity.rules import Update, apply_u1, apply_u2, apply_u3
from efx.charity.source_cycles import cut_source_cycle, walk_to_source_cycle
from efx.charity.state import PartialAllocation
from efx.clock import Clock
from efx.model import Allocation, Instance, Owners
from efx.result import Step


class _Event(NamedTuple):
    rule: str
    update: Update
    graph: "rainbow.PartiteDigraph | None" = None
    cycle: tuple[Any, ...] | None = None


def apply_rules(
    instance: Instance,
    epsilon: Fraction,
    plan: Plan,
    start: Owners | None,
    seed: int,
    clock: Clock,
    trace: Callable[[Step], None] | None = None,
    max_steps: int | None = None,
) -> tuple[Owners, dict[str, int]]:
    """Improve a (1−ε)-EFX allocation until the plan is done. Return it, and each rule's count.

    The allocation is (1−ε)-EFX after every step, so it is whenever the run is cut short.
    """
    state = PartialAllocation(instance.scaled, epsilon, start)
    counts = dict.fromkeys(("envy_cycle", "U1", "U2", "U3", "rainbow_cycle"), 0)
    for event in islice(_steps(instance, state, plan, seed, trace is not None), max_steps):
        counts[event.rule] += 1
        counts["rainbow_cycle"] += event.graph is not None
        if trace:
            agents = tuple(instance.agents[i] for i in event.update.agents)
            goods = tuple(instance.goods[g] for g in event.update.goods)
            allocation = Allocation.from_owners(instance, state.owners())
            trace(Step(event.rule, agents, goods, allocation, event.graph, event.cycle))
        clock.report("applying the update rules", state.m - int(np.count_nonzero(state.in_pool)))
        if state.in_pool.any() and clock.expired():
            break
    return state.owners(), counts


def _steps(
    instance: Instance, state: PartialAllocation, plan: Plan, seed: int, keep_graphs: bool
) -> Iterator[_Event]:
    while True:
        # U₁ needs only a source, so envy cycles can wait until it is stuck.
        if state.in_pool.any() and (update := apply_u1(state)):
            yield _Event("U1", update)
            continue
        acyclic = True
        for cycle in eliminate_envy_cycles(state):
            acyclic = False
            yield _Event("envy_cycle", Update(cycle, []))
        if not state.in_pool.any():
            return
        if not acyclic:
            continue
        if update := apply_u2(state):
            yield _Event("U2", update)
        elif event := _try_u3(instance, state, plan, seed, keep_graphs):
            yield event
        else:
            return


def _try_u3(
    instance: Instance, state: PartialAllocation, plan: Plan, seed: int, keep_graphs: bool
) -> _Event | None:
    """Apply U₃ under the paper's assumption (*): no envy cycle, and neither U₁ nor U₂ applies.

    It succeeds once there are more low-demand goods than the finder allows (Lemmas 15 and 16).
    """
    forest, champions = Forest(state), Champions(state)
    if plan.finders and len(state.pool()) > plan.most_parts:
        demand = low_demand_goods(state, plan.d)
        if len(demand) > plan.most_parts:
            if keep_graphs:
                # The lazy graph outlives this step, so it must ask a state that stands still.
                champions = Champions(
                    PartialAllocation(state.values, state.epsilon, state.owners())
                )
            graph = covered_graph(instance, demand, forest, champions)
            finder = next(name for name in plan.finders if rainbow.is_certain(name, graph.sizes))
            found: Any = rainbow.find_cycle(graph, method=finder, seed=seed)
            indices = [(instance.good_index(g), instance.agent_index(s)) for g, s in found]
            update = apply_u3(state, forest, champions, cut_source_cycle(indices))
            return _Event("U3", update, graph, tuple(found))
    if plan.exhaustive and (cycle := walk_to_source_cycle(state, forest, champions)):
        return _Event("U3", apply_u3(state, forest, champions, cycle))
    return None
