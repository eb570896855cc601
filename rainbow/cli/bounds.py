"""`rainbow bounds`: the best known bounds on R(d)."""

import re
from dataclasses import asdict

import click

from rainbow.bounds import Bounds, Finding, known_bounds
from rainbow.bounds.theorems import LARGEST_D
from rainbow.cli.common import checker_option, json_option, note, say, say_json
from rainbow.cli.status_line import status_line
from rainbow.errors import InputError
from rainbow.search.runs.audit import verify_search

_MOST_VALUES = 1000


def _values(words: tuple[str, ...]) -> list[int]:
    """The values of d that words such as `5` and `2-10` name."""
    values: list[int] = []
    for word in words:
        match = re.fullmatch(r"([0-9]{1,20})(?:-([0-9]{1,20}))?", word)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= LARGEST_D:
            raise click.UsageError(
                f"{word!r} is not a whole number from 1 to {LARGEST_D:,}, "
                "or a rising range of them such as 2-10"
            )
        if len(values) + last - first >= _MOST_VALUES:
            raise click.UsageError(f"give at most {_MOST_VALUES:,} values of d at a time")
        values += range(first, last + 1)
    return values


def _verified(folder: str, checker: str | None) -> tuple[Finding, ...]:
    with status_line("Verifying"):
        verification = verify_search(folder, checker=checker)
    if not verification:
        raise InputError(f"{folder} does not verify: {verification.reason}")
    if not verification.findings:
        note(f"{folder} holds for a symmetry, a group or conditions alone, so it moves no bound.")
    return verification.findings


def _describe(bounds: Bounds) -> str:
    name = f"Rp({bounds.d})" if bounds.permutation else f"R({bounds.d})"
    settled = bounds.lower == bounds.upper
    lines = [f"{name} = {bounds.lower}" if settled else f"{bounds.lower} ≤ {name} ≤ {bounds.upper}"]
    for side, reason, cited in (
        ("lower", bounds.lower_reason, bounds.lower_cited),
        ("upper", bounds.upper_reason, bounds.upper_cited),
    ):
        lines.append(f"  {side}{', cited' if cited else ''}: {reason}")
    return "\n".join(lines)


@click.command("bounds")
@click.argument("words", metavar="D...", nargs=-1, required=True)
@click.option("--permutation", is_flag=True, help="Bound the permutation variant, Rp(d).")
@click.option("--plot", metavar="FILE", help="Also plot the bounds, as .svg, .png or .pdf.")
@click.option(
    "--from",
    "folders",
    multiple=True,
    metavar="DIR",
    help="Verify this search folder, and draw on it. May be repeated.",
)
@checker_option
@json_option
def command(
    words: tuple[str, ...],
    permutation: bool,
    plot: str | None,
    folders: tuple[str, ...],
    checker: str | None,
    as_json: bool,
) -> None:
    """Show the best known bounds on R(d), with the reason for each.

    Each D is a part size from 1 to 1,000,000,000, or a range such as 2-10.

    \b
    Examples:
      rainbow bounds 5
      rainbow bounds 1-30 --plot bounds.svg
    """
    values = _values(words)
    findings = [finding for folder in folders for finding in _verified(folder, checker)]
    table = [known_bounds(d, permutation=permutation, findings=findings) for d in values]
    if plot is not None:
        from rainbow.draw.plot import plot_bounds

        plot_bounds(table, plot)
    if as_json:
        say_json({"bounds": [asdict(bounds) for bounds in table]})
    else:
        say("\n".join(map(_describe, table)))
