"""The corner cell of a sheet from `efx template`, which says how the sheet is laid out."""

import re
from dataclasses import dataclass

from efx.errors import InputError
from efx.formats.cells.rows import TITLE_ROWS, Row

VERSION = 1
RISKY_START = r"['=+\-@＝＋－＠]"  # a spreadsheet runs such a cell, unless an apostrophe leads
_CORNER = re.compile(r"(?i)(Person|Good)\W{0,3}efx[-_ ](values|ranks)[_ ](\d{1,9})\W?")


@dataclass(frozen=True)
class TemplateCorner:
    goods_down: bool
    ranks: bool
    start: int = 0  # the index of its row
    column: int = 0

    def __str__(self) -> str:
        numbers = "ranks" if self.ranks else "values"
        return f"{'Good' if self.goods_down else 'Person'} (efx-{numbers} {VERSION})"


def find_template_corner(rows: list[Row]) -> TemplateCorner | None:
    for start, row in enumerate(rows[:TITLE_ROWS]):
        for column, cell in enumerate(row.cells if "efx" in row.text[:1000].lower() else []):
            if match := _CORNER.fullmatch(cell):
                if int(match[3]) != VERSION:
                    raise InputError(
                        f"it is version {match[3]} of efx-{match[2]}, and this efx reads version "
                        f"{VERSION}; upgrade efx"
                    )
                return TemplateCorner(
                    match[1].lower() == "good", match[2].lower() == "ranks", start, column
                )
    return None


def unprotected(name: str) -> str:
    return re.sub(rf"^'(?={RISKY_START})", "", name)
