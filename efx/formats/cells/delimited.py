"""CSV, TSV and their kin, split into rows."""

import csv
import re
from collections.abc import Iterator

from efx.formats.cells.rows import SEPARATOR, GridError, MayBeTall, Row, filled_rows
from efx.formats.cells.text import lines
from efx.formats.remarks import Doubt
from efx.formats.sizes import check_cells

# A comma is the most likely to stand inside a cell, so it is the last choice.
_DELIMITERS = "\t;|,"
_SAMPLE = 1 << 22


def split_rows(text: str, may_be_tall: MayBeTall | None = None) -> tuple[list[Row], str]:
    """The rows that hold anything, and the delimiter that parted their cells."""
    if declared := re.match(r'"?sep=([^\w"\n])"?[,;\t ]*(?=\n)', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _find_delimiter(text)
    if delimiter != " ":
        check_cells(text.count(delimiter))
    if delimiter == "|":  # the line under a Markdown table's header
        text = re.sub(r"(?m)^[ |:]*+---[-|: ]*+$", "", text, count=1)
    try:
        return filled_rows(_records(text, delimiter), may_be_tall), delimiter
    except csv.Error as error:
        rows = filled_rows(_plain_records(text, delimiter), may_be_tall)
        # A spreadsheet copies a cell such as "Big" Al as it stands.
        if delimiter == "\t" and len({row.width for row in rows}) == 1:
            return rows, delimiter
        raise GridError(rows, Doubt(str(error), is_error=True)) from error


def _find_delimiter(text: str) -> str:
    """Judge by the last lines, which are data where the first may be a title."""
    tail = text.rstrip(" \n")[-_SAMPLE:]
    bare = re.sub(r'(?<![^\t;|,\n ])"(?:[^"]|"")*+"', "x", tail) if '"' in tail else tail
    sample = [line for line in bare.split("\n") if line.strip(" ")][-50:]
    # A stray tab at the end of a line parts nothing.
    counts = {
        mark: sum(mark in line.strip() for line in sample if line.strip(_DELIMITERS + " "))
        for mark in _DELIMITERS
    }
    for mark, count in counts.items():
        if 2 * count > max(counts.values()):
            return "," if _stands_inside_cells(mark, text, sample) else mark
    if any("\t" in line for line in sample):
        return "\t"
    widths = {len(line.split()) for line in sample}
    return " " if len(widths) == 1 and widths != {1} else ","


def _stands_inside_cells(mark: str, text: str, sample: list[str]) -> bool:
    """A form writes a list as Bees;Tides;Maps into one cell of a file that commas part."""
    header = re.sub(r'"[^"]*"', "x", text[:_SAMPLE].lstrip().partition("\n")[0])
    commas = header.count(",")
    if mark in header or not commas or any(line.count(",") != commas for line in sample):
        return False
    return not any(re.search(rf"[{mark}]\W*\d[\d .]*(?:,\d|[{mark}]|$)", line) for line in sample)


def _records(text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " " or '"' in text:
        return _quoted_records(text, delimiter)
    return _plain_records(text, delimiter)


def _plain_records(text: str, delimiter: str) -> Iterator[Row]:
    return (_plain_record(*numbered, delimiter) for numbered in enumerate(lines(text), 1))


def _plain_record(number: int, line: str, delimiter: str) -> Row:
    """Without quotes or spaces, a line needs no splitting at all."""
    text = line.removesuffix("\n").replace(delimiter, SEPARATOR)
    if len(text.split(None, 1)[0] if text.strip() else "") < len(text):
        return Row.of(number, text.split(SEPARATOR))
    return Row(number, text, text.count(SEPARATOR) + 1)


def _quoted_records(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield Row.of(number, cells)
    except csv.Error as error:
        raise csv.Error(
            f"row {number + 1} cannot be split into cells ({error}); look for a quotation mark "
            "that is not closed, or that has text after it"
        ) from error
