"""Our graphs as those of networkx and igraph."""

from collections.abc import Hashable
from typing import Any

from rainbow.colored import ColoredGraph
from rainbow.errors import InputError
from rainbow.graph import PartiteDigraph


def to_networkx(graph: PartiteDigraph, part: str = "part") -> Any:
    """Convert a graph for networkx, in time about linear in its size.

    Args:
        graph: The graph. A lazy one is read in full.
        part: The node attribute to hold the label of each node's part.

    Returns:
        A new DiGraph. An empty part leaves no trace in it.

    Raises:
        InputError: A vertex is named None, which networkx cannot hold.
        PreconditionError: A lazy graph has more than 50 million edges.

    Examples:
        >>> to_networkx(PartiteDigraph([["a"], ["b"]], [("a", "b")])).nodes(data="part")
        NodeDataView({'a': 0, 'b': 1}, data='part')
    """
    graph.edges  # noqa: B018 (it refuses a graph that is too large, before its vertices are named)
    return colored_to_networkx(ColoredGraph(graph), part)


def to_igraph(graph: PartiteDigraph, part: str = "part") -> Any:
    """Convert a graph for igraph, in time about linear in its size.

    Args:
        graph: The graph. A lazy one is read in full.
        part: The vertex attribute to hold the label of each vertex's part.

    Returns:
        A new directed graph, numbered part by part, with the names in the attribute "name".

    Raises:
        PreconditionError: A lazy graph has more than 50 million edges.

    Examples:
        >>> to_igraph(PartiteDigraph([["a"], ["b"]], [("a", "b")])).vs["part"]
        [0, 1]
    """
    import igraph

    tails, heads = graph._edges.listed().ends()
    vertices, labels = graph._edges.vertices, graph.labels
    result = igraph.Graph(
        vertices.count, list(zip(tails.tolist(), heads.tolist(), strict=True)), directed=True
    )
    result.vs["name"] = vertices.names()
    result.vs[part] = [labels[index] for index in vertices.part_by_number]
    return result


def colored_to_networkx(graph: ColoredGraph, attribute: Hashable) -> Any:
    """With the parts or the colours in `attribute`. Coloured edges make it a multigraph."""
    import networkx

    names = graph.vertices.names()
    if None in names:
        raise InputError("networkx cannot hold a vertex that is named None")
    if graph.edge_colors is None:
        result = networkx.DiGraph() if graph.directed else networkx.Graph()
        for label, members in zip(graph.partite.labels, graph.partite.parts, strict=True):
            result.add_nodes_from((vertex, {attribute: label}) for vertex in members)
        result.add_edges_from(graph.partite.edges)
        return result
    result = networkx.MultiDiGraph() if graph.directed else networkx.MultiGraph()
    result.add_nodes_from(names)
    if graph.has_both:
        for label, members in zip(graph.partite.labels, graph.partite.parts, strict=True):
            result.add_nodes_from(members, part=label)
    *columns, palette = graph.edge_colors
    edges = zip(*(column.tolist() for column in columns), strict=True)
    result.add_edges_from((names[u], names[v], {attribute: palette[c]}) for u, v, c in edges)
    return result
