"""Reach a standard of fairness, and then the best welfare within it.

A small instance is solved whole, which can prove things. A large one is redone a few agents at a
time, with the same model.
"""

from contextlib import suppress
from fractions import Fraction
from itertools import pairwise, permutations

import numpy as np

from efx.clock import Clock, Effort, OutOfEffortError
from efx.constrained.model import FairModel, Solution
from efx.constrained.task import Standard, TermsProblem
from efx.constrained.welfare import ONE, Objective
from efx.exact import Integers
from efx.payments import envy_cycle
from efx.problem import Mask

_FEW_PAIRS = 60  # so few are solved whole at once
MOST_PAIRS_WHOLE = 10_000
_FEW_AGENTS = 6  # so few are all compared from the start
_STEPS_A_PART = 100_000
_MOST_IDLE_PARTS = 40
_MOST_PAIRS_ADDED = 60


class TermsSearch:
    """Keeps each allocation that it meets. All of them keep the rules."""

    def __init__(self, task: TermsProblem, known: list[Mask], seed: int, clock: Clock) -> None:
        self.task, self._known, self.clock = task, known, clock
        self._random = np.random.default_rng(seed)
        self._impossible: set[Standard] = set()
        self._part_size = 40.0  # open pairs; it grows while parts are solved to the end

    def best_known(self, standard: Standard) -> Mask | None:
        best = None
        for held in self._known:
            if (best is None or self.task.is_better(held, best)) and self.task.admits(
                held, standard
            ):
                best = held
        return best

    def reach(self, standard: Standard, steps: float) -> bool | None:
        """Return whether some allocation meets a standard, or None if that is not decided."""
        if standard in self._impossible:
            return False
        if self.best_known(standard) is not None:
            return True
        if not steps or self.clock.expired():
            return None
        task, stage = self.task, "seeking a fair split"
        if task.values.size > _FEW_PAIRS and standard.tests:
            held = min(self._known[::-1], key=lambda held: task.unfairness(held, standard).sum())
            repaired = self._by_parts(held, standard, Effort(steps, self.clock, stage), soft=True)
            self._known.append(repaired)
            if task.admits(repaired, standard):
                return True
        if task.values.size <= MOST_PAIRS_WHOLE:
            with suppress(OutOfEffortError):
                whole = self._whole(self._known[-1], standard, Effort(steps, self.clock, stage))
                found = self._solve(whole, standard)
                if found.held is not None:
                    self._known.append(found.held)
                    return True
                if found.finished:
                    self._impossible.add(standard)
                    return False
        return None

    def improve(self, standard: Standard, steps: float) -> tuple[Mask, bool, Fraction | None]:
        """Return the best found within a standard that was reached, if it is proved, and a gap."""
        task, stage = self.task, "raising the welfare"
        best, gap = self.best_known(standard), None
        assert best is not None
        if task.values.size > _FEW_PAIRS:
            best = self._by_parts(best, standard, Effort(steps, self.clock, stage), soft=False)
            self._known.append(best)
        if task.values.size > MOST_PAIRS_WHOLE:
            return best, False, None
        with suppress(OutOfEffortError):
            whole = self._whole(best, standard, Effort(steps, self.clock, "searching exactly"))
            objective = Objective(whole, best)
            whole.model.add(objective.total >= objective.at(best))
            whole.model.maximize(objective.total)
            while (found := self._solve(whole, standard)).held is not None:
                if task.is_better(found.held, best):
                    self._known.append(best := found.held)
                if found.bound is not None:
                    gap = objective.gap(best, found.bound)
                for beaten in (best, found.held)[: 1 + (found.held is not best)]:
                    objective.rule_out(beaten)
            if found.finished:
                return best, True, Fraction(0)
        return best, False, gap

    def improvement(self, held: Mask, steps: float) -> Solution:
        """Seek an allocation with a higher sum that meets the floors, fair or not."""
        if self.task.values.size <= MOST_PAIRS_WHOLE:
            with suppress(OutOfEffortError):
                effort = Effort(steps, self.clock, "looking for a split that hurts nobody")
                whole, now = self._whole(held, Standard(), effort), int(self.task.own(held).sum())
                whole.model.add(sum(whole.own) < now if self.task.chores else sum(whole.own) > now)
                return whole.solve(0)
        return Solution(None, finished=False)

    def _whole(self, hint: Mask, standard: Standard, effort: Effort) -> FairModel:
        whole = FairModel(self.task, hint, np.ones_like(hint), effort)
        if standard.leaves_nothing:
            whole.leave_nothing(self.task.values > 0)
        if self.task.n <= _FEW_AGENTS:
            _compare(whole, list(range(self.task.n)), standard)
        return whole

    def _solve(self, fair: FairModel, standard: Standard, light: bool = False) -> Solution:
        """Solve, add the comparisons that the answer fails, and solve again until it fails none.

        `light` is for a part, whose answer may still fail some.
        """
        task, active = self.task, np.asarray(fair.open.any(axis=1))
        changing = active[:, None] | active | (not light)
        while (found := fair.solve(int(self._random.integers(2**31)), light)).held is not None:
            fair.effort.left -= task.n * (50 + task.n / 10) * len(standard.tests)
            if light and fair.effort.left <= 0:
                break  # the caller judges it
            before = len(fair.required)
            for test in standard.tests:
                short = task.shortfalls(found.held, test) / task.steps[:, None] * changing
                failing = np.argwhere(short > 0)[
                    np.argsort(-short[short > 0], kind="stable")
                ].tolist()
                new = [(i, j) for i, j in failing if (i, j, test) not in fair.required]
                for i, j in new[:_MOST_PAIRS_ADDED]:
                    fair.require(i, j, test)
            if standard.payable and not task.can_pay(found.held, standard):
                cycle = envy_cycle(task.allocation(found.held))
                pairs = pairwise([*cycle, cycle[0]]) if cycle else permutations(range(task.n), 2)
                for i, j in (pair for pair in pairs if (*pair, None) not in fair.required):
                    fair.require_paid(i, j, standard.from_cash_alone)
            if len(fair.required) == before:
                break
        return found

    def _by_parts(self, held: Mask, standard: Standard, effort: Effort, soft: bool) -> Mask:
        """Redo part after part. `soft` lessens the unfairness, and otherwise the welfare rises."""
        task, idle = self.task, 0
        unfairness = task.unfairness(held, standard)
        with suppress(OutOfEffortError):
            while idle < _MOST_IDLE_PARTS and (unfairness.any() or not soft):
                effort.spend(1000 + held.size / 10)
                share, idle = Effort(_STEPS_A_PART, self.clock, effort.stage), idle + 1
                redone = self._redo(held, standard, unfairness, share)
                effort.left -= _STEPS_A_PART - share.left
                if redone is None or not (soft or task.admits(redone, standard)):
                    continue
                after = task.unfairness(redone, standard) if soft else unfairness
                if after.sum() < unfairness.sum() or (not soft and task.is_better(redone, held)):
                    idle = 0
                if not idle or (soft and after.sum() == unfairness.sum()):
                    held, unfairness = redone, after
        return held

    def _redo(
        self, held: Mask, standard: Standard, unfairness: Integers, effort: Effort
    ) -> Mask | None:
        agents, found = self._group(held, standard, unfairness), Solution(None, finished=False)
        with suppress(OutOfEffortError):
            soft = bool(unfairness.any())
            part = FairModel(self.task, held, self._opened(held, agents), effort, soft)
            _compare(part, agents, standard)
            for test in standard.tests if len(agents) < self.task.n else ():
                short = self.task.shortfalls(held, test) / self.task.steps[:, None]
                short[np.ix_(agents, agents)] = -np.inf
                for i in agents:  # the comparisons with outsiders that are likeliest to fail
                    part.require(i, int(short[i].argmax()), test)
                    for j in np.argsort(-short[:, i], kind="stable")[:2].tolist():
                        if j not in agents:
                            part.require(j, i, test)
            objective = Objective(part, held)
            if soft:
                unit = self.task.largest_total if self.task.chores else ONE
                part.soften(objective.total, unit * int(self.task.shares.max()))
            else:
                part.model.add(objective.total >= objective.at(held))
                part.model.maximize(objective.total)
            found = self._solve(part, standard, light=True)
        self._part_size = min(max(self._part_size * (1.1 if found.finished else 0.8), 16), 300)
        return found.held

    def _group(self, held: Mask, standard: Standard, unfairness: Integers) -> list[int]:
        """Start from two who fail a test, or anyone, and add those who like each other's goods."""
        task, random = self.task, self._random
        group = [int(random.choice(np.flatnonzero(unfairness) if unfairness.any() else task.n))]
        if unfairness.any():
            short = sum(task.shortfalls(held, test)[group[0]] > 0 for test in standard.tests)
            group.append(int(random.choice(np.flatnonzero(short))))
        load = min(max(held.sum() / task.n, 1), 4)
        size = min(int(random.integers(2, 2 + (self._part_size / load) ** 0.5)), task.n)
        keenness = task.values / task.steps[:, None] * (-1 if task.chores else 1)
        while len(group) < size:
            member = int(random.choice(group))
            appeal = np.where(held, keenness[member], -np.inf).max(axis=1)
            if random.random() < 0.5:
                appeal = keenness[:, held[member]].max(axis=1, initial=-np.inf)
            ranked = [i for i in np.lexsort((random.random(task.n), -appeal)) if i not in group]
            group.append(int(ranked[min(random.geometric(0.3), len(ranked)) - 1]))
        return group

    def _opened(self, held: Mask, agents: list[int]) -> Mask:
        """Open to a group some of the goods that it holds, and some free seats that it wants."""
        task, random, others = self.task, self._random, held.copy()
        others[agents] = False
        wanted = (task.book.addable(others) & (task.values > 0))[agents].any(axis=0)
        theirs, count = held[agents].any(axis=0), int(self._part_size / len(agents))
        goods = [
            *random.permutation(np.flatnonzero(theirs))[:count],
            *random.permutation(np.flatnonzero(wanted & ~theirs))[: 1 + count // 3],
        ]
        open_ = np.zeros_like(held)
        open_[np.ix_(agents, goods)] = True
        return open_


def _compare(fair: FairModel, agents: list[int], standard: Standard) -> None:
    for i, j in permutations(agents, 2):
        for test in standard.tests:
            fair.require(i, j, test)
        if standard.payable:
            fair.require_paid(i, j, standard.from_cash_alone)
