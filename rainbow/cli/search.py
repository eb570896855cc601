"""`rainbow search`: the exact search for witnesses."""

import math
import warnings
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from rainbow.cli.common import (
    UNDECIDED,
    checker_option,
    json_option,
    note,
    note_where,
    out_option,
    say,
    say_json,
    time_limit_option,
    workers_option,
)
from rainbow.cli.conditions import condition_options
from rainbow.cli.shape import group_option, part_sizes, shape_options, symmetry_option
from rainbow.cli.status_line import status_line
from rainbow.search.folder import WITNESS_NAME
from rainbow.search.formulas.conditions import Conditions
from rainbow.search.formulas.problem import Problem
from rainbow.search.runs.results import ClimbResult, SearchResult
from rainbow.search.runs.run import BUDGET
from rainbow.settle.climb import climb_result, find_rainbow_number
from rainbow.settle.witness import find_witness

_UNITS = (("hours", 3600), ("minutes", 60), ("seconds", 1))


class _ChoiceOrProgram(click.Choice[str]):
    """Completes the built-in names, and leaves anything else for the search to judge."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return str(value)


@click.command("search")
@shape_options
@symmetry_option
@group_option
@condition_options
@click.option(
    "--solver",
    type=_ChoiceOrProgram(["auto", "cpsat", "cadical"]),
    default="auto",
    metavar="auto|cpsat|cadical|PROGRAM",
    help="auto tries a construction and annealing, then CaDiCaL. PROGRAM is any DIMACS solver.",
)
@workers_option
@click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster.")
@click.option(
    "--budget",
    type=click.IntRange(min=1),
    default=BUDGET,
    show_default=True,
    metavar="N",
    help="Split a case that outlasts N conflicts.",
)
@time_limit_option
@out_option
@click.option("--proof", is_flag=True, help="Also keep DIMACS and DRAT, for `rainbow verify`.")
@click.option("--check", is_flag=True, help="Check each proof as it is made, and record that.")
@checker_option
@click.option("--estimate", is_flag=True, help="Only sample the cases, and print the core-hours.")
@json_option
def command(
    d: int | None,
    k: int | None,
    sizes: str | None,
    symmetry: str | None,
    group: str | None,
    conditions: dict[str, Any],
    as_json: bool,
    **settings: Any,
) -> None:
    """Find a witness, or prove that there is none.

    With -d alone, climbs through k until R(d) is settled. Exits with 3 if it is stopped first.

    \b
    Examples:
      rainbow search -d 4
      rainbow search --sizes 3,4,4,4,4 --out run --proof
      rainbow search --sizes 4,4,4,5,5 --estimate
      rainbow search -d 3 -k 6 --length-bound 3
    """
    climb = d if k is None and sizes is None else None
    if climb and (symmetry is not None or group is not None or conditions):
        raise click.UsageError("--symmetry, --group and conditions need -k or --sizes")
    result: SearchResult | ClimbResult
    steps: dict[int, SearchResult] = {}

    def remember(latest: SearchResult) -> None:
        if len(latest.sizes) not in steps:
            _note_theorem(_problem(latest))
        steps[len(latest.sizes)] = latest
        show(f"{_problem(latest)}: {_progress(latest)}")

    try:
        with status_line("Searching") as show, warnings.catch_warnings():
            warnings.filterwarnings("always", module="rainbow")
            warnings.showwarning = lambda message, *_, **__: note(f"Warning: {message}")
            if climb:
                result = find_rainbow_number(climb, progress=remember, **settings)
            else:
                shape = part_sizes(d, k, sizes)
                asked = {"symmetry": symmetry, "group": group, **conditions}
                result = find_witness(shape, **asked, progress=remember, **settings)
    except KeyboardInterrupt:
        if not steps:
            raise
        note("Interrupted.")
        result = climb_result(list(steps.values())) if climb else steps[max(steps)]
    _report(result, as_json, settings["out"], settings["estimate"])


def _note_theorem(problem: Problem) -> None:
    from rainbow.bounds.theorems import settled_by_theorem

    known = settled_by_theorem(problem.sizes, problem.permutation)
    if known and not (problem.restricted if known.exists else problem.conditions.length_bound):
        note(f"A theorem already answers this: {known}. Searching all the same.")


def _report(
    result: SearchResult | ClimbResult, as_json: bool, out: Path | None, estimate: bool
) -> None:
    steps = result.steps if isinstance(result, ClimbResult) else (result,)
    last = steps[-1]
    if as_json:
        document = _document(last)
        if isinstance(result, ClimbResult):
            document |= _document(result) | {"steps": [_document(step) for step in steps]}
        say_json(document | (_hours(last) if estimate else {}))
    elif estimate:
        say("\n".join([*map(_verdict, steps), _forecast(last)]))
    else:
        say("\n".join(map(_verdict, steps)))
        if isinstance(result, ClimbResult):
            name = "Rp" if last.permutation else "R"
            say(f"{name}({result.d}) {'≥' if result.upper is None else '='} {result.lower}")
        elif last.status == "found":
            if last.labels is not None:
                rows = (" ".join(str(g).replace(" ", "") for g in row) for row in last.labels)
                note("\n".join(["The labels, from the row's part to the column's:", *rows]))
            note_where(out, WITNESS_NAME)
    settled = last.status == "none" if isinstance(result, ClimbResult) else last.status != "unknown"
    if not (settled or (estimate and last.seconds_left is not None)):
        note("Run the same command to go on." if out else "With --out, a search can be continued.")
        raise click.exceptions.Exit(UNDECIDED)


def _document(result: SearchResult | ClimbResult) -> dict[str, Any]:
    from rainbow.formats import graph_to_document

    document = {field.name: getattr(result, field.name) for field in fields(result)}
    if isinstance(result, SearchResult):
        document["where"] = Conditions(where=result.where).document().get("where", [])
    return document | {"graph": result.graph and graph_to_document(result.graph)}


def _problem(result: SearchResult) -> Problem:
    conditions = result.containing, result.length_bound, result.where
    return Problem(result.sizes, result.permutation, result.symmetry, result.group, *conditions)


def _verdict(result: SearchResult) -> str:
    problem = _problem(result)
    if result.status == "found":
        kind = "a graph with no such short cycle" if result.length_bound else "a witness"
        return f"{problem}: found {kind}, and checked it"
    if result.status == "unknown":
        return f"{problem}: unknown; {_progress(result)}"
    if problem.restricted:
        scope = "these conditions" if problem.conditions else "this symmetry"
        return f"{problem}: none with {scope}, which says nothing of other graphs"
    return f"{problem}: none"


def _progress(result: SearchResult) -> str:
    cases = f"{result.cases_done:,} cases done, {result.cases_open:,} open"
    if result.seconds_left is None or result.seconds_left_range is None:
        return f"{cases}, too early for an estimate"
    left = _core_time(result.seconds_left, *result.seconds_left_range)
    return f"{cases}, {math.floor(100 * result.share_settled)}% of the work, left: {left}"


def _hours(result: SearchResult) -> dict[str, Any]:
    """The whole search, with what it has spent already."""
    if result.seconds_left is None or result.seconds_left_range is None:
        return {"core_hours": None, "core_hours_range": None}
    total, *ends = (
        (result.seconds + left) / 3600 for left in (result.seconds_left, *result.seconds_left_range)
    )
    return {"core_hours": total, "core_hours_range": ends}


def _forecast(result: SearchResult) -> str:
    total, ends = _hours(result).values()
    if total is None:
        return "No estimate yet: the sample has not reached the last level of cases."
    spent = f"{_figure(result.seconds / 3600)} core-hours"
    if result.status != "unknown":
        return f"The sample settled the search, in {spent}."
    return (
        f"The whole search needs about {_figure(total)} core-hours "
        f"({_figure(ends[0])} to {_figure(ends[1])}), of which {spent} are done."
    )


def _core_time(seconds: float, low: float, high: float) -> str:
    unit, length = next(pair for pair in _UNITS if seconds >= 1.5 * pair[1] or pair[1] == 1)
    middle, *ends = (_figure(time / length) for time in (seconds, low, high))
    return f"about {middle} core-{unit} ({' to '.join(ends)})"


def _figure(number: float) -> str:
    """Two digits, which is more than an estimate deserves."""
    rounded = float(f"{number:.2g}")
    return f"{rounded:g}" if rounded < 1000 or rounded >= 1e9 else f"{rounded:,.0f}"
