"""`rainbow find`."""

from typing import Any

import click

from rainbow.cli.common import json_option, note, say, say_json, seed_option, time_limit_option
from rainbow.cli.graph_file import (
    GraphFile,
    cycle_text,
    graph_file_argument,
    named_vertex,
    one_line,
    through_option,
)
from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.cycles.checking import Checker
from rainbow.cycles.find import METHODS, Method, run_exact, run_finder


@click.command("find")
@graph_file_argument
@through_option
@click.option("--method", type=click.Choice(METHODS), default="auto", help="The finder to use.")
@click.option("--shortest", is_flag=True, help="Find a cycle with the fewest vertices.")
@seed_option
@time_limit_option
@json_option
def command(
    file: GraphFile,
    through: str | None,
    method: Method,
    shortest: bool,
    seed: int,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Find a rainbow cycle in a graph, or prove that it has none.

    GRAPH is JSON, GraphML, GEXF, GML, a CSV edge list, or digraph6 with one graph a line; - is
    standard input.

    \b
    Examples:
      rainbow generate hard -d 5 | rainbow find -
      rainbow find edges.csv --nodes nodes.csv --part team
      rainbow find routes.csv --edge-color airline --undirected --through Oslo
    """
    if shortest and method not in ("auto", "exact"):
        raise click.UsageError(f"--shortest needs the exact finder, not --method {method}")
    deadline = Deadline(time_limit)
    for title, graph in file.each(deadline):
        start = None if through is None else graph.number(named_vertex(graph, through))
        if shortest:
            cycle, finder = run_exact(graph, deadline, start, shortest=True), "exact"
        else:
            cycle, finder = run_finder(graph, method, seed, deadline, start)
        answer: dict[str, Any] = {"cycle": cycle, "method": finder}
        if graph.edge_colors is not None:
            answer["colors"] = cycle and Checker(graph).colors(list(map(graph.number, cycle)))
        if not as_json:
            say(title + _text(graph, answer, through, " " if title else "\n"))
            continue
        if not graph.vertices.count:
            note(f"Note: {title}the graph is empty")
        say_json(answer)


def _text(graph: ColoredGraph, answer: dict[str, Any], through: str | None, gap: str) -> str:
    if not graph.vertices.count:
        return "The graph is empty, so there is no rainbow cycle."
    if not graph.partite._edges.count:
        return "The graph has no edges, so there is no rainbow cycle."
    if (cycle := answer["cycle"]) is None:
        return f"There is no rainbow cycle{'' if through is None else f' through {through}'}."
    lines = [
        f"A rainbow cycle of {len(cycle)} vertices ({answer['method']}):",
        cycle_text(cycle, graph.directed),
    ]
    if "colors" in answer:
        lines.append(f"Its edges have the colours {', '.join(map(one_line, answer['colors']))}.")
    return gap.join(lines)
