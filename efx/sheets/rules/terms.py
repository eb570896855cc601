"""Lines that may state a term of the division: a limit, shares, a promise or a load."""

import re
from itertools import islice

import numpy as np

from efx.formats.cells.numbers import is_word, number_or_none
from efx.formats.language.headings import terms_in
from efx.formats.language.people import is_thing
from efx.formats.language.word_lists import fold
from efx.sheets import thresholds as th
from efx.sheets.features import Axis, Line, median, once, portion
from efx.sheets.rules.evidence import Says, aside, at_an_end, rule
from efx.sheets.rules.ranks import share_a_budget

_LONGEST_NAME = 4  # words


def is_per_agent(line: Line, axis: Axis) -> bool:
    return line.follows(axis.keys[0]) if axis.keys else axis.kind in ("good", "choice")


def is_lower_bound(line: Line) -> bool:
    """Such as "Min courses" and "Minimum students"."""
    return len(line.label.replace("_", " ").split()) > 1 and "minimum" in terms_in(line.label)


def fraction_in(cell: str) -> tuple[int, int] | None:
    """
    >>> fraction_in("1/3"), fraction_in("½"), fraction_in("1/0")
    ((1, 3), (1, 2), None)
    """
    found = re.fullmatch(r"(\d{1,9}) ?[/⁄] ?([1-9]\d{0,8})", fold(cell[:30]))
    return (int(found[1]), int(found[2])) if found else None


def holds_parts(line: Line) -> bool:
    cells = filter(None, line.cells[: th.FEW_ROWS])
    return portion("%" in cell or fraction_in(cell) for cell in cells) > 0.5


def are_parts_of_a_whole(line: Line, axis: Axis) -> bool:
    if line in axis.sides and holds_parts(line):
        return True
    parts = np.nan_to_num(axis.own(line)).tolist()
    if axis.keys:
        parts = [*dict(zip(axis.keys[0].cells, parts, strict=False)).values()]
    # Three thirds are written as 33 or 0.33 each.
    slack = 0.011 if len({*parts}) < len(parts) and any(part % 5 for part in parts) else 1e-9
    return sum(map(bool, parts)) > 1 and any(
        abs(sum(parts) / whole - 1) < slack for whole in th.WHOLES
    )


@rule(Says.TERM, "it gives minimums", aside, doubt="minimums")
def gives_minimums(line: Line, _axis: Axis) -> bool:
    return is_lower_bound(line) and line.is_numeric


@rule(Says.TERM, "it gives capacities", aside, doubt="capacities")
def gives_capacities(line: Line, _axis: Axis) -> bool:
    return line.role == "capacity" and line.holds_counts


@rule(Says.TERM, "it gives quantities", aside, doubt="quantities")
def gives_quantities(line: Line, _axis: Axis) -> bool:
    return line.role == "quantity" and line.holds_counts and line.words != {"1"}


@rule(Says.TERM, "it lists conflicts", aside, doubt="conflicts")
def lists_conflicts(line: Line, _axis: Axis) -> bool:
    return "conflict" in line.meaning.roles and bool(line.filled)


@rule(Says.TERM, "it gives several currencies", aside, doubt="currencies")
def gives_currencies(line: Line, _axis: Axis) -> bool:
    units = {*line.filled} if line.content == "text" else set()
    return len(units) > 1 and all(number_or_none(f"1 {unit[:9]}", ".") for unit in units)


@rule(Says.TERM, "it may give each agent's share", is_per_agent, doubt="shares")
def gives_shares(line: Line, axis: Axis) -> bool:
    is_named = "share" in terms_in(line.label) and bool(line.filled)
    if line in axis.sides:
        return (is_named and line.role != "summary") or (
            line.role != "total" and are_parts_of_a_whole(line, axis)
        )
    if is_named:
        return not is_thing(line.label)
    return len(axis.lines) > 2 and are_parts_of_a_whole(line, axis) and _is_no_accident(line, axis)


def _is_no_accident(line: Line, axis: Axis) -> bool:
    """A few people's points for one good add up to 100 now and then."""
    if axis.numbers is None or not (own := axis.own(line)).all():
        return False
    is_apart = median(axis.others(line).max(axis=1)) > th.OTHER_GOOD * own.max()
    if axis.is_familiar(line) and line.label.casefold() != "shares":
        return False
    is_round = not (own % th.ROUND_STEP).any() and (axis.step % th.ROUND_STEP or own.max() <= 50)
    is_outer = at_an_end(line, axis) and not share_a_budget(axis.others(None).T)
    return bool(is_apart or is_round or is_outer or own.max() < 1)


def _phrases(text: str) -> set[str]:
    words = re.findall(r"\w+", fold(text[:1000]))
    spans = ((at, at + n) for at in range(len(words)) for n in range(1, _LONGEST_NAME + 1))
    phrases = {" ".join(words[start:stop]) for start, stop in spans}
    return {p for p in phrases if len(p) > 1 and not p.isdecimal()} | {" ".join(words)}


@once
def _names(axis: Axis) -> set[str]:
    """A good's line may name other goods, as "piano stool" does. People go by first names too."""
    goods = () if axis.kind == "agent" else axis.goods
    names = [re.findall(r"\w+", fold(name)) for name in (*axis.agents, *goods)]
    firsts = [words[0] for words in names[: len(axis.agents)] if words]
    return {" ".join(words) for words in names if words} | {*firsts} - {"agent"}


def mentions(line: Line, axis: Axis) -> list[int]:
    """The indices of the cells that name an agent or a good other than their own."""
    found = {cell: _phrases(cell) & _names(axis) for cell in {*line.filled} if is_word(cell)}
    return [
        index
        for index, cell in enumerate(line.cells if any(found.values()) else ())
        if found.get(cell)
        and found[cell] - _phrases(" ".join(own[index] for own in axis.owners.values()))
    ]


@rule(Says.TERM, "it names agents or goods", aside, doubt="promises", in_templates=True)
def names_agents_or_goods(line: Line, axis: Axis) -> bool:
    if line.content == "emails" or (axis.keys and line.role in ("name", "title")):
        return False
    return line.content != "numbers" and bool(mentions(line, axis))


def ways_to_honour(line: Line, axis: Axis) -> dict[str, object]:
    """The options that could take a doubted line, and a cell that shows what it holds."""
    naming = mentions(line, axis) if line in axis.sides else []
    possible = {
        "capacity": _may_count(line, axis),
        "shares": _may_share(line, axis),
        "give": naming,
        "may_promise": line.content == "text" and axis.kind == "agent",
    }
    facts: dict[str, object] = {option: line for option, holds in possible.items() if holds}
    if axis.keys and (line.is_numeric or not axis.lines[0].is_numeric):
        facts["value"] = axis.lines[0]
    words = (index for index, cell in enumerate(line.cells) if is_word(cell))
    for index in islice(naming or words, int(line in axis.sides)):
        facts["cells"] = [line.cell(index)]
    return facts


def _may_count(line: Line, axis: Axis) -> bool:
    is_per_owner = not axis.keys or any(map(line.follows, axis.keys))
    return is_per_owner and portion(word.isdecimal() and len(word) < 4 for word in line.words) == 1


def _may_share(line: Line, axis: Axis) -> bool:
    are_numbers = all(not is_word(word) or fraction_in(word) for word in line.words)
    return is_per_agent(line, axis) and are_numbers and not {"", "0"} & {*line.cells}
