"""The exact finder: right on every graph, and exponential in the number of colours at worst."""

from collections.abc import Iterator

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.cycles.exact import small_graphs


def find(
    graph: ColoredGraph, deadline: Deadline, *, shortest: bool = False, through: int | None = None
) -> list[int] | None:
    """The vertex numbers of a rainbow cycle, or None if there is none."""
    count = graph.vertices.count
    if through is None:
        cycles = small_graphs.cycles_of(graph, "shortest" if shortest else "any", count, deadline)
        if cycles is not None:
            return cycles[0] if cycles else None
    from rainbow.cycles.exact import reductions, stages

    if graph.has_both:
        graph = reductions.with_parts_as_edges(graph, deadline)
    cycle = stages.find(graph, deadline, shortest=shortest, through=through)
    return cycle and [vertex for vertex in cycle if vertex < count]


def find_all(
    graph: ColoredGraph, longest: int, deadline: Deadline, *, through: int | None = None
) -> Iterator[list[int]]:
    """Every rainbow cycle of at most `longest` vertices, once."""
    from rainbow.cycles.exact import reductions, stages

    count = graph.vertices.count
    if graph.has_both:
        doubled = reductions.with_parts_as_edges(graph, deadline)
        for found in stages.find_all(doubled, 2 * longest, deadline, through=through):
            cycle = [vertex for vertex in found if vertex < count]
            first = cycle.index(min(cycle))
            if graph.directed or cycle[(first + 1) % len(cycle)] <= cycle[first - 1]:
                yield cycle
        return
    lone = set() if graph.lone_edges is None else set(graph.lone_edges.tolist())
    for cycle in stages.find_all(graph, longest, deadline, through=through):
        if len(cycle) > 2 or cycle[0] * count + cycle[1] not in lone:
            yield cycle
