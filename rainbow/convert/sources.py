"""The ListedGraph of each kind of object that callers keep a graph in."""

import struct
import sys
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from datetime import date, time, timedelta
from functools import partial, reduce
from itertools import chain, repeat
from operator import iconcat, itemgetter, methodcaller
from typing import Any

import numpy as np

from rainbow.clock import Deadline
from rainbow.convert import doubts, tables
from rainbow.convert.listed_graph import ListedGraph, is_hashable, is_missing, numbering
from rainbow.convert.tables import EdgeTable, Ends
from rainbow.errors import InputError, brief, warn_caller
from rainbow.graph import PartiteDigraph
from rainbow.vertices import Integers, Vertex

_PLAIN_VALUES = (str, int, float, np.generic, date, time, timedelta)


def is_instance(value: Any, library: str, name: str) -> bool:
    """A library that nobody has imported has no instances."""
    return library in sys.modules and isinstance(value, getattr(sys.modules[library], name, ()))


def is_rustworkx(graph: Any) -> bool:
    return is_instance(graph, "rustworkx", "PyDiGraph") or is_instance(
        graph, "rustworkx", "PyGraph"
    )


def listing_of(
    graph: Any, ends: Ends, wanted: Collection[Hashable], deadline: Deadline
) -> ListedGraph:
    """`wanted` are the names of the edges' attributes that will be read."""
    if table := _as_table(graph, ends):
        return _of_table(table, ends, wanted, deadline)
    if is_instance(graph, "pandas", "Series") and doubts.holds_neighbours(graph):
        graph = graph.to_dict()
    listing = _of_graph(graph, wanted, deadline)
    if listing is None:
        return _of_edges(graph, ends, wanted, deadline)
    if ends is not None:
        raise InputError(f"`ends` names the columns of a table, not of a {type(graph).__name__}")
    return listing


def _as_table(graph: Any, ends: Ends) -> EdgeTable | None:
    if is_instance(graph, "pandas", "DataFrame") or is_instance(graph, "polars", "DataFrame"):
        return tables.of_frame(graph, ends)
    if isinstance(graph, np.ndarray) and graph.dtype.names:
        return tables.of_record_array(graph)
    return tables.of_columns(graph) if ends and is_neighbours(graph) else None


def _of_graph(graph: Any, wanted: Collection[Hashable], deadline: Deadline) -> ListedGraph | None:
    """None for what can only be a list of edges."""
    if isinstance(graph, PartiteDigraph):
        ends = graph._edges.listed(deadline).ends()
        return ListedGraph(graph._edges.vertices.names(), *ends, directed=True)
    if is_instance(graph, "networkx", "Graph"):
        return _of_networkx(graph, deadline)
    if is_instance(graph, "igraph", "Graph"):
        return _of_igraph(graph, deadline)
    if is_rustworkx(graph):
        return _of_rustworkx(graph, deadline)
    if is_matrix(graph):
        return _of_matrix(graph, reads_entries=bool(wanted))
    if is_neighbours(graph):
        return _of_neighbours(graph, deadline)
    if isinstance(graph, Iterable) and not isinstance(graph, str | bytes):
        return None
    raise InputError(
        "the graph must be one of networkx, igraph or rustworkx, a dict of neighbours, a list or a "
        f"table of edges, a matrix or a PartiteDigraph, not a {type(graph).__name__}; "
        "read_graph opens a file"
    )


def _integers(values: Iterable[int], deadline: Deadline) -> Integers:
    return np.fromiter(deadline.paced(values), np.int64)


def _flattened(pairs: list[tuple[int, int]], deadline: Deadline) -> Integers:
    """In half the time of `_integers`, which is much of a short search."""
    packed = bytearray()
    for first in range(0, len(pairs), 4096):
        deadline.check()
        ends: list[int] = reduce(iconcat, pairs[first : first + 4096], [])
        packed += struct.pack(f"{len(ends)}q", *ends)
    return np.frombuffer(packed, dtype=np.int64)


def _of_networkx(graph: Any, deadline: Deadline) -> ListedGraph:
    names = list(graph)
    number = None
    if names != list(range(len(names))) or not all(type(name) is int for name in names):
        number = dict(deadline.paced(zip(names, range(len(names)), strict=True))).__getitem__

    def numbered(nodes: Iterable[Vertex]) -> Integers:
        return _integers(nodes if number is None else map(number, nodes), deadline)

    def of_each_row(field: int) -> Iterator[Any]:
        return map(itemgetter(field), graph.adjacency())

    def attribute(name: Any) -> Iterable[Any]:
        return map(methodcaller("get", name), map(itemgetter(1), graph.nodes(data=True)))

    def of_each_pair() -> Iterator[Any]:
        return chain.from_iterable(map(methodcaller("values"), of_each_row(1)))

    tails = np.repeat(numbered(of_each_row(0)), _integers(map(len, of_each_row(1)), deadline))
    heads = numbered(chain.from_iterable(of_each_row(1)))
    if not graph.is_multigraph():
        return ListedGraph(names, tails, heads, graph.is_directed(), attribute, of_each_pair)
    copies = _integers(map(len, of_each_pair()), deadline)
    return ListedGraph(
        names,
        np.repeat(tails, copies),
        np.repeat(heads, copies),
        graph.is_directed(),
        attribute,
        edge_data=lambda: chain.from_iterable(map(methodcaller("values"), of_each_pair())),
        edge_keys=lambda: chain.from_iterable(of_each_pair()),
    )


def _of_igraph(graph: Any, deadline: Deadline) -> ListedGraph:
    def attribute(name: Any) -> Iterable[Any]:
        values: list[Any] = graph.vs[name] if name in graph.vs.attributes() else []
        return values or repeat(None, graph.vcount())

    def edge_column(name: Any) -> Iterable[Any]:
        values: list[Any] = graph.es[name] if name in graph.es.attributes() else []
        return values or repeat(None, graph.ecount())

    def edge_data() -> Iterable[Any]:
        keys = graph.es.attributes()
        rows = zip(*(graph.es[key] for key in keys), strict=True)
        return (
            (dict(zip(keys, row, strict=True)) for row in rows) if keys else [{}] * graph.ecount()
        )

    ends = _flattened(graph.get_edgelist(), deadline)
    names = range(graph.vcount())
    directed = graph.is_directed()
    return ListedGraph(
        names,
        ends[::2],
        ends[1::2],
        directed,
        attribute,
        edge_data,
        is_ordered=True,
        edge_column=edge_column,
    )


def _of_rustworkx(graph: Any, deadline: Deadline) -> ListedGraph:
    def attribute(name: Any) -> Iterable[Any]:
        return (field(payload, name, None) for payload in graph.nodes())

    # Removed nodes leave gaps among the indices.
    names = list(graph.node_indices())
    ends = np.searchsorted(names, _integers(chain.from_iterable(graph.edge_list()), deadline))
    directed = is_instance(graph, "rustworkx", "PyDiGraph")
    return ListedGraph(
        names, ends[::2], ends[1::2], directed, attribute, graph.edges, graph.edge_indices, True
    )


def field(data: Any, name: Any, otherwise: Any) -> Any:
    """What a mapping or an object holds under a name. A plain value, like text, has no names."""
    if hasattr(data, "keys"):
        return data[name] if name in data.keys() else None  # noqa: SIM118 (a row may search its values)
    if isinstance(name, str) and not isinstance(data, _PLAIN_VALUES):
        found = getattr(data, name, otherwise)
        return otherwise if callable(found) else found
    return otherwise


def is_matrix(graph: Any) -> bool:
    """An array of numbers with two or three columns, unless it is square, lists edges."""
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return True
    if not isinstance(graph, np.ndarray) or graph.dtype.kind not in "biufc":
        return False
    return graph.ndim != 2 or graph.shape[0] == graph.shape[1] or graph.shape[1] not in (2, 3)


def _of_matrix(matrix: Any, reads_entries: bool) -> ListedGraph:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, and this has shape {matrix.shape}; "
            "an array of edges has a row for each"
        )
    if isinstance(matrix, np.ndarray):
        dense = np.asarray(np.ma.filled(matrix, 0) if hasattr(matrix, "mask") else matrix)
        doubts.question_matrix(dense)
        tails, heads = dense.nonzero()
        values = dense[tails, heads]
    else:
        # Repeated entries stay apart, as parallel edges: a sum of colours means nothing.
        entries = matrix.tocoo()
        kept = entries.data != 0
        # These two formats pad their blocks with zeros.
        if not kept.all() and matrix.format not in ("bsr", "dia"):
            at = np.argmin(kept)
            doubt = (
                f"entry [{entries.row[at]}, {entries.col[at]}] of the matrix is a stored 0, which "
                "may be an edge or none: list the edges as (tail, head, value), or call "
                "eliminate_zeros()"
            )
            if reads_entries:
                raise InputError(doubt)
            warn_caller(f"{doubt}. It was read as none")
        tails, heads, values = entries.row[kept], entries.col[kept], entries.data[kept]
    for at in np.flatnonzero(~np.isfinite(values)):
        raise InputError(
            f"entry [{tails[at]}, {heads[at]}] of the matrix is {values[at]}; write 0 for no edge"
        )
    ends = (tails.astype(np.int64), heads.astype(np.int64))
    return ListedGraph(range(matrix.shape[0]), *ends, edge_data=values.tolist)


def is_undirected_view(graph: Any) -> bool:
    """Whether these are the `edges` of an undirected networkx graph."""
    views = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")
    return type(graph).__module__.startswith("networkx.") and type(graph).__name__ in views


def is_neighbours(graph: Any) -> bool:
    """The `edges` of a networkx graph are a mapping too, but also a set."""
    return isinstance(graph, Mapping) and not isinstance(graph, Set)


def _of_neighbours(graph: Mapping[Any, Any], deadline: Deadline) -> ListedGraph:
    rows = []
    for vertex, row in deadline.paced(graph.items()):
        if type(row) not in (list, set, dict, tuple):
            if isinstance(row, str | bytes) or not isinstance(row, Iterable):
                raise InputError(
                    f"the neighbours of {brief.repr(vertex)} must be a list, not {brief.repr(row)}"
                )
            row = row if isinstance(row, Mapping) else list(row)
        rows.append(row)
    number = numbering()
    tails = np.repeat(_numbered(graph, number, deadline), _integers(map(len, rows), deadline))
    heads = _numbered(list(chain.from_iterable(rows)), number, deadline)
    doubts.question_columns(graph, rows, heads)
    if len(heads) and heads.min() >= len(graph):
        doubts.question_neighbours(graph, list(number)[len(graph) :])

    def edge_data() -> Iterator[Any]:
        for row in rows:
            yield from row.values() if isinstance(row, Mapping) else repeat(None, len(row))

    doubts.question_spellings(number, "vertices")
    return ListedGraph(list(number), tails, heads, edge_data=edge_data)


def _of_table(
    table: EdgeTable, ends: Ends, wanted: Collection[Hashable], deadline: Deadline
) -> ListedGraph:
    def edge_data() -> Iterable[Any]:
        rows = zip(*map(table.column, table.headings), strict=True)
        return (dict(zip(table.headings, row, strict=True)) for row in rows)

    if ends is None and table.holds_plain_triples(wanted):
        pairs = zip(*table.end_columns(None, table.headings[2:] if wanted else ()), strict=True)
        return replace(_of_pairs(pairs, deadline), edge_data=lambda: table.read(table.headings[2]))
    pairs = zip(*table.end_columns(ends, wanted), strict=True)
    return replace(_of_pairs(pairs, deadline), edge_data=edge_data, edge_column=table.column)


def _of_pairs(pairs: Iterable[Sequence[Vertex]], deadline: Deadline) -> ListedGraph:
    number = numbering()
    ends = _numbered(list(chain.from_iterable(deadline.paced(pairs))), number, deadline)
    doubts.question_spellings(number, "vertices")
    return ListedGraph(
        list(number), ends[::2], ends[1::2], is_ordered=True, declares_vertices=False
    )


def _of_edges(
    graph: Iterable[Any], ends: Ends, wanted: Collection[Hashable], deadline: Deadline
) -> ListedGraph:
    keys = None
    if isinstance(graph, np.ndarray):
        doubts.question_array_of_edges(graph)
        rows = chain.from_iterable(
            graph[at : at + 4096].tolist() for at in range(0, len(graph), 4096)
        )
        edges = list(deadline.paced(map(tuple, rows) if graph.ndim == 2 else rows))
    else:
        edges = list(deadline.paced(graph))
        if isinstance(graph, Mapping):
            # The third item of a multigraph's edge is its key, which is no colour.
            edges = [(*edge, graph[edge]) for edge in deadline.paced(edges)]
    if table := tables.of_rows(edges, ends):
        return _of_table(table, ends, wanted, deadline)
    if not isinstance(graph, np.ndarray):
        doubts.question_edges(edges)
    if edges and all(type(e) is tuple and len(e) == 4 and isinstance(e[3], dict) for e in edges):
        keys = partial(map, itemgetter(2), edges)
        edges = list(map(itemgetter(0, 1, 3), deadline.paced(edges)))
    kinds = set(map(type, deadline.paced(edges)))
    if not kinds <= {tuple, list} or not set(map(len, deadline.paced(edges))) <= {2, 3}:
        for edge in deadline.paced(edges):
            is_row = isinstance(edge, Sequence | np.ndarray) and not isinstance(edge, str | bytes)
            if not is_row or len(edge) not in (2, 3):
                raise InputError(
                    f"edge {brief.repr(edge)} is neither (tail, head) nor (tail, head, data); "
                    "for longer rows, give the positions of the two in `ends`"
                )
    listing = _of_pairs(map(itemgetter(0, 1), edges), deadline)
    return replace(
        listing,
        edge_data=lambda: (edge[2] if len(edge) == 3 else None for edge in edges),
        edge_keys=keys,
    )


def _numbered(names: Iterable[Vertex], number: dict[Vertex, int], deadline: Deadline) -> Integers:
    try:
        numbers = _integers(map(number.__getitem__, names), deadline)
    except TypeError:
        name = next(name for name in names if not is_hashable(name))
        raise InputError(f"vertex {brief.repr(name)} is not hashable") from None
    if not set(map(type, number)) <= {int, str, tuple}:
        for name in filter(is_missing, deadline.paced(number)):
            raise InputError(f"an edge ends at {name!r}, which is a missing value and no vertex")
    return numbers
