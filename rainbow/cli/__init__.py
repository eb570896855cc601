"""The `rainbow` command. Each subcommand is the `command` of the module with its name."""

import io
import sys
from importlib import import_module
from typing import Any

import click

from rainbow import __version__
from rainbow.cli.common import BAD_INPUT, UNDECIDED, note
from rainbow.errors import RainbowError, UndecidedError

_COMMANDS = (
    "generate",
    "find",
    "check",
    "draw",
    "bounds",
    "search",
    "verify",
    "pack",
    "unpack",
    "export",
    "classify",
    "anneal",
    "sample",
    "fewest",
    "fans",
)


class _Commands(click.Group):
    """Loads a subcommand when it is used, and turns our errors into messages and exit codes."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"rainbow.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")  # a name may not fit the code page
        try:
            return super().invoke(ctx)
        except UndecidedError as error:
            message, status = f"Undecided: {error}", UNDECIDED
        except KeyboardInterrupt:
            message, status = "Undecided: interrupted", UNDECIDED
        except (RainbowError, OSError) as error:
            message, status = f"Error: {error}", BAD_INPUT
        except MemoryError:
            message, status = "Error: there is not enough memory for this input", BAD_INPUT
        note(message)
        raise click.exceptions.Exit(status)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Find rainbow cycles, and search for bounds on the rainbow cycle number R(d).

    \b
    Example:
      rainbow search -d 3
    """
