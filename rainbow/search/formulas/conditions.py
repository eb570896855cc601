"""What a researcher asks of a witness beside its sizes, as plain values.

Conditions speak of graphs in normal form, whose vertex x of part i is named (i, x).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from rainbow.errors import InputError, brief

NamedEdge = tuple[tuple[int, int], tuple[int, int]]

EdgeSource = Any
"""Pairs of vertices (part, index), a PartiteDigraph, or a networkx digraph on such vertices."""


@dataclass(frozen=True, order=True)
class EdgeCount:
    """A condition from `at_most` or `at_least`: a graph has `least` to `most` of these `edges`.

    Examples:
        >>> at_least(1, [((0, 0), (1, 0)), ((0, 0), (1, 1))])
        EdgeCount(least=1, most=2, edges=(((0, 0), (1, 0)), ((0, 0), (1, 1))))
    """

    least: int
    most: int
    edges: tuple[NamedEdge, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "least", _whole(self.least, "the least number of edges"))
        object.__setattr__(self, "most", _whole(self.most, "the most edges"))
        object.__setattr__(self, "edges", _edge_set(self.edges))


def at_most(count: int, edges: EdgeSource) -> EdgeCount:
    """Make the condition, for `where`, that a graph has no more than `count` of these edges.

    Args:
        count: With 0, the edges are forbidden.
        edges: (tail, head) pairs of vertices (part, index), or a graph. Repeats count once.

    Raises:
        InputError: `count` is no whole number, or an edge does not join two parts.

    Examples:
        >>> from rainbow import find_witness
        >>> forbidden = at_most(0, [((0, 0), (1, 0))])
        >>> find_witness([2, 2], where=[forbidden]).graph.predecessors((1, 0))
        ((0, 1),)
    """
    return EdgeCount(0, count, edges)


def at_least(count: int, edges: EdgeSource) -> EdgeCount:
    """Make the condition, for `where`, that a graph has `count` or more of these edges.

    It speaks of the normal form, where a vertex has exactly one in-edge from each other part.

    Args:
        count: With 1, any one of the edges will do.
        edges: (tail, head) pairs of vertices (part, index), or a graph. Repeats count once.

    Raises:
        InputError: `count` is no whole number, or an edge does not join two parts.

    Examples:
        >>> from rainbow import find_witness
        >>> to_both = at_least(2, [((0, 0), (1, 0)), ((0, 0), (1, 1))])
        >>> find_witness([2, 2], where=[to_both]).status
        'none'
    """
    listed = _edge_set(edges)
    return EdgeCount(count, len(listed), listed)


@dataclass(frozen=True)
class Conditions:
    """All conditions of a question, as `checked_conditions` makes them. False if there are none."""

    containing: tuple[NamedEdge, ...] = ()
    length_bound: int | None = None
    """Only the rainbow cycles of up to this many vertices are forbidden."""
    where: tuple[EdgeCount, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.containing or self.length_bound or self.where)

    def counts(self) -> list[EdgeCount]:
        """`containing` and `where` in one form."""
        required = [at_least(len(self.containing), self.containing)] if self.containing else []
        return [*required, *self.where]

    def document(self) -> dict[str, Any]:
        """The JSON form, which `keywords_from_document` reads."""
        where = [
            ({"at_least": count.least} if count.least else {})
            | ({"at_most": count.most} if count.most < len(count.edges) else {})
            | {"edges": _as_lists(count.edges)}
            for count in self.where
        ]
        stated = {
            "containing": _as_lists(self.containing),
            "length_bound": self.length_bound,
            "where": where,
        }
        return {key: value for key, value in stated.items() if value}

    def __str__(self) -> str:
        words = [_counted(len(self.containing), "given edge")] if self.containing else []
        if self.where:
            words.append(_counted(len(self.where), "condition"))
        if self.length_bound:
            words.append(f"length bound {self.length_bound}")
        return ", ".join(words)


def checked_conditions(
    sizes: Sequence[int],
    containing: EdgeSource = (),
    length_bound: int | None = None,
    where: Iterable[EdgeCount] = (),
) -> Conditions:
    """The conditions in one order, less those that every graph of these sizes meets.

    >>> bool(checked_conditions([2, 2], length_bound=2, where=[at_least(0, [((0, 0), (1, 0))])]))
    False
    """
    required = _edge_set(() if containing is None else containing)
    if length_bound is not None:
        length_bound = _whole(length_bound, "length_bound", least=2)
    if not isinstance(where, Iterable | None):
        raise InputError(f"where must be a list of conditions, not {brief.repr(where)}")
    counts = list(where or ())
    for count in counts:
        if not isinstance(count, EdgeCount):
            raise InputError(f"where takes what at_most and at_least make, not {brief.repr(count)}")
    for edges in [required, *(count.edges for count in counts)]:
        for part, index in (vertex for edge in edges for vertex in edge):
            if part >= len(sizes) or index >= sizes[part]:
                raise InputError(
                    f"a condition names the vertex {brief.repr((part, index))}, which parts of "
                    f"sizes {brief.repr(tuple(sizes))} lack; parts and indices count from 0"
                )
    binding = {
        EdgeCount(count.least, min(count.most, len(count.edges)), count.edges)
        for count in counts
        if count.least or count.most < len(count.edges)
    }
    return Conditions(
        required,
        length_bound if length_bound and length_bound < len(sizes) else None,
        tuple(sorted(binding)),
    )


def keywords_from_document(document: Any) -> dict[str, Any]:
    """`containing`, `length_bound` and `where`, as far as the JSON form gives them."""
    keywords = dict(_members(document, ("containing", "length_bound", "where"), "the conditions"))
    if "containing" in keywords:
        keywords["containing"] = _edge_set(keywords["containing"])
    if keywords.get("length_bound") is not None:
        _whole(keywords["length_bound"], "length_bound", least=2)
    listed = keywords.get("where", [])
    if not isinstance(listed, list):
        raise InputError(f'"where" must be a list of conditions, not {brief.repr(listed)}')
    keywords["where"] = []
    for position, entry in enumerate(listed, 1):
        try:
            _members(entry, ("at_least", "at_most", "edges"), "a condition")
            if "edges" not in entry or len(entry) < 2:
                raise InputError('it needs "edges", and "at_least" or "at_most"')
            edges = _edge_set(entry["edges"])
            least, most = entry.get("at_least", 0), entry.get("at_most", len(edges))
            keywords["where"].append(EdgeCount(least, most, edges))
        except InputError as error:
            raise InputError(f'entry {position} of "where": {error}') from None
    return keywords


def _members(document: Any, keys: tuple[str, ...], what: str) -> dict[str, Any]:
    """A misspelt key would drop a condition in silence, so none is ignored."""
    if not isinstance(document, dict):
        raise InputError(f"{what} must be a JSON object, not {brief.repr(document)}")
    for key in document:
        if key not in keys:
            raise InputError(f"unknown key {brief.repr(key)}; the keys are {', '.join(keys)}")
    return document


def _edge_set(source: EdgeSource) -> tuple[NamedEdge, ...]:
    if hasattr(source, "parts") and hasattr(source, "edges"):
        source = _placed_edges(source)
    elif hasattr(source, "is_directed") and hasattr(source, "edges"):
        if not source.is_directed():
            raise InputError("the graph of a condition must be directed")
        source = source.edges()
    if isinstance(source, str) or not isinstance(source, Iterable):
        raise InputError(f"edges must be a list of pairs or a graph, not {brief.repr(source)}")
    return tuple(sorted(set(map(_named_edge, source))))


def _placed_edges(graph: Any) -> list[NamedEdge]:
    """Vertices go by their place in the graph, and names that look like places must be those."""
    place = {name: (i, x) for i, part in enumerate(graph.parts) for x, name in enumerate(part)}
    if all(map(_is_vertex, place)):
        for name, (part, index) in place.items():
            if name != (part, index):
                raise InputError(
                    f"the graph holds the vertex {name} as number {index} of part {part}; "
                    "to go by the names, give its edges as a list"
                )
    return [(place[tail], place[head]) for tail, head in graph.edges]


def _named_edge(edge: Any) -> NamedEdge:
    if not (_is_pair(edge) and all(map(_is_vertex, edge))):
        raise InputError(
            f"{brief.repr(edge)} is no edge; give two vertices (part, index), as ((0, 1), (2, 0))"
        )
    (i, x), (j, y) = edge
    if i == j:
        raise InputError(f"the edge {brief.repr(edge)} lies inside a part; a search has no such")
    return (int(i), int(x)), (int(j), int(y))


def _is_pair(value: Any) -> bool:
    """Sets and mappings have no first member. The test for `shape` admits numpy's rows."""
    if isinstance(value, tuple | list):
        return len(value) == 2
    return bool(getattr(value, "shape", ())[:1] == (2,))


def _is_vertex(value: Any) -> bool:
    return _is_pair(value) and all(map(_is_whole, value))


def _is_whole(value: Any) -> bool:
    return isinstance(value, int | Integral) and not isinstance(value, bool) and int(value) >= 0


def _whole(value: Any, what: str, least: int = 0) -> int:
    if not _is_whole(value) or value < least:
        raise InputError(f"{what} must be a whole number from {least}, not {brief.repr(value)}")
    return int(value)


def _as_lists(edges: Iterable[NamedEdge]) -> list[list[list[int]]]:
    return [[list(tail), list(head)] for tail, head in edges]


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
