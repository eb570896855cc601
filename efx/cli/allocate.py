"""`efx allocate`."""

from fractions import Fraction
from pathlib import PurePath
from typing import Any

import click

from efx.cli.common import (
    exact_epsilon,
    json_option,
    note,
    output_width,
    say,
    say_json,
    time_limit_option,
)
from efx.cli.progress import progress_bar
from efx.cli.reading import (
    reading_document,
    reading_options,
    refuse_two_standard_inputs,
)
from efx.cli.targets import check_targets
from efx.cli.terms import read_under_terms, terms_options
from efx.cli.tracing import Tracer
from efx.files import write_atomically
from efx.formats.allocations import read_allocation, write_allocation
from efx.formats.cells.text import file_name
from efx.formats.documents import allocation_document
from efx.methods import METHODS, PREFERENCES, allocate
from efx.payments import may_pay_in
from efx.report.guarantee import NO_COMPLETE_EFX
from efx.report.page import render_report
from efx.report.source import SCORES_AS_MONEY
from efx.report.terminal import describe_result


@click.command("allocate")
@click.argument("file")
@click.option(
    "--prefer",
    type=click.Choice(PREFERENCES),
    default="welfare",
    help="welfare (the default) seeks the best EFX allocation. envy-free seeks the best with no "
    "envy at all, and falls back to EFX.",
)
@click.option("--weak", is_flag=True, help="Seek weak EFX, and waste no good.")
@click.option("--leave-unwanted", is_flag=True, help="Leave over the goods that nobody values.")
@click.option("--payments", is_flag=True, help="End all envy with cash, where values are money.")
@terms_options
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="auto (the default) seeks the best complete EFX allocation. The others may leave goods "
    "over: paper and rainbow bound how many, and nash guarantees a share of the best welfare.",
)
@click.option(
    "--epsilon",
    callback=exact_epsilon,
    metavar="E",
    help="Allow a margin: (1-E)-EFX.  [default: 0, or 0.1 for paper]",
)
@click.option("--start", metavar="FILE", help="Improve this allocation; nobody loses value.")
@time_limit_option("Search until the result is proved best, for at most S seconds after reading.")
@click.option(
    "--seed", type=click.IntRange(min=0), default=0, metavar="N", help="Seed for random choices."
)
@click.option("-o", "--output", metavar="FILE", help="Save the allocation as .json or .csv.")
@click.option("--html", metavar="FILE", help="Save a report that explains the result.")
@json_option
@click.option("--trace", is_flag=True, help="Show each step of the paper's algorithm (not auto).")
@click.option(
    "--save-graph", metavar="FILE", help="Save the first group champion graph, for `rainbow draw`."
)
@reading_options
def command(
    file: str,
    prefer: str,
    weak: bool,
    leave_unwanted: bool,
    payments: bool,
    method: str,
    epsilon: Fraction | None,
    start: str | None,
    time_limit: float | None,
    seed: int,
    output: str | None,
    html: str | None,
    as_json: bool,
    trace: bool,
    save_graph: str | None,
    **options: Any,
) -> None:
    """Divide the goods in FILE fairly, and say why it is fair.

    FILE is a table (CSV, xlsx, ods or xls) with the goods across the top and a row of values for
    each agent. JSON, Spliddit and PrefLib files work too, and - is standard input.

    \b
    Example:
      efx allocate estate.csv --prefer envy-free --html report.html -o result.json
    """
    if output == "-":
        output, as_json = None, True
    refuse_two_standard_inputs(file, start, options["terms"])
    check_targets([file, options["terms"]], start, output, html, save_graph)
    if method == "auto" and (trace or save_graph):
        note(
            f"Warning: the method auto has no steps to show, so "
            f"{'--trace' if trace else '--save-graph'} needs --method paper, rainbow or nash."
        )
        trace, save_graph = False, None
    reading, instance = read_under_terms(file, options, as_json)
    if as_json and may_pay_in(instance, payments) is not None and reading.unit == "score":
        note(f"Warning: {SCORES_AS_MONEY}")
    tracer = Tracer(print_steps=trace and not as_json)
    with progress_bar(wanted=not trace) as progress:
        result = allocate(
            instance,
            method,
            epsilon,
            seed,
            start=None if start is None else read_allocation(start, instance),
            time_limit=time_limit,
            progress=progress,
            trace=tracer if trace or save_graph else None,
            prefer=prefer,
            weak=weak,
            leave_unwanted=leave_unwanted,
            payments=payments,
            explain=True,
        )
    if trace and not tracer.steps:
        note("There is no step to show: no rule of the paper's algorithm applied to the start.")
    try:
        if output:
            write_allocation(result, output)
        if html:
            source = PurePath(file_name(file)).name
            write_atomically(html, render_report(result, reading, source=source))
        if save_graph:
            tracer.save_graph(save_graph)
    finally:  # a full disk must not cost the result of a long run
        if as_json:
            steps = {"steps": tracer.steps} if trace else {}
            say_json(allocation_document(result) | {"input": reading_document(reading)} | steps)
            if result.no_complete_efx:
                note(NO_COMPLETE_EFX)
        else:
            text = describe_result(result, reading, output_width())
            say("\n" * bool(trace and tracer.steps) + text)
