"""What the three kinds of workbook share."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Protocol

from efx.errors import InputError
from efx.formats.sizes import MAX_VALUES, check_bytes

MAX_ROWS = 1 << 20  # all that the formats allow
MAX_TEXT = 32_767  # likewise, in one cell
# Real workbooks shrink to about a tenth.
_MAX_COMPRESSION = 200
_FREE_AREA = 20_000_000

Corner = tuple[int, int]


@dataclass
class Worksheet:
    """One sheet's cells from A1 on, as Python values. Rows and columns count from 0."""

    rows: list[list[Any]]
    hidden_rows: Iterable[int] = ()
    hidden_columns: Iterable[int] = ()
    merged: list[tuple[Corner, Corner]] = field(default_factory=list)
    warning: str = ""


class Book(Protocol):
    sheets: dict[str, bool]
    """Each sheet's name, and whether it is visible."""

    def page(self, name: str) -> Worksheet: ...


def open_archive(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    size = sum(member.file_size for member in archive.infolist())
    check_bytes(size)
    if size > max(_MAX_COMPRESSION * len(content), 1 << 24):
        raise InputError(
            f"the workbook unpacks to more than the limit of {_MAX_COMPRESSION} times its size; "
            "save the table as CSV"
        )
    return archive


def xml_part(archive: zipfile.ZipFile, name: str) -> bytes:
    """No spreadsheet writes a DTD, whose entities can expand at will."""
    xml = archive.read(name)
    if xml.startswith((b"\xff\xfe", b"\xfe\xff")):
        xml = xml.decode("utf-16").partition("?>")[2].encode()
    if b"!" in xml and b"<!DOCTYPE" in xml:
        raise InputError(
            "the workbook declares XML entities, which no spreadsheet does; "
            "save it again as .xlsx or CSV"
        )
    return xml


def area_fits(rows: int, columns: int, xml_size: int) -> bool:
    """calamine builds the whole rectangle, however few cells are filled."""
    return rows * columns <= min(max(_FREE_AREA, xml_size), MAX_VALUES * 1.1)


def check_area(rows: int, columns: int, xml_size: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"the sheet is longer than the limit of {MAX_ROWS:,} rows")
    if not area_fits(rows, columns, xml_size):
        raise InputError(
            f"the sheet reaches to {rows:,} rows and {columns:,} columns, which is past the limit; "
            "delete the cells far from the table, or save it as CSV"
        )


def with_calamine(parts: dict[str, bytes]) -> Any:
    """Open a workbook of just these parts, which are checked and already unpacked."""
    from python_calamine import CalamineWorkbook

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    stream.seek(0)
    return CalamineWorkbook.from_filelike(stream)


def visible_sheets(book: Any) -> dict[str, bool]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    return {
        sheet.name: sheet.visible == SheetVisibleEnum.Visible
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }
