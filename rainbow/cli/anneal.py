"""`rainbow anneal`: local search for a witness."""

from pathlib import Path
from typing import Any

import click

from rainbow.cli.common import (
    UNDECIDED,
    json_option,
    note,
    note_where,
    out_option,
    say,
    say_json,
    seed_option,
    time_limit_option,
)
from rainbow.cli.conditions import condition_options
from rainbow.cli.shape import part_sizes, shape_options
from rainbow.cli.status_line import status_line
from rainbow.errors import InputError
from rainbow.explore.anneal import AnnealResult, anneal_witness
from rainbow.explore.anneal.state import BEST_NAME
from rainbow.formats import graph_to_document, read_graph
from rainbow.graph import PartiteDigraph
from rainbow.search.formulas.problem import Problem


@click.command("anneal")
@shape_options
@click.option(
    "--start", metavar="GRAPH", help="Begin from this graph file, by default with its sizes."
)
@condition_options
@seed_option
@click.option(
    "--steps",
    type=click.IntRange(min=0),
    metavar="N",
    help="Stop at step N, earlier runs in DIR included. With no limit given, N is 1000000.",
)
@time_limit_option
@out_option
@json_option
def command(
    d: int | None,
    k: int | None,
    sizes: str | None,
    permutation: bool,
    start: str | None,
    conditions: dict[str, Any],
    seed: int,
    steps: int | None,
    time_limit: float | None,
    out: Path | None,
    as_json: bool,
) -> None:
    """Look for a witness by local search.

    Minimises the number of rainbow cycles. Exits with 0 at a witness and with 3 otherwise, which
    does not show that there is none.

    \b
    Example:
      rainbow anneal -d 6 -k 6 --out run66
    """
    graph = None if start is None else read_graph(start)
    if graph is not None and not isinstance(graph, PartiteDigraph):
        raise InputError(f"{start}: --start needs a directed graph with parts")
    shape = graph.sizes if graph and (d, k, sizes) == (None,) * 3 else part_sizes(d, k, sizes)
    problem = Problem(shape, permutation, **conditions)
    result: AnnealResult | None = None

    def remember(latest: AnnealResult) -> None:
        nonlocal result
        result = latest
        show(_describe(latest))

    try:
        with status_line("Compiling") as show:
            result = anneal_witness(
                shape,
                permutation=permutation,
                start=graph,
                **conditions,
                seed=seed,
                steps=steps,
                time_limit=time_limit,
                out=out,
                progress=remember,
            )
    except KeyboardInterrupt:
        if result is None:
            raise
        note("Interrupted.")
    if as_json:
        say_json(
            {
                "status": result.status,
                "sizes": shape,
                "permutation": permutation,
                "seed": seed,
                "steps": result.steps,
                "cycles": result.cycles,
                "unmet": result.unmet,
                "conditions": problem.conditions.document(),
                "graph": graph_to_document(result.graph),
            }
        )
    else:
        verdict = "found " if result.status == "found" else "unknown; "
        say(f"{problem}: {verdict}{_describe(result)}")
        note_where(out, BEST_NAME)
    if result.status != "found":
        raise click.exceptions.Exit(UNDECIDED)


def _describe(result: AnnealResult) -> str:
    if result.status == "found":
        return f"a witness at step {result.steps:,}, and checked it"
    plural = "s" * (result.cycles != 1)
    missed = f", and misses the conditions by {result.unmet:,}" * bool(result.unmet)
    cycles = f"{result.cycles:,} rainbow cycle{plural}"
    return f"the best graph up to step {result.steps:,} has {cycles}{missed}"
