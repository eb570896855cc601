"""Quick first allocations for the model to start from. They need not keep every rule.

A flow knows loads, seats, promises and forbidden pairs. Taking turns evens out the values.
"""

import numpy as np

from efx.clock import Clock
from efx.constrained.rules import Rulebook, RuleKind
from efx.constrained.task import TermsProblem
from efx.nash.welfare import Floats
from efx.problem import Indices, Mask

FLOW_KINDS = frozenset(
    {
        RuleKind.LEAST,
        RuleKind.MOST,
        RuleKind.FILL,
        RuleKind.SEATS,
        RuleKind.PROMISE,
        RuleKind.FORBID,
    }
)
_COST_SCALE = 10_000
_MOST_WORK_IN_TURNS = 20_000_000


def keeping_flow(book: Rulebook) -> Mask:
    """Return an allocation that keeps the rules of the FLOW_KINDS, if any does."""
    return _flow(book, book.allowed, np.full(book.shape, -1.0), np.ones(book.shape[0]), 0)


def promising_flow(task: TermsProblem, by_sum: bool, clock: Clock) -> Mask:
    """Return such an allocation of high welfare and even loads, or of the highest sum of values."""
    values, (n, m) = task.values.astype(float), task.values.shape
    seats = sum(min(rule.bound, n) for rule in task.book.rules if rule.kind is RuleKind.SEATS)
    loads = np.minimum(seats * task.shares / task.shares.sum(), task.capacities)
    if by_sum or task.chores:
        gains = values / max(values.max(initial=0), 1) * (-1 if task.chores else 1)
        return _mended(task.book, gains, loads, 0 if by_sum else 2, clock)
    # What a good adds to the logarithm, beside a usual load of the goods that she likes best.
    best = np.sort(values)[:, ::-1] * (np.arange(m) < loads[:, None] - 1)
    gains = np.log1p(values / np.maximum(best.sum(axis=1), 1e-3)[:, None]) * task.shares[:, None]
    gains = gains / max(gains.max(initial=0), 1e-9) + 4 * (values > 0)
    return _mended(task.book, gains - 1e-3, loads, 3, clock)


def in_turns(task: TermsProblem, clock: Clock) -> Mask:
    """Keep the promises, and then let whoever has least for her share take her favourite.

    Chores go, the costliest first, to whoever is then least burdened for her share.
    """
    held = np.zeros((task.n, task.m), dtype=bool)
    for rule in task.book.rules:
        held.ravel()[rule.cells] |= rule.kind is RuleKind.PROMISE
    parts = task.values / np.maximum(task.values.sum(axis=1), 1)[:, None]
    for _ in range(_MOST_WORK_IN_TURNS // (held.size + 1000)):
        open_, has = task.book.addable(held), (parts * held).sum(axis=1)
        if not open_.any() or clock.expired():
            break
        if task.chores:
            good = np.where(open_.any(axis=0), parts.mean(axis=0), -1).argmax()
            agent = np.where(open_[:, good], (has + parts[:, good]) / task.shares, np.inf).argmin()
        else:
            open_ = wanted if (wanted := open_ & (parts > 0)).any() else open_
            agent = np.lexsort((-task.shares, has / task.shares, ~open_.any(axis=1)))[0]
            good = np.where(open_[agent], parts[agent], -1).argmax()
        held[agent, good] = True
    return held


def _mended(book: Rulebook, gains: Floats, loads: Floats, crowding: float, clock: Clock) -> Mask:
    """Bar the pairs that break the other rules, and flow again, for as long as that works."""
    allowed = book.allowed.copy()
    held = _flow(book, allowed, gains, loads, crowding)
    while True:
        broken = [book.rules[k] for k in np.flatnonzero(book.broken(held)).tolist()]
        if not broken or any(rule.kind in FLOW_KINDS for rule in broken) or clock.expired():
            return held
        groups = [rule for rule in broken if rule.kind is RuleKind.GROUP]
        groups.sort(key=lambda rule: held.ravel()[rule.cells].sum())
        for rule in groups[: 1 + len(groups) // 3]:  # their holders may fill the larger ones
            allowed.ravel()[rule.cells] = False
        worth = np.where(held, gains + 100 * ~book.removable(held), -np.inf).ravel()
        for rule in broken:
            if not rule.is_lower:
                ranked = rule.cells[np.argsort(-worth[rule.cells], kind="stable")]
                allowed.ravel()[ranked[rule.bound :]] = False
        again = _flow(book, allowed, gains, loads, crowding)
        if any(
            book.rules[k].kind in FLOW_KINDS for k in np.flatnonzero(book.broken(again)).tolist()
        ):
            return held
        held = again


def _flow(book: Rulebook, allowed: Mask, gains: Floats, loads: Floats, crowding: float) -> Mask:
    """Each unit that a rule asks for earns more than all else, so all are met if they can be.

    An agent's goods cost her more the more she has, up to `crowding` at twice her usual load.
    """
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    n, m = book.shape
    bounds = {
        RuleKind.LEAST: [0] * n,
        RuleKind.MOST: [m] * n,
        RuleKind.FILL: [0] * m,
        RuleKind.SEATS: [n] * m,
    }
    promised = np.zeros(n * m, dtype=bool)
    for rule in book.rules if m else ():
        if rule.kind is RuleKind.PROMISE:
            promised[rule.cells] = True
        elif rule.kind in bounds:
            agent, good = divmod(int(rule.cells[0]), m)
            of_agent = rule.kind in (RuleKind.LEAST, RuleKind.MOST)
            bounds[rule.kind][agent if of_agent else good] = min(rule.bound, m if of_agent else n)
    least, most, fill, seats = map(np.array, bounds.values())
    flow, source, sink = SimpleMinCostFlow(), n + m, n + m + 1
    asked = 30.0 * (n + m + 1)

    def add(
        tails: Indices | int, heads: Indices | int, room: Indices | int, gain: Floats
    ) -> Indices:
        columns = np.broadcast_arrays(tails, heads, room, np.rint(-gain * _COST_SCALE))
        return np.asarray(
            flow.add_arcs_with_capacity_and_unit_cost(*(each.astype(np.int64) for each in columns))
        )

    agents, goods = allowed.nonzero()
    pairs = add(agents, n + goods, 1, gains[agents, goods] + asked * promised[agents * m + goods])
    agents, places = (np.arange(m) < most[:, None]).nonzero()
    crowded = np.minimum(places / np.maximum(2 * loads[agents], 1), 1) * crowding
    add(source, agents, 1, asked * (places < least[agents]) - crowded)
    fill = np.minimum(fill, seats)
    add(n + np.arange(m), sink, fill, np.full(m, asked))
    add(n + np.arange(m), sink, seats - fill, np.zeros(m))
    add(source, sink, n * m, np.zeros(1))
    flow.set_nodes_supplies(np.array([source, sink]), np.array([n * m, -n * m]))
    if (status := flow.solve()) != flow.OPTIMAL:
        raise RuntimeError(f"the flow solver ended with {status}")
    held = np.zeros((n, m), dtype=bool)
    held[allowed] = flow.flows(pairs) > 0
    return held
