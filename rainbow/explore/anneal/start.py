"""Where a run begins: the edges that it is given, and random ones for the rest."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from rainbow.errors import InputError, PreconditionError
from rainbow.search.formulas.conditions import EdgeSource, NamedEdge, at_least
from rainbow.search.formulas.problem import Problem

Start = tuple[NamedEdge, ...]


def checked_start(problem: Problem, source: EdgeSource) -> Start:
    """The edges of `source`, with the first of several from one part to one vertex."""
    try:
        edges = at_least(0, source).edges
    except InputError as error:
        raise InputError(f"start: {error}") from None
    sizes = problem.sizes
    for part, index in (vertex for edge in edges for vertex in edge):
        if part >= len(sizes) or index >= sizes[part]:
            raise InputError(f"start has the vertex {part, index}, which the sizes {sizes} lack")
    firsts = {(tail[0], head): (tail, head) for tail, head in reversed(edges)}
    start = tuple(sorted(firsts.values()))
    require_bijective(problem, start, "start")
    return start


def require_bijective(problem: Problem, edges: Iterable[NamedEdge], what: str) -> None:
    heads: dict[tuple[tuple[int, int], int], tuple[int, int]] = {}
    for tail, head in edges if problem.permutation else ():
        if (other := heads.setdefault((tail, head[0]), head)) != head:
            raise PreconditionError(
                f"{what} has edges from {tail} to both {other} and {head}, as no permutation does"
            )


def first_graph(problem: Problem, seed: int, start: Start) -> NDArray[np.uint8]:
    """An array of predecessors. An edge of `containing` goes before one of `start`."""
    generator = np.random.default_rng(seed)
    k, d = len(problem.sizes), max(problem.sizes)
    if problem.permutation:
        graph = generator.permuted(np.tile(np.arange(d), (k, k, 1)), axis=2)
    else:
        graph = generator.integers(0, np.array(problem.sizes)[:, None], (k, k, d))
    for (j, tail), (i, head) in (*start, *problem.conditions.containing):
        tails = graph[i, j]
        if problem.permutation:
            tails[tails == tail] = tails[head]
        tails[head] = tail
    return graph.astype(np.uint8)


def heads_of(problem: Problem, edges: Iterable[NamedEdge]) -> NDArray[np.bool_]:
    """Which entries of an array of predecessors these edges set."""
    k, d = len(problem.sizes), max(problem.sizes)
    chosen = np.zeros((k, k, d), np.bool_)
    for (j, _), (i, head) in edges:
        chosen[i, j, head] = True
    return chosen
