"""`allocate` and `assess`: compose the algorithms, and check what they return."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np

from efx.charity.algorithm import apply_rules
from efx.charity.plans import paper_plan, rainbow_plan
from efx.clock import Clock
from efx.constrained.ladder import divide
from efx.constrained.task import is_beyond_limits, leaves_goods_over
from efx.errors import InputError
from efx.exact import Number, decimal_text, to_epsilon
from efx.fairness import (
    Violation,
    best_epsilon,
    ef1_violations,
    ef_violations,
    efx_violations,
    nash_welfare,
    weak_efx_violations,
)
from efx.model import (
    POOL,
    Allocation,
    Instance,
    Limits,
    Terms,
    as_allocation,
    from_bundles,
    under_terms,
)
from efx.nash.fair_start import fair_start
from efx.nash.welfare import score, share_of_bound
from efx.payments import check_size, find_payments, may_pay_in, payments_despite_envy
from efx.phrases import listed
from efx.problem import Goal, Notion
from efx.result import BY_PAYMENTS, NO_FAIRNESS, AllocationResult, Progress, Step, Verdicts
from efx.search.goals import BestFound, search_for
from efx.term_checks import limit_violations
from efx.verdicts.judge import judge

METHODS = ("auto", "paper", "rainbow", "nash")
PREFERENCES = ("welfare", "envy-free")

_FAIRNESS = {
    Notion.EFX: "EFX",
    Notion.WEAK_EFX: "weak EFX",
    Notion.ENVY_FREE: "envy-free",
    Notion.EF1: "EF1",
}
_JUDGING = 0.25, 10.0  # the share of a time limit, and the most seconds, kept for the verdicts


def allocate(
    valuations: Any,
    method: str = "auto",
    epsilon: Number | None = None,
    seed: int = 0,
    *,
    start: Any = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    trace: Callable[[Step], None] | None = None,
    prefer: str = "welfare",
    weak: bool = False,
    leave_unwanted: bool = False,
    max_goods: int | None = None,
    limits: bool | Limits = False,
    payments: bool = False,
    explain: bool = False,
    stop: Callable[[], bool] | None = None,
    terms: Terms | None = None,
) -> AllocationResult:
    """Divide goods so that nobody prefers another's bundle once any one good is taken out of it.

    Effort is counted in steps. Without a time limit, "auto" takes milliseconds on a small instance
    and some seconds on a large one. `prefer`, `weak`, `payments`, limits and terms need "auto".

    Args:
        valuations: A dict of dicts (agent → good → value), a list of rows, an array, a DataFrame,
            an `Instance`, or what `read_valuations` returns. Values are non-negative and add up
            over a bundle.
        method: "auto" looks for a complete allocation of the highest Nash welfare. "paper" is
            the algorithm of Chaudhury, Garg, Mehlhorn, Mehta and Misra (arXiv:2103.01628).
            "rainbow" is the same with a far smaller pool, always of fewer goods than agents.
            "nash" is "rainbow" from a start that keeps a constant share of the best Nash welfare.
        epsilon: Ask only for (1−ε)-EFX. The default is 0, exact EFX, except under "paper", which
            needs 0 < ε ≤ 1/2 and takes 0.1.
        seed: The same input and seed give the same result, unless the time limit is reached.
        start: A (1−ε)-EFX allocation, perhaps partial. Nobody ends with less value than in it.
            "nash" makes its own start and takes none.
        time_limit: Seconds after which to return the best so far. It is fair, but may be partial.
            "auto" goes on until its result is proved best or that time is up.
        progress: Called now and then with a `Progress`.
        trace: Called with each `Step` of the paper's algorithm. "auto" has none, and refuses it.
        prefer: "envy-free" seeks the best allocation with no envy at all, and falls back to EFX.
        weak: Seek weak EFX, in which an agent takes out only a good that she values, and give no
            good to one who values it at 0 while another wants it.
        leave_unwanted: Leave over the goods that nobody values.
        max_goods: The most goods that any agent may hold.
        limits: More `Limits` to honour, or True for those of the file that `read_valuations` read.
            Under limits, an agent compares her bundle with the best part of another's that she
            could hold, and goods may be left over.
        payments: Add cash transfers in whole cents that add up to 0 and end all envy. For values
            that are money, and at most 1,000 agents. It takes no `start`.
        explain: Add the `verdicts` that `assess` gives. They share the time limit.
        stop: Asked often. Once it returns True, the run ends as if its time were up.
        terms: Shares, promises, seats, chores and so on. They add to the limits of a file that was
            read, and always hold. If they rule out EFX, the result has the strongest fairness left.

    Returns:
        The allocation and the guarantees that it meets.

    Raises:
        InputError: The valuations, the start or an argument are wrong.
        ConflictError: No allocation meets the terms.
        UndecidedError: None that meets them was found in the time or the effort allowed.

    Examples:
        >>> values = {"Ann": {"piano": 9, "car": 4}, "Bo": {"piano": 5, "car": 6, "lamp": 1}}
        >>> result = allocate(values)
        >>> result.bundles, result.proved_best
        ({'Ann': ['piano'], 'Bo': ['car', 'lamp']}, True)
        >>> allocate([[10, 5, 0], [10, 0, 6]], weak=True).bundles
        {0: [0, 1], 1: [2]}
        >>> allocate([[60], [100]], payments=True).payments
        {0: Fraction(30, 1), 1: Fraction(-30, 1)}
        >>> allocate(values, terms=Terms(give={"piano": "Bo"})).bundles
        {'Ann': ['car'], 'Bo': ['piano', 'lamp']}
    """
    _check_arguments(method, seed, time_limit, trace)
    if prefer not in PREFERENCES:
        raise InputError(f"prefer must be {' or '.join(PREFERENCES)}, not {prefer!r}")
    slack, seed = _read_epsilon(method, epsilon), int(seed)
    instance = under_terms(valuations, limits, max_goods, terms)
    pay_in = may_pay_in(instance, payments)
    goal = Goal(slack, None, prefer == "envy-free", bool(weak), bool(leave_unwanted))
    goal = replace(goal, payable=pay_in is not None, from_cash_alone=pay_in is False)
    _check_options(instance, method, goal, start is not None)
    first = None if start is None else _read_start(instance, method, goal, start)
    goal = replace(goal, start=first.columns if first else None)
    clock = Clock(time_limit, progress, len(instance.goods), stop)
    with clock.reserving(*_JUDGING if explain and method == "auto" else (0, 0)):
        if method == "auto":
            result = _search(instance, goal, seed, clock)
        else:
            result = _follow_the_paper(instance, method, goal, first, seed, clock, trace)
    result = replace(result, prefer=prefer, weak=goal.weak, from_start=first is not None)
    if pay_in is not None:
        result = _with_payments(result, pay_in)
    _check_result(result, first)
    if explain:
        options = goal if method == "auto" else Goal()
        result = replace(result, verdicts=judge(result.allocation, options, seed, clock))
    return result


def assess(
    valuations: Any,
    allocation: Any,
    *,
    max_goods: int | None = None,
    limits: bool | Limits = False,
    time_limit: float | None = None,
    terms: Terms | None = None,
) -> Verdicts:
    """Say whether an allocation is envy-free, proportional, maximin-share fair and Pareto optimal.

    The last two are hard to decide, so each gets a counted effort of a few seconds at most.

    Args:
        valuations: In any form that `allocate` takes.
        allocation: A mapping from agents to goods, or anything with `.bundles`.
        max_goods: The most goods that any agent may hold.
        limits: `Limits` to judge it under, or True for those of the file that was read.
        time_limit: Seconds after which what is still open is left undecided.
        terms: `Terms` to judge it under.

    Returns:
        The answers with their evidence, the wasted goods, and better splits that were found.

    Raises:
        InputError: An argument is wrong, or the allocation breaks the limits or the terms.

    Examples:
        >>> verdicts = assess([[10, 5, 0], [10, 0, 6]], {0: [0], 1: [1, 2]})
        >>> verdicts.envy_free, verdicts.pareto_optimal, verdicts.improvement.bundles
        (False, False, {0: [0, 1], 1: [2]})
    """
    _check_arguments("auto", 0, time_limit, None)
    instance = under_terms(valuations, limits, max_goods, terms)
    checked = as_allocation(instance, allocation)
    if broken := limit_violations(instance, checked):
        raise InputError(f"the allocation breaks the limits: {broken[0]}")
    return judge(checked, Goal(), 0, Clock(time_limit))


def _search(instance: Instance, goal: Goal, seed: int, clock: Clock) -> AllocationResult:
    if is_beyond_limits(instance):
        return _search_under_terms(instance, goal, seed, clock)
    outcome = search_for(instance, goal, seed, clock)
    result = _result(from_bundles(instance, outcome.bundles), "auto", goal.epsilon, clock)
    result = replace(result, envy_free_exists=outcome.envy_free_exists)
    if (problem := outcome.problem) is None:
        return replace(result, fairness=BY_PAYMENTS)
    # A start, or any other term, may be the only reason why there is none.
    unhindered = not (any(problem.floors) or problem.wanted_only or problem.accepts)
    return replace(
        result,
        fairness=_FAIRNESS[problem.notion],
        rivals=_rivals(instance, goal, outcome),
        proved_best=bool(outcome.exists) and outcome.gap == 0,
        nash_gap=outcome.gap,
        no_complete_efx=outcome.exists is False and unhindered,
    )


def _search_under_terms(
    instance: Instance, goal: Goal, seed: int, clock: Clock
) -> AllocationResult:
    division = divide(instance, goal, seed, clock)
    standard, exists = division.standard, division.exists
    efx_exists = exists.get(
        Notion.WEAK_EFX if goal.weak else Notion.EFX, bool(standard.tests) or None
    )
    epsilon, name = goal.epsilon, BY_PAYMENTS if standard.payable else NO_FAIRNESS
    clauses = ["keeps the terms"]
    if standard.payable or efx_exists:
        name = _FAIRNESS[standard.tests[0][0]] if standard.tests else name
    else:
        margins = dict(standard.tests)
        epsilon = margins.pop(Notion.EFX, Fraction(1))
        name = next((_FAIRNESS[notion] for notion in margins), name)
        clauses += ["is as near to EFX"] * (epsilon < 1)
        if _violations(division.allocation, name, Fraction(0)) or (
            best_epsilon(instance, division.allocation) > epsilon
        ):
            raise RuntimeError(f"an allocation that was to be {name} fails its check")
    clauses += ["leaves nothing that is wanted"] * standard.leaves_nothing
    clauses += ["leaves nobody worse off than the start"] * (goal.start is not None)
    clauses += ["payments can make envy-free"] * standard.payable
    kind = "complete " * (not leaves_goods_over(instance) and goal.start is None)
    kind += f"{name} " * (name in _FAIRNESS.values())
    return replace(
        _result(division.allocation, "auto", epsilon, clock),
        fairness=name,
        rivals=f"{kind}allocation that {listed(clauses)}",
        proved_best=division.proved_best,
        nash_gap=division.gap,
        envy_free_exists=exists.get(Notion.ENVY_FREE),
        efx_exists=efx_exists,
    )


def _rivals(instance: Instance, goal: Goal, outcome: BestFound) -> str:
    problem = outcome.problem
    assert problem is not None
    phrase = f"{'complete ' * (not problem.wanted_only)}{_FAIRNESS[problem.notion]} allocation"
    clauses = ["keeps the limits"] * bool(instance.limits)
    clauses += ["wastes no good"] * (problem.wanted_only and problem.complete)
    clauses += ["leaves nobody worse off than the start"] * (goal.start is not None)
    clauses += ["payments can make envy-free"] * (problem.accepts is not None)
    return f"{phrase} that {listed(clauses)}" if clauses else phrase


def _follow_the_paper(
    instance: Instance,
    method: str,
    goal: Goal,
    start: Allocation | None,
    seed: int,
    clock: Clock,
    trace: Callable[[Step], None] | None,
) -> AllocationResult:
    """Theorem 17 of the paper, or under `nash` its Theorem 24."""
    owners, ceiling = start.owners if start else None, None
    if method == "nash" and not clock.expired():
        owners, ceiling = fair_start(instance.scaled, clock)
    plan = (paper_plan if method == "paper" else rainbow_plan)(len(instance.agents), goal.epsilon)
    owners, counts = apply_rules(instance, goal.epsilon, plan, owners, seed, clock, trace)
    bound = plan.pool_bound
    if not clock.timed_out and np.count_nonzero(owners == POOL) > bound:
        raise RuntimeError(f"{method} left more than its bound of {bound} goods")
    if goal.leave_unwanted:
        unwanted = (instance.scaled == 0).all(axis=0)
        owners, bound = np.where(unwanted, POOL, owners), bound + int(unwanted.sum())
    return replace(
        _result(Allocation.from_owners(instance, owners), method, goal.epsilon, clock),
        pool_bound=None if clock.timed_out else bound,
        rule_counts=counts,
        nash_factor=ceiling and share_of_bound(score(instance.scaled, owners), ceiling),
    )


def _result(
    allocation: Allocation, method: str, epsilon: Fraction, clock: Clock
) -> AllocationResult:
    welfare = nash_welfare(allocation.instance, allocation)
    return AllocationResult(allocation, method, epsilon, welfare, timed_out=clock.timed_out)


def _with_payments(result: AllocationResult, pay_in: bool) -> AllocationResult:
    allocation, amounts = result.allocation, find_payments(result.allocation, pay_in)
    if amounts is None and (
        result.fairness == BY_PAYMENTS or not is_beyond_limits(allocation.instance)
    ):
        raise RuntimeError("no payments end the envy in an allocation that was made for them")
    return replace(result, payments=amounts or payments_despite_envy(allocation))


def _check_result(result: AllocationResult, start: Allocation | None) -> None:
    """Pass an algorithm's answer through the independent checks. A failure is a fault of ours."""
    allocation, method = result.allocation, result.method
    if broken := limit_violations(allocation.instance, allocation):
        raise RuntimeError(f"{method} broke a limit: {broken[0]}")
    if violations := _violations(allocation, result.fairness, result.epsilon):
        raise RuntimeError(f"{method} made an unfair allocation: {violations[0]}")
    sign = -1 if allocation.instance.terms.chores else 1
    if start and any(sign * (allocation.values[a] - was) < 0 for a, was in start.values.items()):
        raise RuntimeError(f"{method} left an agent worse off than at the start")


def _violations(allocation: Allocation, fairness: str, epsilon: Fraction) -> list[Violation]:
    if fairness in (BY_PAYMENTS, NO_FAIRNESS) or epsilon == 1:
        return []
    if fairness == "EF1":
        return ef1_violations(allocation.instance, allocation)
    if fairness == "envy-free":
        return ef_violations(allocation.instance, allocation)
    check = weak_efx_violations if fairness == "weak EFX" else efx_violations
    return check(allocation.instance, allocation, epsilon)


def _check_options(instance: Instance, method: str, goal: Goal, has_start: bool) -> None:
    asked = {
        "prefer envy-free": goal.envy_free,
        "weak": goal.weak,
        "limits or max-goods": bool(instance.limits),
        "payments": goal.payable,
        "these terms": is_beyond_limits(instance),
    }
    if method != "auto" and (options := [name for name, given in asked.items() if given]):
        raise InputError(f"the method {method} does not take {options[0]}; use the method auto")
    if goal.payable:
        check_size(instance)
        if has_start:
            raise InputError(
                "payments may need other bundles, so they take no start; "
                "`efx check --payments` gives those for an allocation as it stands"
            )


def _check_arguments(method: object, seed: object, time_limit: object, trace: object) -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    if method == "auto" and trace is not None:
        raise InputError("the method auto has no steps to trace; use paper, rainbow or nash")
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise InputError(f"seed must be a whole number, at least 0, not {seed!r}")
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"time_limit must be a number of seconds or None, not {time_limit!r}")


def _read_epsilon(method: str, epsilon: Number | None) -> Fraction:
    if epsilon is None:
        return Fraction(1, 10) if method == "paper" else Fraction(0)
    exact = to_epsilon(epsilon)
    if method == "paper" and not 0 < exact <= Fraction(1, 2):
        raise InputError(
            f"the paper's method needs 0 < epsilon ≤ 1/2, not {decimal_text(exact)}; "
            "the other methods also take 0"
        )
    return exact


def _read_start(instance: Instance, method: str, goal: Goal, start: Any) -> Allocation:
    if method == "nash":
        raise InputError("the method nash makes its own start; use auto, rainbow or paper")
    allocation, fairness = as_allocation(instance, start), "weak EFX" if goal.weak else "EFX"
    if broken := limit_violations(instance, allocation):
        raise InputError(f"the start breaks the limits: {broken[0]}")
    if violations := _violations(allocation, fairness, goal.epsilon):
        if goal.epsilon:
            fairness = f"(1−ε)-{fairness} for ε = {decimal_text(goal.epsilon)}"
        raise InputError(f"the start is not {fairness}: {violations[0]}")
    return allocation
