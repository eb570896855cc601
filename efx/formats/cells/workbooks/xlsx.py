"""xlsx. calamine reads errors and unsaved formulas as blanks, so they are made text first."""

import posixpath
import re
import zipfile
from xml.etree import ElementTree

from efx.errors import InputError
from efx.formats.cells.rows import column_index
from efx.formats.cells.workbooks.book import (
    MAX_ROWS,
    Corner,
    Worksheet,
    area_fits,
    check_area,
    visible_sheets,
    with_calamine,
    xml_part,
)
from efx.formats.sizes import MAX_BYTES

_FORMULA = re.compile(
    rb"<c\b([^>]*)(?<!/)>\s*<f\b[^>]*?(?:/>|>([^<]*)</f>)\s*(?:<v\s*/>|<v>([^<]*)</v>)?\s*</c>"
)
_TRUE = rb'="(?:1|true)"'
_MOST_COLUMNS = 16_384


class Xlsx:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        names = archive.namelist()
        (main,) = (name for name in names if posixpath.basename(name) == "workbook.xml")
        folder = posixpath.dirname(main)
        links = posixpath.join(folder, "_rels/workbook.xml.rels")
        shared = r"(?i)_rels/\.rels|\[Content_Types]\.xml|.*/(sharedStrings|styles)\.xml"
        self._parts = {
            name: xml_part(archive, name)
            for name in names
            if name in (main, links) or re.fullmatch(shared, name)
        }
        targets = {
            link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target", "")))
            for link in ElementTree.fromstring(self._parts[links])
        }
        self._paths = {
            sheet.get("name"): targets[link].lstrip("/")
            for sheet in ElementTree.fromstring(self._parts[main]).iterfind(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }
        self._stale = bool(re.search(rb"fullCalcOnLoad" + _TRUE, self._parts[main]))
        strings = b"".join(part for name, part in self._parts.items() if "trings" in name)
        self._longest_string = max(map(len, strings.split(b"si>")))
        self.sheets = visible_sheets(with_calamine(self._parts))

    def page(self, name: str) -> Worksheet:
        xml = _plain_spelling(xml_part(self._archive, self._paths[name]))
        row_tags = re.findall(rb"<row\b[^>]*", xml)
        numbers = _row_numbers(row_tags)
        _check_extent(xml, max(numbers, default=0), len(xml))
        if self._longest_string > 1000 and self._longest_string * xml.count(b't="s"') > MAX_BYTES:
            raise InputError("the sheet repeats a long text past the limit of 1 GiB")
        xml, warning = _spell_out_formulas(xml.replace(b't="e"', b't="str"'), self._stale)
        hidden_rows = [
            number - 1
            for number, tag in zip(numbers, row_tags, strict=True)
            if re.search(rb"hidden" + _TRUE, tag)
        ]
        head, tail = xml[: xml.find(b"<sheetData")], xml[xml.rfind(b"</sheetData") :]
        hidden_columns = [
            column
            for tag in re.findall(rb"<col\b[^>]*", head)
            if re.search(rb"hidden" + _TRUE, tag)
            for column in range(_number(tag, b"min") - 1, min(_number(tag, b"max"), _MOST_COLUMNS))
        ]
        ranges = re.findall(rb'<mergeCell ref="([A-Z]+\d+):([A-Z]+\d+)"', tail)
        merged = [(_corner(first), _corner(last)) for first, last in ranges]
        sheet = with_calamine(self._parts | {self._paths[name]: xml}).get_sheet_by_name(name)
        rows = sheet.to_python(skip_empty_area=False)
        return Worksheet(rows, hidden_rows, hidden_columns, merged, warning)


def _plain_spelling(xml: bytes) -> bytes:
    """XML may be spelled with a prefix, or with single quotes."""
    if prefixed := re.search(rb"<(\w+:)worksheet", xml[:2000]):
        xml = xml.replace(b"<" + prefixed[1], b"<").replace(b"</" + prefixed[1], b"</")
    if b"'" in xml:
        xml = re.sub(rb"(?<=\s)(r|t|hidden|min|max|ref)='(?=[^<>]*>)([\w:]*)'", rb'\1="\2"', xml)
    return xml


def _number(tag: bytes, attribute: bytes) -> int:
    found = re.search(rb'\s%b="(\d+)"' % attribute, tag)
    return int(found[1]) if found else 0


def _row_numbers(tags: list[bytes]) -> list[int]:
    numbers = [0]
    for tag in tags:
        numbers.append(_number(tag, b"r") or numbers[-1] + 1)
    return numbers[1:]


def _corner(reference: bytes) -> Corner:
    letters = reference.rstrip(b"0123456789").upper()
    return int(reference[len(letters) :] or 1) - 1, column_index(letters[:8].decode())


def _check_extent(xml: bytes, last_row: int, size: int) -> None:
    digits = len(str(last_row))
    # One search shows that most sheets are small enough. The rest are measured cell by cell.
    letters = next((n for n in (3, 2, 1) if area_fits(10**digits, 27**n, size)), 0)
    odd_cell = rb'<c(?:>| (?!r="[A-Z]{1,%d}+\d{1,%d}+"))' % (max(letters, 1), digits)
    if letters and last_row <= MAX_ROWS and not re.search(odd_cell, xml):
        return
    row = column = rows = columns = 0
    for match in re.finditer(rb'<(row|c)\b(?:[^>]*?\sr="(\w+)")?[^>]*?(/?)>', xml):
        tag, reference, is_empty = match.groups()
        if tag == b"row":
            row, column = int(reference or row + 1), 0
            continue
        own_row, own_column = _corner(reference) if reference else (row - 1, column)
        column = own_column + 1
        if not is_empty:
            rows, columns = max(rows, row, own_row + 1), max(columns, column)
    check_area(rows, columns, size)


def _spell_out_formulas(xml: bytes, stale: bool) -> tuple[bytes, str]:
    """Put each formula that has no result in its cell, as text.

    Programs that write formulas without calculating them store 0, and ask for a recalculation.
    """
    if b"<f" not in xml:
        return xml, ""
    results = {match[3] for match in _FORMULA.finditer(xml)} if stale else set()
    placeholders = stale and results <= {b"0", b"", None}

    def spell_out(match: re.Match[bytes]) -> bytes:
        attributes, formula, result = match.groups()
        is_empty_text = b't="str"' in attributes and b"<v" in match[0]
        if (result or is_empty_text) and not (placeholders and result == b"0"):
            return match[0]
        attributes = re.sub(rb'\st="\w*"', b"", attributes)
        return b'<c%b t="inlineStr"><is><t>=%b</t></is></c>' % (attributes, formula or b"")

    warning = (
        "The workbook asks to be recalculated, and some of its formulas show 0. "
        "Open it in a spreadsheet, recalculate it and save it."
    )
    return _FORMULA.sub(spell_out, xml), warning if b"0" in results and not placeholders else ""
