"""Proofs that a side line can be dropped in silence. Any other side line is a doubt."""

import re

import numpy as np

from efx.formats.language.people import is_thing
from efx.sheets import thresholds as th
from efx.sheets.features import Axis, Floats, Line, floats_in, is_distinct, median, portion
from efx.sheets.rules.evidence import Says, rule, with_numbers
from efx.sheets.rules.side_lines import DESCRIBING, REMARKS

_CODE = re.compile(r"(?=.*\d)[\w.:/@#+-]{5,}|\+[\d ()-]{8,}|https?://\S+")


def _shows(line: Line, numbers: Floats, slack: float) -> bool:
    """Whether each number in the line is the given one, give or take a rounded display."""
    return all(
        min((abs(own - number) for own in floats_in(cell)), default=0) <= slack + number / 1e9
        for cell, number in zip(line.cells, numbers.tolist(), strict=False)
    )


def summed_run(line: Line, axis: Axis) -> list[Line]:
    """The lines whose sum this one shows: all of them, or a run that ends just before it."""
    parts = [n for n in axis.lines if n != line and "total" not in n.meaning.roles]
    numbers = axis.others(None)[[axis.index[part] for part in parts]]
    stop = sum(part.at < line.at for part in parts) or len(parts)
    is_lone = line.role == "total" and sum(side.role == "total" for side in axis.sides) == 1
    starts = range(stop - is_lone if stop <= th.SAMPLE else th.EDGE + 1)
    unit = 0.5 if line in axis.sides else 0
    for start, end in [(0, len(parts)), *((start, stop) for start in starts)]:
        slack = (end - start + 1) * unit * min(axis.step, 1)
        if _shows(line, numbers[start:end].sum(axis=0), slack):
            return parts[start:end]
    return []


@rule(Says.SURPLUS, "it holds the totals", with_numbers, in_templates=True)
def is_an_added_sum(line: Line, axis: Axis) -> bool:
    """A line with no name at the end, or one such as "Kitchen total", that the numbers bear out."""
    if not axis.is_named or (len(axis.lines) > th.MOST_SUMMED and line != axis.lines[-1]):
        return False
    if line.label and not axis.is_template:
        return "total" in line.meaning.roles and bool(line.filled and summed_run(line, axis))
    is_added = line == axis.lines[-1] and line.label.casefold() in ("", "total", "sum")
    own, others = axis.own(line), axis.others(line)
    return bool(
        is_added and len(others) > 1 and own.any() and np.allclose(own, others.sum(axis=0), 1e-12)
    )


@rule(Says.HARMLESS, "it is empty", in_templates=True)
def is_empty(line: Line, _axis: Axis) -> bool:
    return not line.filled and bool(line.meaning.roles or not line.label)


@rule(Says.HARMLESS, "it holds dates")
def holds_dates(line: Line, _axis: Axis) -> bool:
    return line.content == "dates"


@rule(Says.HARMLESS, "it holds email addresses")
def holds_addresses(line: Line, _axis: Axis) -> bool:
    return line.content == "emails"


@rule(Says.HARMLESS, "it holds identifiers")
def holds_identifiers(line: Line, _axis: Axis) -> bool:
    if "id" in line.meaning.roles and line.role:
        return True
    if line.content == "text":
        is_full = len(line.filled) == len(line.cells) > 1
        return is_full and is_distinct(line.cells) and all(map(_CODE.fullmatch, line.cells))
    is_short = bool(line.label) and len("".join(line.filled)) < 3  # 1 and 2 may be anything
    return line.holds_identifiers and line.role in (None, *DESCRIBING) and not is_short


@rule(Says.HARMLESS, "it describes the agents or the goods", in_templates=True)
def is_a_description(line: Line, axis: Axis) -> bool:
    if line.role in REMARKS or ("remark" in line.meaning.roles and not line.is_numeric):
        return True
    if line.role == "trait":
        return not is_thing(line.label)
    # An heir beside a good is a promise, and a lone word under "Paper" may be a value.
    is_full = len(line.filled) > th.NEARLY_ALL * len(line.cells) and not line.is_numeric
    return is_full and line.role in DESCRIBING and not line.role == axis.kind == "agent"


@rule(Says.HARMLESS, "it holds the totals")
def holds_the_totals(line: Line, axis: Axis) -> bool:
    """What was ignored, or cannot be read, may be in the total too."""
    if line.role != "total" or not axis.lines:
        return False
    return axis.has_ignored or axis.numbers is None or bool(summed_run(line, axis))


@rule(Says.HARMLESS, "it sums up the others", with_numbers)
def is_a_checked_summary(line: Line, axis: Axis) -> bool:
    numbers = axis.others(line)
    total = numbers.sum(axis=0)
    summaries = [total / len(numbers), total / len(total), median(numbers)]
    summaries += [budget - total for budget in th.BUDGETS if budget >= total.max()]
    is_named = line.role == "summary" and line.content == "numbers"
    return is_named and any(_shows(line, summary, th.ROUNDING) for summary in summaries)


@rule(Says.HARMLESS, "it is nobody's own valuation")
def is_an_appraisal(line: Line, axis: Axis) -> bool:
    """Under "Amount" or "Weight", only numbers like the agents' own are prices."""
    if line.role == "appraisal":
        return line.follows(axis.keys[1]) if axis.keys else axis.kind == "agent"
    if line.role != "value" or axis.kind != "agent" or axis.numbers is None:
        return False
    own, mean = axis.own(line), axis.others(line).mean(axis=0)
    return portion((own < th.OTHER_PERSON * mean) & (mean < th.OTHER_PERSON * own)) > th.MOST


@rule(Says.HARMLESS, "it is the same for all")
def is_one_of_each(line: Line, axis: Axis) -> bool:
    is_label = bool(axis.keys) and line.content == "text" and line.count == 1
    return is_label or (line.role == "quantity" and line.words == {"1"})
