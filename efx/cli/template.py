"""`efx template`."""

import csv
import os
from pathlib import PurePath

import click

from efx.cli.common import note, say
from efx.errors import InputError
from efx.files import write_atomically
from efx.formats.cells.text import decode, errors_in, load
from efx.formats.remarks import Remarks
from efx.formats.templates import template


@click.command("template")
@click.option("--people", metavar="LIST", multiple=True, help="Names, parted by commas.")
@click.option("--goods", metavar="LIST", multiple=True, help="Names, parted by commas.")
@click.option("--people-from", metavar="FILE", help="A text file with a name on each line.")
@click.option("--goods-from", metavar="FILE", help="A text file with a name on each line.")
@click.option("--transpose", is_flag=True, help="Put the goods down the rows.")
@click.option("--ranks", is_flag=True, help="The people are to write ranks, with 1 for the best.")
@click.option("-o", "--output", metavar="FILE", help="Save it as a new .xlsx or .csv file.")
def command(
    people: tuple[str, ...],
    goods: tuple[str, ...],
    people_from: str | None,
    goods_from: str | None,
    transpose: bool,
    ranks: bool,
    output: str | None,
) -> None:
    """Write a sheet to fill in, which `efx allocate` reads without a guess.

    \b
    Example:
      efx template --people Ann,Bo,Cy --goods piano,car,ring -o estate.xlsx
    """
    output = None if output == "-" else output
    suffix = PurePath(output).suffix.lower() if output else ".csv"
    if suffix not in (".csv", ".xlsx"):
        raise InputError(f"cannot write {output}: -o saves .xlsx or .csv")
    if output and os.path.lexists(output):
        raise InputError(
            f"cannot write {output}: it exists, and may be filled in; choose a new name"
        )
    content = template(
        _names(people, people_from, "people"),
        _names(goods, goods_from, "goods"),
        transpose=transpose,
        ranks=ranks,
        xlsx=suffix == ".xlsx",
    )
    if output is None:
        say(content.decode("utf-8-sig").replace("\r", "").rstrip("\n"))
        return
    write_atomically(output, content)
    what = "ranks, with 1 for the best" if ranks else "what each good is worth to each person"
    say(f"Wrote {output}. Fill in {what}, leave the corner cell as it is, and run efx allocate.")


def _names(lists: tuple[str, ...], path: str | None, flag: str) -> list[str]:
    names = [
        name
        for text in lists
        for row in csv.reader(text.splitlines(), skipinitialspace=True)
        for name in row
    ]
    if path is not None:
        remarks = Remarks()
        with errors_in(path):
            names += decode(load(path), None, remarks).split("\n")
        for doubt in remarks.doubts:
            guess = doubt.answers[0].label
            note(f"Warning: {path} is not UTF-8. If {guess} is wrong, save it as UTF-8.")
    if not any(map(str.strip, names)):
        raise click.UsageError(f"give --{flag} or --{flag}-from")
    return [name for name in names if name.strip()]
