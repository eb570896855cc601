"""A search's witness as a graph, and the check that it answers the problem.

Graphs need numpy, which is slow to load beside a short search. So the search imports what deals
in graphs only once it has one.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rainbow.errors import brief
from rainbow.search.formulas.action import action_of
from rainbow.search.formulas.groups import Element, parse_group
from rainbow.search.formulas.problem import Edge, Problem

if TYPE_CHECKING:
    from rainbow.graph import PartiteDigraph

Labels = tuple[tuple[Element, ...], ...]


def graph_of(problem: Problem, edges: Iterable[Edge]) -> PartiteDigraph:
    """The graph whose vertex x of part i is named (i, x)."""
    from rainbow.graph import PartiteDigraph

    parts = [[(i, x) for x in range(size)] for i, size in enumerate(problem.sizes)]
    names = [name for part in parts for name in part]
    return PartiteDigraph(parts, [(names[tail], names[head]) for tail, head in edges])


def labels_of(problem: Problem, graph: PartiteDigraph) -> Labels | None:
    """For a problem with a group: entry [i][j] is the g with the edges (i, x) → (j, x·g)."""
    if problem.group is None:
        return None
    group, k = parse_group(problem.group, problem.sizes), len(problem.sizes)
    heads = {(i, j): y for (i, x), (j, y) in graph.edges if x == group.identity}
    return tuple(
        tuple(group.elements[heads.get((i, j), group.identity)] for j in range(k)) for i in range(k)
    )


def witness_fault(problem: Problem, graph: PartiteDigraph) -> str | None:
    """Why `graph` does not answer `problem`, or None if it does. No formula is involved."""
    if graph.sizes != problem.sizes:
        return f"its parts have sizes {graph.sizes}, not {problem.sizes}"
    if fault := _definition_fault(graph, problem.conditions.length_bound):
        return fault
    if problem.permutation:
        # A covered graph has bijections exactly when no vertex sends two edges into one part.
        exits = {(tail, graph.part_of(head)) for tail, head in graph.edges}
        if len(exits) < len(graph.edges):
            return "the edges between two of its parts are not a bijection"
    number = {name: n for n, name in enumerate(name for part in graph.parts for name in part)}
    edges = {(number[tail], number[head]) for tail, head in graph.edges}
    for image in action_of(problem).automorphisms:
        if {(image[tail], image[head]) for tail, head in edges} != edges:
            return "it lacks the prescribed symmetry"
    return conditions_fault(problem, graph)


def conditions_fault(problem: Problem, graph: PartiteDigraph) -> str | None:
    """Which of `containing` and `where` a covered graph of the problem's sizes breaks, if any."""
    conditions = problem.conditions
    if not (conditions.containing or conditions.where):
        return None
    place = {name: (i, x) for i, part in enumerate(graph.parts) for x, name in enumerate(part)}
    edges = {(place[tail], place[head]) for tail, head in graph.edges}
    if problem.symmetry is None and len(edges) != len(place) * (len(graph.parts) - 1):
        return "it is not in normal form, of which the conditions speak"
    for edge in conditions.containing:
        if edge not in edges:
            return f"it lacks the edge {edge}"
    for count in conditions.where:
        if not count.least <= (held := len(edges.intersection(count.edges))) <= count.most:
            allowed = f"at least {count.least}" if held < count.least else f"at most {count.most}"
            return f"it has {held} of the edges {brief.repr(count.edges)}, not {allowed}"
    return None


def _definition_fault(graph: PartiteDigraph, length_bound: int | None) -> str | None:
    from rainbow.cycles.find import all_cycles
    from rainbow.cycles.witness import check_witness

    for home, part in enumerate(graph.parts):
        for vertex in part:
            covering = {home, *map(graph.part_of, graph.predecessors(vertex))}
            for other, label in enumerate(graph.labels):
                if other not in covering:
                    return f"{vertex!r} has no in-edge from part {label!r}"
    if length_bound is None:
        cycle = check_witness(graph).cycle
    else:
        cycle = next(all_cycles(graph, length_bound=length_bound), None)
    return None if cycle is None else f"it has the rainbow cycle {cycle}"
