"""`efx check`."""

from fractions import Fraction
from typing import Any

import click

from efx.checkup import check_up
from efx.cli.common import (
    SAYS_NO,
    exact_epsilon,
    json_option,
    output_width,
    say,
    say_json,
    time_limit_option,
)
from efx.cli.reading import (
    reading_document,
    reading_options,
    refuse_two_standard_inputs,
)
from efx.cli.terms import read_under_terms, terms_options
from efx.formats.allocations import read_allocation
from efx.formats.documents import check_document
from efx.report.terminal import describe_check


@click.command("check")
@click.argument("file")
@click.argument("allocation_file", metavar="ALLOCATION")
@click.option(
    "--epsilon",
    default="0",
    callback=exact_epsilon,
    metavar="E",
    help="Allow a margin: check (1-E)-EFX.  [default: 0]",
)
@click.option("--weak", is_flag=True, help="Check weak EFX: a good worth 0 is never taken out.")
@click.option("--payments", is_flag=True, help="Work out the cash that would end all envy.")
@terms_options
@time_limit_option("Leave undecided what is not known S seconds after reading.")
@json_option
@reading_options
def command(
    file: str,
    allocation_file: str,
    epsilon: Fraction,
    weak: bool,
    payments: bool,
    time_limit: float | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Check that ALLOCATION is EFX under the valuations in FILE.

    ALLOCATION is a file from `efx allocate -o`, or JSON of your own such as
    {"Ann": ["piano"], "Bo": ["car"]}. The exit status is 1 if it is not EFX, or breaks a limit
    or a term. It also says whether the allocation is envy-free, proportional and Pareto
    optimal, and gives each agent her maximin share.

    \b
    Example:
      efx check estate.csv result.json
    """
    refuse_two_standard_inputs(file, allocation_file, options["terms"])
    reading, instance = read_under_terms(file, options, as_json)
    allocation = read_allocation(allocation_file, instance)
    checkup = check_up(allocation, epsilon, weak, payments, time_limit)
    if as_json:
        say_json(check_document(checkup) | {"input": reading_document(reading)})
    else:
        say(describe_check(checkup, reading, output_width()))
    if not checkup.passed:
        raise SystemExit(SAYS_NO)
