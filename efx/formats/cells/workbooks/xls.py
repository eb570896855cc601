"""The old xls, through xlrd, which unlike calamine tells an error from a blank."""

import io
from typing import Any

from efx.formats.cells.workbooks.book import Worksheet


class Xls:
    def __init__(self, content: bytes) -> None:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.sheets = {sheet.name: not sheet.visibility for sheet in self._book.sheets()}

    def page(self, name: str) -> Worksheet:
        sheet = self._book.sheet_by_name(name)
        return Worksheet(
            [list(map(self._value, row)) for row in sheet.get_rows()],
            [row for row, info in sheet.rowinfo_map.items() if info.hidden],
            [column for column, info in sheet.colinfo_map.items() if info.hidden],
            [((top, left), (end - 1, right - 1)) for top, end, left, right in sheet.merged_cells],
        )

    def _value(self, cell: Any) -> object:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
            return "=..."  # how programs store a formula that they did not calculate
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
