"""A vertex of igraph or rustworkx has an index and may have a name. Which does the caller mean?"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rainbow.convert.labels import is_mapping, looked_up
from rainbow.convert.listed_graph import ListedGraph, is_hashable, is_missing, numbering
from rainbow.convert.sources import is_instance, is_rustworkx
from rainbow.errors import InputError, brief, warn_caller
from rainbow.vertices import NamedVertices, Vertex

_CURE = 'and was read by index; say which is meant with by="index" or by="name"'


def renamed(listing: ListedGraph, names: Sequence[Vertex]) -> ListedGraph:
    NamedVertices([names])  # refuses repeated names
    return replace(listing, names=names)


def has_indices(graph: Any) -> bool:
    return is_instance(graph, "igraph", "Graph") or is_rustworkx(graph)


def _indices_of(graph: Any) -> list[int]:
    return list(graph.node_indices() if is_rustworkx(graph) else range(graph.vcount()))


def names_of(graph: Any) -> list[Vertex] | None:
    """For rustworkx, these are the nodes' payloads."""
    if is_rustworkx(graph):
        payloads = list(graph.nodes())
        return payloads if None not in payloads and is_hashable(tuple(payloads)) else None
    names: list[Vertex] | None = graph.vs["name"] if "name" in graph.vs.attributes() else None
    return names


def labels_by_either(graph: Any, part: Any) -> Any:
    """A mapping as one from the indices, read by the keys that fit: indices, or else names."""
    names = names_of(graph)
    if names is None or not is_mapping(part):
        return part
    indices = _indices_of(graph)
    by_index, by_name = (list(looked_up(part, keys)) for keys in (indices, names))
    gaps = [sum(map(is_missing, labels)) for labels in (by_index, by_name)]
    if gaps == [0, 0] and _pattern(by_index) != _pattern(by_name):
        warn_caller(f"`part` fits both the indices and the names, {_CURE}")
    return dict(zip(indices, by_name if gaps[1] < gaps[0] else by_index, strict=True))


def _pattern(labels: list[Any]) -> list[int]:
    return list(map(numbering().__getitem__, map(repr, labels)))


def warn_of_numeric_names(graph: Any, what: str) -> None:
    """A function, or a mapping from edges, cannot be tried both ways."""
    names = names_of(graph) or []
    if names and all(type(name) is int for name in names) and names != _indices_of(graph):
        warn_caller(f"`{what}` could be meant for the names, {_CURE}")


def index_by_either(graph: Any, vertex: Vertex) -> Vertex:
    names = names_of(graph) or []
    if vertex not in names:
        return vertex
    indices = _indices_of(graph)
    if vertex not in indices:
        if names.count(vertex) > 1:
            raise InputError(f"more than one vertex has the name {brief.repr(vertex)}")
        return indices[names.index(vertex)]
    if names[indices.index(vertex)] != vertex:
        warn_caller(f"{vertex!r} is both an index and a name, {_CURE}")
    return vertex
