"""Numbers for people to read."""

import math
from decimal import Context, Decimal
from fractions import Fraction
from itertools import permutations

from efx.exact import decimal_text
from efx.phrases import printable

_DIGITS = 8
_DIGITS_OF_ENDLESS = 4


def amount(value: Fraction) -> str:
    """A value with its thousands marked. Only a long tail of decimals is rounded.

    >>> amount(Fraction(2469, 2)), amount(Fraction(1, 3)), amount(Fraction(91_000, 3))
    ('1,234.5', '0.3333', '30,333.33')
    """
    if value.denominator == 1:
        return f"{value.numerator:,}"
    is_endless = pow(10, value.denominator.bit_length(), value.denominator) > 0
    digits = _DIGITS_OF_ENDLESS if is_endless else _DIGITS
    context = Context(prec=max(digits, len(str(int(value))) + 2))
    return f"{context.normalize(context.divide(value.numerator, value.denominator)):,f}"


def amounts(*values: Fraction) -> list[str]:
    """Values that are compared: in full, where rounding would change which is the larger."""
    texts = [amount(value) for value in values]
    pairs = permutations(zip(values, (Decimal(t.replace(",", "")) for t in texts), strict=True), 2)
    if any(a < b and shown_a >= shown_b for (a, shown_a), (b, shown_b) in pairs):
        return [f"{Decimal(decimal_text(value)):,f}" for value in values]
    return texts


def share(part: Fraction, whole: Fraction) -> str:
    """
    >>> share(Fraction(1), Fraction(3)), share(Fraction(0), Fraction(0))
    ('33.3%', '-')
    """
    return f"{float(part / whole):.1%}" if whole else "-"


def percent(ratio: Fraction, round_up: bool) -> str:
    """A guarantee as a percentage, rounded to the side on which it stays true.

    >>> percent(Fraction(1, 3), round_up=True), percent(Fraction(1, 3), round_up=False)
    ('33.34%', '33.33%')
    """
    return f"{(math.ceil if round_up else math.floor)(ratio * 10_000) / 100:g}%"


def cash(value: Fraction, signed: bool = False, currency: str = "") -> str:
    """A whole number of cents.

    >>> cash(Fraction(-123456, 100)), cash(Fraction(5), signed=True), cash(Fraction(0), True, "$")
    ('-1,234.56', '+5.00', '$0.00')
    """
    units, cents = divmod(int(abs(value) * 100), 100)
    sign = "-" if value < 0 else "+" * (signed and value > 0)
    return with_currency(f"{sign}{units:,}.{cents:02}", currency)


def with_currency(figure: str, currency: str) -> str:
    """
    >>> with_currency("40", "CHF"), with_currency("-1,200", "$")
    ('CHF 40', '-$1,200')
    """
    digits = figure.lstrip("+-")
    return (
        figure.removesuffix(digits) + printable(currency) + " " * currency[-1:].isalpha() + digits
    )
