"""`rainbow pack`: a search folder as one file."""

from pathlib import Path

import click

from rainbow.cli.common import note
from rainbow.search.pack import pack_search


@click.command("pack")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.argument("file", type=click.Path(path_type=Path))
def command(folder: Path, file: Path) -> None:
    """Write a search, even a running one, into one small file.

    The file keeps each outcome and the record of each check, but no proof. It replaces an
    earlier pack of the search only if nothing in that is lost.

    \b
    Example:
      rainbow pack run run.json
    """
    pack_search(folder, file)
    note(f"Wrote {file}, with no proofs. `rainbow unpack` makes a folder of it again.")
