"""`rainbow classify`: all witnesses of given sizes, up to isomorphism."""

import os
from collections import Counter
from pathlib import Path

import click

from rainbow.cli.common import json_option, out_option, say, time_limit_option
from rainbow.cli.shape import part_sizes, shape_options
from rainbow.cli.status_line import status_line
from rainbow.errors import InputError
from rainbow.explore.classify import Classification, classify_witnesses
from rainbow.explore.classify.document import json_lines
from rainbow.files import atomic_writer
from rainbow.search.formulas.problem import Problem


@click.command("classify")
@shape_options
@click.option(
    "--thin", is_flag=True, help="Only those whose fans on m parts have at most m vertices in each."
)
@time_limit_option
@out_option
@json_option
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, readable=False, path_type=Path),
    metavar="FILE",
    help="Write each class with its automorphism group to FILE, as JSON.",
)
def command(
    d: int | None,
    k: int | None,
    sizes: str | None,
    permutation: bool,
    thin: bool,
    time_limit: float | None,
    out: Path | None,
    as_json: bool,
    output: Path | None,
) -> None:
    """List all witnesses of given sizes, up to isomorphism.

    Each vertex has exactly one in-edge from each other part. An isomorphism may rename vertices
    and reorder parts.

    \b
    Examples:
      rainbow classify -d 3 -k 3 -o classes.json
      rainbow classify -d 7 -k 8 --permutation --out run78
    """
    shape = part_sizes(d, k, sizes)
    if output == Path("-"):
        output, as_json = None, True
    # Say so now, not after the work.
    if output and not os.access(output, os.W_OK) and not os.access(output.parent, os.W_OK):
        raise InputError(f"cannot write {output}: its folder is missing or read-only")
    with status_line("Classifying") as show:
        result = classify_witnesses(
            shape,
            permutation=permutation,
            thin=thin,
            time_limit=time_limit,
            out=out,
            progress=lambda count: show(f"{count:,} classes so far"),
        )
    if output:
        with atomic_writer(output) as stream:
            stream.writelines(f"{line}\n".encode() for line in json_lines(result))
    if as_json:
        for line in json_lines(result):
            say(line)
    else:
        _summarise(result)


def _summarise(result: Classification) -> None:
    d, k = result.sizes[0], len(result.sizes)
    say(
        f"{Problem(result.sizes, result.permutation)}{', thin' * bool(result.stages)}: "
        f"{result.count:,} class{'es' * (result.count != 1)}, {result.labelled_count:,} labelled"
    )
    if result.classes:
        say("automorphisms  classes")
    for order, count in Counter(member.group_order for member in result.classes).items():
        say(f"{order:>13,}  {count:>7,}")
    if result.stages:
        say("parts  thin classes")
    for stage in result.stages:
        say(f"{stage.parts:>5}  {stage.count:>12,}")
    if result.stages and k > d and not result.classes:
        say(f"Every permutation witness with d = {d}, k = {k} is thin, so there is none.")
