"""A graph as a file describes it, and the one way from there to a graph that can be searched."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from rainbow.colored import ColoredGraph
from rainbow.convert.listed_graph import ListedGraph, is_missing
from rainbow.errors import InputError, brief, warn_caller
from rainbow.formats import spellings
from rainbow.formats.directions import CURE, DIRECTED, MUTUAL, UNDIRECTED
from rainbow.formats.document import name_from_json
from rainbow.formats.weights import read_weights
from rainbow.vertices import Integers, Vertex

Columns = Mapping[str, Callable[[], Sequence[Any]]]
"""For each attribute, a function that reads its values. So one that is not used cannot be wrong."""

_NAMING = {"id", "label", "name"}
_BLANK = {"None", "''"}


def edge_place(at: int) -> str:
    return f"edge {at + 1}"


@dataclass(frozen=True)
class Request:
    """What the caller says about a file. See `read_graph`."""

    part: Hashable = "part"
    sizes: tuple[int, ...] | None = None
    edge_color: Hashable | None = None
    directed: bool | None = None
    ends: tuple[Hashable, Hashable] | None = None
    weight: Hashable | None = None

    @property
    def wants_parts(self) -> bool:
        return self.edge_color is None or self.part != "part"


@dataclass(frozen=True)
class Description:
    ids: Sequence[Vertex]
    sources: Sequence[Vertex]
    targets: Sequence[Vertex]
    node_columns: Columns
    edge_columns: Columns
    direction: int | None
    """That of an edge without its own. None if the file does not say."""
    directions: Sequence[int | None] | None = None
    names: Sequence[Any] | None = None
    """What people see, where a program made the ids up."""
    parts: Sequence[Hashable] = ()
    """Those that are known to come first, with or without vertices."""
    is_exact: bool = False
    """Whether labels that differ are known to be different."""
    place: Callable[[int], str] = field(default=edge_place)

    def graph(self, request: Request) -> ColoredGraph:
        listing = ListedGraph(self._shown_names(), *self._ends())
        directions = self._directions(request.directed)
        directed = self._is_directed(directions, request.directed)
        back = np.flatnonzero(directions != DIRECTED) if directed else np.arange(0)
        full = replace(
            listing,
            tails=np.concatenate([listing.tails, listing.heads[back]]),
            heads=np.concatenate([listing.heads, listing.tails[back]]),
            edge_keys=lambda: [*range(len(directions)), *back.tolist()],
        )
        if request.weight is not None:
            weights = self._weights(request.weight)
            full = replace(full, weights=weights + [weights[at] for at in back.tolist()])

        def with_parts() -> ColoredGraph:
            labels, source = self._labels(self.node_columns, request.part, "part", len(self.ids))
            return full.with_parts(labels, source, directed, first_labels=self.parts)

        if (edge_color := self._edge_color(request)) is not None:
            colors, source = self._labels(self.edge_columns, edge_color, "colour", len(directions))
            colors += [colors[at] for at in back.tolist()]
            parted = with_parts() if request.part != "part" else None
            return full.with_edge_colors(colors, source, directed, with_parts=parted)
        graph = with_parts()
        if directed and (directions == UNDIRECTED).any():
            if request.weight is not None:
                raise InputError(f"--weight takes parts only with edges of one kind; {CURE}")
            return replace(graph, lone_edges=_lone_edges(graph, listing, directions))
        return graph

    def _weights(self, wanted: Hashable) -> list[Any]:
        name = column_named(self.edge_columns, wanted)
        if name is None and self.sources:
            raise InputError(
                f"the edges have no weight {brief.repr(wanted)}; "
                f"--weight can name one of {brief.repr(list(self.edge_columns))}"
            )
        values = self.edge_columns[name]() if name else []
        return read_weights(values, self.place, f"its attribute {brief.repr(wanted)} is missing")

    def _ends(self) -> tuple[Integers, Integers]:
        number = dict(zip(self.ids, range(len(self.ids)), strict=True))
        if len(number) < len(self.ids):
            twice = next(name for at, name in enumerate(self.ids) if number[name] != at)
            raise InputError(f"node {brief.repr(twice)} is declared twice")
        strays = set(chain(self.sources, self.targets)).difference(number)
        if strays:
            number.update(self._respelled(strays, number))
        tails, heads = (
            np.fromiter(map(number.__getitem__, ends), np.int64, len(ends))
            for ends in (self.sources, self.targets)
        )
        return tails, heads

    def _respelled(self, strays: set[Vertex], number: dict[Vertex, int]) -> dict[Vertex, int]:
        """The number of each end that is another spelling of just one node."""

        def key(name: Vertex) -> Any:
            whole = spellings.whole_value(spellings.tidy(name))
            return spellings.tidy(name) if whole is None else whole

        nodes: dict[Any, list[Vertex]] = {}
        for name in self.ids:
            nodes.setdefault(key(name), []).append(name)
        meant = {}
        for at, ends in enumerate(zip(self.sources, self.targets, strict=True)):
            for end in ends:
                if end in strays and end not in meant:
                    if len(nodes.get(key(end), ())) != 1:
                        raise InputError(
                            f"{self.place(at)} names the node {brief.repr(end)}, "
                            "which is not declared"
                        )
                    meant[end] = nodes[key(end)][0]
        spellings.respellings(dict.fromkeys([*self.ids, *meant]))  # refuses rounded numbers
        spellings.warn_of_respellings(meant, "vertex")
        return {end: number[name] for end, name in meant.items()}

    def _shown_names(self) -> Sequence[Vertex]:
        if self.names is None:
            return self.ids
        names = [
            None if isinstance(name, list | dict) or is_missing(name) else spellings.tidy(name)
            for name in self.names
        ]
        distinct = set(names) - {None, ""}
        if len(distinct) == len(names):
            return names
        if distinct:
            warn_caller("the nodes go by their ids, as not each has its own label")
        return self.ids

    def _directions(self, directed: bool | None) -> Integers:
        if directed is not None:
            return np.full(len(self.sources), DIRECTED if directed else UNDIRECTED)
        default = DIRECTED if self.direction is None else self.direction
        stated = self.directions or [None] * len(self.sources)
        if self.direction is None and None in stated:
            warn_caller(
                "the file does not say whether its edges are directed, and they were read so; "
                f"{CURE}"
            )
        directions = np.array([default if each is None else each for each in stated], np.int64)
        if (directions == MUTUAL).any():
            warn_caller(
                "an edge that leads both ways was read as two opposite edges; "
                "give --undirected for an undirected graph"
            )
        return directions

    def _is_directed(self, directions: Integers, directed: bool | None) -> bool:
        if len(directions):
            return bool((directions != UNDIRECTED).any())
        return self.direction != UNDIRECTED if directed is None else directed

    def _edge_color(self, request: Request) -> Hashable | None:
        """The edges' colours are taken unasked only if nothing could be the parts."""
        if request.edge_color is not None or request.part != "part":
            return request.edge_color
        if {heading_key(name) for name in self.node_columns} <= _NAMING:
            for name in self.edge_columns:
                if heading_key(name) == "color":
                    warn_caller(
                        f"the vertices have no parts, so the edges were coloured by {name!r}"
                    )
                    return name
        return None

    def _labels(
        self, columns: Columns, wanted: Hashable, kind: str, count: int
    ) -> tuple[list[Any], str]:
        """The part of each node or the colour of each edge, and what to say of one without."""
        source = f"its attribute {brief.repr(wanted)} is missing"
        name = column_named(columns, wanted)
        if name is None:
            return [None] * count, f"{source}. {self._offer()}"
        values = list(columns[name]())
        if not set(map(type, values)) <= {str, int}:
            values = [None if is_missing(value) else name_from_json(value) for value in values]
        clean = {value: spellings.tidy(value) for value in dict.fromkeys(values)}
        distinct = dict.fromkeys(clean.values())
        plain = {} if self.is_exact else spellings.respellings(distinct)
        spellings.warn_of_respellings(plain, kind)
        spellings.warn_of_lookalikes([(x for x in distinct if x not in plain)], f"{kind}s")
        spellings.warn_of_missing_values(distinct, kind)
        plain[""] = None
        final = {value: plain.get(text, text) for value, text in clean.items()}
        return list(map(final.__getitem__, values)), source

    def _offer(self) -> str:
        offers = [
            f"{flag} can name one of {brief.repr(list(columns))}"
            for flag, columns in (
                ("--part", self.node_columns),
                ("--edge-color", self.edge_columns),
            )
            if columns
        ]
        return "; ".join(offers) or "The file has no attributes"


def _lone_edges(graph: ColoredGraph, listing: ListedGraph, directions: Integers) -> Integers:
    number = np.array([graph.number(name) for name in listing.names])
    tails, heads, count = number[listing.tails], number[listing.heads], len(number)
    keys = np.stack([tails * count + heads, heads * count + tails])
    return np.setdiff1d(keys[:, directions == UNDIRECTED], keys[:, directions != UNDIRECTED])


def heading_key(heading: Hashable) -> str:
    """Headings are compared without case, spaces and punctuation."""
    text = str(heading).casefold().replace("colour", "color")
    return re.sub(r"[\W_]", "", text) or text


def column_named(columns: Iterable[str], wanted: Hashable) -> str | None:
    fitting = [name for name in columns if heading_key(name) == heading_key(wanted)]
    if len(fitting) > 1 and wanted not in fitting:
        raise InputError(f"each of {brief.repr(fitting)} could be {brief.repr(wanted)}")
    return str(wanted) if wanted in fitting else next(iter(fitting), None)


def columns_of(records: Sequence[Mapping[str, Any]], *without: str) -> Columns:
    """The attributes of nodes or edges that each come as a mapping."""

    def column(name: str) -> list[Any]:
        return [record.get(name) for record in records]

    names = dict.fromkeys(chain.from_iterable(records))
    return {name: partial(column, name) for name in names if name not in without}


def first_column(columns: Columns, *names: str) -> Sequence[Any] | None:
    """The values of the first of these attributes that has any."""
    for wanted in names:
        for name in columns:
            if heading_key(name) == wanted and set(map(repr, values := columns[name]())) - _BLANK:
                return values
    return None
