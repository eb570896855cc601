"""Other questions as questions about the rainbow cycles of a digraph with one kind of colour."""

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph, EdgeColors
from rainbow.cycles.exact.arcs import arcs_of
from rainbow.graph import PartiteDigraph
from rainbow.storage import ListedEdges
from rainbow.vertices import Integers, Vertices


def with_parts_as_edges(graph: ColoredGraph, deadline: Deadline) -> ColoredGraph:
    """For a graph with both: vertex v becomes an arc from v to n + v, in the colour of its part."""
    assert graph.edge_colors is not None
    tails, heads, rows = arcs_of(graph, deadline)
    count, palette = graph.vertices.count, len(graph.edge_colors.palette)
    inner = np.arange(count)
    tails, heads = np.append(tails + count, inner), np.append(heads, inner + count)
    colors = np.append(graph.edge_colors.colors[rows], palette + graph.part_by_number)
    every_color = range(palette + len(graph.vertices.sizes))
    edge_colors = EdgeColors(tails, heads, colors, every_color)
    return ColoredGraph(_partite((2 * count,), tails, heads), edge_colors=edge_colors)


def with_way_back(
    graph: ColoredGraph, source: int, target: int, deadline: Deadline
) -> ColoredGraph:
    """A new last vertex leads from the target to the source, so each cycle through it is a path."""
    tails, heads, rows = arcs_of(graph, deadline)
    kept, new = (heads != source) & (tails != target), graph.vertices.count
    tails, heads = np.append(tails[kept], [target, new]), np.append(heads[kept], [new, source])
    partite = _partite((*graph.vertices.sizes, 1) if graph.has_parts else (new + 1,), tails, heads)
    if graph.edge_colors is None:
        return ColoredGraph(partite)
    palette = len(graph.edge_colors.palette)
    colors = np.append(graph.edge_colors.colors[rows[kept]], [palette, palette + 1])
    edge_colors = EdgeColors(tails, heads, colors, range(palette + 2))
    return ColoredGraph(partite, edge_colors=edge_colors, has_both=graph.has_both)


def _partite(sizes: tuple[int, ...], tails: Integers, heads: Integers) -> PartiteDigraph:
    return PartiteDigraph._from_edges(ListedEdges.from_numbers(Vertices(sizes), tails, heads))
