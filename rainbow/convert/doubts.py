"""Objects that fit one layout, but may be meant as another. Misread, they would hide cycles."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import combinations
from typing import Any

import numpy as np

from rainbow.convert.tables import PLAIN_NAMES
from rainbow.errors import InputError, brief, warn_caller
from rainbow.vertices import Integers, Vertex

_MOST_COLUMNS = 40


def question_matrix(matrix: Any) -> None:
    """Two pairs or three triples are square too. As a matrix they nearly always look odd."""
    if len(matrix) not in (2, 3) or matrix.dtype.kind not in "iuf":
        return
    has_loops, has_weights, ends = matrix.diagonal().any(), matrix.max() > 1, matrix[:, :2]
    if matrix.dtype.kind == "f":
        is_odd = has_loops and has_weights and (ends == np.floor(ends)).all()
    else:
        is_odd = has_loops or (len(matrix) == 2 and has_weights)
    if is_odd:
        warn_caller(
            "a square array was read as an adjacency matrix; pass edges as a list of tuples, "
            "or the matrix as floats with zeros on its diagonal"
        )


def question_repeated_entries(rows: Integers, columns: Integers) -> None:
    keys = np.sort(rows * (columns.max(initial=0) + 1) + columns)
    if (keys[1:] == keys[:-1]).any():
        warn_caller(
            "repeated entries of the matrix were read as parallel edges; call sum_duplicates() to "
            "add their weights, or list the edges"
        )


def question_array_of_edges(array: Any) -> None:
    if array.shape == (2, 3) and array.dtype.kind in "iu":
        warn_caller(
            "each row of the array was read as (tail, head, data); if they are the tails and the "
            "heads, pass array.T, and otherwise a list of tuples"
        )


def question_edges(rows: list[Any]) -> None:
    if len(rows) < 2 or not all(type(row) is list for row in rows):
        return
    if all(len(row) == len(rows) for row in rows) and rows != [[0, 1], [1, 0]]:  # noqa: SIM102
        if len(rows) > 3 or all(x in (0, 1) for row in rows for x in row):
            raise InputError(
                "these lists look like an adjacency matrix: pass a matrix as numpy.array(rows), "
                "and edges as tuples"
            )
    if _could_be_neighbours(rows):
        warn_caller(
            "each list was read as an edge; pass the neighbours of 0, 1, 2, ... as "
            "dict(enumerate(rows)), and edges as tuples"
        )


def _could_be_neighbours(rows: list[list[Any]]) -> bool:
    """Lists of two or three neighbours: of both lengths, or those of an undirected graph."""
    lengths = set(map(len, rows))
    if not lengths <= {2, 3}:
        return False
    if not all(type(v) is int and 0 <= v < len(rows) for row in rows for v in row):
        return False
    return len(lengths) > 1 or all(u != v and u in rows[v] for u, r in enumerate(rows) for v in r)


def question_neighbours(graph: Mapping[Any, Any], neighbours: list[Vertex]) -> None:
    """For a dict in which no neighbour is a key. Two other layouts look like that."""

    def are_pairs(names: Iterable[Vertex]) -> bool:
        return all(isinstance(name, tuple) and len(name) in (2, 3) for name in names)

    if are_pairs(neighbours) and any(name[0] in graph for name in neighbours):
        raise InputError(
            f"the neighbour {brief.repr(neighbours[0])} looks like a vertex with a colour or a "
            "weight; write {vertex: {neighbour: colour}}, or list edges as (tail, head, colour)"
        )
    if are_pairs(graph) and all(isinstance(row, Mapping) for row in graph.values()):
        raise InputError(
            f"the key {brief.repr(next(iter(graph)))} looks like an edge and not like a vertex; "
            "list edges as (tail, head, data)"
        )


def question_columns(graph: Mapping[Any, Any], rows: list[Any], heads: Integers) -> None:
    """A table as a dict, like those of `DataFrame.to_dict`, also reads as neighbours."""
    if len(rows) < 2 or len(rows[0]) < 2 or len(set(map(len, rows))) > 1:
        return
    keys_met = heads[heads < len(graph)]
    if len(keys_met) and keys_met.min() != keys_met.max():
        return
    columns = _as_columns(graph, rows)
    if not 2 <= len(columns) <= _MOST_COLUMNS:
        return
    try:
        values = {heading: set(column) for heading, column in columns.items()}
    except TypeError:
        return
    for pair in combinations(columns, 2):
        if values[pair[0]].isdisjoint(values[pair[1]]):
            continue
        order: TopologicalSorter[Any] = TopologicalSorter()
        edges = [(u, v) for u, v in zip(*map(columns.__getitem__, pair), strict=True) if u != v]
        for edge in edges:
            order.add(*edge)
        doubt = (
            f"this dict may be a table of edges: pass its columns as lists, with ends={pair!r}; or "
            "if it holds neighbours, list its edges"
        )
        try:
            order.prepare()
        except CycleError:
            raise InputError(doubt) from None
        if edges:
            warn_caller(f"{doubt}. It was read as neighbours")
            return


def _as_columns(graph: Mapping[Any, Any], rows: list[Any]) -> dict[Any, list[Any]]:
    def are(kind: type, names: Iterable[Any]) -> bool:
        return all(type(name) is kind for name in names)

    if are(list, rows):
        return dict(zip(graph, rows, strict=True)) if are(str, graph) else {}
    if not are(dict, rows) or any(row.keys() != rows[0].keys() for row in rows):
        return {}
    if are(str, graph) and are(int, rows[0]):
        return {heading: list(row.values()) for heading, row in zip(graph, rows, strict=True)}
    if are(int, graph) and are(str, rows[0]):
        return {heading: [row[heading] for row in rows] for heading in rows[0]}
    return {}


def holds_neighbours(series: Any) -> bool:
    """Whether a Series gives the neighbours of the vertices in its index, and not edges."""
    rows = series.to_list()
    if not all(isinstance(row, tuple | list | np.ndarray) and len(row) in (2, 3) for row in rows):
        if series.index.has_duplicates:
            raise InputError("a vertex is twice in the index of this Series of neighbours")
        return True
    are_edges = series.index.dtype.kind in "iu" and all(isinstance(row, tuple) for row in rows)
    if not are_edges and series.index.isin([end for row in rows for end in row[:2]]).any():
        raise InputError(
            "this Series may hold neighbours or edges: pass series.to_dict() for neighbours, "
            "or list(map(tuple, series)) for edges"
        )
    return False


def question_keys(ends: Iterable[tuple[int, int]], items: list[Any], name: Hashable) -> None:
    """The third items of `list(multigraph.edges)` count each pair's edges from 0."""
    if name in ("key", 2) or len(items) < 2:
        return
    seen: Counter[tuple[int, int]] = Counter()
    for pair, item in zip(ends, items, strict=True):
        if type(item) is not int or item != seen[pair]:
            return
        seen[pair] += 1
    doubt = (
        f"the edges have no {brief.repr(name)}, and their third items look like the keys of a "
        'multigraph: pass the graph itself, or the name "key" if these items are meant'
    )
    if name not in PLAIN_NAMES:
        raise InputError(doubt)
    warn_caller(doubt)


def question_spellings(values: Collection[Any], kind: str) -> None:
    """Python's values are taken as they are, but "x " beside "x", or "1" beside 1, is a slip."""
    for value in values:
        if type(value) is not str:
            continue
        twin: Any = value.strip()
        if twin == value and value.isdecimal() and len(value) < 100:
            twin = int(value)
        if twin != value and twin in values:
            warn_caller(
                f"{brief.repr(value)} and {brief.repr(twin)} look alike, "
                f"and were read as different {kind}"
            )
            return
