"""`rainbow verify`: check a search."""

from pathlib import Path
from typing import Any

import click

from rainbow.cli.common import (
    SAYS_NO,
    checker_option,
    json_option,
    note,
    say,
    say_json,
    seed_option,
    time_limit_option,
    workers_option,
)
from rainbow.cli.status_line import status_line
from rainbow.search.runs.audit import verify_search

_KEYS = ("verified", "reason", "proof_digest", "sampled", "recorded", "differing")


@click.command("verify")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@checker_option
@click.option(
    "--sample", type=click.IntRange(min=0), metavar="N", help="Prove only N cases, drawn at random."
)
@seed_option
@workers_option
@time_limit_option
@json_option
def command(folder: Path, as_json: bool, **settings: Any) -> None:
    """Check the witness or the proofs of a search, in its folder or packed.

    Rebuilds every case and formula from the problem, and runs an independent DRAT checker. In a
    pack, or after --check, there is only a record, so it proves the cases afresh. Exits with 1 on
    a fault.

    \b
    Example:
      rainbow search -d 4 --out run --proof
      rainbow verify run
    """
    with status_line("Verifying") as show:
        if settings["sample"] is None and verify_search(folder, sample=0).recorded:
            note("A record holds no proofs, so all are made anew; --sample N makes N.")
        result = verify_search(
            folder,
            progress=lambda checked, total: show(f"{checked:,} of {total:,} proofs checked"),
            **settings,
        )
    if result:
        verdict, status = "verified", 0
    elif result.sampled is None:
        verdict, status = "NOT verified", SAYS_NO
    elif result.sampled == 0:
        verdict, status = "no proof was checked, so nothing is proved", 0
    else:
        verdict, status = "no fault found; only a pass without --sample proves the answer", 0
    if as_json:
        say_json({key: getattr(result, key) for key in _KEYS})
    else:
        say(f"{result.reason}\n{verdict}")
    if status:
        raise click.exceptions.Exit(status)
