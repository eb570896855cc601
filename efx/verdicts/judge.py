"""Gather the verdicts on an allocation, and the better ones that an option would give."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from efx.clock import Clock, Effort, OutOfEffortError
from efx.constrained.ladder import seek_envy_free, seek_improvement
from efx.constrained.task import is_beyond_limits
from efx.fairness import (
    ef_violations,
    efx_violations,
    nash_welfare,
    strongest_envies,
    weak_efx_violations,
)
from efx.model import POOL, Allocation, from_bundles
from efx.payments import is_payable
from efx.problem import AllocationProblem, Goal
from efx.result import Standing, Verdicts, Waste
from efx.search.goals import quick_search_for
from efx.term_checks import limit_violations
from efx.verdicts.pareto import judge_pareto
from efx.verdicts.shares import better_split, proportional_share, share_under_terms

_STEPS_A_SHARE = 200_000
_STEPS_ALL_SHARES = 800_000
_MOST_PAIRS_FOR_OFFERS = 20_000


def judge(allocation: Allocation, goal: Goal, seed: int, clock: Clock) -> Verdicts:
    """Judge an allocation that keeps its limits. `goal` holds the options that it was made with."""
    instance = allocation.instance
    problem, clock.timed_out = AllocationProblem.of(instance), False
    if is_beyond_limits(instance):
        return _judge_under_terms(allocation, problem, goal, seed, clock)
    standings = dict(zip(instance.agents, _standings(allocation, problem, clock), strict=True))
    pareto = judge_pareto(problem, allocation.columns, clock)
    verdicts = Verdicts(
        standings,
        pareto.optimal,
        improvement=None if pareto.better is None else from_bundles(instance, pareto.better),
        weights=dict(zip(instance.agents, pareto.weights, strict=True)) if pareto.weights else None,
        wasted=tuple(_wasted(allocation, problem)),
        unwanted=tuple(instance.goods[g] for g in np.flatnonzero(~problem.valued)),
    )
    if verdicts.improvement and limit_violations(instance, verdicts.improvement):
        raise RuntimeError("an improvement breaks the limits")
    if problem.values.size <= _MOST_PAIRS_FOR_OFFERS:
        verdicts = _with_alternatives(allocation, verdicts, goal, seed, clock)
    return replace(verdicts, timed_out=clock.timed_out)


def _judge_under_terms(
    allocation: Allocation, problem: AllocationProblem, goal: Goal, seed: int, clock: Clock
) -> Verdicts:
    """A proportional share implies the maximin share, which is otherwise left undecided."""
    instance, envies = allocation.instance, strongest_envies(allocation)
    standings, chores = {}, instance.terms.chores
    for i, (agent, value) in enumerate(allocation.values.items()):
        share = share_under_terms(instance, problem, i)
        standing = Standing(value, envies.get(agent), share, None, None, chores)
        standings[agent] = replace(standing, has_maximin_share=standing.proportional or None)
    optimal, better = seek_improvement(allocation, clock)
    exists, split = None, None
    if envies and not goal.envy_free:
        exists, split = seek_envy_free(instance, goal, seed, clock)
    if better and (limit_violations(instance, better) or not _improves(better, allocation)):
        raise RuntimeError("an improvement fails its check")
    if split:
        _check(split, replace(goal, envy_free=True))
    return Verdicts(
        standings,
        optimal,
        better,
        unwanted=()
        if chores
        else tuple(instance.goods[g] for g in np.flatnonzero(~problem.valued)),
        envy_free_exists=exists,
        envy_free_split=split,
        timed_out=clock.timed_out,
    )


def _improves(better: Allocation, allocation: Allocation) -> bool:
    sign = -1 if allocation.instance.terms.chores else 1
    gains = [sign * (better.values[agent] - was) for agent, was in allocation.values.items()]
    return min(gains) >= 0 and max(gains) > 0


def _standings(
    allocation: Allocation, problem: AllocationProblem, clock: Clock
) -> Iterator[Standing]:
    instance, envies = allocation.instance, strongest_envies(allocation)
    steps_left = float(_STEPS_ALL_SHARES)
    for i, own in enumerate(problem.own(allocation.columns)):
        share, split = proportional_share(problem, i), None
        has_maximin: bool | None = True
        if own < share:
            effort = Effort(steps := min(_STEPS_A_SHARE, steps_left), clock, "working out shares")
            try:
                split = better_split(problem, i, own, effort)
                has_maximin = split is None
            except OutOfEffortError:
                has_maximin = None
            steps_left -= steps - effort.left
        yield Standing(
            Fraction(own, instance.denominator),
            envies.get(instance.agents[i]),
            share / instance.denominator,
            has_maximin,
            None if split is None else [[instance.goods[g] for g in goods] for goods in split],
        )


def _wasted(allocation: Allocation, problem: AllocationProblem) -> Iterator[Waste]:
    instance = allocation.instance
    lean = replace(problem, wanted_only=True).without_waste(allocation.columns)
    wishes = problem.wishes_with_room(lean)
    idle = {
        good: i
        for i, goods in enumerate(allocation.columns)
        for good in goods
        if not problem.liked[i, good]
    }
    for good in np.flatnonzero(wishes.any(axis=0)).tolist():
        keenest, holder = (
            int((problem.values[:, good] * wishes[:, good]).argmax()),
            idle.get(good, POOL),
        )
        name: Hashable = instance.goods[good]
        yield Waste(
            name,
            None if holder == POOL else instance.agents[holder],
            instance.agents[keenest],
            instance.value(instance.agents[keenest], [name]),
        )


def _with_alternatives(
    allocation: Allocation, verdicts: Verdicts, goal: Goal, seed: int, clock: Clock
) -> Verdicts:
    instance = allocation.instance

    def sought(other: Goal) -> tuple[bool | None, Allocation | None]:
        """Return whether an allocation meets another goal, and one that does."""
        outcome = quick_search_for(instance, other, seed, clock)
        if not (outcome and outcome.exists and outcome.problem):
            return (outcome.exists if outcome else None), None
        split = from_bundles(instance, outcome.bundles)
        _check(split, other)
        usable = not goal.payable or is_payable(outcome.problem, outcome.bundles)
        return True, split if usable else None

    if not (verdicts.envy_free or goal.envy_free):
        exists, split = sought(replace(goal, envy_free=True))
        verdicts = replace(verdicts, envy_free_exists=exists, envy_free_split=split)
    if verdicts.envy_free and goal.envy_free:
        split = sought(replace(goal, envy_free=False))[1]
        if split and nash_welfare(instance, split) > nash_welfare(instance, allocation):
            verdicts = replace(verdicts, welfare_split=split)
    if verdicts.wasted and not goal.weak:
        # With `prefer`, the flag gives the envy-free split that wastes nothing, if there is one.
        for envy_free in dict.fromkeys([goal.envy_free, False]):
            if split := sought(replace(goal, weak=True, envy_free=envy_free))[1]:
                return replace(verdicts, weak_split=split)
    return verdicts


def _check(split: Allocation, goal: Goal) -> None:
    instance, nearly = split.instance, weak_efx_violations if goal.weak else efx_violations
    if limit_violations(instance, split) or (
        ef_violations(instance, split) if goal.envy_free else nearly(instance, split, goal.epsilon)
    ):
        raise RuntimeError("a split that was to be offered fails its check")
