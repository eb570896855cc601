"""A graph's edges as arcs that remember which edge they are, and array tools to follow them."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from rainbow.clock import Deadline
from rainbow.colored import ColoredGraph
from rainbow.vertices import Integers


def arcs_of(graph: ColoredGraph, deadline: Deadline) -> tuple[Integers, Integers, Integers]:
    """The tails, heads and rows of the edges between two parts; both ways if undirected."""
    tails, heads = graph.rows(deadline)[:2]
    part = graph.part_by_number
    rows = np.flatnonzero(part[tails] != part[heads])
    tails, heads = tails[rows], heads[rows]
    if graph.directed:
        return tails, heads, rows
    return np.concatenate([tails, heads]), np.concatenate([heads, tails]), np.tile(rows, 2)


def spread(firsts: Integers, counts: Integers) -> tuple[Integers, Integers]:
    """Every position in the ranges that begin at `firsts`, after the index of its range."""
    owners = np.repeat(np.arange(len(counts)), counts)
    positions = (firsts - counts.cumsum() + counts).take(owners)
    positions += np.arange(len(owners))
    return owners, positions


def batches(costs: Integers, most: int) -> Iterator[slice]:
    """Consecutive items that cost about `most` together, or one that costs more."""
    totals = costs.cumsum()
    if not len(costs) or totals[-1] <= most:
        yield slice(0, len(costs))
        return
    cuts = np.flatnonzero(np.diff((totals - costs) // most)) + 1
    yield from (slice(*pair) for pair in pairwise([0, *cuts.tolist(), len(costs)]))
