"""draw_graph, and what it can draw."""

from collections.abc import Iterable, Sequence
from os import PathLike
from typing import overload

from rainbow.colored import ColoredGraph
from rainbow.convert import AnyGraph, By, ColorSource, Ends, PartSource, as_colored, number_of
from rainbow.cycles.checking import Checker
from rainbow.draw.drawing import Drawing, require_fit_for_tex
from rainbow.draw.files import TEX_SUFFIXES, figure_suffix
from rainbow.errors import InputError, brief
from rainbow.files import StrPath
from rainbow.vertices import Vertex

MAX_VERTICES = 2_000
MAX_CELLS = 5_000


@overload
def draw_graph(
    graph: AnyGraph,
    path: None = None,
    cycle: Sequence[Vertex] | None = None,
    *,
    part: PartSource = "part",
    edge_color: ColorSource | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    title: str = "",
    table: bool = False,
) -> Drawing: ...


@overload
def draw_graph(
    graph: AnyGraph,
    path: StrPath,
    cycle: Sequence[Vertex] | None = None,
    *,
    part: PartSource = "part",
    edge_color: ColorSource | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    title: str = "",
    table: bool = False,
) -> None: ...


def draw_graph(
    graph: AnyGraph,
    path: StrPath | None = None,
    cycle: Sequence[Vertex] | None = None,
    *,
    part: PartSource = "part",
    edge_color: ColorSource | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    title: str = "",
    table: bool = False,
) -> Drawing | None:
    """Make a figure of a graph, with a cycle marked.

    Each part is a band with its own colour and marker, safe for colour-blind readers, and an edge
    has the colour of its tail. Coloured edges differ in their dashes too, and have a legend. The
    cost is linear in the edges or the cells, and some seconds at the limits.
    See docs/reference/graphs.md.

    Args:
        graph: A graph in any form that `find_cycle` takes.
        path: The file to write. Its suffix chooses SVG, PNG or PDF, or with .tex or .tikz, TikZ.
        cycle: The vertices to mark, in order, as `find_cycle` returns them.
        part: Where each vertex's part comes from, as for `find_cycle`.
        edge_color: Where each edge's colour comes from, if the edges are what is coloured.
        directed: Whether a list of edges is directed, as for `find_cycle`.
        by: How the vertices of an igraph graph are named, as for `find_cycle`.
        ends: For a table, the columns of the tails and of the heads.
        title: The text above the figure. If empty, there is none.
        table: Draw a directed graph with parts as its table of maps. Each vertex has a column,
            which holds its in-neighbours from each part, and the cycle's edges are boxed.

    Returns:
        Without a `path`, a Drawing, which a notebook shows and which can be saved later.

    Raises:
        InputError: The suffix is another, `cycle` is no cycle of the graph, there are more than
            2,000 vertices or 5,000 cells, or the file cannot be written.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from rainbow import generate_graph
        >>> with TemporaryDirectory() as folder:
        ...     draw_graph(generate_graph("cyclic", 3), f"{folder}/maps.svg", table=True)
    """
    colored = as_colored(graph, part, edge_color, directed, by, ends=ends)
    require_drawable(colored, path, table)
    if cycle is not None and not isinstance(cycle, Iterable):
        raise InputError(
            f"cycle must list vertices, like a WeightedCycle's .vertices, not {brief.repr(cycle)}"
        )
    marked = [number_of(vertex, colored, graph, by) for vertex in cycle or ()]
    _require_edges(colored, marked)
    drawing = Drawing(colored, marked, _kinds(colored, marked), title, table)
    if path is None:
        return drawing
    drawing.save(path)
    return None


def require_drawable(graph: ColoredGraph, path: StrPath | None, table: bool = False) -> None:
    if path is not None:
        if not isinstance(path, str | PathLike):
            raise InputError(
                f"path must name a file, not {brief.repr(path)}; a cycle goes in cycle="
            )
        if figure_suffix(path) in TEX_SUFFIXES:
            require_fit_for_tex(graph)
    order, parts = graph.vertices.count, len(graph.vertices.sizes)
    if max(order, parts) > MAX_VERTICES:
        raise InputError(
            f"a picture holds at most {MAX_VERTICES:,} vertices or parts, and this graph has "
            f"{order:,} vertices" + f" in {parts:,} parts" * (graph.edge_colors is None)
        )
    if table:
        graph.require_partite_digraph("the table of maps")
        if order * parts > MAX_CELLS:
            raise InputError(
                f"a table holds at most {MAX_CELLS:,} cells, one for each vertex and part, "
                f"and this graph needs {order * parts:,}"
            )


def _require_edges(graph: ColoredGraph, cycle: list[int]) -> None:
    names = [graph.vertices.name(graph.vertices.place_by_number(number)) for number in cycle]
    for at, head in enumerate(names):
        if not graph.has_edge(names[at - 1], head):
            raise InputError(
                f"the cycle goes from {brief.repr(names[at - 1])} to {brief.repr(head)}, "
                "which is not an edge"
            )


def _kinds(graph: ColoredGraph, cycle: list[int]) -> list[int]:
    """With coloured edges, the palette's position for each edge of the cycle."""
    if graph.edge_colors is None or not cycle:
        return []
    colors = Checker(graph).colors(cycle)
    if colors is None:
        raise InputError("the cycle is not rainbow: it repeats a vertex, or must repeat a colour")
    position = {color: at for at, color in enumerate(graph.edge_colors.palette)}
    return [position[color] for color in colors]
