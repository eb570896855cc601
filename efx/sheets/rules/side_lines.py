"""Lines that are no agent or good, by their headings and their text."""

import re

from efx.formats.language.headings import terms_in
from efx.formats.language.marks import is_answer, is_conflict, number_in, plain, rank_in
from efx.formats.language.people import is_person, is_thing
from efx.sheets import thresholds as th
from efx.sheets.features import (
    Axis,
    Line,
    counts_up,
    has_value,
    is_distinct,
    once,
    portion,
    shared_words,
    tally,
)
from efx.sheets.rules.evidence import Says, among_agents, among_goods, rule
from efx.sheets.rules.terms import are_parts_of_a_whole, holds_parts, is_lower_bound

REMARKS = ("remark", "title", "email")
DESCRIBING = (*REMARKS, "trait", "name", "id", "agent", "good")
_SURNAMES = ("price", "worth")
# Such as "ca. 500" and "5k", but not a telephone number.
_NEAR_NUMBER = re.compile(r"(?:ca\.?|about)? ?\W?\d[\d.,/_ -]{0,7}(?:\W|[^\W\d]{1,6}\.?)?|=.*")
_TEXT = "it holds text where numbers might stand"


def _is_column(line: Line, axis: Axis) -> bool:
    return not line.is_row and axis.is_named


def _stands_out(_line: Line, axis: Axis) -> bool:
    """Where every heading is a known word, as "Bid 1" and "Bid 2" are, it marks nothing."""
    return any(line.role is None for line in axis.near_edge)


@once
def _answered(axis: Axis) -> tuple[set[Line], bool]:
    """The columns of text that are meant as values, and whether the whole table is in words."""
    short = [line for line in axis.near_edge if _holds_short_text(line)]
    free = [line for line in short if line.role not in (*DESCRIBING, "conflict")]
    scale = shared_words(free)
    sharing = sum(not scale.isdisjoint(line.words) for line in free)
    found = {line for line in short if _holds_values(line, line in free, axis)}
    if sharing < len(axis.numeric) and scale.isdisjoint(axis.options.words):
        return found, False
    scale = {*axis.options.words}.union(scale, *(line.words for line in free if not scale))
    return found | {line for line in short if _is_on_scale(line, scale, axis)}, True


def _holds_short_text(line: Line) -> bool:
    return line.content == "text" and max(map(len, line.words)) < th.LONGEST_ANSWER


def _holds_values(line: Line, is_free: bool, axis: Axis) -> bool:
    known = [has_value(word, axis.options) or number_in(word) for word in line.words]
    if not is_free:
        return all(known) and is_thing(line.label)
    is_slip = is_thing(line.label) and len(line.filled) == 1
    are_answers = len(axis.numeric) < 2 and all(map(is_answer, line.words))
    return (
        any([*known, *map(_NEAR_NUMBER.fullmatch, line.words)])
        or is_person(line.label)
        or is_slip
        or are_answers
    )


def _is_on_scale(line: Line, scale: set[str], axis: Axis) -> bool:
    """A good may be called "Phone" or "Paper", and then has the same answers as the others."""
    is_lone_thing = is_thing(line.label) and not line.role and not axis.options.words
    return not scale or not scale.isdisjoint(line.words) or is_lone_thing


@rule(Says.SIDE, "it holds remarks", _is_column, in_templates=True)
def holds_remarks(line: Line, axis: Axis) -> bool:
    if axis.is_template:
        return line.role in ("remark", "title") and line.content == "text"
    if line.role not in REMARKS or line in _answered(axis)[0]:
        return False
    words, values = tally(line.cells)
    return words >= values


@rule(Says.SIDE, _TEXT, _is_column)
def is_a_column_of_text(line: Line, axis: Axis) -> bool:
    if line.content != "text":
        return line.content in ("dates", "emails")
    answered, is_in_words = _answered(axis)
    if line in axis.near_edge:
        return line not in answered
    return not is_in_words and not _holds_values(line, line.role not in DESCRIBING, axis)


@rule(Says.SIDE, _TEXT)
def is_a_row_of_text(line: Line, axis: Axis) -> bool:
    """A row at the top or the foot may give each good's supervisor, or its heir."""
    edges = axis.lines[: th.EDGE] + axis.lines[-th.EDGE :]
    if not (line.is_row and axis.is_named and line in edges) or is_person(line.label):
        return False
    if line.is_numeric or portion(other.is_numeric for other in edges) < 0.5:
        return False
    return _is_side_text(line, axis)


def _is_side_text(line: Line, axis: Axis) -> bool:
    if any(has_value(word, axis.options) or is_answer(word) for word in line.words):
        return False
    names = {*map(plain, axis.agents), *(plain(other.label) for other in axis.lines)}
    are_names = bool(line.words) and line.words <= names
    return are_names or line.role in REMARKS or (len(line.filled) > 1 and not is_thing(line.label))


@rule(Says.SIDE, "it answers another question than the rest")
def answers_another_question(line: Line, axis: Axis) -> bool:
    return axis.has_question and not line.heading


@rule(Says.SIDE, "it is a field that nobody filled in", _is_column)
def is_an_unused_field(line: Line, _axis: Axis) -> bool:
    """A quiz has columns such as "Points - Bees" and "Feedback - Bees" for every question."""
    roles = line.meaning.roles
    return ("remark" in roles or ("value" in roles and " - " in line.label)) and not line.filled


@rule(Says.SIDE, "it is named like a summary or a limit")
def is_named_like_a_summary(line: Line, axis: Axis) -> bool:
    is_count = line.role == "capacity" or (line.role == "quantity" and axis.kind == "agent")
    is_named = line.role == "summary" or is_lower_bound(line) or (is_count and line.holds_counts)
    return line.role == "total" or (is_named and _stands_out(line, axis))


@rule(Says.SIDE, "it holds shares", among_goods)
def holds_shares(line: Line, axis: Axis) -> bool:
    if holds_parts(line) and len(axis.lines) > 2:
        return sum(map(holds_parts, axis.near_edge)) == 1
    return "share" in terms_in(line.label) and are_parts_of_a_whole(line, axis)


@rule(Says.SIDE, "it holds identifiers", _stands_out)
def is_named_like_identifiers(line: Line, axis: Axis) -> bool:
    if not line.role or "id" not in line.meaning.roles or not line.holds_counts:
        return False
    is_clear = line.holds_identifiers or len(line.meaning.roles) > 1 or axis.kind == "agent"
    is_clear |= line.label.casefold().strip(".") in ("id", "no", "nr", "#")
    return is_clear and is_distinct(line.filled)


@rule(Says.SIDE, "it numbers the lines", _stands_out)
def numbers_the_lines(line: Line, axis: Axis) -> bool:
    if not line.is_row and line.at < axis.names_at < axis.lines[-1].at:
        return not line.label or line.holds_identifiers
    is_named = line.role in ("agent", "name") or (line.role == "good" and axis.kind == "agent")
    return is_named and len(line.filled) > 2 and counts_up(line.filled)


@rule(Says.SIDE, "it is nobody's own valuation", among_agents, _stands_out)
def is_named_like_an_appraisal(line: Line, _axis: Axis) -> bool:
    is_named = line.role == "appraisal" or (line.role == "value" and len(line.label) > 3)
    return is_named and line.label.casefold() not in _SURNAMES and not is_person(line.label)


@rule(Says.SIDE, "it holds numbers where the rest hold words", _is_column)
def holds_numbers_among_words(line: Line, axis: Axis) -> bool:
    answered = _answered(axis)[0]
    if line.content != "numbers" or len(answered) <= max(len(axis.numeric), 1):
        return False
    words = {word for other in answered for word in other.words}
    if any(number_in(word) or rank_in(word) or is_conflict(word) for word in words):
        return False
    return any(not has_value(word, axis.options) for word in line.words - {"0"})
