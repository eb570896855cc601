"""`rainbow find`."""

import os
import sys
from pathlib import Path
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
from rainbow.vertices import Vertex


@click.command("find")
@graph_file_argument
@through_option
@click.option("--method", type=click.Choice(METHODS), default="auto", help="The finder to use.")
@click.option("--shortest", is_flag=True, help="Find a cycle with the fewest vertices.")
@click.option("--weight", metavar="NAME", help="Find the cycle with the least sum of NAME.")
@click.option("--all", "lists", is_flag=True, help="Print every cycle, one a line.")
@click.option("--count", "counts", is_flag=True, help="Print the number of cycles.")
@click.option(
    "--length-bound",
    type=click.IntRange(min=0),
    metavar="N",
    help="With --weight, --all or --count: the most vertices of a cycle.",
)
@seed_option
@time_limit_option
@json_option
def command(
    file: GraphFile,
    through: str | None,
    method: Method,
    shortest: bool,
    lists: bool,
    counts: bool,
    length_bound: int | None,
    seed: int,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Find a rainbow cycle in a graph, or prove that it has none.

    GRAPH is JSON, GraphML, GEXF, GML, an edge list, or digraph6 with one graph a line. It may be
    gzipped, and - is standard input.

    \b
    Examples:
      rainbow generate hard -d 5 | rainbow find -
      rainbow find edges.csv --nodes nodes.csv --part team --count
      rainbow find routes.csv --edge-color airline --undirected --through Oslo
      rainbow find trades.csv --ends sell,buy --edge-color venue --weight cost
    """
    weighs = file.request.weight is not None
    flags = {"--shortest": shortest, "--weight": weighs, "--all": lists, "--count": counts}
    asked = [flag for flag, is_given in flags.items() if is_given]
    if len(asked) > 1:
        raise click.UsageError(f"give {asked[0]} or {asked[1]}, not both")
    if asked and method not in ("auto", "exact"):
        raise click.UsageError(f"{asked[0]} needs the exact finder, not --method {method}")
    if length_bound is not None and not (weighs or lists or counts):
        raise click.UsageError("--length-bound goes with --weight, --all or --count")
    deadline = Deadline(time_limit)
    scope = "" if length_bound is None else f" of at most {length_bound} vertices"
    scope += "" if through is None else f" through {through}"
    for title, graph in file.each(deadline):
        start = None if through is None else graph.number(named_vertex(graph, through))
        if lists or counts:
            report = _print_all if lists else _print_count
            if not report(graph, length_bound, start, deadline, title, as_json) and lists:
                note(title + _none_text(graph, scope))
            continue
        if weighs:
            answer = _lightest(graph, length_bound, start, deadline)
        elif shortest:
            answer = _answer(
                Checker(graph), graph, run_exact(graph, deadline, start, shortest=True)
            )
        else:
            answer = _answer(
                Checker(graph), graph, *run_finder(graph, method, seed, deadline, start)
            )
        if not as_json:
            say(title + _text(graph, answer, scope, " " if title else "\n"))
            continue
        if not graph.vertices.count:
            note(f"Note: {title}the graph is empty")
        if (weight := answer.get("weight")) is not None:
            is_whole = not isinstance(weight, float) and weight == int(weight)
            answer["weight"] = int(weight) if is_whole else float(weight)
        say_json(answer)


def _answer(
    checker: Checker, graph: ColoredGraph, cycle: list[Vertex] | None, finder: str = "exact"
) -> dict[str, Any]:
    answer: dict[str, Any] = {"cycle": cycle, "method": finder}
    if graph.edge_colors is not None:
        answer["colors"] = cycle and checker.colors(list(map(graph.number, cycle)))
    return answer


def _lightest(
    graph: ColoredGraph, length_bound: int | None, start: int | None, deadline: Deadline
) -> dict[str, Any]:
    from rainbow.cycles.lightest import run_lightest

    best = run_lightest(graph, length_bound, start, deadline)
    answer = {"cycle": best and best.vertices, "method": "exact"}
    colors = {} if graph.edge_colors is None else {"colors": best and best.colors}
    return answer | colors | {"edges": best and best.edges, "weight": best and best.weight}


def _print_all(
    graph: ColoredGraph,
    length_bound: int | None,
    start: int | None,
    deadline: Deadline,
    title: str,
    as_json: bool,
) -> int:
    from rainbow.cycles.listing import run_listing

    count, checker, had_reader = 0, Checker(graph), not _is_output_dropped()
    for cycle in run_listing(graph, length_bound, start, deadline):
        count, answer = count + 1, _answer(checker, graph, cycle)
        if as_json:
            say_json(answer | ({"graph": int(title.strip("Graph :"))} if title else {}))
        else:
            colors = f" ({', '.join(map(one_line, answer['colors']))})" if graph.edge_colors else ""
            say(title + cycle_text(cycle, graph.directed) + colors)
        if count % 256 == 0 and had_reader and _is_output_dropped():
            break
    return count


def _is_output_dropped() -> bool:
    """Output that a reader such as `head` no longer takes is sent to the null device."""
    try:
        return os.path.samestat(os.fstat(sys.stdout.fileno()), Path(os.devnull).stat())
    except (OSError, ValueError):
        return False


def _print_count(
    graph: ColoredGraph,
    length_bound: int | None,
    start: int | None,
    deadline: Deadline,
    title: str,
    as_json: bool,
) -> int:
    from rainbow.cycles.listing import run_count

    count = run_count(graph, length_bound, start, deadline)
    if as_json:
        say_json({"count": count})
    else:
        say(f"{title}{count}")
    return count


def _none_text(graph: ColoredGraph, scope: str) -> str:
    if not graph.vertices.count:
        return "The graph is empty, so there is no rainbow cycle."
    if not graph.partite._edges.count:
        return "The graph has no edges, so there is no rainbow cycle."
    return f"There is no rainbow cycle{scope}."


def _text(graph: ColoredGraph, answer: dict[str, Any], scope: str, gap: str) -> str:
    if (cycle := answer["cycle"]) is None:
        return _none_text(graph, scope)
    heading = f"A rainbow cycle of {len(cycle)} vertices ({answer['method']}):"
    if "weight" in answer:
        heading = f"The lightest rainbow cycle{scope} weighs {answer['weight']}:"
    lines = [heading, cycle_text(cycle, graph.directed)]
    if "colors" in answer:
        lines.append(f"Its edges have the colours {', '.join(map(one_line, answer['colors']))}.")
    return gap.join(lines)
