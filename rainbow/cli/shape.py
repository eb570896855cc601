"""The options that state a problem: `-d D -k K` or `--sizes 3,4,4`, and its variants."""

from collections.abc import Callable
from typing import TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., None])

# Far past any search; it keeps a slip of the keyboard from building a huge tuple.
_COUNT = click.IntRange(1, 1000)

symmetry_option = click.option(
    "--symmetry",
    metavar="3,1:2+2",
    help="Prescribe an automorphism: here three parts rotate, and the next swaps two pairs.",
)
group_option = click.option(
    "--group",
    metavar="Z4xZ2",
    help="Label the edges in a group: a product of Zn, Dn, Qn and S3, or the JSON of its table or "
    "of generating permutations, such as [[1,2,0],[1,0,2]].",
)


def shape_options(command: Command) -> Command:
    """Give a command the parameters `d`, `k`, `sizes` and `permutation`."""
    for option in (
        click.option("--permutation", is_flag=True, help="Join each two parts by bijections."),
        click.option("--sizes", metavar="3,4,4", help="The size of each part."),
        click.option("-k", type=_COUNT, metavar="K", help="The number of parts."),
        click.option("-d", type=_COUNT, metavar="D", help="The vertices in each part."),
    ):
        command = option(command)
    return command


def part_sizes(d: int | None, k: int | None, sizes: str | None) -> tuple[int, ...]:
    """The sizes that the options name."""
    if sizes is None and d is not None and k is not None:
        return (d,) * k
    if sizes is None or d is not None or k is not None:
        raise click.UsageError("give either -d and -k, or --sizes")
    try:
        return tuple(_COUNT(word) for word in sizes.split(","))
    except click.BadParameter as error:
        raise click.BadParameter(error.message, param_hint="--sizes") from error
