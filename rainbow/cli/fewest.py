"""`rainbow fewest`: the fewest rainbow cycles of a covered graph."""

from pathlib import Path
from typing import Any

import click

from rainbow.cli.common import (
    SAYS_NO,
    UNDECIDED,
    checker_option,
    json_option,
    note,
    note_where,
    out_option,
    say,
    say_json,
    seed_option,
    time_limit_option,
)
from rainbow.cli.shape import part_sizes, shape_options
from rainbow.cli.status_line import status_line
from rainbow.explore.fewest import FewestCycles, find_fewest_cycles, verify_fewest_cycles
from rainbow.explore.fewest.folder import BEST_NAME
from rainbow.formats import graph_to_document


@click.command("fewest")
@shape_options
@seed_option
@time_limit_option
@out_option
@click.option(
    "--verify",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Check the graph and the proof in DIR, in place of a search.",
)
@checker_option
@json_option
def command(
    d: int | None,
    k: int | None,
    sizes: str | None,
    verify: Path | None,
    checker: str | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Find the fewest rainbow cycles of a covered graph.

    With --out, it leaves a graph that has so few, and a proof that none has fewer. Exits with 3 if
    it stops before the two bounds meet.

    \b
    Example:
      rainbow fewest -d 3 -k 4 --out run
      rainbow fewest --verify run
    """
    if verify is None:
        if checker is not None:
            raise click.UsageError("--checker goes with --verify")
        _search(part_sizes(d, k, sizes), settings, as_json)
    elif any([d, k, sizes, *settings.values()]) or settings["time_limit"] is not None:
        raise click.UsageError("--verify takes only --checker and --json")
    else:
        _verify(verify, checker, as_json)


def _search(shape: tuple[int, ...], settings: dict[str, Any], as_json: bool) -> None:
    reports: list[FewestCycles] = []

    def remember(bounds: FewestCycles) -> None:
        reports.append(bounds)
        show(str(bounds))

    try:
        with status_line("Annealing") as show:
            find_fewest_cycles(shape, progress=remember, **settings)
    except KeyboardInterrupt:
        if not reports:
            raise
        note("Interrupted.")
    result = reports[-1]
    if as_json:
        say_json(_document(result))
    else:
        say(str(result))
        note_where(settings["out"], BEST_NAME)
    if result.lower < result.upper:
        raise click.exceptions.Exit(UNDECIDED)


def _verify(folder: Path, checker: str | None, as_json: bool) -> None:
    with status_line("Verifying"):
        result = verify_fewest_cycles(folder, checker=checker)
    if as_json:
        proved = _document(result.bounds) if result.bounds else {}
        say_json({"verified": result.verified, "reason": result.reason, **proved})
    else:
        say(f"{result.reason}\n{'verified' if result else 'NOT verified'}")
    if not result:
        raise click.exceptions.Exit(SAYS_NO)


def _document(bounds: FewestCycles) -> dict[str, Any]:
    return vars(bounds) | {"graph": graph_to_document(bounds.graph)}
