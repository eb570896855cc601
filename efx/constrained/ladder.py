"""The order of the aims: the terms, then the strongest fairness that can be had, then welfare."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count

from efx.clock import Clock
from efx.constrained.feasibility import keeping_the_rules
from efx.constrained.search import MOST_PAIRS_WHOLE, TermsSearch
from efx.constrained.starts import in_turns, promising_flow
from efx.constrained.task import MOST_PRODUCT, TOO_MANY_DIGITS, Standard, TermsProblem
from efx.errors import EfxError, InputError
from efx.model import Allocation, Instance, from_bundles
from efx.problem import Goal, Mask, Notion

_STEPS = 2_000_000
_STEPS_A_VERDICT = 500_000
_MARGINS = 100  # where EFX fails, the least margin is sought in steps of 1/100


@dataclass(frozen=True)
class Division:
    """An allocation, the standard that it meets, and what is proved.

    Attributes:
        exists: For each notion that was sought, whether it can be had. None if not decided.
        settled: No stronger standard can be had, and no better allocation within this one.
    """

    allocation: Allocation
    standard: Standard
    exists: dict[Notion, bool | None]
    proved_best: bool
    gap: Fraction | None
    settled: bool


def divide(instance: Instance, goal: Goal, seed: int, clock: Clock) -> Division:
    """Search with the usual effort, or with ever more for as long as a time limit allows."""
    start = None if goal.start is None else from_bundles(instance, goal.start)
    task = TermsProblem(instance, goal.leave_unwanted, start)
    _check_digits(task, goal)
    if start is None:
        known = [keeping_the_rules(task.book, promising_flow(task, False, clock), seed, clock)]
    else:
        known = [task.table(start)]
    others = [in_turns(task, clock)]
    if goal.payable:
        others.append(promising_flow(task, True, clock))
    known += [held for held in others if not task.book.broken(held).any()]
    clock.report("seeking a fair split", task.m)
    search = TermsSearch(task, known, seed, clock)
    for round_ in count():
        division = _Ladder(search, goal, _STEPS * 2**round_).division()
        if division.settled or not clock.limited or clock.expired():
            break
    return division


def seek_envy_free(
    instance: Instance, goal: Goal, seed: int, clock: Clock
) -> tuple[bool | None, Allocation | None]:
    """Make a brief search for an envy-free allocation: whether there is one, and that one."""
    try:
        start = None if goal.start is None else from_bundles(instance, goal.start)
        task = TermsProblem(instance, goal.leave_unwanted, start)
        _check_digits(task, goal)
        if task.values.size > MOST_PAIRS_WHOLE:
            return None, None
        first = keeping_the_rules(task.book, promising_flow(task, False, clock), seed, clock)
    except EfxError:
        return None, None
    search, standard = TermsSearch(task, [first], seed, clock), _envy_free(task)
    if not (exists := search.reach(standard, _STEPS_A_VERDICT)):
        return exists, None
    return True, task.allocation(search.improve(standard, _STEPS_A_VERDICT)[0])


def seek_improvement(allocation: Allocation, clock: Clock) -> tuple[bool | None, Allocation | None]:
    """Return whether an allocation is Pareto optimal under its terms, and if not, a better one."""
    try:
        task = TermsProblem(allocation.instance, start=allocation)
    except InputError:
        return None, None
    found = TermsSearch(task, [], 0, clock).improvement(task.table(allocation), _STEPS_A_VERDICT)
    if found.held is None:
        return found.finished or None, None
    return False, task.allocation(found.held)


def _envy_free(task: TermsProblem) -> Standard:
    """Giving out nothing is envy-free too, so what is wanted must be given out."""
    tests = ((Notion.ENVY_FREE, Fraction(0)),)
    return Standard(tests, leaves_nothing=task.partial)


class _Ladder:
    """One pass down the standards, from the strongest to the first that is reached."""

    def __init__(self, search: TermsSearch, goal: Goal, steps: float) -> None:
        self._search, self._goal, self._steps = search, goal, steps
        self._exists: dict[Notion, bool | None] = {}
        self._decided = True

    def division(self) -> Division:
        task, standard = self._search.task, self._strongest()
        held, proved, gap = self._search.improve(standard, self._steps)
        if not (self._decided or self._search.clock.expired()):
            # What was found on the way may meet a standard that was given up.
            steps, self._steps = self._steps, 0
            if (stronger := self._strongest()) != standard:
                standard = stronger
                held, proved, gap = self._search.improve(standard, steps)
        allocation = task.allocation(_without_ballast(task, held, standard))
        return Division(allocation, standard, self._exists, proved, gap, proved and self._decided)

    def _reach(self, standard: Standard, share: float = 1) -> bool | None:
        reached = self._search.reach(standard, self._steps * share)
        self._decided &= reached is not None
        return reached

    def _strongest(self) -> Standard:
        goal, exists = self._goal, self._exists
        exists.clear()
        if goal.envy_free:
            exists[Notion.ENVY_FREE] = self._reach(standard := _envy_free(self._search.task))
            if exists[Notion.ENVY_FREE]:
                return standard
        asked = Notion.WEAK_EFX if goal.weak else Notion.EFX
        fair = Standard(((asked, goal.epsilon),))
        paid = Standard(payable=True, from_cash_alone=goal.from_cash_alone)
        for standard in (replace(paid, tests=fair.tests), paid) if goal.payable else ():
            if self._reach(standard):
                return standard
        exists[asked] = self._reach(fair)
        if exists[asked]:
            return fair
        for notion in (Notion.WEAK_EFX, Notion.EF1):
            lesser = Standard(((notion, Fraction(0)),))
            if notion is not asked and self._reach(lesser, 0.5):
                return self._nearest(lesser)
        return self._nearest(Standard())

    def _nearest(self, lesser: Standard) -> Standard:
        """Add the least margin within which a lesser standard also has EFX."""
        nearest, too_small, enough = lesser, math.floor(self._goal.epsilon * _MARGINS), _MARGINS
        while enough - too_small > 1 and not self._search.clock.expired():
            margin = (too_small + enough) // 2
            within = Standard((*lesser.tests, (Notion.EFX, Fraction(margin, _MARGINS))))
            if self._reach(within, 0.2):
                nearest, enough = within, margin
            else:
                too_small = margin
        return nearest


def _without_ballast(task: TermsProblem, held: Mask, standard: Standard) -> Mask:
    """Take from each the goods that she does not value and no rule needs her to hold."""
    if task.chores:
        return held
    lean = held.copy()
    while (idle := task.book.removable(lean) & (task.values == 0)).any():
        # One of each agent and of each good at most, so that no rule loses two.
        idle &= (idle.cumsum(axis=0) == 1) & (idle.cumsum(axis=1) == 1)
        lean &= ~idle
    return lean if task.admits(lean, standard) else held


def _check_digits(task: TermsProblem, goal: Goal) -> None:
    shares = task.shares.tolist()
    factor = (
        max(goal.epsilon.denominator, _MARGINS) * max(shares) * (max(shares) // min(shares) + 2)
    )
    if goal.payable:
        factor = max(factor, task.n * sum(shares) * math.lcm(*shares))
    if factor * max(task.largest_total, 1) > MOST_PRODUCT:
        raise InputError(TOO_MANY_DIGITS)
