"""Which column names the rows of a table, and which names look like slips."""

import difflib
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from efx.formats.cells.numbers import is_word
from efx.formats.language.headings import meaning_of, role_of
from efx.formats.language.people import personhood, shape_of
from efx.formats.language.word_lists import fold
from efx.formats.names import split_question
from efx.sheets import thresholds as th
from efx.sheets.features import Line, Table, counts_up, is_distinct, portion, tally
from efx.sheets.options import Options
from efx.sheets.rules.evidence import Evidence

_NAMING = ("agent", "good", "name", "title")

Found = tuple[list[Line], list[Evidence]]


def find_name_columns(table: Table, columns: list[Line], options: Options) -> Found:
    """None, one, or two that are joined."""
    if options.names is not None:
        return columns[: options.names], _doubts_of_forced(columns[0]) * options.names
    rows = [row for row in table.body[: th.SAMPLE] if role_of(row.cell(columns[0].at)) != "total"]
    ends = columns[: th.NEAR_EDGE] + columns[th.NEAR_EDGE :][-th.EDGE :]
    columns = [column.through(rows or table.body, ()) for column in ends]
    first, kind = columns[0], "good" if options.transpose else "agent"
    is_numbered = bool(table.header) and not _is_wordy(first)
    is_numbered &= not first.label or first.role in (kind, "id", "name")
    wordy = table.wordy_columns() | {first.at}
    if candidates := [
        c for c in columns if c.at in wordy and _may_name(c, columns, is_numbered, kind)
    ]:
        return _best_of(candidates, columns, table, kind)
    if is_numbered:
        return [first], [Evidence("names of numbers", line=first)]
    return [], [] if _is_wordy(first) else [_doubt_of_first(first, columns)]


def find_names_of_lists(
    table: Table, columns: list[Line], is_apart: bool, options: Options
) -> Found:
    """In choice lists, numbers name the agents better than times do, or than nothing.

    `is_apart` says that the columns of the choices are not among these.
    """
    if not columns or options.names is not None:
        return columns[: bool(options.names)], []
    names, evidence = find_name_columns(table, columns, options)
    if names and names[0].content != "dates":
        return names, evidence
    numbers = [c for c in columns if c.content == "numbers" and not c.repeats]
    others = {cell for column in columns if column not in numbers[:1] for cell in column.filled}
    if numbers and (
        is_apart or (numbers[0] in columns[:2] and others.isdisjoint(numbers[0].filled))
    ):
        return numbers[:1], [Evidence("names of numbers", line=numbers[0])]
    return names, []


def _is_wordy(column: Line) -> bool:
    return column.content not in ("numbers", "blank")


def _doubts_of_forced(first: Line) -> list[Evidence]:
    words, values = tally(first.cells)
    return [Evidence("names among numbers", line=first)] * (values > words > 0)


def _doubt_of_first(first: Line, columns: list[Line]) -> Evidence:
    longest = max((len(column.cells[0]) for column in columns[1:]), default=th.SAMPLE)
    is_apart = first.role in _NAMING or len(first.cells[0]) > longest + 1
    is_counted = len(first.cells) > 2 and counts_up(first.cells)
    is_doubted = is_counted or (is_apart and first.holds_identifiers)
    return Evidence("names" if is_doubted else "no names", line=first)


def _is_mostly_distinct(column: Line) -> bool:
    return column.count > th.MOST * len(column.cells)


def _may_name(column: Line, columns: list[Line], is_numbered: bool, kind: str) -> bool:
    words, values = tally(column.cells) if _is_wordy(column) else (0, 0)
    if column.role == "remark" or words <= values:
        return False
    if column.content == "dates":
        return column == columns[0]
    is_full = words > th.NEARLY_ALL * len(column.cells) and _is_mostly_distinct(column)
    if is_numbered:
        is_side = column.content == "emails" or column.role in ("email", "trait")
        return not is_side and (
            column.role in (kind, "name") or _leads(column, columns, is_full, 1)
        )
    are_people = is_full and (column.content == "emails" or personhood(column.cells) > 0.5)
    is_named = column.role in (kind, "name", "title") or are_people
    return is_named or _leads(column, columns, is_full, counts_up(columns[0].cells))


def _leads(column: Line, columns: list[Line], is_full: bool, skip: int) -> bool:
    """It stands before the numbers, and its words fill no other columns, as answers would."""
    before = columns[skip : columns.index(column)]
    if column != columns[0] and not (is_full and all(map(_is_wordy, before))):
        return False
    own = {*column.filled}
    shared = own & {c for other in columns if other != column for c in other.filled if is_word(c)}
    return portion(cell in shared for cell in column.filled) <= 0.5 or personhood([*own]) > 0


def _fitness(column: Line, kind: str) -> tuple[bool, ...]:
    role, people = column.role, personhood(column.cells)
    is_code = all(shape_of(cell) == "code" for cell in column.cells[: th.FEW_ROWS])
    return (
        column.content not in ("dates", "emails") and role != "trait",
        role == "name" and not is_code,
        _is_mostly_distinct(column) or role == "agent",
        role == kind and not is_code,
        role in ("agent", "good") and not column.repeats,
        role != "title" and (people > 0) == (kind == "agent") and not is_code,
        not column.repeats,
        people * (1 if kind == "agent" else -1) > th.SOME,
    )


def _best_of(candidates: list[Line], columns: list[Line], table: Table, kind: str) -> Found:
    fitness = {column: _fitness(column, kind) for column in candidates}
    best = max(candidates, key=fitness.__getitem__)
    for other in (c for c in reversed(columns) if abs(c.at - best.at) == 1 and _is_brief(c)):
        pair = sorted((best, other), key=lambda column: column.at)
        if other.role == best.role == "name" and "user" not in fold(other.label):
            return pair, []
        if _tells_apart(other, best, candidates, kind) and is_distinct(
            table.labels([c.at for c in pair])
        ):
            return pair, [Evidence("joined names", line=best, lines=pair)]
    rivals = [other for other in candidates if other != best and fitness[other] == fitness[best]]
    doubted = rivals[: best.role not in _NAMING]
    return [best], [Evidence("rival names", line=best, rival=rival) for rival in doubted]


def _is_brief(column: Line) -> bool:
    return column.content == "text" and max(cell.count(" ") for cell in column.cells) < 3


def _tells_apart(other: Line, best: Line, candidates: list[Line], kind: str) -> bool:
    """Two rooms may each have a chair, and two pupils one first name."""
    may_join = other.role in ("trait", "good") if kind == "good" else other.role is None
    return may_join and best.repeats and (other.at < best.at or other in candidates)


def without_question(columns: list[Line]) -> tuple[list[Line], str, list[Evidence]]:
    """A form heads each good's column with the same question, as in "Rate each topic [Bees]"."""
    if not any("]" in line.label or " - " in line.label for line in columns[: th.SAMPLE]):
        return columns, "", []
    parts = {line: split_question(line.label) for line in columns}
    questions = Counter(question for question, _ in parts.values() if question)
    question = max(questions, key=questions.__getitem__, default="")
    asked = {line: name for line, (own, name) in parts.items() if own == question}
    if not question or not _is_a_question(question, asked, columns):
        return columns, "", []
    if sorted(questions.values())[-2:-1] > [1]:
        is_asked_twice = not is_distinct([name for _, name in parts.values()])
        return columns, "", [Evidence("several questions")] * is_asked_twice
    short = {line: replace(line, label=name, heading=line.label) for line, name in asked.items()}
    return [short.get(line, line) for line in columns], question, []


def _is_a_question(question: str, asked: Mapping[Line, str], columns: list[Line]) -> bool:
    is_worded = " " in question or meaning_of(question).role in ("value", "rank", "choice")
    is_all = is_worded or all(line in asked or _is_wordy(line) for line in columns)
    return is_all and len({*asked.values()}) == len(asked) > 1


def misspellings(counts: Mapping[str, int]) -> Iterator[tuple[str, str]]:
    """Where names are typed many times: each that is most like a commoner one, and that one."""
    seen: dict[str, str] = {}
    keys = {name: re.sub(r"[\s_-]+", " ", fold(name)).strip(".,;: ") for name in counts}
    is_telling = len(counts) <= th.SAMPLE and portion(n > 1 for n in counts.values()) > 0
    for name in sorted(counts, key=lambda name: -counts[name]):
        key = keys[name]
        if key not in seen and is_telling and counts[name] == 1 and re.fullmatch(r"\D{1,60}", key):
            key = next(iter(difflib.get_close_matches(key, seen, 1, th.LOOKALIKE)), key)
        if seen.setdefault(key, name) != name:
            yield name, seen[key]
