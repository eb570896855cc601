"""The rainbow cycle of least weight."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.convert import (
    PART,
    AnyGraph,
    By,
    ColorSource,
    Ends,
    PartSource,
    WeightSource,
    as_asked,
    number_of,
)
from rainbow.cycles.checking import Checker, Edge
from rainbow.cycles.lightest import rounds
from rainbow.cycles.lightest.weights import total
from rainbow.cycles.listing import allowed_lengths
from rainbow.errors import InputError
from rainbow.notebook import ShownAsTable
from rainbow.vertices import Vertex


@dataclass(frozen=True)
class WeightedCycle(ShownAsTable):
    """What `lightest_cycle` returns.

    Attributes:
        vertices: In order, without the first one again.
        edges: For each vertex, the edge to the next as (tail, head, key). The key is that of a
            multigraph of networkx, the edge's index in igraph or rustworkx, or its position in a
            list or a table. Other graphs give (tail, head).
        weight: The sum of their weights. A sum of floats is rounded once, at the end.
        colors: The colour of each edge, or None if only the vertices have parts.

    Examples:
        >>> best = lightest_cycle([("a", "b", 2), ("b", "a", -3), ("b", "c", 0)], str)
        >>> best.vertices, best.edges, best.weight
        (['a', 'b'], [('a', 'b', 0), ('b', 'a', 1)], -1)
    """

    vertices: list[Vertex]
    edges: list[Edge]
    weight: Any
    colors: list[Hashable] | None = None


def lightest_cycle(
    graph: AnyGraph,
    part: PartSource = PART,
    *,
    weight: WeightSource = "weight",
    edge_color: ColorSource | None = None,
    through: Vertex | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    length_bound: int | None = None,
    time_limit: float | None = None,
) -> WeightedCycle | None:
    """Find the rainbow cycle whose edges weigh least in all.

    Weights may be negative, and their sums are compared exactly. The problem holds that of the
    travelling salesman, so the time is exponential at worst in the length that a cycle may have.

    Args:
        graph: A graph in any form that `find_cycle` takes.
        part: The part of each vertex, as for `find_cycle`.
        weight: The weight of each edge, given in any way that `edge_color` can be: an int, a
            float, a Fraction or a Decimal. No edge may lack one.
        edge_color: The colour of each edge, as for `find_cycle`.
        through: A vertex that the cycle must start at.
        directed: False ignores the directions of the edges.
        by: For igraph and rustworkx, whether vertices go by "index" or by "name".
        ends: For a table, the columns of the tails and of the heads.
        length_bound: The most vertices that the cycle may have.
        time_limit: The most seconds to take.

    Returns:
        The cycle with its edges and its weight, or None if there provably is no rainbow cycle.

    Raises:
        InputError: A weight is missing or not finite, a vertex has no part, an edge has no colour,
            or an argument is wrong.
        PreconditionError: A lazy graph is too large to read in full.
        TimeLimitError: The time ran out.

    Examples:
        >>> offers = [
        ...     {"from": "USD", "to": "EUR", "venue": "A", "cost": 10},
        ...     {"from": "USD", "to": "EUR", "venue": "B", "cost": 5},
        ...     {"from": "EUR", "to": "USD", "venue": "C", "cost": -8},
        ... ]
        >>> best = lightest_cycle(offers, edge_color="venue", weight="cost", directed=True)
        >>> best.edges, best.colors, best.weight
        ([('USD', 'EUR', 1), ('EUR', 'USD', 2)], ['B', 'C'], -3)
    """
    if weight is None:
        raise InputError("lightest_cycle needs a `weight`; shortest_cycle counts the edges")
    deadline = Deadline(time_limit)
    colored = as_asked(graph, part, edge_color, directed, by, ends, deadline, weight)
    start = None if through is None else number_of(through, colored, graph, by)
    return run_lightest(colored, length_bound, start, deadline)


def run_lightest(
    graph: ColoredGraph, length_bound: int | None, through: int | None, deadline: Deadline
) -> WeightedCycle | None:
    lengths, weights = allowed_lengths(graph, length_bound), graph.rows().weights
    if not lengths or not weights:
        return None
    best = rounds.search(graph, weights, lengths, through, deadline)
    if not best.rows:
        return None
    if len(best.rows) not in lengths:
        raise graph.partite._edges.contradiction()
    checker = Checker(graph, through, deadline)
    first = int(checker.checked(np.array([best.vertices]).T, np.array([best.rows]).T)[0])
    numbers, rows = (each[first:] + each[:first] for each in (best.vertices, best.rows))
    names = [graph.vertices.name(graph.vertices.place_by_number(number)) for number in numbers]
    return WeightedCycle(
        names,
        checker.edges(names + names[:1], rows),
        total([weights[row] for row in rows]),
        checker.colors_of(rows) if graph.edge_colors else None,
    )
