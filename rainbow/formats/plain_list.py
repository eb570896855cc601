"""Rows with comments and no header, as collections of networks publish edges and labels."""

import io
import re
from array import array
from dataclasses import dataclass
from functools import cache

from rainbow.errors import InputError, brief, warn_caller
from rainbow.formats.csv_table import CsvHeader, CsvTable, cleaned
from rainbow.formats.directions import DIRECTED, UNDIRECTED

_NUMBER = re.compile(r"[+-]?\d{1,18}", re.ASCII)
_ZERO = re.compile(r"0(\.0*)?(e\+00)?")
# A comment, or the attributes that networkx writes after an edge.
_TRAILER = re.compile(r"[\s,;](#(\s.*)?|\{(\}|'.*))$")
# As SNAP, KONECT and PrefLib's weighted matching data say it.
_DIRECTIONS = {
    UNDIRECTED: r"#\s*undirected graph|%\s*sym\b",
    DIRECTED: r"#\s*directed graph|%\s*asym\b|#\s*data type: wmd|#\s*FromNodeId\s+ToNodeId",
}
_MOST_COLUMNS = 4
_CURE = "give --ends 1,2 if each line is an edge from its first cell to its second"


@dataclass(frozen=True)
class PlainList:
    table: CsvTable
    """Its columns are headed 1, 2, 3, ..."""
    comments: list[str]

    def direction(self) -> int | None:
        for direction, words in _DIRECTIONS.items():
            if any(re.match(words, comment, re.IGNORECASE) for comment in self.comments[:50]):
                return direction
        return None


def parse(text: str) -> PlainList | None:
    """None unless the first row has two cells or more."""
    columns: list[list[str]] = []
    lines, comments, clean = array("q"), [], cache(cleaned)
    delimiter = None
    for number, line in enumerate(map(str.strip, io.StringIO(text, newline=None)), 1):
        if line[:1] in ("#", "%"):
            comments.append(line)
            if columns and line[1:2].isalnum() and len(line.split(delimiter)) == len(columns):
                warn_caller(f"line {number} begins with {line[0]}, and was read as a comment")
            continue
        line = _TRAILER.sub("", line) if "#" in line or "{" in line else line
        if not line.strip(",;|"):
            continue
        if not columns:
            delimiter = _delimiter_of(line)
            columns = [[] for _ in line.split(delimiter)]
            if len(columns) < 2:
                return None
        cells = line.split(delimiter)
        if '"' in line:
            cells = [_unquoted(cell.strip(), number) for cell in cells]
        if len(cells) != len(columns):
            raise InputError(
                f"line {number} has {len(cells)} cells and line {lines[0]} has {len(columns)}; a "
                "list needs as many in each line, or a header with the columns source and target"
            )
        lines.append(number)
        for column, cell in zip(columns, cells, strict=True):
            column.append(clean(cell))
    if not columns:
        return None
    header = CsvHeader(lines[0], delimiter or " ", [str(at + 1) for at in range(len(columns))])
    return PlainList(CsvTable(header, columns, lines), comments)


def _delimiter_of(line: str) -> str | None:
    """None for any run of blanks, which is safe among numbers but would cut a name in two."""
    delimiter = next((mark for mark in "\t;|," if mark in line), None)
    first_words = line.split(delimiter)[0].split()
    words = first_words[:2] if len(first_words) > 1 else line.split()
    return None if all(map(_NUMBER.fullmatch, words)) else delimiter


def _unquoted(cell: str, line: int) -> str:
    bare = cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
    if '"' in bare:
        raise InputError(f"line {line}: a name with a quote or a separator needs a header above it")
    return bare


def require_edges(table: CsvTable) -> None:
    """Refuse rows whose first two cells may be something other than the ends of an edge."""
    tails, heads = table.columns[:2]
    first, others, line = [tails[0], heads[0]], {*tails[1:], *heads[1:]}, table.lines[0]
    are_numbers = all(map(_NUMBER.fullmatch, first))
    if not are_numbers and others.isdisjoint(first):
        cells = [column[0] for column in table.columns]
        raise InputError(
            f"no graph found: line {line} has {brief.repr(cells)}, and not the columns source and "
            f"target. If it is a header, name two of them with --ends A,B; or {_CURE}"
        )
    is_square = len(tails) == len(table.columns) > 2
    is_matrix = is_square and all(_ZERO.fullmatch(x[at]) for at, x in enumerate(table.columns))
    if is_matrix or len(table.columns) > _MOST_COLUMNS:
        raise InputError(f"these lines may be a matrix or lists of neighbours; {_CURE}")
    if are_numbers and int(first[1]) == len(tails) - 1 and int(first[0]) >= len(others) > 1:
        raise InputError(f"line {line} may count the vertices and the edges: delete it, or {_CURE}")
