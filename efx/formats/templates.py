"""`template`: a sheet to fill in, which is read back without a guess."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from efx.errors import InputError
from efx.formats.names import distinct_names
from efx.formats.sizes import check_size
from efx.formats.template_corner import RISKY_START, TemplateCorner
from efx.phrases import counted, printable, quoted

_MOST_COLUMNS = 16_384  # of a workbook
_LONGEST_NAME = 1000


def template(
    people: Iterable[str],
    goods: Iterable[str],
    *,
    values: Sequence[Sequence[object]] | None = None,
    transpose: bool = False,
    ranks: bool = False,
    xlsx: bool = False,
) -> bytes:
    """Return a sheet for people to fill in, whose corner cell says how to read it.

    Any name is safe in it, even "Total" or "=1+1". It takes time proportional to its cells.

    Args:
        people: The agents' names.
        goods: The goods' names.
        values: A row of cells for each person, to be filled in already.
        transpose: Put the goods down the rows, and the people across.
        ranks: The people are to write ranks, with 1 for the best, in place of values.
        xlsx: Return a workbook in place of CSV.

    Raises:
        InputError: A list is empty or too long, a name is missing, repeated or holds a control
            character, or `values` has another shape.

    Examples:
        >>> print(template(["Ann", "Bo"], ["piano", "car"]).decode().replace("\\r", ""), end="")
        "Person (efx-values 1)","piano","car"
        "Ann","",""
        "Bo","",""
    """
    down, across = _names(people, "person"), _names(goods, "good")
    check_size(len(down), len(across))
    given = [[""] * len(across)] * len(down) if values is None else values
    if len(given) != len(down) or any(len(row) != len(across) for row in given):
        shape = f"{counted(len(down), 'row')} of {counted(len(across), 'cell')}"
        raise InputError(f"values must have {shape}")
    cells = [["" if cell is None else printable(cell) for cell in row] for row in given]
    if transpose:
        down, across, cells = across, down, [list(column) for column in zip(*cells, strict=True)]
    rows = [[name, *row] for name, row in zip(down, cells, strict=True)]
    rows.insert(0, [str(TemplateCorner(transpose, ranks)), *across])
    return _workbook(rows, ranks) if xlsx else _csv(rows)


def _names(given: Iterable[str], kind: str) -> list[str]:
    texts = [given] if isinstance(given, str) else map(str, given)
    names = distinct_names(texts, kind, lambda index: f"{kind} {index + 1}")
    if not names:
        raise InputError(f"name at least one {kind}")
    for name in names:
        if printable(name) != name or len(name) > _LONGEST_NAME:
            raise InputError(
                f"the {kind} {quoted(name)} has a control character, or over {_LONGEST_NAME:,} "
                "characters; give it a plainer name"
            )
    return [f"'{name}" if re.match(RISKY_START, name) else name for name in names]


def _csv(rows: list[list[str]]) -> bytes:
    stream = io.StringIO()
    runs = re.compile(r"[=@＝＠]|[-+＋－](?![\d.,]*$)")
    safe = ([f"'{cell}" if runs.match(cell) else cell for cell in row] for row in rows)
    csv.writer(stream, quoting=csv.QUOTE_ALL).writerows(safe)
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _workbook(rows: list[list[str]], ranks: bool) -> bytes:
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.worksheet.datavalidation import DataValidation

    if len(rows[0]) > _MOST_COLUMNS:
        raise InputError(f"a workbook has at most {_MOST_COLUMNS:,} columns; add --transpose")
    book = openpyxl.Workbook()
    sheet = book.active
    bold = Font(bold=True)
    for number, row in enumerate(rows, 1):
        for column, text in enumerate(row, 1):
            if text:
                # A workbook spells "A" as _x0041_, unless the underscore is itself spelled so.
                cell = sheet.cell(number, column, re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text))
                cell.data_type = "s"  # never a formula
                if number == 1 or column == 1:
                    cell.font = bold
                elif re.fullmatch(r"\d{1,9}(\.\d{1,6})?", text, re.ASCII):
                    cell.value = float(text)
    for cell in sheet[1]:
        names = [row[0] for row in rows] if cell.column == 1 else [cell.value]
        sheet.column_dimensions[cell.column_letter].width = min(max(8, *map(len, names)) + 3, 50)
    sheet.freeze_panes = "B2"
    advice = "A rank: 1 is best." if ranks else "What it is worth: more is better."
    rule = DataValidation(
        "whole" if ranks else "decimal",
        operator="greaterThanOrEqual",
        formula1="1" if ranks else "0",
        allow_blank=True,
        prompt=advice,
        showInputMessage=True,
        error=f"Write a number. {advice}",
        showErrorMessage=True,
    )
    rule.add(f"B2:{sheet[1][-1].column_letter}{len(rows)}")
    sheet.add_data_validation(rule)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
