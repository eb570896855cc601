"""One cell as an exact number, under either convention for the decimal mark."""

import re
from typing import NamedTuple

from efx.formats.sizes import MAX_DIGITS

# A number that a workbook or JSON stores as a number has no convention to guess. Its readers
# write it with the Arabic decimal separator, which never parts thousands.
SURE_POINT = "\u066b"

_UNIT = (
    r"[A-Z]{0,2}[$¢£¤¥\u20a0-\u20c0฿＄￡￥￦]|%|[Kk]r\.?|zł|Kč|Ft|Fr\.|Rs\.?|lei|руб\.?|円|元|원|"
    r"USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|ILS|KRW|RUB"
)
_CELL = re.compile(
    rf"(?P<sign>[-+(]?) ?(?P<before>{_UNIT})? *(?P<inner>[-(]?)"
    rf"(?P<digits>[\d.,{SURE_POINT}](?:[\d.,' {SURE_POINT}]*[\d.,])?)"
    rf"(?:[eE](?P<exponent>[-+]?\d+))?(?:(?<=[.,])--?)? ?(?P<after>{_UNIT})?(?P<close>\)?)"
)
_DIGITS = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<group>[{other}' ])\d{{3}}(?:(?P=group)\d{{3}})*"
        rf"|[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}})"  # the lakhs and crores of India
        rf"(?:[{mark}{SURE_POINT}](?P<fraction>\d*))?"
    )
    for mark, other in (".,", ",.")
}
# Accounting formats show zero as a dash.
_DASH = re.compile(rf"(?:{_UNIT})? *[-–—] *(?:{_UNIT})?")
_PLAIN_SIGNS = str.maketrans("\xa0\u202f\u2009’−．，％", "   '-.,%")
_GROUP_MARKS = str.maketrans("", "", ".,' ")
_FAILED_NUMBER = re.compile(r"[-+]?(?:NaN|nan|NAN|[Ii]nf(?:inity)?|∞)|[Nn]/[Aa]|NA|#[A-Z/0]+[!?]?")


class Numeral(NamedTuple):
    """The value `mantissa / 10**places`."""

    mantissa: int
    places: int
    unit: str = ""


class TooLongError(ValueError):
    """The number would have more than MAX_DIGITS digits on one side of its decimal mark."""


def parse_number(cell: str, mark: str) -> Numeral | None:
    """The number that `cell` spells when `mark` is the decimal mark, or None.

    >>> parse_number("1.234,50 €", ","), parse_number("1.234,50 €", ".")
    (Numeral(mantissa=12345, places=1, unit='€'), None)
    """
    if len(cell) > 4 * MAX_DIGITS:
        if cell[:MAX_DIGITS].replace(SURE_POINT, "").strip("0123456789.,e-+"):
            return None
        raise TooLongError
    outer = _CELL.fullmatch(cell if cell.isascii() else cell.translate(_PLAIN_SIGNS))
    inner = outer and _DIGITS[mark].fullmatch(outer["digits"])
    if not outer or not inner or (outer["before"] and outer["after"]):
        return None
    sign = outer["sign"] + outer["inner"]
    whole = inner["whole"].translate(_GROUP_MARKS)
    if ("(" in sign) != bool(outer["close"]) or not (whole or inner["fraction"]):
        return None
    mantissa, places = _scaled(whole, inner["fraction"], outer["exponent"])
    unit = "".join(filter(None, outer.group("before", "after")))
    return Numeral(-mantissa if sign.strip("+") else mantissa, places, unit)


def _scaled(whole: str, fraction: str | None, exponent: str | None) -> tuple[int, int]:
    fraction = (fraction or "").rstrip("0")
    mantissa, places = int(whole + fraction or "0"), len(fraction) - int(exponent or 0)
    if mantissa == 0:
        return 0, 0
    if places > MAX_DIGITS or len(str(mantissa)) - places > MAX_DIGITS:
        raise TooLongError
    return (mantissa * 10**-places, 0) if places < 0 else (mantissa, places)


def number_or_none(cell: str, mark: str) -> Numeral | None:
    try:
        return parse_number(cell, mark)
    except TooLongError:
        return None


def is_blank(cell: str) -> bool:
    return not cell or (len(cell) < 40 and bool(_DASH.fullmatch(cell.translate(_PLAIN_SIGNS))))


def is_word(cell: str) -> bool:
    """Whether a cell holds a label, and not a value or a failed attempt at one."""
    if cell.isdecimal() or is_blank(cell) or _FAILED_NUMBER.fullmatch(cell):
        return False
    try:
        return parse_number(cell, ".") is None and parse_number(cell, ",") is None
    except TooLongError:
        return False


def as_typed(cell: str) -> str:
    """A cell as its owner sees it."""
    return cell.replace(SURE_POINT, ".")
