"""Which relabellings the conditions of a problem survive.

Symmetry breaking keeps one graph of each set of relabellings, which is sound only if the others
answer the question just as well. A relabelling is accepted if it maps the list of conditions onto
itself. That may miss one which holds for a subtler reason, and so cost time, but never an answer.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from rainbow.search.formulas.problem import Edge, Problem

Relabelling = dict[int, int]
"""A permutation of the vertices. Those left out stay in place."""

_Count = tuple[int, int, frozenset[Edge]]


def exchange(first: Sequence[int], second: Sequence[int]) -> Relabelling:
    return dict(zip([*first, *second], [*second, *first], strict=True))


def survives(problem: Problem, relabelling: Relabelling) -> bool:
    """`relabelling` must map parts onto parts, so that it keeps the length of each cycle."""
    counts, image = numbered_counts(problem), relabelling.get
    return all(
        (least, most, frozenset((image(u, u), image(v, v)) for u, v in edges)) in counts
        for least, most, edges in counts
    )


@lru_cache(maxsize=1)
def survives_all(problem: Problem) -> bool:
    """Whether any vertex may be taken for the root, and the others numbered around it."""
    return all(survives(problem, swap) for swap in _generators(problem))


@lru_cache(maxsize=1)
def numbered_counts(problem: Problem) -> dict[_Count, None]:
    """The least, the most and the edges of each condition, as an ordered set. It is shared."""
    parts = problem.parts
    return dict.fromkeys(
        (c.least, c.most, frozenset((parts[i][x], parts[j][y]) for (i, x), (j, y) in c.edges))
        for c in problem.conditions.counts()
    )


def _generators(problem: Problem) -> Iterator[Relabelling]:
    for part in problem.parts:
        yield from (exchange([first], [second]) for first, second in pairwise(part))
    for first, second in pairwise(sorted(problem.parts, key=len)):
        if len(first) == len(second):
            yield exchange(first, second)
