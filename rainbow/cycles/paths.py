"""Rainbow paths, as the cycles through a vertex that joins their ends."""

from typing import Any

from rainbow.clock import Deadline
from rainbow.convert import PART, AnyGraph, By, ColorSource, Ends, PartSource, as_asked, number_of
from rainbow.cycles import exact
from rainbow.cycles.checking import Checker
from rainbow.cycles.exact.reductions import with_way_back
from rainbow.vertices import Vertex


def find_path(
    graph: AnyGraph,
    source: Vertex,
    target: Vertex,
    part: PartSource = PART,
    *,
    edge_color: ColorSource | None = None,
    directed: bool | None = None,
    by: By = None,
    ends: Ends = None,
    edges: bool = False,
    time_limit: float | None = None,
) -> list[Any] | None:
    """Find a path that repeats no part, or no colour of an edge. It need not be a shortest one.

    The parts of its two ends count too. It costs what `find_cycle` does.

    Args:
        graph: A graph in any form that `find_cycle` takes.
        source: The first vertex.
        target: The last vertex. The path from a vertex to itself is that vertex alone.
        part: The part of each vertex, as for `find_cycle`.
        edge_color: The colour of each edge, as for `find_cycle`.
        directed: False ignores the directions of the edges.
        by: For igraph and rustworkx, whether vertices go by "index" or by "name".
        ends: For a table, the columns of the tails and of the heads.
        edges: Give the path as edges that make it rainbow, named as in `WeightedCycle`.
        time_limit: The most seconds to take.

    Returns:
        The vertices or the edges in order, or None if there provably is no rainbow path.

    Raises:
        InputError: `source` or `target` is no vertex, a vertex has no part, an edge has no colour,
            or an argument is wrong.
        PreconditionError: A lazy graph is too large to read in full.
        TimeLimitError: The time ran out.

    Examples:
        >>> rides = [("a", "b", "bus"), ("b", "d", "bus"), ("b", "c", "tram"), ("c", "d", "ferry")]
        >>> find_path(rides, "a", "d", edge_color="color")
        ['a', 'b', 'c', 'd']
    """
    deadline = Deadline(time_limit)
    colored = as_asked(graph, part, edge_color, directed, by, ends, deadline)
    first, last = (number_of(vertex, colored, graph, by) for vertex in (source, target))
    path, vertices = [first], colored.vertices
    if first != last:
        closed = with_way_back(colored, first, last, deadline)
        cycle = exact.find(closed, deadline, through=vertices.count)
        if cycle is None:
            return None
        at = cycle.index(vertices.count)
        path = cycle[at + 1 :] + cycle[:at]
    checker = Checker(colored, deadline=deadline)
    rows = checker.rows_of(path, is_closed=False)
    if rows is None or (path[0], path[-1]) != (first, last):
        raise colored.partite._edges.contradiction()
    names = [vertices.name(vertices.place_by_number(number)) for number in path]
    return checker.edges(names, rows) if edges else names
