"""The part of each vertex and the colour of each edge, in whichever way the caller gives them."""

import inspect
import math
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import repeat
from operator import methodcaller
from typing import Any

import numpy as np

from rainbow.convert import doubts
from rainbow.convert.listed_graph import ListedGraph, is_hashable, is_missing
from rainbow.convert.sources import field, is_instance
from rainbow.convert.tables import PLAIN_NAMES, field_names
from rainbow.errors import InputError, brief
from rainbow.vertices import Vertex

PartSource = Hashable | Mapping[Any, Any] | Iterable[Any] | Callable[[Any], Hashable]
"""An attribute's name, a mapping or a function from vertices to parts, or a list of the parts."""

ColorSource = Hashable | Mapping[Any, Hashable] | Sequence[Hashable] | Callable[..., Hashable]
"""An attribute's name, a mapping or a function from edges to colours, or a list of colours."""

WeightSource = Hashable | Mapping[Any, Any] | Sequence[Any] | Callable[..., Any]
"""The same, for numbers."""

_GROUPS = (set, frozenset, list, tuple, range, np.ndarray)


def is_mapping(source: Any) -> bool:
    # A pandas Series is no Mapping, but acts as one.
    return hasattr(source, "keys")


def plain_parts(part: Any, listing: ListedGraph, *, is_indexed: bool) -> Any:
    """`part` as an attribute's name, a function, a mapping from vertices, or a list of labels.

    A graph `is_indexed` if its vertices are 0, 1, 2, ... by its nature.
    """
    if is_instance(part, "igraph", "VertexClustering"):
        return list(part.membership)
    if is_instance(part, "igraph", "VertexDendrogram"):
        raise InputError("`part` is a dendrogram: cut it with as_clustering()")
    if is_instance(part, "pandas", "DataFrame") or is_instance(part, "polars", "DataFrame"):
        raise InputError('`part` is a whole table: give dict(zip(table["id"], table["part"]))')
    if is_mapping(part):
        is_by_label = isinstance(part, Mapping) and all(map(_is_mutable_group, part.values()))
        return _by_vertex(part.items()) if is_by_label and part else part
    if isinstance(part, str | bytes) or not isinstance(part, Iterable):
        return part
    could_be_name = is_hashable(part) and isinstance(part, Collection)
    if could_be_name and listing.attribute and any(x is not None for x in listing.attribute(part)):
        return part
    items = part.tolist() if isinstance(part, np.ndarray) else list(part)
    is_one_each = is_indexed and len(items) == len(listing.names) and is_hashable(tuple(items))
    if items and not is_one_each and all(isinstance(item, _GROUPS) for item in items):
        return _by_vertex(enumerate(items))
    return items


def _is_mutable_group(value: Any) -> bool:
    return isinstance(value, set | list | np.ndarray)


def _by_vertex(groups: Iterable[tuple[Hashable, Any]]) -> dict[Vertex, Hashable]:
    part_of: dict[Vertex, Hashable] = {}
    for label, members in groups:
        for vertex in members.tolist() if isinstance(members, np.ndarray) else members:
            if not is_hashable(vertex):
                raise InputError(f"vertex {brief.repr(vertex)} of `part` is not hashable")
            if part_of.setdefault(vertex, label) != label:
                raise InputError(
                    f"vertex {brief.repr(vertex)} is in two parts: "
                    f"{brief.repr(part_of[vertex])} and {brief.repr(label)}"
                )
    return part_of


def part_labels(listing: ListedGraph, part: Any) -> tuple[Iterable[Any], str]:
    """Each vertex's label under a plain `part`, and what to say of one that has none."""
    names = listing.names
    if is_mapping(part):
        return looked_up(part, names), "its entry in `part` is missing"
    if callable(part):
        return map(part, names), "`part` returned none for it"
    if isinstance(part, list):
        if len(part) != len(names) or list(names) != list(range(len(names))):
            if len(part) == len(names):
                raise InputError(
                    "`part` can be a list of labels only for the vertices 0, 1, 2, ... in this "
                    "order; give a mapping, such as dict(zip(vertices, labels))"
                )
            raise InputError(
                "part must be an attribute's name or a mapping, a function, a list of sets, or for "
                f"the vertices 0, 1, 2, ... a list of {len(names)} labels, not {brief.repr(part)}"
            )
        return part, "its entry in `part` is missing"
    if listing.attribute is None and names:
        raise InputError(
            "the vertices of this graph have no attributes: give `part` as a mapping, a function "
            "or a list of sets, or give `edge_color`"
        )
    labels = listing.attribute(part) if listing.attribute else ()
    return labels, f"its attribute {brief.repr(part)} is missing"


def looked_up(mapping: Any, keys: Iterable[Any]) -> Iterator[Any]:
    if type(mapping) is dict:
        return map(mapping.get, keys)
    # Asking first keeps a defaultdict from growing.
    return (mapping[key] if key in mapping else None for key in keys)  # noqa: SIM401


def is_name(source: Any) -> bool:
    """Whether the colours or the weights of the edges are given by a name."""
    return isinstance(source, str | int)


def edge_labels(
    listing: ListedGraph, source: Any, directed: bool, argument: str = "edge_color"
) -> tuple[Iterable[Any], str]:
    """Each edge's value under an `argument`, and what to say of one that has none."""
    no_entry = f"its entry in `{argument}` is missing"
    if is_instance(source, "polars", "Series") or (
        is_instance(source, "pandas", "Series")
        and not any(isinstance(key, tuple | frozenset) for key in source.index[:1])
    ):
        source = source.to_list()
    if isinstance(source, tuple | range) and listing.is_ordered:
        source = source if _is_attribute(listing, source) else list(source)
    if is_mapping(source):
        return _mapped(listing, source, directed, argument), no_entry
    if callable(source):
        return _called(listing, source, argument), f"`{argument}` returned none for it"
    if isinstance(source, list | np.ndarray):
        if not listing.is_ordered or len(source) != len(listing.tails):
            raise InputError(
                f"{argument} must be an attribute's name, a mapping, a function, or for igraph or "
                f"a list of edges a value for each edge, not {brief.repr(source)}"
            )
        return source.tolist() if isinstance(source, np.ndarray) else source, no_entry
    if not is_hashable(source):
        raise InputError(f"{argument} cannot be {brief.repr(source)}")
    return _named(listing, source), f"its attribute {brief.repr(source)} is missing"


def _named(listing: ListedGraph, name: Any) -> Iterable[Any]:
    if listing.edge_column:
        return listing.edge_column(name)
    data = list(listing.edge_data() if listing.edge_data else repeat(None, len(listing.tails)))
    kinds = set(map(type, data))
    if kinds == {dict}:
        return map(methodcaller("get", name), data)
    if kinds == {int} and not listing.declares_vertices:
        doubts.question_keys(zip(listing.tails.data, listing.heads.data, strict=True), data, name)
    if kinds <= {str, int, float}:
        return data
    # A record that lacks the name is no value for it, unless the name says only "the colour".
    is_plain = name in PLAIN_NAMES
    return (field(x, name, x if is_plain or not field_names(x) else None) for x in data)


def edge_weights(listing: ListedGraph, weight: Any, directed: bool) -> list[Any]:
    values, source = edge_labels(listing, weight, directed, "weight")
    return checked_weights(list(values), listing.edge_name, source)


def checked_weights(weights: list[Any], owner: Callable[[int], str], source: str) -> list[Any]:
    """Finite numbers of Python's own types."""
    kinds = set(map(type, weights))
    if kinds <= {int} or (kinds == {float} and all(map(math.isfinite, weights))):
        return weights
    weights = [each.item() if isinstance(each, np.number) else each for each in weights]
    for at, each in enumerate(weights):
        if is_missing(each):
            raise InputError(f"{owner(at)} has no weight: {source}")
        try:
            each.as_integer_ratio()
        except (AttributeError, OverflowError, ValueError):
            raise InputError(
                f"the weight of {owner(at)} is {brief.repr(each)}, which is no finite number"
            ) from None
    return weights


def refuse_one_value_for_two(listing: ListedGraph, edge_color: Any, weight: Any) -> None:
    """Any name reads an edge's one bare value, but two names cannot both mean it."""
    if is_name(edge_color) and is_name(weight) and edge_color != weight and listing.edge_data:
        first = next(iter(listing.edge_data()), None)
        if first is not None and field(first, weight, first) is first is field(
            first, edge_color, first
        ):
            raise InputError(
                f"each edge carries one value, which cannot be both {edge_color!r} and {weight!r}; "
                "give the edges named columns, or one of the two as a list or a function"
            )


def _is_attribute(listing: ListedGraph, name: Any) -> bool:
    first = next(iter(listing.edge_data() if listing.edge_data else ()), None)
    return isinstance(first, Mapping) and is_hashable(name) and name in first


def _mapped(listing: ListedGraph, colors: Any, directed: bool, argument: str) -> Iterator[Any]:
    keys = listing.edge_keys() if listing.edge_keys else repeat(None, len(listing.tails))
    for (u, v, _), key in zip(listing.each_edge(), keys, strict=True):
        spellings: list[Any] = [(u, v, key), (u, v)]
        if not directed:
            spellings += [(v, u, key), (v, u), frozenset((u, v))]
        found = [colors[spelling] for spelling in spellings if spelling in colors]
        if listing.directed is False and any(color != found[0] for color in found):
            raise InputError(f"`{argument}` gives the edge {brief.repr((u, v))} two values")
        yield found[0] if found else None


def _called(listing: ListedGraph, function: Callable[..., Any], argument: str) -> Iterator[Any]:
    """As for a weight in networkx, the function may take the edge's data too."""
    arguments = next((count for count in (2, 3) if _takes(function, count)), None)
    if arguments is None:
        raise InputError(f"a function in `{argument}` must take (u, v) or (u, v, data)")
    # An undirected graph of networkx lists each edge from both ends, and must get one answer.
    is_turned = (listing.tails > listing.heads) & (listing.directed is False)
    for (u, v, data), turned in zip(listing.each_edge(), is_turned.tolist(), strict=True):
        yield function(*((v, u, data) if turned else (u, v, data))[:arguments])


def _takes(function: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # a built-in function may have no signature
        pass
    return True
