"""Whether a table is long, with a row for each value, and which columns hold what."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from efx.formats.cells.numbers import as_typed, is_word
from efx.formats.cells.rows import TITLE_ROWS, Row
from efx.formats.language.headings import terms_in
from efx.formats.language.people import personhood
from efx.sheets import thresholds as th
from efx.sheets.features import Line
from efx.sheets.options import Options
from efx.sheets.picks import Picks
from efx.sheets.rules.header import first_table_row, left_edge

_PARTS = {
    **dict.fromkeys(("agent", "name", "email", "id"), "agent"),
    **dict.fromkeys(("good", "title"), "good"),
    **dict.fromkeys(("value", "rank", "choice", "quantity"), "value"),
}


@dataclass(frozen=True)
class LongLayout:
    start: int  # the index of the table's first row
    has_header: bool
    agent: tuple[Line, ...]  # two columns for a first and a last name
    good: Line
    value: Line
    is_headed: bool = True  # the headings say which column is which
    is_sure: bool = True  # that the table is long
    is_unlikely: bool = False  # so that it is read as a plain table, with a warning
    knows_sides: bool = True  # which column holds the agents


def part_of(column: Line) -> str | None:
    """Which of "agent", "good" and "value" its heading announces."""
    role, roles = column.role, column.meaning.roles
    if role in ("name", "id") and "good" in roles:
        return "good"
    if role in ("agent", "good") and "value" in roles:  # as in "topic score"
        return "value"
    return _PARTS.get(role or "") or ("good" if terms_in(column.label) == {"chore"} else None)


def find_long_layout(rows: list[Row], options: Options) -> LongLayout | None:
    """A long table says so in its header, or repeats the names in two of its columns."""
    is_forced = options.form == "long"
    if not is_forced and (options.form or options.names is not None):
        return None
    top, picks = rows[: TITLE_ROWS + 1], Picks(options, rows)
    for start in _header_rows(top) if options.header is not False else ():
        columns = _columns(rows[start], rows[start + 1 : start + 1 + th.LONG_SAMPLE], picks)
        if layout := _by_headings(start, columns, is_forced):
            return layout
    is_narrow = max(row.extent for row in top) < th.MOST_LONG_COLUMNS
    return _by_content(rows, options, picks) if is_narrow else None


def _header_rows(top: list[Row]) -> Iterator[int]:
    for at, row in enumerate(top):
        if row.extent < th.MOST_LONG_COLUMNS and (at < th.EDGE or row.extent > top[at - 1].extent):
            yield at


def _columns(header: Row | None, body: list[Row], picks: Picks) -> list[Line]:
    headings = [*map(as_typed, header.cells)] if header else [""] * body[0].width
    columns = (Line(False, at, heading, body) for at, heading in enumerate(headings))
    return [column for column in columns if picks.of(column) in (None, "keep")]


def _by_headings(start: int, columns: list[Line], is_forced: bool) -> LongLayout | None:
    agents, goods, values = (
        [column for column in columns if part_of(column) == part]
        for part in ("agent", "good", "value")
    )
    if not (agents and goods and values):
        return None
    good = max(goods, key=lambda column: ("title" not in column.meaning.roles, column.count))
    # A list price follows its good.
    value = min(values, key=lambda c: (c.role == "quantity", c.follows(good), not c.is_numeric))
    layout = LongLayout(start, True, _best_agent(agents), good, value)
    is_exact = len(agents) == len(goods) == len(values) == 1 and good.role != "title"
    return layout if is_forced or not _is_plain(layout, columns, is_exact) else None


def _is_plain(layout: LongLayout, columns: list[Line], is_exact: bool) -> bool:
    """Goods may be called "paper" and "score", and an estate may list an owner and a value."""
    free = (c for c in columns if part_of(c) in (None, "value") and c != layout.value)
    repeating = layout.agent[0].repeats + layout.good.repeats
    if repeating < 2 and sum(column.content == "numbers" for column in free) > is_exact:
        return True
    is_odd = layout.good.content == "numbers" or layout.value.role == "choice"
    return is_odd and not is_exact and not repeating


def _best_agent(columns: list[Line]) -> tuple[Line, ...]:
    """A name if it tells the agents apart, and otherwise an address or a number that does."""
    keys = [column for column in columns if column.repeats] or columns
    names = [column for column in columns if "name" in column.meaning.roles]
    if len(names) > 1 and names[0].count_with(names[1]) >= max(column.count for column in keys):
        return names[0], names[1]
    return (
        max(keys, key=lambda c: (c.role != "id", c.count, c.content == "text", c.role == "agent")),
    )


def _by_content(rows: list[Row], options: Options, picks: Picks) -> LongLayout | None:
    start = first_table_row(rows, options.header)
    has_header = _has_header(rows[start : start + th.LONG_SAMPLE], options.header)
    if not (body := rows[start + has_header : start + has_header + th.LONG_SAMPLE]):
        return None
    columns = _columns(rows[start] if has_header else None, body, picks)
    is_forced = options.form == "long"
    triples = _triples(columns, is_forced) if is_forced or not _is_named_once(columns) else []
    if not (triple := max(triples, key=_merit, default=None)):
        return None
    one, other, value = triple
    layout = LongLayout(start, has_header, (one,), other, value, is_headed=False)
    return _with_sides(layout if is_forced else _with_sureness(layout), options)


def _has_header(rows: list[Row], given: bool | None) -> bool:
    """A first row whose name comes again is a row of data, with a fault in its value."""
    first, left = rows[0], left_edge(rows[:TITLE_ROWS])
    is_new = all(row.cell(left) != first.cell(left) for row in rows[1:])
    return is_word(first.cell(max(first.extent - 1, 0))) and is_new if given is None else given


def _is_named_once(columns: list[Line]) -> bool:
    name = next((column for column in columns if column.content in ("text", "emails")), None)
    return name is not None and not name.repeats and (len(columns) > 3 or len(name.cells) < 3)


def _triples(columns: list[Line], is_forced: bool) -> Iterator[tuple[Line, Line, Line]]:
    """Each way to take two keys and a value that leaves no column of numbers unexplained."""
    columns = [column for column in columns if column.content not in ("blank", "dates")]
    usable = [column for column in columns if column.role not in ("remark", "conflict")]
    usable = columns if len(usable) < 3 else usable
    if len(usable) < 3 or (len(usable) > th.MOST_KEYS and not is_forced):
        return
    for one, other in combinations(usable[: th.MOST_KEYS], 2):
        if is_forced or _are_keys(one, other, is_alone=len(usable) == 3):
            yield from _with_value(one, other, usable, is_forced)


def _with_value(
    one: Line, other: Line, usable: list[Line], is_forced: bool
) -> Iterator[tuple[Line, Line, Line]]:
    rest = [column for column in usable if column not in (one, other)]
    free = [column for column in rest if not _is_explained(column, one, other)]
    numeric = [column for column in free if column.is_numeric]
    value = max(rest, key=lambda c: (part_of(c) == "value", c in numeric, c in free, c.at))
    is_in_place = value.at > other.at or one.content == other.content == "text"
    if is_in_place and (len(numeric) < 2 or is_forced):
        yield one, other, value


def _is_explained(column: Line, one: Line, other: Line) -> bool:
    return column.follows(one) or column.follows(other) or _numbers_the_rows(column, one)


def _numbers_the_rows(column: Line, agent: Line) -> bool:
    is_apart = column.at < agent.at or len(column.cells[0]) > 2 * th.ID_DIGITS
    return is_apart and column.holds_identifiers


def _are_keys(one: Line, other: Line, is_alone: bool) -> bool:
    rows = len(one.cells)
    any_repeats = one.repeats or (other.repeats and one.content == "text")
    if is_alone and other.content in ("text", "emails") and any_repeats:
        return True
    if rows < 4 or one.count_with(other) < rows or "" in one.cells + other.cells:
        return False
    if one.content == other.content == "numbers" and not part_of(one):
        any_repeats &= is_alone and _come_in_order(one, other)
    return any_repeats and min(one.count, other.count) > 1 and _repeat_often(one, other)


def _repeat_often(one: Line, other: Line) -> bool:
    rows = len(one.cells)
    return one.count <= (th.MOST + th.CLOSE) * rows and other.count <= th.NEARLY_ALL * rows


def _come_in_order(one: Line, other: Line) -> bool:
    """Small ratings repeat by chance, but are not sorted."""
    keys = [(len(a), a, len(b), b) for a, b in zip(one.cells, other.cells, strict=True)]
    return keys == sorted(keys) and len(keys) > th.MOST * one.count * other.count


def _merit(triple: tuple[Line, Line, Line]) -> tuple[int, ...]:
    one, other, value = triple
    return (
        one.count_with(other) == len(one.cells),
        one.repeats + other.repeats,
        sum(part_of(key) in ("agent", "good") for key in (one, other))
        + (part_of(value) == "value"),
        sum(key.content != "numbers" for key in (one, other)) + (value.content == "numbers"),
        -one.at - other.at,
    )


def _with_sureness(layout: LongLayout) -> LongLayout:
    one, other = layout.agent[0], layout.good
    texts = sum(key.content != "numbers" for key in (one, other))
    hints = sum(part_of(key) is not None for key in (one, other, layout.value))
    is_unlikely = not one.repeats or not (texts or part_of(one))
    return replace(layout, is_unlikely=is_unlikely, is_sure=texts == 2 or hints > 1)


def _with_sides(layout: LongLayout, options: Options) -> LongLayout:
    """The agents come first, unless a flag, a heading or people's names say otherwise."""

    def lean(column: Line) -> float:
        heading = {"agent": 1, "good": -1}.get(part_of(column) or "", 0) * (column.role != "id")
        return heading + personhood(list(dict.fromkeys(column.cells)))

    lead = lean(layout.good) - lean(layout.agent[0])
    is_flagged = options.transpose or options.no_transpose
    if options.transpose or (lead >= 0.5 and not is_flagged):
        layout = replace(layout, agent=(layout.good,), good=layout.agent[0])
    return replace(layout, knows_sides=is_flagged or abs(lead) >= 0.5)
