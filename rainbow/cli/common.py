"""What the subcommands share: exit codes, options and printing."""

import json
import math
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from rainbow.errors import InputError
from rainbow.files import write_atomically

SAYS_NO = 1
BAD_INPUT = 2
UNDECIDED = 3


def _refuse_nan(_context: click.Context, _option: click.Parameter, value: float | None) -> Any:
    if value is not None and math.isnan(value):
        raise click.BadParameter("give a number of seconds")
    return value


json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
seed_option = click.option(
    "--seed", type=click.IntRange(min=0), default=0, metavar="N", help="Seed for random choices."
)
time_limit_option = click.option(
    "--time-limit",
    type=click.FloatRange(min=0),
    callback=_refuse_nan,
    metavar="S",
    help="Stop after S seconds.",
)
workers_option = click.option(
    "--workers", type=click.IntRange(min=1), metavar="N", help="Work on N cores, not on all."
)
out_option = click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Keep the run in DIR, and continue the one that is there.",
)
output_option = click.option(
    "-o", "--output", default="-", metavar="FILE", help="Write to FILE, not to standard output."
)
checker_option = click.option(
    "--checker",
    metavar="PROGRAM",
    help="Check proofs with PROGRAM, such as drat-trim, in place of the proof extra.",
)


def _printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer the terminal."""
    return "".join(
        char if char.isprintable() or char == "\n" else ascii(char)[1:-1] for char in text
    )


def say(text: str) -> None:
    """Print a result on standard output."""
    _print(_printable(text) + "\n")


def note(text: str) -> None:
    """Print a remark on standard error."""
    _print(_printable(text) + "\n", is_remark=True)


def write_output(output: str, content: str | bytes) -> None:
    """Write to the file that `-o` names, or for - to standard output."""
    if output == "-":
        _print(content)
    else:
        write_atomically(output, content)


def note_where(out: Path | None, name: str) -> None:
    note(f"The graph is in {out / name}" if out else "--out DIR or --json gives the graph.")


def say_json(document: dict[str, Any]) -> None:
    _print(json.dumps(document) + "\n")


def _print(content: str | bytes, is_remark: bool = False) -> None:
    """A reader that has gone, such as `head`, must not change the exit status."""
    try:
        click.echo(content, nl=False, err=is_remark)
    except OSError as error:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), (sys.stderr if is_remark else sys.stdout).fileno())
        if not (is_remark or isinstance(error, BrokenPipeError)):
            raise InputError(f"cannot write standard output: {error.strerror}") from error


@contextmanager
def warnings_as_notes() -> Iterator[None]:
    with warnings.catch_warnings(record=True, action="always") as remarks:
        # These are from one library to another, and say nothing of the user's input.
        for category in (DeprecationWarning, PendingDeprecationWarning, ImportWarning):
            warnings.simplefilter("ignore", category)
        yield
    for remark in remarks:
        note(f"Note: {remark.message}")
