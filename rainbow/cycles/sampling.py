"""Random backward walks, after Sivashankar (arXiv:2607.27455).

A walk takes a vertex and an order of the other parts, and steps back through them. It misses if it
finds no backward edge. Two counts bound the share of walks that miss
(see docs/mathematics/counting-paths.md):

- By the detour count it is at most (2d − 2)/k, and less if some parts are smaller than d.
- By the path count it is at most Π|Vᵢ| / ((k−1)!·Σ|Vᵢ|), which can be less if sizes differ widely.
"""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random

from rainbow.clock import Deadline
from rainbow.cycles.covering import step_back
from rainbow.cycles.inequality import is_above_one
from rainbow.detour_count import detour_count_fails
from rainbow.storage import Edges
from rainbow.vertices import Place


def is_certain(sizes: Sequence[int]) -> bool:
    """Whether either count leaves a walk that cannot miss. For equal sizes: from k = 2d − 1."""
    if detour_count_fails(sizes):
        return True
    k, order, counts = len(sizes), sum(sizes), Counter(sizes).items()
    return is_above_one(
        [math.lgamma(k), math.log(order), *(-count * math.log(size) for size, count in counts)],
        lambda: math.factorial(k - 1) * order > math.prod(size**count for size, count in counts),
    )


def find(edges: Edges, seed: int, deadline: Deadline) -> list[Place]:
    """A rainbow cycle. On a random graph it reads about d edges."""
    return next(_closed_walks(edges, Random(seed), deadline))


def try_within(edges: Edges, seed: int, deadline: Deadline, budget: int) -> list[Place] | None:
    """A rainbow cycle, if the walks find one before they have read about `budget` edges."""
    return next(_closed_walks(edges, Random(seed), deadline, budget), None)


def _closed_walks(
    edges: Edges, rng: Random, deadline: Deadline, budget: float = math.inf
) -> Iterator[list[Place]]:
    """The cycles that uniform walks close, each at its first backward edge."""
    vertices = edges.vertices
    while True:
        number = rng.randrange(vertices.count)
        first = bisect(vertices.starts, number) - 1
        walk = [(first, number - vertices.starts[first])]
        for part in _other_parts(len(vertices.sizes), first, rng):
            deadline.check()
            budget -= len(walk) + 1
            if budget < 0:
                return
            newest = step_back(edges, walk[-1], part)
            closing = edges.last_tail(walk, newest)
            walk.append(newest)
            if closing is not None:
                yield walk[closing:][::-1]
                break


def _other_parts(k: int, first: int, rng: Random) -> Iterator[int]:
    """The parts but `first` in uniform order: a Fisher–Yates shuffle that stores only its swaps."""
    moved = {first: 0}
    for position in range(1, k):
        pick = rng.randrange(position, k)
        yield moved.get(pick, pick)
        moved[pick] = moved.get(position, position)
