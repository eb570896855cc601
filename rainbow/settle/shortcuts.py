"""Quick ways to a witness, tried before the exact search. They never say "none"."""

import time

from rainbow.clock import Deadline
from rainbow.errors import PreconditionError
from rainbow.search.answers import graph_of, witness_fault
from rainbow.search.folder import CaseOutcome
from rainbow.search.formulas.problem import Edge, Problem

_MOST_STEPS = 200_000
# A step costs 2^k·k²·d², and this much work takes a few seconds.
_MOST_WORK = 2**38
# The exact search settles a problem within both of these sooner than compiled code loads.
_FEW_PARTS, _FEW_VERTICES = 4, 30


def quick_witness(problem: Problem, deadline: Deadline) -> CaseOutcome | None:
    """A checked answer to `problem`, if one comes easily."""
    began = time.process_time()
    for name, way in (("construction", _constructed), ("anneal", _annealed)):
        edges = way(problem, deadline)
        if edges is not None and witness_fault(problem, graph_of(problem, edges)) is None:
            return CaseOutcome("found", name, 0, time.process_time() - began, tuple(sorted(edges)))
    return None


def _constructed(problem: Problem, _deadline: Deadline) -> list[Edge] | None:
    """The cyclic graph on the first d vertices of each part, whose cycles are longer than d.

    Each further vertex copies the in-edges of one of those, and has no out-edge.
    """
    d, parts = min(problem.sizes), problem.parts
    if problem.longest_forbidden > d:
        return None
    return [
        (tails[(x - (i > j)) % d], head)
        for i, tails in enumerate(parts)
        for j, heads in enumerate(parts)
        if i != j
        for x, head in enumerate(heads)
    ]


def _annealed(problem: Problem, deadline: Deadline) -> list[Edge] | None:
    sizes, k, d = problem.sizes, len(problem.sizes), max(problem.sizes)
    if problem.symmetric or (k <= _FEW_PARTS and sum(sizes) <= _FEW_VERTICES):
        return None
    if _is_hopeless(problem):
        return None
    from rainbow.explore.anneal.run import MAX_PART_SIZE, MAX_PARTS, anneal_witness

    if k > MAX_PARTS or d > MAX_PART_SIZE:
        return None
    try:
        result = anneal_witness(
            sizes,
            permutation=problem.permutation,
            **vars(problem.conditions),
            steps=min(_MOST_STEPS, _MOST_WORK // (2**k * k * k * d * d)),
            time_limit=deadline.remaining() / 2,
        )
    except PreconditionError:  # the given edges fit no bijection, which the search will prove
        return None
    parts = problem.parts
    return [(parts[i][x], parts[j][y]) for (i, x), (j, y) in result.graph.edges]


def _is_hopeless(problem: Problem) -> bool:
    """Any few parts, as many as the length bound, would have to be a witness."""
    from rainbow.bounds.theorems import settled_by_theorem

    smallest = sorted(problem.sizes)[: problem.longest_forbidden]
    known = settled_by_theorem(smallest, problem.permutation)
    return known is not None and not known.exists
