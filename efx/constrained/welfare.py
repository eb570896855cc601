"""The model's objective: minus the total cost, or a bound from above on the log Nash welfare."""

import math
from fractions import Fraction
from typing import Any

from efx.constrained.model import FairModel
from efx.problem import Mask

ONE = 2**18
"""The integer that stands for a logarithm of 1."""

_SPREAD = (0.03, 0.08, 0.15, 0.3, 0.5, 0.8, 1.2, 2, 3, 5, 8)
_GAP_STEPS = 10_000


class Objective:
    """Each agent with an open pair adds her share times her gain.

    An agent who is served gains the logarithm of her value, and a bonus that outweighs all
    logarithms. Tangents bound the logarithm, and they are closest near the values in `held`.
    """

    def __init__(self, fair: FairModel, held: Mask) -> None:
        self._fair, self._task = fair, fair.task
        self._shares = fair.task.shares.tolist()
        self._logs: dict[int, tuple[Any, Any]] = {}
        self._bonus = sum(self._shares) * (_log_above(self._task.largest_total + 1) + 2)
        own = self._task.own(held).tolist()
        if self._task.chores:
            self.total: Any = -sum(fair.own[i] for i in fair.active)
            return
        self._agents = [i for i in fair.active if fair.most[i]]
        # Where all are served, so they are in anything as good.
        self._all_served = all(own[i] for i in self._agents)
        self._bonus *= not self._all_served
        self.total = sum(self._shares[i] * self._gain(i, own[i]) for i in self._agents)

    def at(self, held: Mask) -> int:
        """Return at most the objective of this allocation, and of any that is better."""
        own = self._task.own(held).tolist()
        if self._task.chores:
            return -int(sum(own[i] for i in self._fair.active))
        gains = (self._bonus + _log_above(own[i]) - 3 if own[i] else 0 for i in self._agents)
        return int(sum(self._shares[i] * g for i, g in zip(self._agents, gains, strict=True)))

    def gap(self, held: Mask, bound: int) -> Fraction | None:
        """Return the most by which the geometric mean falls short of a bound on the objective."""
        if self._task.chores:
            return None
        served = int(self._task.shares[self._task.own(held) > 0].sum())
        if self._bonus and bound >= (served + 1) * self._bonus:
            return Fraction(1)
        ratio = math.exp(-max(bound - self.at(held), 0) / (ONE * max(served, 1)))
        return Fraction(
            min(math.floor((1 - ratio) * _GAP_STEPS + 1e-6) + 1, _GAP_STEPS), _GAP_STEPS
        )

    def rule_out(self, held: Mask) -> None:
        """Leave only allocations that may be better than this one.

        Among equal shares, some value must then be passed by more agents than pass it here.
        """
        fair, model, own = self._fair, self._fair.model, self._task.own(held).tolist()
        if self._task.chores:
            model.add(self.total > self.at(held))
            return
        model.add(self.total >= self.at(held))
        ways = []
        for share in sorted({self._shares[i] for i in self._agents}):
            alike = [i for i in self._agents if self._shares[i] == share]
            for level in sorted({own[i] for i in alike}):
                fair.effort.spend(40 * len(alike))
                passes = {i: model.new_bool_var("") for i in alike if fair.most[i] > level}
                for i, passing in passes.items():
                    model.add(fair.own[i] > level).only_enforce_if(passing)
                ways.append(model.new_bool_var(""))
                here = sum(own[i] > level for i in alike)
                model.add(sum(passes.values()) >= (here + 1) * ways[-1])
        model.add_bool_or(ways)
        for i in self._logs:
            self._touch(i, own[i])

    def _gain(self, i: int, centre: int) -> Any:
        fair, model = self._fair, self._fair.model
        served = 1 if self._all_served else model.new_bool_var("")
        values, holds = fair.bundle(i, i)
        model.add(fair.dot(holds, [int(value > 0) for value in values]) >= served)
        if self._task.capacities[i] == 1:
            return self._bonus * served + fair.dot(holds, [v and _log_above(v) for v in values])
        top = _log_above(fair.most[i])
        self._logs[i] = (log := model.new_int_var(0, top, "")), served
        model.add(log <= top * served)
        centre = centre or fair.most[i] // 2
        points = (centre * math.exp(sign * step) for step in _SPREAD for sign in (1, -1))
        least, most = fair.least[i], fair.most[i]
        for point in sorted({centre, *(min(max(round(p), least), most) for p in points)}):
            self._touch(i, point)
        return self._bonus * served + log

    def _touch(self, i: int, point: int) -> None:
        """ln v ≤ ln t + (v − t)/t, where v is 1 for an agent who is not served."""
        (log, served), point = self._logs[i], max(point, 1)
        value = self._fair.own[i] + 1 - served
        self._fair.effort.spend(30)
        self._fair.model.add(point * log <= point * (_log_above(point) - ONE) + ONE * value)


def _log_above(value: int) -> int:
    """At least 1 above the logarithm, and less than 3: a float errs by far less than a unit."""
    return math.floor(ONE * math.log(value) + 0.5) + 2
