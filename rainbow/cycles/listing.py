"""Listing and counting all the rainbow cycles of a graph."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.cycles import exact
from rainbow.cycles.checking import Checker
from rainbow.cycles.exact import short_cycles, small_graphs
from rainbow.graph import PartiteDigraph
from rainbow.vertices import Integers, whole_number

_NAMED_AT_ONCE = 4096


def allowed_lengths(graph: ColoredGraph, length_bound: int | None) -> range:
    bound = None if length_bound is None else whole_number(length_bound, "length_bound")
    return graph.lengths(bound)


def read_in_full(graph: ColoredGraph, deadline: Deadline) -> ColoredGraph:
    """A lazy graph is then asked once, and not again by each check."""
    edges = graph.partite._edges.listed(deadline)
    return replace(graph, partite=PartiteDigraph._from_edges(edges))


def run_listing(
    graph: ColoredGraph,
    length_bound: int | None,
    through: int | None,
    deadline: Deadline,
    *,
    as_edges: bool = False,
) -> Iterator[list[Any]]:
    lengths, graph = allowed_lengths(graph, length_bound), read_in_full(graph, deadline)
    checker, longest = Checker(graph, through, deadline), lengths.stop - 1

    def with_edges(cycle: list[int]) -> list[Any]:
        names = checker.by_number(cycle)
        rows = checker.rows_of(list(map(graph.number, names)))
        return checker.edges(names + names[:1], rows or ())

    def in_batches() -> Iterator[Iterator[list[Any]] | list[list[Any]]]:
        name = with_edges if as_edges else checker.by_number
        few = small_graphs.cycles_of(graph, "all", longest, deadline) if through is None else None
        if few is not None:
            yield map(name, few)
        elif longest > short_cycles.LONGEST:
            yield map(name, exact.find_all(graph, longest, deadline, through=through))
        else:
            for cycles, rows in _short(graph, lengths, through, deadline):
                for first in range(0, cycles.shape[1], _NAMED_AT_ONCE):
                    deadline.check()
                    some = np.s_[:, first : first + _NAMED_AT_ONCE]
                    yield checker.named_batch(cycles[some], rows[some], as_edges=as_edges)

    return _flattened(in_batches(), deadline)


def _flattened(batches: Iterator[Any], deadline: Deadline) -> Iterator[list[Any]]:
    """A generator, so that a caller can close it."""
    cycles = chain.from_iterable(batches)
    if deadline.is_unlimited:
        yield from cycles
    for cycle in cycles:
        deadline.check()
        yield cycle


def run_count(
    graph: ColoredGraph, length_bound: int | None, through: int | None, deadline: Deadline
) -> int:
    from rainbow.cycles.exact import counting

    lengths, graph = allowed_lengths(graph, length_bound), read_in_full(graph, deadline)
    longest = lengths.stop - 1

    def count_short(lengths: range) -> int:
        return sum(cycles.shape[1] for cycles, _ in _short(graph, lengths, through, deadline))

    # With parts, paths that agree are counted as one, which pays even for short cycles.
    if not graph.has_both and longest > (3 if graph.has_parts else short_cycles.LONGEST):
        longer = counting.count(graph, longest, through, deadline)
        if longer is not None:
            return count_short(range(lengths.start, 3)) + longer
    if longest <= short_cycles.LONGEST:
        return count_short(lengths)
    return sum(1 for _ in exact.find_all(graph, longest, deadline, through=through))


def _short(
    graph: ColoredGraph, lengths: range, through: int | None, deadline: Deadline
) -> Iterator[tuple[Integers, Integers]]:
    for cycles, rows in short_cycles.ShortCycles(graph, through, deadline).rainbow(lengths):
        if len(cycles) == 2 and graph.lone_edges is not None:
            kept = ~np.isin(cycles[0] * graph.vertices.count + cycles[1], graph.lone_edges)
            cycles, rows = cycles[:, kept], rows[:, kept]
        yield cycles, rows
