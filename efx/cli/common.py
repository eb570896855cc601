"""What the subcommands share: exit codes, options and printing."""

import math
import os
import shutil
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import click

from efx.errors import InputError
from efx.exact import to_epsilon
from efx.formats.documents import to_json
from efx.phrases import printable

SAYS_NO = 1
BAD_INPUT = 2
UNDECIDED = 3

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")


def exact_epsilon(
    _context: click.Context, _option: click.Parameter, text: str | None
) -> Fraction | None:
    return None if text is None else to_epsilon(text)


def _refuse_nan(_context: click.Context, _option: click.Parameter, value: float | None) -> Any:
    if value is not None and math.isnan(value):
        raise click.BadParameter("give a number of seconds")
    return value


def time_limit_option(help_text: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    seconds = click.FloatRange(min=0)
    return click.option(
        "--time-limit", type=seconds, callback=_refuse_nan, metavar="S", help=help_text
    )


def output_width() -> int:
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else 100


def say(text: str) -> None:
    """Print a result on standard output."""
    _print(printable(text, keep="\n"))


def note(text: str) -> None:
    """Print a remark on standard error."""
    _print(printable(text, keep="\n"), is_remark=True)


def say_json(document: dict[str, Any]) -> None:
    _print(to_json(document))


def _print(text: str, is_remark: bool = False) -> None:
    """A reader that has gone, such as `head`, must cost neither the files nor the exit status."""
    try:
        click.echo(text, err=is_remark)
    except OSError as error:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), (sys.stderr if is_remark else sys.stdout).fileno())
        if not (is_remark or isinstance(error, BrokenPipeError)):
            raise InputError(f"cannot write standard output: {error.strerror}") from error
