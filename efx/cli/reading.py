"""The options that say how to read the valuations, and the account of how they were read."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import click

from efx.cli.common import note, say
from efx.formats.cells.text import file_name
from efx.formats.cells.values import DECIMAL_MARKS
from efx.sheets.options import FORMS, SCORINGS
from efx.sheets.reading import Reading, read_valuations

_OPTIONS = (
    click.option("--transpose", is_flag=True, help="The rows are goods, and the columns agents."),
    click.option("--no-transpose", is_flag=True, help="The rows are agents, whatever the signs."),
    click.option("--header/--no-header", default=None, help="Whether the first row holds names."),
    click.option("--names/--no-names", default=None, help="Whether the first column holds names."),
    click.option("--decimal", type=click.Choice(list(DECIMAL_MARKS)), help="The decimal mark."),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1250."),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet to read."),
    click.option(
        "--scoring",
        type=click.Choice(SCORINGS),
        help="The numbers are ranks, scored by this rule; or they are values.",
    ),
    click.option(
        "--form",
        type=click.Choice(FORMS),
        help="A row holds an agent's values (wide), one value (long), or her goods in order.",
    ),
    *(
        click.option(flag, metavar="NAME", multiple=True, help=text)
        for flag, text in (
            ("--ignore", 'Set aside a row or column: a heading, "row 5" or "Q1*". Repeatable.'),
            ("--keep", 'This row or column is an agent or a good. "6_*" keeps only those.'),
            ("--capacity", "This row or column gives seats or capacities."),
        )
    ),
    click.option(
        "--words",
        metavar="PAIRS",
        multiple=True,
        callback=lambda _context, _option, texts: ",".join(texts) or None,
        help='What words are worth: "yes=2,maybe=1,no=0". Repeatable.',
    ),
    click.option("--no-chores", is_flag=True, help="The things are wanted, whatever the signs."),
    click.option(
        "--limits", is_flag=True, help="Honour the capacities, seats and conflicts in the file."
    ),
)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the keyword arguments of `read_valuations`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def read_and_tell(
    path: str, options: dict[str, Any], as_json: bool, settled: Collection[str] = ()
) -> Reading:
    """Read the valuations and say at once how, so that a misreading shows before a long run.

    Doubts of the kinds in `settled` are answered by the command's other flags.
    """
    reading = read_valuations(path, **options)
    doubts = tuple(doubt for doubt in reading.doubts if doubt.kind not in settled)
    reading = replace(reading, doubts=doubts, warnings=tuple(doubt.message for doubt in doubts))
    cast, *rest = reading.understood
    tell = note if as_json else say
    tell("\n".join([f"{cast[:-1]} from {file_name(path)}.", *rest, *reading.notes]))
    for warning in reading.warnings:
        note(f"Warning: {warning}")
    if not as_json:
        say("")
    return reading


def reading_document(reading: Reading) -> dict[str, Any]:
    return {
        "agents": len(reading.instance.agents),
        "goods": len(reading.instance.goods),
        "understood": reading.understood,
        "unit": reading.unit,
        "notes": reading.notes,
        "warnings": reading.warnings,
    }


def refuse_two_standard_inputs(*paths: str | None) -> None:
    if paths.count("-") > 1:
        raise click.UsageError("only one of the files can be standard input")
