"""A delimited table, as a spreadsheet or a person saves it."""

import csv
import io
import re
import unicodedata
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice

from rainbow.errors import InputError, brief
from rainbow.formats.description import Columns, heading_key

_DELIMITERS = ",;\t| "
_HEADER_WITHIN = 50
_BATCH = 1024
_COMMENT = re.compile(r"[#%]+( +|$)")
# A spreadsheet runs a cell that starts with one of these, unless an apostrophe stands before it.
_FORMULA = re.compile(r"'*[=+\-@]")


@dataclass(frozen=True)
class CsvHeader:
    line: int
    delimiter: str
    cells: list[str]
    is_comment: bool = False

    @property
    def keys(self) -> list[str]:
        return list(map(heading_key, self.cells))


@dataclass(frozen=True)
class CsvTable:
    header: CsvHeader
    columns: list[list[str]]
    lines: Sequence[int]
    """Where each row begins."""

    def others(self, used: Sequence[int], rows: Sequence[int]) -> Columns:
        """The named columns apart from those `used`, cut down to some `rows`."""

        def reader(heading: str) -> Callable[[], list[str]]:
            def column() -> list[str]:
                first, *rest = (self.columns[at] for at in named if named[at] == heading)
                if any(other != first for other in rest):
                    raise InputError(f"more than one column is headed {brief.repr(heading)}")
                return list(map(first.__getitem__, rows))

            return column

        cells = enumerate(map(str.strip, self.header.cells))
        named = {
            at: cell for at, cell in cells if cell and at not in used and any(self.columns[at])
        }
        return {heading: reader(heading) for heading in named.values()}


def possible_headers(text: str) -> Iterator[CsvHeader]:
    """Each of the first lines, split at each delimiter."""

    def split(line: str, delimiter: str) -> list[str]:
        line = line[:100_000].strip() if delimiter == " " else line[:100_000]
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))

    lines = list(islice(io.StringIO(text, newline=None), _HEADER_WITHIN))
    for number, line in enumerate(lines, 1):
        for delimiter in _DELIMITERS:
            if comment := _COMMENT.match(line):
                # A comment names the columns only if it has a word for each.
                cells = split(line[comment.end() :], delimiter)
                rows = (row for row in lines[number:] if row.strip() and not _COMMENT.match(row))
                if len(cells) == len(split(next(rows, ""), delimiter)):
                    yield CsvHeader(number, delimiter, cells, is_comment=True)
                if delimiter == " " or len(split(next(iter(lines[number:]), ""), delimiter)) < 2:
                    continue
            # Words with spaces between are a header only at the top, where no title can be.
            if delimiter != " " or all(map(_COMMENT.match, lines[: number - 1])):
                yield CsvHeader(number, delimiter, split(line, delimiter))


def read_table(text: str, header: CsvHeader) -> CsvTable:
    table = CsvTable(header, [[] for _ in header.cells], lines := array("q"))
    rows, clean = _rows(text, header), cache(cleaned)
    while batch := list(islice(rows, _BATCH)):
        numbers, cells = zip(*batch, strict=True)
        lines.extend(numbers)
        for column, more in zip(table.columns, zip(*cells, strict=True), strict=True):
            column.extend(map(clean, more))
    return table


def _rows(text: str, header: CsvHeader) -> Iterator[tuple[int, list[str]]]:
    below: Iterator[str] = islice(io.StringIO(text, newline=None), header.line, None)
    if header.is_comment:
        below = ("\n" if _COMMENT.match(line) else line for line in below)
    # Without `strict`, an open quote would swallow the rows after it in silence.
    reader = csv.reader(below, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    line, width = header.line + 1, len(header.cells)
    try:
        for row in reader:
            if len(row) != width:
                if any(map(str.strip, row[width:])):
                    raise InputError(
                        f"line {line} has more cells than the header; "
                        f"put quotes round a name that holds {header.delimiter!r}"
                    )
                row = (row + [""] * width)[:width]
            # Files that were joined end to end repeat the header.
            if row != header.cells:
                yield line, row
            line = reader.line_num + header.line + 1
    except csv.Error as error:
        raise InputError(
            f"line {line}: a quote is left open or followed by text ({error})"
        ) from None


def cleaned(cell: str) -> str:
    text = unicodedata.normalize("NFC", cell.strip())
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def guarded(text: str) -> str:
    """The cell that a spreadsheet shows, and that is read back, as `text`."""
    if len(text) >= csv.field_size_limit():
        raise InputError(f"the name {brief.repr(text)} is too long for CSV; use JSON")
    return f"'{text}" if _FORMULA.match(text) else text
