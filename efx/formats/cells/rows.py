"""A row of cells, whether it came from a text file or from a workbook."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from efx.errors import InputError
from efx.formats.remarks import Doubt, DoubtError
from efx.formats.sizes import MAX_AGENTS, MAX_GOODS, check_cells
from efx.phrases import counted, quoted

# Cells are kept joined: ten million small strings would take ten times the memory.
# No decoded text and no workbook can hold this character.
SEPARATOR = "\0"


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # as the user's spreadsheet or editor counts
    text: str
    width: int

    @classmethod
    def of(cls, number: int, cells: list[str]) -> Self:
        return cls(number, SEPARATOR.join(map(str.strip, cells)), len(cells))

    @property
    def cells(self) -> list[str]:
        return self.text.split(SEPARATOR)

    @property
    def extent(self) -> int:
        """The width without the empty cells at the end."""
        return self.width - len(self.text) + len(self.text.rstrip(SEPARATOR))

    def cell(self, column: int) -> str:
        if self.width / 2 < column < self.width:
            return self.text.rsplit(SEPARATOR, self.width - column)[1]
        cells = self.text.split(SEPARATOR, column + 1)
        return cells[column] if column < len(cells) else ""

    def joined(self, columns: Sequence[int]) -> str:
        """The cells of some columns, in ascending order, still joined."""
        first, last = columns[0], columns[-1]
        if last - first + 1 == len(columns):
            tail = self.text.split(SEPARATOR, first)[-1]
            return tail.rsplit(SEPARATOR, self.width - 1 - last)[0]
        cells = self.cells
        return SEPARATOR.join([cells[column] for column in columns])

    def fitted(self, width: int) -> "Row":
        """The row, cut or filled up to a width."""
        if width < self.width:
            return Row(self.number, self.joined(range(width)), width)
        return Row(self.number, self.text + SEPARATOR * (width - self.width), width)

    def place(self, column: int) -> str:
        return f"row {self.number}, column {column_letters(column)}"


@dataclass(frozen=True)
class Grid:
    """The rows of a table that hold anything, and what its file knows beside the cells."""

    rows: list[Row]
    commas_part_cells: bool = False
    hidden_rows: frozenset[int] = frozenset()  # by their numbers
    hidden_columns: frozenset[int] = frozenset()


class GridError(DoubtError):
    """A refusal that comes with the best guess at the cells, so that they can be shown."""

    def __init__(self, rows: list[Row], *doubts: Doubt) -> None:
        super().__init__(*doubts)
        self.rows = rows


TITLE_ROWS = 30  # a header is looked for this far down
# Only a long table needs more rows than this. The callback tells one by the rows so far.
_TALL = MAX_AGENTS + MAX_GOODS + 100
MayBeTall = Callable[[list[Row]], object]


def column_letters(column: int) -> str:
    """
    >>> [column_letters(column) for column in (0, 25, 26)]
    ['A', 'Z', 'AA']
    """
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def cell_name(row_number: int, column: int) -> str:
    return f"{column_letters(column)}{row_number}"


def column_index(letters: str) -> int:
    """The inverse of `column_letters`."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def filled_rows(all_rows: Iterable[Row], may_be_tall: MayBeTall | None = None) -> list[Row]:
    """Leave out the rows that hold nothing, and stop at the limits."""
    rows = []
    total = 0
    for row in all_rows:
        total += row.width
        check_cells(total)
        if row.width > 2 * MAX_GOODS:
            raise InputError(f"row {row.number} is wider than the limit of {MAX_GOODS:,} goods")
        if len(row.text) >= max(row.width, 1):
            rows.append(row)
            if len(rows) == _TALL and not (may_be_tall and may_be_tall(rows)):
                raise InputError(
                    f"row {row.number} is past the limit of {MAX_AGENTS:,} agents and "
                    f"{MAX_GOODS:,} goods"
                )
    if not rows:
        raise InputError("the table is empty")
    return rows


def edited(rows: list[Row], edits: Mapping[str, str]) -> list[Row]:
    """The rows with new text in some cells, which are named as "C3" is."""
    cells = {row.number: row.cells for row in rows}
    width = widest = max(row.extent for row in rows)
    for name, text in edits.items():
        found = re.fullmatch(r"([A-Za-z]{1,3})([1-9][0-9]{0,6})", str(name))
        if not found or not isinstance(text, str):
            raise InputError(f'edits must map cells such as "C3" to text, unlike {quoted(name)}')
        column, row = column_index(found[1]), cells.setdefault(int(found[2]), [])
        widest = max(widest, column + 1)
        check_cells(widest * len(cells))
        row += [""] * (max(width, column + 1) - len(row))
        row[column] = text.replace(SEPARATOR, "")
    changed = [Row.of(number, row) for number, row in sorted(cells.items())]
    # A new column is one of every row, and an emptied one is none of any.
    extent = max(row.extent for row in changed)
    return filled_rows(r.fitted(extent) if r.width >= min(width, extent) else r for r in changed)


def ragged_rows(header: Row | None, body: list[Row]) -> tuple[int, list[Row]]:
    """The table's width, and the rows that are shorter or longer, and so may have slipped."""
    first = header or body[0]
    if first.extent == first.width and all(row.width == first.width for row in body):
        return first.width, []
    width = min(max(row.extent for row in [first, *body]), first.width)
    # An unquoted 1,200 pushes a blank last cell out of the table, and shows only in the width.
    widest = max(first.width, min((row.width for row in body), default=0))
    return width, [r for r in body if r.width < width or r.extent > width or r.width > widest]


def raggedness(row: Row, first: Row) -> str:
    cure = (
        "fill it up with 0 or blank cells, or delete it if it is a note"
        if row.width < first.width
        else "delete the extra cells, or put quotes round a cell that holds the separator"
    )
    return (
        f"{row.place(min(row.width, first.width))}: the row has {counted(row.width, 'cell')}, "
        f"but row {first.number} has {first.width:,}; {cure}"
    )


def check_widths(header: Row | None, body: list[Row]) -> None:
    for row in ragged_rows(header, body)[1]:
        raise InputError(raggedness(row, header or body[0]))
