"""The weights of a file's edges. Text is read as the exact decimal number that it spells."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from rainbow.convert.labels import checked_weights
from rainbow.errors import InputError, brief

_NUMBER = re.compile(r"[+-]?(\d{1,400}([.,]\d{0,400})?|[.,]\d{1,400})([eE][+-]?\d{1,3})?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)


def read_weights(values: Sequence[Any], place: Callable[[int], str], source: str) -> list[Any]:
    cells = {x: x.strip().replace("−", "-") for x in values if isinstance(x, str)}
    with_comma = [cell for cell in cells.values() if "," in cell]
    has_decimal_comma = not all(map(_THOUSANDS.fullmatch, with_comma)) and not any(
        "." in cell for cell in cells.values()
    )
    numbers: dict[str, Decimal | None] = {}
    for value, cell in cells.items():
        if cell and (not _NUMBER.fullmatch(cell) or ("," in cell and not has_decimal_comma)):
            raise InputError(
                f"{place(values.index(value))}: the weight {brief.repr(value)} is no plain number; "
                "write it like 1234.5"
            )
        numbers[value] = Decimal(cell.replace(",", ".")) if cell else None
    return checked_weights([numbers[x] if isinstance(x, str) else x for x in values], place, source)
