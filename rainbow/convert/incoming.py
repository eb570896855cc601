"""Any graph that a caller passes, with its parts or its colours, as a ColoredGraph."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np

from rainbow.clock import NEVER, Deadline
from rainbow.colored import ColoredGraph
from rainbow.convert import doubts, vertex_names
from rainbow.convert.labels import (
    ColorSource,
    PartSource,
    WeightSource,
    edge_labels,
    edge_weights,
    is_mapping,
    is_name,
    part_labels,
    plain_parts,
    refuse_one_value_for_two,
)
from rainbow.convert.listed_graph import ListedGraph
from rainbow.convert.sources import (
    is_instance,
    is_matrix,
    is_rustworkx,
    is_undirected_view,
    listing_of,
)
from rainbow.convert.tables import Ends, checked_ends
from rainbow.errors import InputError, brief, warn_caller
from rainbow.graph import PartiteDigraph
from rainbow.vertices import Vertex

AnyGraph = Any
"""A graph of a library, a dict of neighbours, a list or table of edges, or a matrix."""

By = Literal["index", "name"] | None


class _DefaultName(str):
    """Tells the default apart from the same word, where a caller wrote it."""


PART = _DefaultName("part")


def as_colored(
    graph: AnyGraph,
    part: PartSource = "part",
    edge_color: ColorSource | None = None,
    directed: bool | None = None,
    by: By = None,
    deadline: Deadline = NEVER,
    *,
    ends: Ends = None,
    weight: WeightSource | None = None,
) -> ColoredGraph:
    """The arguments are those of `find_cycle` and `lightest_cycle`."""
    has_part = not isinstance(part, str) or part != "part"
    if directed not in (None, True, False):
        raise InputError(f"directed must be True, False or None, not {brief.repr(directed)}")
    has_indices = vertex_names.has_indices(graph)
    if by is not None and (by not in ("index", "name") or not has_indices):
        raise InputError(
            f'by is "index" or "name", and only for igraph and rustworkx; got {brief.repr(by)}'
        )
    if isinstance(graph, ColoredGraph):
        return graph
    if isinstance(graph, PartiteDigraph) and edge_color is None and ends is None:
        if has_part:
            raise InputError("a PartiteDigraph has its own parts, so leave out `part`")
        if weight is None:
            return ColoredGraph(graph, directed is None or bool(directed))
        part = graph.part_of

    wanted = list(filter(is_name, (edge_color, weight)))
    listing = listing_of(graph, checked_ends(ends), wanted, deadline)
    deadline.check()
    if directed is None and is_undirected_view(graph):
        directed = False
    is_directed = _is_directed(listing, directed)
    needs_parts = has_part or edge_color is None
    if needs_parts:
        part = plain_parts(part, listing, is_indexed=has_indices or is_matrix(graph))
        if has_indices and by is None:
            if callable(part):
                vertex_names.warn_of_numeric_names(graph, "part")
            part = vertex_names.labels_by_either(graph, part)
        elif listing.directed is None and not is_matrix(graph):
            # Edges alone cannot name an isolated vertex, and meet 0, 1, 2, ... in any order.
            part = dict(enumerate(part)) if isinstance(part, list) else part
            listing = listing if listing.declares_vertices else _with_isolated(listing, part)
    for argument, source in (("edge_color", edge_color), ("weight", weight)):
        if has_indices and by is None and (callable(source) or is_mapping(source)):
            vertex_names.warn_of_numeric_names(graph, argument)
    deadline.check()
    named = _named(graph, listing) if by == "name" else listing
    if weight is not None:
        refuse_one_value_for_two(named, edge_color, weight)
        if is_matrix(graph):
            doubts.question_repeated_entries(named.tails, named.heads)
        named = replace(named, weights=edge_weights(named, weight, is_directed))
        deadline.check()
    with_parts = None
    if needs_parts:
        labels = part_labels(listing if isinstance(part, list) else named, part)
        with_parts = named.with_parts(*labels, is_directed, deadline)
        if edge_color is None:
            return with_parts
    colors = edge_labels(named, edge_color, is_directed)
    return named.with_edge_colors(*colors, is_directed, deadline, with_parts)


def as_asked(
    graph: AnyGraph,
    part: PartSource,
    edge_color: ColorSource | None,
    directed: bool | None,
    by: By,
    ends: Ends,
    deadline: Deadline,
    weight: WeightSource | None = None,
) -> ColoredGraph:
    """`as_colored` for a call whose `part` defaults to PART."""
    if edge_color is not None and type(part) is str and part == PART:
        warn_caller(
            'beside `edge_color`, part="part" is the default and was ignored; to require both, '
            "give the parts as a mapping, and otherwise leave `part` out"
        )
    return as_colored(graph, part, edge_color, directed, by, deadline, ends=ends, weight=weight)


def as_partite(
    graph: AnyGraph,
    part: PartSource = "part",
    by: By = None,
    deadline: Deadline = NEVER,
    ends: Ends = None,
) -> PartiteDigraph:
    """For what is defined only on directed graphs with parts."""
    knows = hasattr(graph, "is_directed") or is_undirected_view(graph) or is_rustworkx(graph)
    colored = as_colored(graph, part, None, None if knows else True, by, deadline, ends=ends)
    return colored.require_partite_digraph("this call")


def number_of(vertex: Vertex, colored: ColoredGraph, graph: AnyGraph, by: By) -> int:
    """The number in `colored` of a vertex of the `graph` that it was made from."""
    if by is None and vertex_names.has_indices(graph):
        vertex = vertex_names.index_by_either(graph, vertex)
    return colored.number(vertex)


def _named(graph: Any, listing: ListedGraph) -> ListedGraph:
    names = vertex_names.names_of(graph)
    if names is None:
        raise InputError('by="name" needs the vertex attribute "name", or hashable payloads')
    return vertex_names.renamed(listing, names)


def _with_isolated(listing: ListedGraph, part: Any) -> ListedGraph:
    if not is_mapping(part):
        return listing
    return replace(listing, names=list(dict.fromkeys([*listing.names, *part.keys()])))


def _is_directed(listing: ListedGraph, directed: bool | None) -> bool:
    if directed and listing.directed is False:
        raise InputError("the graph is undirected, so its edges have no direction to follow")
    if directed is not None:
        return bool(directed)
    if listing.directed is None and _is_symmetric(listing):
        warn_caller(
            "each edge comes with its opposite, and the two were read as a directed cycle; "
            "pass directed=False for an undirected graph, or directed=True"
        )
    return listing.directed is not False


def _is_symmetric(listing: ListedGraph) -> bool:
    tails, heads, count = listing.tails, listing.heads, len(listing.names)
    if tails.sum() != heads.sum() or (tails == heads).all():
        return False
    return np.array_equal(np.sort(tails * count + heads), np.sort(heads * count + tails))


def from_networkx(graph: Any, part: PartSource = "part") -> PartiteDigraph:
    """Convert a graph of networkx, in time about linear in its size.

    Args:
        graph: A DiGraph or a MultiDiGraph. It is not changed.
        part: The part of each node, as for `find_cycle`.

    Returns:
        A graph with the same names, whose parts come in the order of their first nodes.

    Raises:
        InputError: The graph is undirected or not of networkx, or a node has no part.

    Examples:
        >>> import networkx as nx
        >>> from_networkx(nx.DiGraph([(1, 2), (2, 3)]), {1: "odd", 2: "even", 3: "odd"}).parts
        ((1, 3), (2,))
    """
    _require_library("networkx", graph)
    return as_colored(graph, part).require_partite_digraph("a PartiteDigraph")


def from_igraph(
    graph: Any, part: PartSource = "part", *, name: str | None = "name", by: By = None
) -> PartiteDigraph:
    """Convert a graph of igraph, in time about linear in its size.

    Args:
        graph: A directed graph. It is not changed.
        part: The part of each vertex, as for `find_cycle`.
        name: The attribute that names the vertices. Where there is none, they go by index.
        by: Whether `part` knows the vertices by "index" or by "name".

    Returns:
        A graph whose parts come in the order of their first vertices.

    Raises:
        InputError: The graph is undirected or not of igraph, a name is repeated, or a vertex has
            no part.

    Examples:
        >>> import igraph
        >>> from_igraph(igraph.Graph([(0, 1), (1, 2)], directed=True), ["x", "y", "x"]).parts
        ((0, 2), (1,))
    """
    _require_library("igraph", graph)
    partite = as_colored(graph, part, by=by).require_partite_digraph("a PartiteDigraph")
    keys = graph.vs["name"] if by == "name" else range(graph.vcount())
    names = graph.vs[name] if name in graph.vs.attributes() else range(graph.vcount())
    return partite._renamed(dict(zip(keys, names, strict=True)))


def _require_library(library: str, graph: Any) -> None:
    if not is_instance(graph, library, "Graph"):
        raise InputError(f"expected a graph of {library}, not a {type(graph).__name__}")
