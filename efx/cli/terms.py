"""The options that state terms, which `allocate` and `check` share."""

from collections.abc import Callable
from typing import Any

import click

from efx.cli.reading import read_and_tell
from efx.errors import InputError
from efx.formats.names import clean_name
from efx.formats.terms_file import read_terms
from efx.model import Instance, Terms, under_terms
from efx.phrases import quoted
from efx.sheets.reading import Reading

_COUNT = click.IntRange(min=1)
_OPTIONS = (
    click.option(
        "--shares",
        metavar="PAIRS",
        help='Unequal shares: "Ann=2,Bo=1", or the heading of the row or column that gives them.',
    ),
    click.option(
        "--give",
        metavar="PAIRS",
        multiple=True,
        help='Promised goods: "ring=Bo,clock=Cy", or a heading likewise. Repeatable.',
    ),
    click.option("--seats", type=_COUNT, metavar="N", help="Up to N agents may hold each good."),
    click.option("--fill", is_flag=True, help="Every seat of every good must be taken."),
    click.option("--min-goods", type=_COUNT, metavar="N", help="Everyone holds at least N goods."),
    click.option(
        "--max-goods",
        type=_COUNT,
        metavar="N",
        help="Nobody may hold more than N goods, as with one project each.",
    ),
    click.option("--chores", is_flag=True, help="The numbers are costs, and all must be taken."),
    click.option(
        "--cash", metavar="SUM", help="Money to split too: a sum, or a good that is money."
    ),
    click.option("--rent", metavar="SUM", help="The goods are rooms; price them to add up to SUM."),
    click.option(
        "--even-payments", is_flag=True, help="The payments that leave all most evenly well off."
    ),
    click.option("--terms", metavar="FILE", help="A TOML file with any of these terms, and more."),
)


def terms_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def read_under_terms(path: str, options: dict[str, Any], as_json: bool) -> tuple[Reading, Instance]:
    """Read the valuations with `options`, and put on them the terms that are among these."""
    plain = ("seats", "fill", "min_goods", "cash", "rent", "even_payments")
    terms = Terms(**{name: term for name in plain if (term := options.pop(name))})
    if file := options.pop("terms"):
        terms += read_terms(file)
    for name, texts in (("shares", [options.pop("shares")]), ("give", options.pop("give"))):
        for text in (text for text in texts if text is not None):
            if "=" in text:
                terms += _named_pairs(name, text)
            elif options.setdefault(name, text) != text:
                raise InputError(f"--{name} takes one heading, or else pairs with =")
    options["chores"] |= terms.chores
    max_goods = options.pop("max_goods")
    has_terms = bool(terms) or any(options.get(name) for name in ("shares", "give", "chores"))
    settled = ["limits"] * has_terms + ["minimums"] * (terms.min_goods != {})
    reading = read_and_tell(path, options, as_json, settled)
    return reading, under_terms(reading, options["limits"], max_goods, terms)


def _named_pairs(term: str, text: str) -> Terms:
    """A comma parts two pairs where it is the first after an =, so a good's name may have some.

    >>> _named_pairs("give", "desk, oak=Bo,ring=Cy")
    Terms(give={'desk, oak': ['Bo'], 'ring': ['Cy']})
    """
    name, *middle, last = text.split("=")
    pairs: dict[str, list[str]] = {}
    for piece in [*middle, None]:
        value, _, following = (last, "", "") if piece is None else piece.partition(",")
        if not (clean_name(name) and clean_name(value)):
            example = "Ann=2,Bo=1" if term == "shares" else "ring=Bo,clock=Cy"
            raise InputError(f'--{term}: write pairs such as "{example}", not {quoted(text)}')
        pairs.setdefault(clean_name(name), []).append(clean_name(value))
        name = following
    if term == "give":
        return Terms(give=pairs)
    if twice := [agent for agent, shares in pairs.items() if len(shares) > 1]:
        raise InputError(f"--shares: {quoted(twice[0])} is there twice; keep one")
    return Terms(shares={agent: share for agent, (share,) in pairs.items()})
