"""The rows under the header, and the names at their start."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from efx.errors import InputError
from efx.formats.cells.numbers import as_typed
from efx.formats.cells.rows import SEPARATOR, Row, ragged_rows, raggedness
from efx.formats.language.headings import role_of
from efx.formats.names import clean_name, numbered
from efx.formats.sizes import check_cells
from efx.phrases import counted
from efx.sheets import thresholds as th
from efx.sheets.features import Cell, Line, Table, tally
from efx.sheets.resolve import Resolver
from efx.sheets.rules.header import HeaderRows, left_edge
from efx.sheets.rules.names import misspellings


def table_under(top: HeaderRows, rows: list[Row], resolver: Resolver) -> Table:
    stop = top.titles + top.headers
    header, body = top.header, rows[stop:]
    resolver.evidence += top.evidence
    if top.titles:
        _skip_titles(rows, top.titles, resolver)
    numbers = [row.number for row in rows[top.titles : stop]]
    resolver.give((Line(True, number) for number in numbers), "header", "it holds the headings")
    if top.headers > 1:
        resolver.hear("headers", rows=numbers)
    if not body:
        raise InputError(f"row {numbers[-1]} is a header, and no row of values follows it")
    return _even_table(header, body, rows[: stop - 1 if top.headers > 1 else top.titles])


def _even_table(header: Row | None, body: list[Row], above: list[Row]) -> Table:
    first = header or body[0]
    width, ragged = ragged_rows(header, body)
    if ragged:
        width = width if header else max(row.extent for row in body)
        check_cells(width * len(body))
        body = [row.fitted(width) for row in body]
    return Table(
        body,
        as_typed(header.text).split(SEPARATOR) if header else [""] * width,
        _used_columns([header, *body] if header else body, width),
        header.number if header else None,
        " ".join(row.text for row in above).replace(SEPARATOR, " ").strip(),
        [(row, first) for row in ragged],
    )


def _skip_titles(rows: list[Row], count: int, resolver: Resolver) -> None:
    resolver.hear("titles", count=counted(count, "row"), title=next(filter(None, rows[0].cells)))
    # A row of values that is full of text looks like a header, and the rows above it like titles.
    values = {Line(True, row.number): tally(row.cells)[1] for row in rows[:count]}
    corner = rows[count].cell(left_edge(rows[count:]))
    is_doubted = max(values.values()) > 1 or (corner and not role_of(corner))
    doubted = [line for line in values if values[line] and is_doubted]
    resolver.skip_titles([*values], doubted)
    if doubted:
        resolver.hear("numbers above", row=rows[count].number, lines=doubted)


def _used_columns(rows: list[Row], width: int) -> list[int]:
    """Leave out the columns that hold nothing at all, not even a heading."""
    empty = set(range(width))
    for row in rows:
        if not empty:
            break
        cells = row.cells
        empty = {column for column in empty if column >= len(cells) or not cells[column]}
    return [column for column in range(width) if column not in empty]


def without_ragged(table: Table, resolver: Resolver, may_be_short: bool = False) -> Table:
    """Refuse the rows that may have slipped, and go on without them."""
    faulty = [
        pair for pair in table.ragged if not may_be_short or pair[0].extent > len(table.headings)
    ]
    if not faulty:
        return table
    words, values = tally(cell for row in table.body[: th.FEW_ROWS] for cell in row.cells[1:])
    for row, first in faulty[: th.SAMPLE]:
        line, cell = Line(True, row.number), Cell(row.number, min(row.width, first.width))
        facts = {"ignore": line, "line": line, "cells": [cell], "words_only": words and not values}
        resolver.hear("ragged", fault=raggedness(row, first), **facts)
    numbers = {row.number for row, _ in faulty}
    body = [row for row in table.body if row.number not in numbers]
    if len(body) < len(numbers) or not table.header:  # the fault may lie in the first row
        resolver.stop_if_refused()
    return replace(table, body=body)


def row_lines(table: Table, name_columns: Sequence[Line], resolver: Resolver) -> list[Line]:
    """The rows that --ignore leaves, under their names."""
    is_headed = all(column.role for column in name_columns)
    resolver.give(name_columns, "names", "its heading says so" if is_headed else "it holds names")
    pairs = zip(table.body, table.labels([column.at for column in name_columns]), strict=True)
    lines = [Line(True, row.number, label, [row], table.used) for row, label in pairs]
    if not (lines := resolver.without_ignored(lines)):
        raise InputError("--ignore leaves no row")
    return lines


def names_of(lines: list[Line], what: str, at: int | None, resolver: Resolver) -> list[str]:
    """The lines' names, which stand in this column, or in the row with this number."""
    if at is None:
        return numbered(what, len(lines))
    names = [clean_name(line.label) for line in lines]
    firsts: dict[str, Line] = {}
    for line, name in zip(lines, names, strict=True):
        if not name:
            refuse_name("no name", [line], at, resolver, what=what)
        elif (first := firsts.setdefault(name, line)) is not line:
            refuse_name("repeated", [first, line], at, resolver, what=what, name=name)
    return names


def refuse_name(kind: str, lines: list[Line], at: int, resolver: Resolver, **facts: str) -> None:
    """A name that is missing from one line, or stands in two. Either may be set aside."""
    cells = [Cell(line.at, at) if line.is_row else Cell(at, line.at) for line in reversed(lines)]
    ways = dict(zip(("ignore", "rival"), (Line(n.is_row, n.at) for n in lines), strict=False))
    resolver.hear(kind, cells=cells, **ways, **facts)


def doubt_spellings(
    counts: Counter[str], what: str, cell_of: Callable[[str], Cell], resolver: Resolver
) -> None:
    """Where a name is typed many times, `Pianno` beside `Piano` is most likely a slip."""
    for _, (name, usual) in zip(range(th.FEW_ROWS), misspellings(counts), strict=False):
        if not resolver.picks.of_name(name):
            resolver.hear("lookalike", name=name, usual=usual, what=what, cells=[cell_of(name)])
