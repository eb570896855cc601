"""The `efx` command."""

import io
import sys
from typing import Any

import click

from efx.cli import allocate, check, serve, template
from efx.cli.common import BAD_INPUT, UNDECIDED, note
from efx.errors import EfxError, UndecidedError
from rainbow import __version__


class _Commands(click.Group):
    """Turns our errors into messages and exit codes."""

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")  # a name may not fit the code page
        try:
            return super().invoke(ctx)
        except UndecidedError as error:
            message, status = f"Undecided: {error}", UNDECIDED
        except EfxError as error:
            message, status = f"Error: {error}", BAD_INPUT
        except MemoryError:
            message, status = "Error: there is not enough memory for this input", BAD_INPUT
        except KeyboardInterrupt:
            message, status = "Undecided: interrupted", UNDECIDED
        note(message)
        raise SystemExit(status)


@click.group(
    cls=_Commands,
    commands=[allocate.command, check.command, serve.command, template.command],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__)
def main() -> None:
    """Divide goods fairly, so that nobody envies anyone by more than one good (EFX).

    \b
    Example:
      efx allocate estate.csv --html report.html
    """
