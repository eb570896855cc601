"""Cash transfers that end all envy (Halpern and Shah, "Fair Division with Subsidy", 2019).

The arc from i to j of the envy graph weighs what i would gain by holding j's bundle. Payments can
end all envy exactly when no cycle has a positive weight. Then the least subsidy that an agent needs
is the heaviest path from her, and less their mean the subsidies add up to zero.

With shares, all of this holds of values and payments per unit of share.
"""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from efx.errors import InputError
from efx.exact import Integers
from efx.fairness import envy_after
from efx.model import Allocation, Bundles, Instance, shares_of
from efx.nash.matching import best_assignment
from efx.problem import AllocationProblem, Notion

MOST_AGENTS = 1000
_CENTS = 100
_MOST_AGENTS_SEARCHED = 60


def check_size(instance: Instance) -> None:
    if (n := len(instance.agents)) > MOST_AGENTS:
        raise InputError(f"payments are worked out for at most {MOST_AGENTS:,} agents, not {n:,}")


def may_pay_in(instance: Instance, payments: bool) -> bool | None:
    """Return whether an agent may have to pay, or None if there are no payments at all."""
    terms = instance.terms
    if terms.cash is not None:
        return bool(payments)
    return bool(payments or terms.even_payments) or None


def is_payable(problem: AllocationProblem, bundles: Bundles) -> bool:
    """Return whether some payments would end all envy."""
    return not isinstance(_subsidies(_envy(problem, bundles)), list)


def made_payable(problem: AllocationProblem, bundles: Bundles) -> Bundles:
    """Pass the bundles around until no other way to do so raises the sum of the values."""
    envy = _envy(problem, bundles)
    if (spread := int(abs(envy).max())) and not is_payable(problem, bundles):
        order = best_assignment((envy / spread).astype(np.float64))
        bundles = [problem.best_part(i, bundles[j]) for i, j in enumerate(order)]
    # Floats did the bulk of it. What they could not tell apart is settled exactly.
    while isinstance(cycle := _subsidies(_envy(problem, bundles)), list):
        takes = dict(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
        bundles = [problem.best_part(i, bundles[takes.get(i, i)]) for i in range(len(bundles))]
    return bundles


def envy_cycle(allocation: Allocation) -> list[int]:
    """Return agents, each to be compared with the next, whose envy no payments end. Or none."""
    found = _subsidies(_arcs(allocation)[0])
    return found if isinstance(found, list) else []


def cash_needed(allocation: Allocation) -> Fraction | None:
    """Return the least sum that ends all envy if nobody pays in. None if no sum does."""
    if isinstance(subsidies := _subsidies(_arcs(allocation)[0]), list):
        return None
    shares = shares_of(instance := allocation.instance)
    total = sum(map(int.__mul__, subsidies.tolist(), shares))
    return Fraction(total, math.lcm(*shares) * instance.denominator)


def find_payments(allocation: Allocation, pay_in: bool = True) -> dict[Hashable, Fraction] | None:
    """Return what each agent receives, in whole cents. None if no payments end the envy.

    The amounts add up to the cash of the terms, less their rent. Without `pay_in` none is below 0.
    """
    instance, terms = allocation.instance, allocation.instance.terms
    arcs, own = _arcs(allocation)
    total = sum_to_split(instance)
    if isinstance(least := _subsidies(arcs), list):
        return None
    if not pay_in and (cash_needed(allocation) or 0) > total:
        return None
    if pay_in and not (terms.shares or terms.even_payments or total):
        cents = _in_whole_cents(-(-arcs.astype(object) * _CENTS // instance.denominator))
        payments = _in_money(instance, cents) if cents else _filled_up(instance, least)
    elif terms.even_payments:
        # If the worst off is to have t with her cash, the least payments are `levels` + t.
        levels = np.asarray(_subsidies(arcs + own[:, None] - own)) - own
        payments = _filled_up(instance, levels, None if pay_in else least)
    else:
        payments = _filled_up(instance, least)
    if sum(payments.values()) != total or not ends_envy(allocation, payments):
        raise RuntimeError("the payments fail their check")
    return payments


def payments_despite_envy(allocation: Allocation) -> dict[Hashable, Fraction]:
    """Split a rent by the shares, and give cash to those who have least for their share."""
    instance, own = allocation.instance, _arcs(allocation)[1]
    if instance.terms.cash is None:
        return _filled_up(instance, own * 0)
    return _filled_up(instance, -own, floors=own * 0)


def sum_to_split(instance: Instance) -> Fraction:
    return Fraction(instance.terms.cash or 0) - Fraction(instance.terms.rent or 0)


def ends_envy(allocation: Allocation, payments: Mapping[Hashable, Fraction]) -> bool:
    """Whether no envy is left but that of rounding: a cent, or more where a share magnifies it."""
    shares = shares_of(allocation.instance)
    cents = 1 + Fraction(max(shares), min(shares)) * bool(allocation.instance.terms.shares)
    return envy_after(allocation, payments) * _CENTS <= cents


def _filled_up(
    instance: Instance, levels: Integers, floors: Integers | None = None
) -> dict[Hashable, Fraction]:
    """Pay each max(level + t, floor) per share, in the units of `_arcs`, for the t that fits."""
    shares, heights = shares_of(instance), levels.tolist()
    unit = math.lcm(*shares) * instance.denominator
    lows = [None] * len(shares) if floors is None else floors.tolist()
    rising = sorted(range(len(shares)), key=lambda i: (lows[i] or 0) - heights[i])
    left = sum_to_split(instance) * unit - sum(map(int.__mul__, heights, shares))
    parts, amounts = sum(shares), dict(enumerate(lows))
    while (low := lows[last := rising[-1]]) is not None and heights[last] + left / parts < low:
        left, parts = left - (low - heights[last]) * shares[last], parts - shares[rising.pop()]
    amounts |= {i: heights[i] + left / parts for i in rising}
    exact = [Fraction(amounts[i] or 0) * share * _CENTS / unit for i, share in enumerate(shares)]
    return _in_money(instance, _rounded(exact))


def _in_money(instance: Instance, cents: list[int]) -> dict[Hashable, Fraction]:
    return {a: Fraction(c, _CENTS) for a, c in zip(instance.agents, cents, strict=True)}


def _arcs(allocation: Allocation) -> tuple[Integers, Integers]:
    """Return the envy graph and what each has, per share and times the shares' common multiple."""
    instance, bundles = allocation.instance, allocation.columns
    if instance.terms.chores:
        worth = -np.column_stack([instance.scaled[:, chores].sum(axis=1) for chores in bundles])
    else:
        worth = _worths(AllocationProblem.of(instance), bundles)
    if instance.terms.shares:
        shares = shares_of(instance)
        worth = worth * (math.lcm(*shares) // np.array(shares, dtype=object))
    arcs = worth - worth.diagonal()[:, None]
    if instance.terms.chores and instance.limits.forbidden:
        never, arcs = -int(abs(worth).max()) * 4 * len(arcs) - 1, arcs.astype(object)
        for agent, chore in instance.limits.forbidden:
            holders = [instance.good_index(chore) in chores for chores in bundles]
            arcs[instance.agent_index(agent), holders] = never
    return arcs, worth.diagonal()


def _worths(problem: AllocationProblem, bundles: Bundles) -> Integers:
    plain_envy = replace(problem, notion=Notion.ENVY_FREE, epsilon=Fraction(0))
    return np.column_stack([plain_envy.demands_on(goods) for goods in bundles])


def _envy(problem: AllocationProblem, bundles: Bundles) -> Integers:
    worth = _worths(problem, bundles)
    return np.asarray(worth - worth.diagonal()[:, None])


def _subsidies(envy: Integers) -> Integers | list[int]:
    """Return the heaviest path from each agent, or a cycle of positive weight (Bellman–Ford)."""
    n = len(envy)
    envy = envy.astype(np.int64 if int(abs(envy).max()) * (n + 2) < 2**62 else object)
    heaviest, successor = np.zeros(n, dtype=envy.dtype), np.arange(n)
    while True:
        offers = envy + heaviest
        raised = offers.max(axis=1) > heaviest
        if not raised.any():
            return heaviest
        successor[raised], heaviest = offers.argmax(axis=1)[raised], offers.max(axis=1)
        far = successor
        for _ in range(n.bit_length()):
            far = far[far]
        for first in far[successor[far] != far][:1].tolist():
            cycle = [first]
            while successor[cycle[-1]] != first:
                cycle.append(int(successor[cycle[-1]]))
            return cycle


def _in_whole_cents(envy: Integers) -> list[int] | None:
    """Add cents to the least subsidies, and keep them free of envy, until their mean is whole."""
    if isinstance(least := _subsidies(envy), list):
        return None
    n, least = len(envy), least.astype(object)
    if n > _MOST_AGENTS_SEARCHED:
        # Fewer are dragged along by one who is dragged herself, so she can come first.
        dragged = _dragged(envy, least)
        first = np.lexsort((dragged.argmax(axis=0), dragged.sum(axis=0)))[: -least.sum() % n]
        least[first] += 1
        candidates = [least] if (envy + least <= least[:, None]).all() else []
    else:
        candidates, remainders = [least], {least.sum() % n}
        for subsidies in candidates:
            for raised in _dragged(envy, subsidies).T if 0 not in remainders else ():
                if (remainder := (subsidies.sum() + int(raised.sum())) % n) not in remainders:
                    remainders.add(remainder)
                    candidates.append(subsidies + raised.astype(int).astype(object))
    whole = (each - each.sum() // n for each in candidates if each.sum() % n == 0)
    return next((list(map(int, each)) for each in whole), None)


def _dragged(envy: Integers, subsidies: Integers) -> Integers:
    """Return at (i, j) whether one more cent for j means one more for i, lest someone envy."""
    reach = (envy + subsidies == subsidies[:, None]).astype(np.float32)
    for _ in range(len(envy).bit_length()):
        reach = np.minimum(reach @ reach, 1)
    return np.asarray(reach > 0)


def _rounded(amounts: list[Fraction]) -> list[int]:
    """Round amounts so that their whole sum stays: those nearest the next cent go up."""
    cents = [math.floor(amount) for amount in amounts]
    missing = int(sum(amounts)) - sum(cents)
    for i in sorted(range(len(cents)), key=lambda i: cents[i] - amounts[i])[:missing]:
        cents[i] += 1
    return cents
