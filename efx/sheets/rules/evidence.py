"""What a rule is, and what it yields."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from efx.sheets import thresholds as th
from efx.sheets.features import Axis, Line


class Evidence:
    """Something about a table that its owner should hear. `kind` finds its wording."""

    def __init__(self, kind: str, /, **facts: Any) -> None:
        self.kind, self.facts = kind, facts


class Says(Enum):
    """What a rule on one row or column says of it."""

    SIDE = auto()  # it is no agent or good; asked before the numbers are read
    SURPLUS = auto()  # it is a sum after all; asked once they are read
    TERM = auto()  # it may state a term of the division
    HARMLESS = auto()  # a side line can be dropped with no doubt
    ODD = auto()  # a line that is kept may not belong


Test = Callable[[Line, Axis], object]


class LineRule(NamedTuple):
    reason: str
    tests: tuple[Test, ...]
    doubt: str
    in_templates: bool


RULES: dict[Says, list[LineRule]] = {says: [] for says in Says}


def rule(
    says: Says, reason: str, *conditions: Test, doubt: str = "", in_templates: bool = False
) -> Callable[[Test], Test]:
    """Register a test, to be asked of each line that meets the conditions.

    `doubt` names a wording other than the usual one. A template's names mean only themselves, so
    few rules apply to one.
    """

    def register(test: Test) -> Test:
        RULES[says].append(LineRule(reason, (*conditions, test), doubt, in_templates))
        return test

    return register


def first_rule(says: Says, line: Line, axis: Axis) -> LineRule | None:
    for each in RULES[says]:
        if (each.in_templates or not axis.is_template) and all(t(line, axis) for t in each.tests):
            return each
    return None


def among_agents(_line: Line, axis: Axis) -> bool:
    return axis.kind == "agent"


def among_goods(_line: Line, axis: Axis) -> bool:
    return axis.kind == "good"


def aside(line: Line, axis: Axis) -> bool:
    return line in axis.sides


def with_numbers(_line: Line, axis: Axis) -> bool:
    return axis.numbers is not None


def near_an_end(line: Line, axis: Axis) -> bool:
    """It has numbers, and so have two other lines to hold them against."""
    index, count = axis.index.get(line), len(axis.lines)
    if index is None or axis.numbers is None or count < 3 or th.EDGE <= index < count - th.EDGE:
        return False
    return bool(0 < axis.numbers[index].sum() < axis.numbers.sum())


def at_an_end(line: Line, axis: Axis) -> bool:
    return line in (axis.lines[0], axis.lines[-1]) and near_an_end(line, axis)


def unfamiliar(line: Line, axis: Axis) -> bool:
    return not axis.is_familiar(line)
