"""`rainbow unpack`: a packed search as a folder again."""

from pathlib import Path

import click

from rainbow.cli.common import note
from rainbow.search.pack import unpack_search


@click.command("unpack")
@click.argument("file", type=click.Path(path_type=Path))
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
def command(file: Path, folder: Path) -> None:
    """Make a folder from a packed search, so that it can go on.

    \b
    Example:
      rainbow unpack run.json run
      rainbow search -d 5 -k 6 --check --out run
    """
    unpack_search(file, folder)
    note(f"Wrote {folder}. To go on, repeat the `rainbow search` command with this as --out.")
