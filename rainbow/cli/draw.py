"""`rainbow draw`."""

import warnings

import click

from rainbow.cli.common import note, seed_option, time_limit_option
from rainbow.cli.graph_file import GraphFile, graph_file_argument, named_vertex, through_option
from rainbow.cycles.find import find_cycle
from rainbow.draw import draw_graph, require_drawable


@click.command("draw")
@graph_file_argument
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE",
    help="An .svg, .png or .pdf file, or TikZ in a .tex file.",
)
@click.option("--no-cycle", is_flag=True, help="Do not look for a cycle.")
@click.option("--table", is_flag=True, help="Draw the table of each vertex's in-neighbours.")
@click.option("--title", metavar="TEXT", help="Put TEXT above the picture.")
@click.option("--no-title", is_flag=True, help="Leave the title out, as for a paper's figure.")
@through_option
@seed_option
@time_limit_option
def command(
    file: GraphFile,
    output: str,
    no_cycle: bool,
    table: bool,
    title: str | None,
    no_title: bool,
    through: str | None,
    seed: int,
    time_limit: float | None,
) -> None:
    """Draw a graph with its parts or its coloured edges, and mark a rainbow cycle.

    The cycle is the one that `rainbow find` gives for the same seed.

    \b
    Examples:
      rainbow generate hard -d 3 | rainbow draw - -o graph.svg
      rainbow generate cyclic -d 5 | rainbow draw - --table --no-title -o maps.tex
    """
    if no_title and title is not None:
        raise click.UsageError("give --title or --no-title, not both")
    if no_cycle and through is not None:
        raise click.UsageError("give --through or --no-cycle, not both")
    graph = file.load()
    require_drawable(graph, output, table)
    cycle, verdict = None, ""
    if not no_cycle:
        start = named_vertex(graph, through)
        cycle = find_cycle(graph, seed=seed, through=start, time_limit=time_limit)
        verdict = f"A rainbow cycle of {len(cycle)} vertices" if cycle else "No rainbow cycle"
        verdict += "" if through is None else f" through {through}"
    if title is None:
        title = "" if no_title else verdict
    with warnings.catch_warnings(record=True) as remarks:
        draw_graph(graph, output, cycle, title=title, table=table)
    if any("Glyph" in str(remark.message) for remark in remarks):
        note("Note: the font lacks some letters of the names; an .svg file shows them")
