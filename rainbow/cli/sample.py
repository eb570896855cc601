"""`rainbow sample`: many distinct witnesses, as lines of digraph6."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from rainbow.cli.common import (
    UNDECIDED,
    note,
    output_option,
    seed_option,
    time_limit_option,
    warnings_as_notes,
    write_output,
)
from rainbow.cli.conditions import condition_options
from rainbow.cli.shape import part_sizes, shape_options
from rainbow.cli.status_line import status_line
from rainbow.explore.anneal.run import DEFAULT_STEPS
from rainbow.explore.sample import sample_witnesses
from rainbow.files import atomic_writer
from rainbow.formats import digraph6


@click.command("sample")
@shape_options
@click.option(
    "-n",
    "--count",
    type=click.IntRange(min=1),
    required=True,
    metavar="N",
    help="Draw N witnesses.",
)
@condition_options
@seed_option
@click.option(
    "--steps",
    type=click.IntRange(min=1),
    default=DEFAULT_STEPS,
    metavar="N",
    help=f"Give up after N steps with no new witness, not after {DEFAULT_STEPS}.",
)
@time_limit_option
@output_option
def command(
    d: int | None,
    k: int | None,
    sizes: str | None,
    count: int,
    conditions: dict[str, Any],
    output: str,
    **settings: Any,
) -> None:
    """Draw witnesses at random, no two isomorphic.

    They are written as digraph6, which `rainbow check` and nauty read. If it gives up or is
    interrupted, it keeps those that it has and exits with 3.

    \b
    Example:
      rainbow sample -d 5 -k 5 -n 1000 -o witnesses.d6
    """
    witnesses = sample_witnesses(part_sizes(d, k, sizes), count, **conditions, **settings)
    written = 0
    with _writer(output) as write:
        with warnings_as_notes():
            try:
                for graph in witnesses:
                    write(digraph6.render(graph))
                    written += 1
            except KeyboardInterrupt:
                note(f"Interrupted after {written:,} of {count:,} witnesses.")
        if not written:
            # From inside the block, so that an empty file does not replace an old one.
            raise click.exceptions.Exit(UNDECIDED)
    if written < count:
        raise click.exceptions.Exit(UNDECIDED)


@contextmanager
def _writer(output: str) -> Iterator[Callable[[str], None]]:
    """A pipe gets each graph at once. A file is opened first, so that no work is lost to it."""
    if output == "-":
        yield lambda text: write_output(output, text)
        return
    with atomic_writer(output) as stream, status_line("Drawing") as show:
        numbers = itertools.count(1)

        def write(text: str) -> None:
            stream.write(text.encode())
            show(f"{next(numbers):,} witnesses so far")

        yield write
