"""The CP-SAT model. Only the `open` pairs are variables, so it also serves to redo a small part.

The tests of fairness are added pair by pair, where they turn out to be needed.
"""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import numpy as np

from efx.clock import Effort, OutOfEffortError
from efx.constrained.rules import Rulebook, RuleKind
from efx.constrained.task import TOO_MANY_DIGITS, TermsProblem, Test
from efx.errors import InputError
from efx.payments import sum_to_split
from efx.problem import Mask, Notion

_STEPS_A_SOLVER_SECOND = 2_000_000  # its seconds are a count of work, the same on any machine
_STEPS_A_TERM = 8
_SECONDS_BETWEEN_LOOKS = 0.02


class Solution(NamedTuple):
    """`finished` says that `held` is the model's best, or that it has none. None beats `bound`."""

    held: Mask | None
    finished: bool
    bound: int | None = None


class Holdings:
    """Who holds what, under the rules. Outside `open_`, it stays as in `held`."""

    def __init__(self, book: Rulebook, held: Mask, open_: Mask, effort: Effort) -> None:
        from ortools.sat.python.cp_model import CpModel, LinearExpr

        self.model, self.effort, self._book = CpModel(), effort, book
        self.dot: Any = LinearExpr.weighted_sum
        self.open, self.fixed = open_ & book.allowed, held & ~open_
        cells = np.flatnonzero(self.open).tolist()
        effort.spend(2 * _STEPS_A_TERM * len(cells) + held.size / 50)
        self.holds = {cell: self.model.new_bool_var("") for cell in cells}
        self.hint(held)
        fixed, touched = book.counts(self.fixed), book.counts(self.open) > 0
        self._counts: dict[int, Any] = {}
        for k in np.flatnonzero(touched | book.broken(self.fixed)).tolist():
            rule = book.rules[k]
            members = [self.holds[c] for c in rule.cells[self.open.ravel()[rule.cells]].tolist()]
            effort.spend(30 + len(members))
            count = self._counts[k] = self.dot(members, [1] * len(members)) + int(fixed[k])
            if rule.kind is RuleKind.GROUP:
                runs = self.model.new_bool_var("")
                self.model.add(count >= rule.bound * runs)
                self.model.add(count <= len(rule.cells) * runs)
            else:
                self.model.add(count >= rule.bound if rule.is_lower else count <= rule.bound)

    def hint(self, held: Mask) -> None:
        hint = self.model.proto.solution_hint
        hint.vars.clear()
        hint.values.clear()
        hint.vars.extend(range(len(self.holds)))
        hint.values.extend(held[self.open].astype(int).tolist())

    def leave_nothing(self, wanted: Mask) -> None:
        """Each open pair that is wanted is held, or else some rule bars it."""
        excuses: dict[int, list[Any]] = {c: [] for c in np.flatnonzero(wanted & self.open).tolist()}
        for k, count in self._counts.items():
            rule = self._book.rules[k]
            if rule.kind is RuleKind.GROUP or not rule.is_lower:
                bars = self.model.new_bool_var("")
                self.model.add(
                    count <= 0 if rule.is_lower else count >= rule.bound
                ).only_enforce_if(bars)
                for cell in excuses.keys() & set(rule.cells.tolist()):
                    excuses[cell].append(bars)
        for cell, bars_of_it in excuses.items():
            self.model.add_bool_or(self.holds[cell], *bars_of_it)

    def solve(self, seed: int, light: bool = False) -> Solution:
        """Solve with the effort that is left. `light` skips what only a long search gains by."""
        from ortools.sat.python import cp_model

        solver = cp_model.CpSolver()
        self.effort.spend(500 + 10 * len(self.model.proto.constraints))
        options = solver.parameters
        options.num_workers, options.random_seed = 1, seed % 2**31
        options.max_deterministic_time = self.effort.left / _STEPS_A_SOLVER_SECOND
        options.catch_sigint_signal = False
        if light:
            options.cp_model_probing_level = options.symmetry_level = 0
            options.max_presolve_iterations = 1
        else:  # by default, the objective can creep up by ones through a large domain
            options.linearization_level = 2
        # In a thread, so that the clock, `stop` and Ctrl-C are still heard.
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(solver.solve, self.model)
            try:
                while wait([solving], _SECONDS_BETWEEN_LOOKS).not_done:
                    self.effort.spend(0)
            except OutOfEffortError:
                pass
            finally:
                while not solving.done():  # a stop is lost on a solver that has not started yet
                    solver.stop_search()
                    wait([solving], _SECONDS_BETWEEN_LOOKS)
        status = solving.result()
        self.effort.left -= solver.deterministic_time * _STEPS_A_SOLVER_SECOND
        if status == cp_model.MODEL_INVALID:
            if "overflow" in (reason := self.model.validate()):
                raise InputError(TOO_MANY_DIGITS)
            raise RuntimeError(f"CP-SAT refused the model: {reason}")
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Solution(None, status == cp_model.INFEASIBLE)
        held, response = self.fixed.copy(), solver.response_proto
        held[self.open] = list(response.solution)[: len(self.holds)]
        bound = math.ceil(solver.best_objective_bound * (1 + 1e-12))
        return Solution(held, status == cp_model.OPTIMAL, bound)


class FairModel(Holdings):
    """Holdings with values and fairness. With `soft`, each agent may fall short by her `slack`."""

    def __init__(
        self, task: TermsProblem, held: Mask, open_: Mask, effort: Effort, soft: bool = False
    ) -> None:
        super().__init__(task.book, held, open_, effort)
        self.task, self._soft = task, soft
        self.slack: dict[int, Any] = {}
        self.required: set[tuple[int, int, Test | None]] = set()
        self._aim: tuple[Any, int] | None = None
        self._cash: list[Any] = []
        self.active = np.flatnonzero(self.open.any(axis=1)).tolist()
        self.least = task.own(self.fixed).tolist()
        self.own: list[Any] = list(self.least)
        self.most = list(self.least)
        for i in self.active:
            values, holds = self.bundle(i, i)
            self.most[i] = sum(sorted(values)[::-1][: task.capacities[i]])
            self.own[i] = self.model.new_int_var(self.least[i], self.most[i], "")
            self.model.add(self.own[i] == self.dot(holds, values))
            if task.floors is not None:
                self.model.add(self.own[i] * (-1 if task.chores else 1) >= int(task.floors[i]))

    def bundle(self, i: int, j: int) -> tuple[list[int], list[Any]]:
        """Return i's values for the goods that j may hold, and for each whether j does."""
        goods = np.flatnonzero(self.open[j] | self.fixed[j])
        self.effort.spend(30 + _STEPS_A_TERM * len(goods))
        holds = [self.holds.get(cell, True) for cell in (goods + j * self.task.m).tolist()]
        return self.task.values[i, goods].tolist(), holds

    def require(self, i: int, j: int, test: Test) -> None:
        """Agent i accepts the bundle of j."""
        self.required.add((i, j, test))
        notion, (kept, whole) = test[0], (1 - test[1]).as_integer_ratio()
        ours, theirs = int(self.task.shares[i]), int(self.task.shares[j])
        slack = self._slack(i) * int(self.task.steps[i]) if self._soft else 0
        if self.task.chores:
            rest = self.own[i] - self._taken_out(*self.bundle(i, i), notion) - slack
            fair = rest * kept * theirs <= self._worth(i, j) * whole * ours
            self.model.add(fair).only_enforce_if(self._could_do(i, j))
        else:
            rest = self._rest(i, j, notion)
            self.model.add((self.own[i] + slack) * whole * theirs >= rest * kept * ours)

    def require_paid(self, i: int, j: int, from_cash_alone: bool) -> None:
        """Agent i does not envy j, once each has some cash per share."""
        self.required.add((i, j, None))
        task, shares = self.task, self.task.shares.tolist()
        parts, sign = math.lcm(*shares), -1 if task.chores else 1
        if not self._cash:
            most = task.n * task.largest_total * parts
            self._cash = [self.model.new_int_var(0, most, "") for _ in shares]
            cash = math.floor(sum_to_split(task.instance) * task.instance.denominator * parts)
            if from_cash_alone and cash < most * sum(shares):
                self.model.add(self.dot(self._cash, shares) <= cash)
        other = self._worth(i, j) if task.chores else self._rest(i, j, Notion.ENVY_FREE)
        self.model.add(
            self.own[i] * sign * (parts // shares[i]) + self._cash[i]
            >= other * sign * (parts // shares[j]) + self._cash[j]
        ).only_enforce_if(self._could_do(i, j) if task.chores else [])

    def soften(self, welfare: Any, penalty: int) -> None:
        """Aim at the welfare less a penalty for each step of slack, also of slack added later."""
        self._aim = welfare, penalty

    def solve(self, seed: int, light: bool = False) -> Solution:
        if self._aim is not None:
            self.model.maximize(self._aim[0] - self._aim[1] * sum(self.slack.values()))
        return super().solve(seed, light)

    def _slack(self, i: int) -> Any:
        if i not in self.slack:
            ratio = int(self.task.shares[i] // self.task.shares.min()) + 1
            most = int(self.task.values[i].sum() // self.task.steps[i] + 1) * ratio
            self.slack[i] = self.model.new_int_var(0, most, "")
        return self.slack[i]

    def _could_do(self, i: int, j: int) -> list[Any]:
        barred = np.flatnonzero(self.task.barred[i] & (self.open[j] | self.fixed[j]))
        cells = (barred + j * self.task.m).tolist()
        return [~self.holds[cell] if cell in self.holds else False for cell in cells]

    def _worth(self, i: int, j: int) -> Any:
        values, holds = self.bundle(i, j)
        return self.dot(holds, values)

    def _rest(self, i: int, j: int, notion: Notion) -> Any:
        """Bound from above i's value for the bundle of j, less a good, up to her capacity."""
        (values, holds), capacity = self.bundle(i, j), self.task.capacities[i]
        whole, out = self.dot(holds, values), self._taken_out(values, holds, notion)
        if capacity >= min(self.task.capacities[j], sum(map(bool, values))):
            return whole - out
        if notion is Notion.EF1:
            return self._best_part(values, holds, capacity + 1) - out
        best_part = self._best_part(values, holds, capacity)
        if notion is Notion.ENVY_FREE:
            return best_part
        # Where she cannot hold it all, the good that she values least does not count anyway.
        rest, fits = self.model.new_int_var(0, sum(values), ""), self.model.new_bool_var("")
        self.model.add(rest >= whole - out).only_enforce_if(fits)
        self.model.add(rest >= best_part).only_enforce_if(~fits)
        return rest

    def _best_part(self, values: list[int], holds: list[Any], count: int) -> Any:
        """The best `count` goods are worth the least count·t + Σ max(v − t, 0) over all t ≥ 0."""
        level, tops = self.model.new_int_var(0, max(values), ""), []
        for value, held in zip(values, holds, strict=True):
            if value:
                tops.append(self.model.new_int_var(0, value, ""))
                self.model.add(tops[-1] >= value * held - level)
        self.effort.spend(30 * len(tops))
        return count * level + sum(tops)

    def _taken_out(self, values: list[int], holds: list[Any], notion: Notion) -> Any:
        """Return what is at most the value of the good that the notion takes out of a bundle."""
        if notion is Notion.ENVY_FREE or not (top := max(values, default=0)):
            return 0
        out, pairs = self.model.new_int_var(0, top, ""), zip(values, holds, strict=True)
        self.effort.spend(15 * len(values))
        if notion is Notion.EF1:
            self.model.add_max_equality(out, [value * held for value, held in pairs if value])
            return out
        for value, held in pairs:
            if value < top and (value or notion is Notion.EFX):
                self.model.add(out <= value).only_enforce_if(held)
        return out
