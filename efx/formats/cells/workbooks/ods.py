"""ods. Its rows, cells and spaces may each be repeated by a count, so they are measured first."""

import re
import zipfile
from collections.abc import Iterator
from operator import mul

from efx.errors import InputError
from efx.formats.cells.workbooks.book import (
    MAX_ROWS,
    Corner,
    Worksheet,
    check_area,
    visible_sheets,
    with_calamine,
    xml_part,
)
from efx.formats.sizes import MAX_BYTES

_HIDDEN = re.compile(rb'visibility="(?:collapse|filter)"')
_CELL = re.compile(rb"<table:(?:table-cell|covered-)")


class Ods:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        names = ("mimetype", "META-INF/manifest.xml")
        parts = {name: xml_part(archive, name) for name in names}
        xml = xml_part(archive, "content.xml")
        if sum(map(int, re.findall(rb'text:c="(\d+)"', xml))) > max(len(xml), 1 << 20):
            raise InputError("the workbook repeats spaces past the limit; save the table as CSV")
        layouts = [_measure(table) for table in re.split(rb"<table:table\s", xml)[1:]]
        self._book = with_calamine(parts | {"content.xml": _spell_out_failures(xml)})
        self._layouts = dict(zip(self._book.sheet_names, layouts, strict=False))
        self.sheets = visible_sheets(self._book)

    def page(self, name: str) -> Worksheet:
        rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return Worksheet(rows, *self._layouts.get(name, ((), (), [])))


def _repeats(tag: bytes, attribute: bytes = b"-repeated") -> int:
    found = re.search(attribute + rb'="(\d+)"', tag)
    return int(found[1]) if found else 1


def _extent(row: bytes) -> tuple[int, int]:
    """The cells up to a row's last filled one, and their bytes, with all repeats spelled out."""
    last = max(row.rfind(b"value-type="), row.rfind(b"table:formula="))
    if last < 0:
        return 0, 0
    if following := _CELL.search(row, last):
        row = row[: following.start()]
    if b"-repeated=" not in row:
        return row.count(b"<table:table-cell") + row.count(b"<table:covered-"), len(row)
    cells = _CELL.split(row)[1:]
    repeats = [_repeats(cell) if b"-repeated=" in cell else 1 for cell in cells]
    return sum(repeats), sum(map(mul, repeats, map(len, cells)))


def _merged_in(row: bytes, top: int) -> Iterator[tuple[Corner, Corner]]:
    left = 0
    for cell in _CELL.split(row)[1:] if b"-spanned=" in row else ():
        tag = cell.partition(b">")[0]
        height, width = _repeats(tag, b"rows-spanned"), _repeats(tag, b"columns-spanned")
        if height * width > 1:
            yield (top, left), (top + height - 1, left + width - 1)
        left += _repeats(tag)


def _measure(table: bytes) -> tuple[list[int], list[int], list[tuple[Corner, Corner]]]:
    """Refuse a table that would be too large, and return what it hides and what it merges."""
    head, *rows = re.split(rb"<table:table-row(?=[\s>/])", table)
    hidden_rows: list[int] = []
    merged: list[tuple[Corner, Corner]] = []
    at = width = size = 0
    for row in rows:
        tag, _, content = row.partition(b">")
        count = _repeats(tag)
        cells, length = _extent(content)
        if cells:
            width = max(width, cells)
            check_area(at + count, width, len(table))
            size += count * length
            if size > MAX_BYTES:
                raise InputError("the sheet repeats its cells past the limit of 1 GiB")
            if _HIDDEN.search(tag):
                hidden_rows += range(at, min(at + count, MAX_ROWS))
            merged += _merged_in(content, at)
        at += count
    hidden_columns: list[int] = []
    at = 0
    for tag in re.findall(rb"<table:table-column\s[^>]*|<table:table-column/", head):
        if _HIDDEN.search(tag):
            hidden_columns += range(at, min(at + _repeats(tag), width))
        at += _repeats(tag)
    return hidden_rows, hidden_columns, merged


def _spell_out_failures(xml: bytes) -> bytes:
    """calamine reads an error, and a formula without a result, as a blank."""

    def spell_out(match: re.Match[bytes]) -> bytes:
        tag = match[0]
        if b'value-type="error"' in tag:
            text = b"#ERROR!"
        elif b"value-type=" not in tag and not match[2]:
            text = b"=" + match[1].partition(b"=")[2]
        else:
            return tag
        closed = tag.endswith(b"/>") and not match[2]
        kept = b"".join(re.findall(rb'\stable:number-columns-repeated="\d+"', tag))
        cell = b'<table:table-cell%b office:value-type="string" office:string-value="%b"'
        return cell % (kept, text) + (b"/>" if closed else b">") + (match[2] or b"")

    if b"table:formula=" not in xml:
        return xml
    formula = rb'<table:table-cell\b[^>]*?table:formula="([^"]*)"[^>]*>(<text:p\s*/>)?'
    return re.sub(formula, spell_out, xml)
