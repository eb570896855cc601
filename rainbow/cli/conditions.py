"""The options that state conditions."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from rainbow.search.conditions_file import read_conditions

_OPTIONS = (
    click.option(
        "--conditions",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help='Meet the "containing", "length_bound" and "where" of this JSON file.',
    ),
    click.option("--containing", metavar="GRAPH", help="Keep all edges of this graph file."),
    click.option(
        "--length-bound",
        type=click.IntRange(min=2),
        metavar="N",
        help="Forbid only the rainbow cycles of up to N vertices.",
    ),
)


def condition_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the parameter `conditions`: the keywords that state them, if any."""

    @wraps(command)
    def with_conditions(
        conditions: Path | None, containing: str | None, length_bound: int | None, **others: Any
    ) -> None:
        stated = {} if conditions is None else read_conditions(conditions)
        for key, value in (("containing", containing), ("length_bound", length_bound)):
            if value is not None and key in stated:
                raise click.UsageError(f"{conditions} states {key} already; give it once")
        if containing is not None:
            from rainbow.formats import read_graph

            stated["containing"] = read_graph(containing)
        if length_bound is not None:
            stated["length_bound"] = length_bound
        command(conditions=stated, **others)

    for option in _OPTIONS[::-1]:
        with_conditions = option(with_conditions)
    return with_conditions
