"""`rainbow fans`: search for the least fans, or check such a search."""

from pathlib import Path

import click

from rainbow.cli.common import (
    SAYS_NO,
    UNDECIDED,
    checker_option,
    json_option,
    note,
    out_option,
    say,
    say_json,
    time_limit_option,
)
from rainbow.cli.status_line import status_line
from rainbow.fans import FanBound, search_fans, verify_fans
from rainbow.fans.cases import FanKind, sizes_text
from rainbow.fans.folder import bound_to_document
from rainbow.fans.search import is_finished


def _describe(bound: FanBound) -> str:
    found = f", with sizes {' or '.join(map(sizes_text, bound.found))}" * bool(bound.found)
    only = " only" * bool(bound.found and not bound.undecided)
    return f"{bound}{found}{only}"


def _report(bounds: tuple[FanBound, ...], as_json: bool, **more: object) -> None:
    if as_json:
        say_json({"bounds": list(map(bound_to_document, bounds)), **more})
    elif bounds:
        say("\n".join(map(_describe, bounds)))


def _verify(folder: Path, checker: str | None, time_limit: float | None, as_json: bool) -> None:
    with status_line("Verifying") as show:
        result = verify_fans(
            folder,
            checker=checker,
            time_limit=time_limit,
            progress=lambda sizes: show(f"Checking {sizes_text(sizes)}"),
        )
    _report(result.bounds, as_json, verified=result.verified, reason=result.reason)
    if not as_json:
        say("verified" if result else f"{result.reason}\nNOT verified")
    if not result:
        raise click.exceptions.Exit(SAYS_NO)


@click.command("fans")
@click.argument("parts", metavar="[M]", type=click.IntRange(min=1), required=False)
@click.option(
    "--hubs",
    type=click.IntRange(min=0),
    default=0,
    metavar="T",
    help="Also search f, the least fans that hold up to T hubs.",
)
@click.option("--permutation", is_flag=True, help="Search only the injective fans, which bound Rp.")
@click.option(
    "--up-to",
    type=click.IntRange(min=1),
    metavar="N",
    help="Decide all sizes of up to N vertices on M parts, and no more.",
)
@out_option
@click.option(
    "--verify",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Check the fans and proofs in DIR, in place of a search.",
)
@checker_option
@time_limit_option
@json_option
def command(
    parts: int | None,
    hubs: int,
    permutation: bool,
    up_to: int | None,
    out: Path | None,
    verify: Path | None,
    checker: str | None,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Search for h(M), the fewest vertices of a fan on M parts.

    A fan holds the walks back from one vertex through M other parts, in every order, and has no
    rainbow cycle. The upper bounds on R(d) rest on h, and on f, which allows hubs. With --out,
    each case leaves a proof.

    \b
    Example:
      rainbow fans 4 --out run
      rainbow fans --verify run
    """
    if verify is not None:
        if (parts, up_to, out) != (None, None, None) or hubs or permutation:
            raise click.UsageError(
                "--verify checks a whole folder; "
                "leave out M, --hubs, --permutation, --up-to and --out"
            )
        _verify(verify, checker, time_limit, as_json)
        return
    if parts is None:
        raise click.UsageError("give the number of parts, as in `rainbow fans 4`, or --verify DIR")
    if checker is not None:
        raise click.UsageError("--checker goes with --verify")
    with status_line("Searching") as show:
        bounds = search_fans(
            parts,
            hubs=hubs,
            permutation=permutation,
            up_to=up_to,
            out=out,
            time_limit=time_limit,
            progress=lambda sizes: show(f"Sizes {sizes_text(sizes)}"),
        )
    _report(bounds, as_json)
    if not is_finished(bounds[-1], FanKind(parts, hubs, permutation), up_to):
        advice = "Run it again to go on." if out else "With --out, a search can go on later."
        note(f"Undecided: the time limit ran out. {advice}")
        raise click.exceptions.Exit(UNDECIDED)
