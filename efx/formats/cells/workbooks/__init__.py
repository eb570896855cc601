"""One sheet of an xlsx, ods or xls workbook, as a grid."""

import datetime
from collections.abc import Callable
from functools import cache
from itertools import islice
from typing import Any

from efx.errors import InputError
from efx.formats.cells.numbers import SURE_POINT, is_blank, is_word
from efx.formats.cells.rows import (
    SEPARATOR,
    Grid,
    GridError,
    MayBeTall,
    Row,
    cell_name,
    filled_rows,
)
from efx.formats.cells.workbooks.book import MAX_TEXT, Book, Worksheet, open_archive
from efx.formats.cells.workbooks.ods import Ods
from efx.formats.cells.workbooks.xls import Xls
from efx.formats.cells.workbooks.xlsx import Xlsx
from efx.formats.remarks import Answer, Doubt, Remarks, shell_word
from efx.formats.sizes import check_cells
from efx.phrases import listed, quoted

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WIDE, _LABELS = 30, 3  # a row of so many cells is mostly numbers, after its first few
_FIRST_ROWS = 100  # that show whether a sheet holds a table


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def read_workbook(
    content: bytes, sheet: str | None, remarks: Remarks, may_be_tall: MayBeTall | None = None
) -> Grid:
    """The named sheet, or else the first with a table of numbers. Any rival is a doubt."""
    try:
        book = _open(content)
        page_of = cache(book.page)
        name = _choose_sheet(book.sheets, page_of, sheet, remarks)
        page = page_of(name)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage fails in any way, and a Rust panic is no Exception
        raise InputError(
            f"this is not a readable workbook ({quoted(error)}); if it opens in a spreadsheet, "
            "save it as .xlsx or CSV, with no password"
        ) from error
    if len(book.sheets) > 1:
        remarks.notes.append(f"Used the sheet {quoted(name)}.")
    if page.warning:
        remarks.warn(page.warning)
    _unmerge(page, remarks)
    numbered = enumerate(page.rows, 1)
    rows = filled_rows((_row(n, row) for n, row in numbered if _is_filled(row)), may_be_tall)
    if errors := [doubt for doubt in remarks.doubts if doubt.is_error]:
        raise GridError(rows, *errors)
    return Grid(
        _padded(rows),
        hidden_rows=frozenset(index + 1 for index in page.hidden_rows),
        hidden_columns=frozenset(page.hidden_columns),
    )


def _open(content: bytes) -> Book:
    if content.startswith(_OLE):
        return Xls(content)
    archive = open_archive(content)
    return Ods(archive) if "content.xml" in archive.namelist() else Xlsx(archive)


def _unmerge(page: Worksheet, remarks: Remarks) -> None:
    """A name that is merged down several rows belongs to each. A merged number is a doubt."""
    numbers, covered = [], []
    for (top, left), (bottom, right) in page.merged:
        if top >= len(page.rows) or left >= len(page.rows[top]):
            continue
        value = page.rows[top][left]
        covered += _clear_covered(page.rows, top, left, bottom, right)
        below = [row for row in page.rows[top + 1 : bottom + 1] if _is_filled(row)]
        if is_word(_text(value)) and left == right:
            for row in below:
                row += [""] * (left + 1 - len(row))
                row[left] = value
        elif _is_number(value) and min(top, left) and (below or right > left):
            numbers.append(cell_name(top + 1, left))
    _warn_of_merged(numbers, covered, remarks)


def _clear_covered(
    rows: list[list[Any]], top: int, left: int, bottom: int, right: int
) -> list[str]:
    """Empty the cells that a merged cell covers, and name those that held something else."""
    shown, hiding = rows[top][left], []
    for number, row in enumerate(rows[top : bottom + 1], top + 1):
        for column in range(left + (number == top + 1), min(right + 1, len(row))):
            hiding += [cell_name(number, column)] * (row[column] not in ("", shown))
            row[column] = ""
    return hiding


def _warn_of_merged(numbers: list[str], covered: list[str], remarks: Remarks) -> None:
    for cells, text in (
        (numbers, "A number in merged cells counts only for the first of them: {}."),
        (covered, "What is hidden under merged cells does not count: {}."),
    ):
        if cells:
            cure = "If that is wrong, unmerge the cells and fill them in."
            remarks.warn(f"{text.format(listed(cells))} {cure}", kind="merged", cells=cells)


def _is_number(value: object) -> bool:
    text = _text(value).strip()
    return not is_blank(text) and not is_word(text)


def _is_filled(row: list[Any]) -> bool:
    return any(row) or row.count("") < len(row)


def _row(number: int, values: list[Any]) -> Row:
    if len(values) > _WIDE and (numbers := _plain_numbers(values[_LABELS:])):
        labels = _row(number, values[:_LABELS])
        return Row(number, labels.text + SEPARATOR + numbers, len(values))
    cells = [value if type(value) is str else _text(value) for value in values]
    row = Row.of(number, cells)
    if len(row.text) > MAX_TEXT and max(map(len, cells)) > MAX_TEXT:
        raise InputError(f"row {number} has a cell past the limit of {MAX_TEXT:,} characters")
    if row.text.count(SEPARATOR) >= row.width:
        return Row.of(number, [cell.replace(SEPARATOR, "") for cell in cells])
    return row


def _plain_numbers(values: list[Any]) -> str:
    """The joined texts of floats and blanks, in one call. It is "" if there is anything else."""
    floats = [value for value in values if type(value) is float]
    if not floats or (len(floats) < len(values) and len(floats) + values.count("") < len(values)):
        return ""
    patterns = ["%.15g"] * len(values)
    if len(floats) < len(values):
        patterns = ["%.15g" if type(value) is float else "" for value in values]
    pattern = SEPARATOR.join(patterns)
    return (pattern % tuple(floats)).replace(".", SURE_POINT)


def _text(value: object) -> str:
    if isinstance(value, float):
        # Spreadsheets keep 15 digits; the rest is the noise of binary arithmetic.
        return f"{value:.15g}".replace(".", SURE_POINT)
    if type(value) is datetime.date:
        return f"{value} 00:00:00"  # as stored allocations spell a good that is a date
    return str(value)


def _padded(rows: list[Row]) -> list[Row]:
    """A sheet does not store the blank cells that end a row."""
    width = max(row.width for row in rows)
    check_cells(width * len(rows))
    return [row.fitted(width) for row in rows]


def _choose_sheet(
    sheets: dict[str, bool],
    page_of: Callable[[str], Worksheet],
    wanted: str | None,
    remarks: Remarks,
) -> str:
    """Where it is refused, one is returned all the same, so that its cells can be shown."""
    remarks.sheets = tuple(sheets)
    if wanted in sheets:
        remarks.sheet = str(wanted)
        return remarks.sheet
    visible = [name for name in sheets if sheets[name]] or [*sheets]
    names = _likeliest(visible, page_of)
    remarks.sheet = names[0]
    rivals = [n for n in visible if n != names[0] and (n in names or _holds_table(page_of(n)))]
    if rivals or wanted is not None:
        remarks.doubts.append(_sheet_doubt(wanted, [*sheets], names, rivals))
    return remarks.sheet


def _likeliest(names: list[str], page_of: Callable[[str], Worksheet]) -> list[str]:
    for holds in (_holds_numbers, _holds_table, lambda page: page.rows):
        if len(names) > 1:
            names = [name for name in names if holds(page_of(name))] or names
    return names


def _sheet_doubt(wanted: str | None, every: list[str], best: list[str], rivals: list[str]) -> Doubt:
    names = [best[0], *rivals] if wanted is None else every
    shown = listed([*map(quoted, names)], most=20)
    if wanted is not None:
        message = f"there is no sheet {quoted(wanted)}; the sheets are {shown}"
    elif best[1:]:
        message = f"the table could be in the sheets {shown}; choose one with --sheet"
    else:
        flags = " or ".join(f"--sheet {shell_word(name)}" for name in names[:20])
        message = f"The sheets {shown} each hold a table, and the first was read. Add {flags}."
    answers = tuple(Answer(name, {"sheet": name}) for name in names)
    is_error = wanted is not None or len(best) > 1
    return Doubt(message, "Which sheet holds the table?", answers, kind="sheet", is_error=is_error)


def _holds_numbers(page: Worksheet) -> bool:
    numbers = (value for row in page.rows[:_FIRST_ROWS] for value in row if _is_number(value))
    return len(list(islice(numbers, 2))) == 2


def _holds_table(page: Worksheet) -> bool:
    return sum(len(row) - row.count("") > 1 for row in page.rows[:_FIRST_ROWS]) > 1
