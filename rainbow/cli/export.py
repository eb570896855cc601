"""`rainbow export`: a problem as DIMACS."""

from pathlib import Path
from typing import Any

import click

from rainbow.cli.common import note, output_option, write_output
from rainbow.cli.conditions import condition_options
from rainbow.cli.shape import group_option, part_sizes, shape_options, symmetry_option
from rainbow.files import atomic_folder, write_atomically
from rainbow.search.export import case_dimacs, unbroken_dimacs
from rainbow.search.formulas.cases import Case, first_cases
from rainbow.search.formulas.encoding import require_tractable
from rainbow.search.formulas.problem import Problem


@click.command("export")
@shape_options
@symmetry_option
@group_option
@condition_options
@click.option(
    "--symmetry-breaking/--no-symmetry-breaking",
    default=True,
    help="Leave it out if you will add clauses of your own. It is in by default.",
)
@output_option
@click.option(
    "--cases",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Write one formula for each first case into the new folder DIR. They are much easier.",
)
def command(
    d: int | None,
    k: int | None,
    sizes: str | None,
    permutation: bool,
    symmetry: str | None,
    group: str | None,
    conditions: dict[str, Any],
    symmetry_breaking: bool,
    output: str,
    cases: Path | None,
) -> None:
    """Write a problem as DIMACS, for other solvers.

    A witness exists exactly when the formula, or one of the cases, is satisfiable. Symmetry
    breaking admits only some relabellings of each witness, so with it a clause of your own may
    give a false UNSAT.

    \b
    Example:
      rainbow export -d 4 -k 5 -o r4.cnf
    """
    problem = Problem(part_sizes(d, k, sizes), permutation, symmetry, group, **conditions)
    require_tractable(problem)
    if cases is None:
        dimacs = case_dimacs(Case(problem)) if symmetry_breaking else unbroken_dimacs(problem)
        write_output(output, dimacs)
    elif not symmetry_breaking:
        raise click.UsageError("--cases breaks symmetry; leave it out, or --no-symmetry-breaking")
    elif output != "-":
        raise click.UsageError("give -o or --cases, not both")
    else:
        _write_cases(first_cases(problem), cases)


def _write_cases(cases: list[Case], folder: Path) -> None:
    # Some of the cases, all refuted, would pass for a proof.
    with atomic_folder(folder) as draft:
        for case in cases:
            write_atomically(draft / f"{case.name}.cnf", case_dimacs(case))
    note(f"Wrote {len(cases)} cases to {folder}")
