"""Lines that are kept, but do not look like their neighbours, whatever their headings say.

Most tests ask how likely their pattern is by chance, so that plain tables are left in peace.
"""

import math
from collections import Counter

import numpy as np

from efx.formats.language.people import is_person, is_thing, shape_of
from efx.sheets import thresholds as th
from efx.sheets.features import Axis, Floats, Line, median, once, portion
from efx.sheets.rules.evidence import (
    Says,
    among_agents,
    among_goods,
    at_an_end,
    near_an_end,
    rule,
    unfamiliar,
    with_numbers,
)
from efx.sheets.rules.harmless import summed_run
from efx.sheets.rules.ranks import look_like_ranks, share_a_budget

_MEASURES = {"value", "appraisal", "quantity", "capacity", "total", "summary"}
_OTHER_SCALE = "its numbers are on another scale than the rest"


@rule(Says.ODD, "there are no values in it", doubt="no values", in_templates=True)
def has_no_values(line: Line, axis: Axis) -> bool:
    """A spreadsheet pads a footnote to the table's width, so that it looks like such a row."""
    is_zero = axis.numbers is None or not axis.own(line).any()
    return (line.is_row or axis.kind == "agent") and is_zero and not any(line.cells)


@rule(Says.ODD, "it stands before the names")
def stands_before_the_names(line: Line, axis: Axis) -> bool:
    return not line.is_row and line.at < axis.names_at < axis.lines[-1].at


@rule(Says.ODD, "the total leaves it out", with_numbers)
def is_left_out_of_the_total(line: Line, axis: Axis) -> bool:
    return line not in _totalled(axis)


@once
def _totalled(axis: Axis) -> set[Line]:
    totals = [line for line in axis.sides if line.role == "total"]
    return {*((len(totals) == 1 and summed_run(totals[0], axis)) or axis.lines)}


def _has_a_marked_heading(line: Line, axis: Axis) -> bool:
    """Where most headings have a word, as in "Ann's value" or "Lot 7", it marks nothing."""
    if not line.meaning.roles or all(other.role for other in axis.near_edge):
        return False
    return bool(line.role) or portion(_MEASURES & {*n.meaning.roles} for n in axis.near_edge) <= 0.5


@rule(Says.ODD, "its heading does not sound like a person's name", among_agents)
def is_not_named_like_an_agent(line: Line, axis: Axis) -> bool:
    telling = {*line.meaning.roles} - {"agent", "name", "maybe summary"}
    # Many a surname, and many a short word of a long name, is a heading in some language.
    is_surname = shape_of(line.label) == "full name" and not line.role and not telling & _MEASURES
    is_odd = bool(telling) and not is_surname and not is_person(line.label, among_people=True)
    return is_odd and _has_a_marked_heading(line, axis)


@rule(Says.ODD, "its heading does not sound like a good", among_goods, _has_a_marked_heading)
def is_not_named_like_a_good(line: Line, _axis: Axis) -> bool:
    if is_thing(line.label) or line.role:
        return not is_thing(line.label) and line.role not in ("good", "maybe summary", "option")
    is_numbered = any(map(str.isdecimal, line.label))
    return not is_numbered and bool({*line.meaning.roles} & ({"id"} | _MEASURES - {"value"}))


@once
def _are_ranks(axis: Axis) -> bool:
    numbers = axis.others(None)
    return numbers.max() <= max(numbers.shape) and any(
        look_like_ranks(own, False) for own in (numbers, numbers.T)
    )


def _are_no_ranks(line: Line, axis: Axis) -> bool:
    return near_an_end(line, axis) and not _are_ranks(axis)


@once
def _totals(axis: Axis) -> Floats:
    return np.asarray(axis.others(None).sum(axis=1))


@rule(Says.ODD, "its numbers are the sums of the others before it", with_numbers)
def holds_sums(line: Line, axis: Axis) -> bool:
    """A total at the end is common, and so takes less proof than a subtotal."""
    numbers, index, totals = axis.others(None), axis.index[line], _totals(axis)
    own, runs = numbers[index], totals[:index][::-1].cumsum()
    for count in np.flatnonzero(np.abs(runs - totals[index]) < 1e-9 * runs)[: th.NEAR_EDGE] + 1:
        run, is_total = numbers[index - count : index], count == len(numbers) - 1
        if len(own) < 2 or not np.allclose(own, run.sum(axis=0), 1e-12):
            continue
        ways = own[np.count_nonzero(run, axis=0) > 1] / axis.step
        odds = th.SUM_ODDS if is_total else th.SUBTOTAL_ODDS * len(numbers)
        counts_marks = is_total and count > 2 and run.max() == 1 < own.max()
        if counts_marks or (len(ways) + is_total > 1 and np.log(ways).sum() > np.log(odds)):
            return True
    return False


@rule(Says.ODD, "its numbers are sums, averages or shares of the others", _are_no_ranks)
def is_worked_out(line: Line, axis: Axis) -> bool:
    """From all other lines, or from those before it, with or without the one just before."""
    own, others, index = axis.own(line), axis.others(line), axis.index[line]
    chance = th.VERY_RARE / (th.FAMILIAR if axis.is_familiar(line) else 1)
    sources = [others, *(others[:at] for at in (index, index - 1) if 1 < at < len(others))]
    guesses = [(others, median(others), np.ptp(others, axis=0), 0)]
    for source in sources:
        total, spread = source.sum(axis=0), np.ptp(source, axis=0)
        guesses.append((source, total, total, len(own) // 3))  # a sum may be out of date
        guesses.append((source, total / len(source), spread, 0))
        guesses.append((source, total / len(own), total / len(own), 0))
    # By chance, each number could lie anywhere within the guess's room.
    for source, guess, room, most_misses in guesses:
        slack = th.ROUNDING * min(axis.step, 1) * (guess % axis.step > 1e-6) + 1e-9 * guess
        fits = np.abs(own - guess) <= slack
        if (misses := np.count_nonzero(~fits)) <= most_misses:
            ways = np.minimum(room / min(axis.step, th.TOP_RATING), 1000) + 1
            proof = np.log(ways[fits & (np.count_nonzero(source, axis=0) > 1)]).sum()
            is_near = np.all(np.abs(own - guess) <= th.STALE * guess)
            if proof + misses * (1 if is_near else -np.log(len(own))) > -np.log(chance):
                return True
    return False


@rule(Says.ODD, "its numbers count up", near_an_end, unfamiliar)
def counts_up(line: Line, axis: Axis) -> bool:
    own, others = axis.own(line), axis.others(line)
    if len(own) > 1 and np.all(np.diff(own) == 1):
        ways = max(others.max() / axis.step * (own[0] == 1), own[-1])
        return bool((len(own) - (own[0] > 1)) * np.log(ways) > -np.log(th.VERY_RARE))
    is_sorted = math.lgamma(len(own) + 1) > -np.log(th.VERY_RARE) and np.all(np.diff(own) > 0)
    return bool(is_sorted and (np.diff(others) < 0).any(axis=1).all())


@rule(Says.ODD, "its numbers look like identifiers or years", near_an_end, unfamiliar)
def holds_identifiers(line: Line, axis: Axis) -> bool:
    """Long numbers that are not round, and dwarf the values or lie much closer together."""
    own, others = axis.own(line), axis.others(line)
    is_long = own.min() >= 10 ** (th.ID_DIGITS - 1) and not (own % 1).any()
    if not is_long or len(own) < 2 or portion(own % th.ROUND_STEP) <= 0.5:
        return False
    usual = median(np.ptp(others, axis=1) / np.maximum(others.max(axis=1), 1e-9))
    is_close = len(own) > 2 and np.ptp(own) / own.max() < min(usual / th.OTHER_GOOD, th.CLOSE)
    return bool(is_close or own.min() > th.TOP_POINTS * others.max())


@rule(Says.ODD, _OTHER_SCALE, among_agents, near_an_end, unfamiliar)
def is_on_another_scale_than_the_agents(line: Line, axis: Axis) -> bool:
    own, others = axis.own(line), axis.others(line)
    tops = others.max(axis=1)
    ratios = (own / np.maximum(others.mean(axis=0), 1e-200))[(own > 0) & others.any(axis=0)]
    factor = th.OTHER_PERSON ** (1 if len(ratios) > 2 else 2.5)
    is_apart = len(ratios) > 1 and (ratios.min() > factor or ratios.max() < 1 / factor)
    # Such as the seats of each good, which make room for all the people.
    is_low = own.all() and own.max() < tops.min() and th.ALIKE * own.max() <= median(tops)
    are_seats = is_low and 2 < len(tops) <= own.sum() <= 2 * len(tops) and at_an_end(line, axis)
    return bool(are_seats or (is_apart and not tops.min() / th.ALIKE < own.max() < tops.max() * 2))


@rule(Says.ODD, _OTHER_SCALE, among_goods, near_an_end, unfamiliar)
def is_above_the_scale_of_the_goods(line: Line, axis: Axis) -> bool:
    """Goods may differ widely, unless all the rest are on one scale. Two do not make a scale."""
    own, tops = axis.own(line), axis.others(line).max(axis=1)
    if len(tops) < 3 or len(own) < 2:
        return False
    if tops.max() <= th.TOP_RATING:
        return portion(own > th.TOP_RATING) > th.MOST
    if line.is_row or tops.max() >= th.ALIKE * tops.min():  # an estate's house may dwarf the rest
        return False
    are_points = th.TOP_POINTS / 2 <= tops.min() <= tops.max() <= th.TOP_POINTS and len(own) > 2
    return bool(own.min() > (th.TOP_POINTS if are_points else th.OTHER_GOOD * tops.max()))


@rule(Says.ODD, "its numbers are small counts, unlike the rest", near_an_end, unfamiliar)
def holds_small_counts(line: Line, axis: Axis) -> bool:
    """Weights, loads or seats, which a plain table gives by a rare chance."""
    own, others = axis.own(line), axis.others(line)
    if not own.all() or own.max() > th.TOP_RATING:
        return False
    top = median(others.max(axis=1))
    chance = max(np.mean(others[others > 0] <= own.max()), own.max() / max(top, 1))
    stands_out = sum(map(axis.is_familiar, axis.near_edge)) == len(axis.near_edge) - 1 > 2
    rare = th.RARE * (th.FAMILIAR if stands_out else 1)
    return bool(th.ALIKE * own.max() <= top and chance ** len(own) < rare)


@rule(Says.ODD, "only its numbers have decimals", near_an_end, unfamiliar)
def holds_fractions(line: Line, axis: Axis) -> bool:
    own, others = axis.own(line), axis.others(line)
    is_odd = portion(own % 1) > 0.5 and len(own) > 2 and others.size > th.FEW_RANKS
    return bool(is_odd and others.max() <= th.TOP_POINTS and not (others % 1).any())


@rule(Says.ODD, "the rest look like ranks", _are_no_ranks, unfamiliar)
def spoils_the_ranks(line: Line, axis: Axis) -> bool:
    rest = axis.others(line).T if axis.kind == "good" else axis.others(line)
    has_a_slip = axis.kind == "good" and np.count_nonzero(axis.own(line) > len(axis.lines)) == 1
    is_telling = rest.size > th.FEW_RANKS and rest.max() > 2 and not has_a_slip
    return bool(is_telling and look_like_ranks(rest, False))


@rule(Says.ODD, "without it, everyone's numbers add up to the same", among_goods, near_an_end)
def spoils_the_budget(line: Line, axis: Axis) -> bool:
    return share_a_budget(axis.others(line).T) and not share_a_budget(axis.others(None).T)


@rule(
    Says.ODD, "it may hold each budget, or what is left of it", among_goods, at_an_end, unfamiliar
)
def holds_budgets(line: Line, axis: Axis) -> bool:
    """Any line of a budget is what the others leave, so more must speak for that."""
    own, others = axis.own(line), axis.others(line)
    if share_a_budget(axis.others(None).T) and line == axis.lines[-1]:
        is_least = np.all(own <= others.min(axis=0)) and not own.all() and others.all()
        if (is_least and len(own) > 2) or "maybe summary" in line.meaning.roles:
            return True
    spent, is_one = others.sum(axis=0), own[0] in th.BUDGETS and not np.ptp(own)
    return bool(is_one and th.NEARLY_ALL * own[0] < median(spent) <= own[0])


@once
def _shapes(axis: Axis) -> Counter[str]:
    return Counter(shape_of(line.label) for line in axis.near_edge)


def _has_neighbours(line: Line, axis: Axis) -> bool:
    is_outer = not th.NEAR_EDGE <= axis.index[line] < len(axis.lines) - th.NEAR_EDGE
    return axis.is_named and bool(line.label) and len(axis.lines) > 2 and is_outer


@rule(Says.ODD, "its heading is a question, unlike the rest", _has_neighbours)
def is_a_question(line: Line, axis: Axis) -> bool:
    return line.label[-1] in "?？" and portion("?" in n.label for n in axis.near_edge) < 0.5


@rule(Says.ODD, "its heading is written unlike the others", _has_neighbours)
def is_written_unlike_the_others(line: Line, axis: Axis) -> bool:
    shape, count = shape_of(line.label), len(axis.near_edge)
    usual, usual_count = _shapes(axis).most_common(1)[0]
    if shape == usual or (axis.kind == "agent" and line in axis.people):
        return False
    if usual in ("code", "email") and usual_count == count - 1 > 2:
        return axis.kind == "agent" or line in (axis.lines[0], axis.lines[-1])
    is_unlike = shape in ("phrase", "word", "code") and usual in ("name", "full name")
    return axis.kind == "agent" and is_unlike and usual_count >= max(count - 2, 2)


def _is_a_stranger(line: Line, axis: Axis) -> bool:
    is_word = len(line.label) > 2 and shape_of(line.label) != "code"
    return is_word and _has_neighbours(line, axis) and line not in axis.people


@rule(Says.ODD, "the others have people's names", among_agents, at_an_end, _is_a_stranger)
def is_a_stranger_among_people(line: Line, axis: Axis) -> bool:
    """An unknown word may be a rare name. It is doubted if its numbers differ too."""
    if len(axis.people) < len(axis.near_edge) - 1:
        return False
    own, others = axis.own(line), axis.others(line)
    is_flat = th.ALIKE * np.ptp(own) <= np.ptp(others, axis=1).min()
    return bool(len(own) > 2 and (is_flat or 2 * own.max() < others.max(axis=1).min()))


@rule(Says.ODD, "its numbers look like an appraisal's", among_agents, at_an_end, _is_a_stranger)
def may_be_an_appraisal(line: Line, axis: Axis) -> bool:
    """Where people agree on the prices, a line under an unknown heading lies amid theirs."""
    numbers, index = axis.others(None), axis.index[line]
    logs = np.log(numbers[:, numbers.all(axis=0)])
    if logs.shape[1] < 3 or logs.mean(axis=0).var() < th.AGREED * logs.var(axis=0).mean():
        return False
    misses = np.abs(logs - logs.mean(axis=0)).sum(axis=1)
    is_alone = len(axis.people) == len(axis.near_edge) - 1 and not line.is_row
    if index or not is_alone:
        margin = 1 if is_alone else th.CENTRAL
        return bool(misses[index] < margin * np.delete(misses, index).min())
    # Between the goods and the people is where a list of goods has its prices.
    is_outlying = not (logs.argmax(axis=0).any() and logs.argmin(axis=0).any())
    return bool(is_outlying or np.count_nonzero(misses < misses[0]) < 2)
