"""A table with a row for each vertex, to go with a table of edges."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rainbow.errors import InputError
from rainbow.formats import plain_list
from rainbow.formats.csv_table import CsvHeader, CsvTable, possible_headers, read_table
from rainbow.formats.description import Columns, first_column, heading_key
from rainbow.formats.spellings import whole_value

# In order of preference.
_ID_HEADINGS = ("id", "nodeid", "vertexid", "node", "vertex", "key", "name", "label")


@dataclass(frozen=True)
class NodeTable:
    ids: list[str]
    columns: Columns
    names: Sequence[Any] | None


def parse(text: str, part: Hashable) -> NodeTable:
    headers = [header for header in possible_headers(text) if set(header.keys) & {*_ID_HEADINGS}]
    if headers:
        header = max(
            headers, key=lambda each: (heading_key(part) in each.keys, len(each.cells) > 1)
        )
        at = next(header.keys.index(key) for key in _ID_HEADINGS if key in header.keys)
        table = read_table(text, header)
    elif named := _header_of_two(text, part):
        header, at = named, 1 - named.keys.index(heading_key(part))
        table = read_table(text, header)
    else:
        table, at = _without_header(text, part), 0
        header = table.header
    rows: dict[tuple[str, ...], int] = {}
    for row, cells in enumerate(zip(*table.columns, strict=True)):
        if cells[at]:
            rows.setdefault(cells, row)
        elif any(cells):
            raise InputError(f"line {table.lines[row]}: the {header.cells[at].strip()} is missing")
    ids, columns = [cells[at] for cells in rows], table.others([at], list(rows.values()))
    are_made_up = all(whole_value(name) is not None for name in ids)
    return NodeTable(ids, columns, first_column(columns, "label", "name") if are_made_up else None)


def _header_of_two(text: str, part: Hashable) -> CsvHeader | None:
    """Beside the column that is named for the parts, an only other one must hold the vertices."""
    if str(part).isdigit():
        return None
    fitting = (each for each in possible_headers(text) if heading_key(part) in each.keys)
    return next((each for each in fitting if len(each.cells) == 2 and each.line == 1), None)


def _without_header(text: str, part: Hashable) -> CsvTable:
    """Each line has a vertex and then its part, or more cells of which `part` numbers one."""
    if plain := plain_list.parse(text):
        table = plain.table
        if part == "part" and len(table.columns) == 2:
            return replace(table, header=replace(table.header, cells=["vertex", "part"]))
        if str(part) in table.header.cells[1:]:
            return table
    raise InputError(
        f"a table of nodes needs a column headed one of {', '.join(_ID_HEADINGS)}; or with no "
        "header, a vertex and its part on each line, or --part with the number of a column"
    )
