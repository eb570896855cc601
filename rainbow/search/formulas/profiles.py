"""The first split of a search: by the out-edges of one vertex, the root.

The mean out-degree in normal form is k − 1, so some vertex matches a profile of that degree.
Take the earliest listed profile that any vertex matches, and relabel so that this vertex is the
root. That is one case for each profile, and in it no vertex matches an earlier one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.survival import survives_all

# Higher degrees are listed only while the cases, and the clauses that exclude them, stay few.
_MOST_PROFILES = 150
_MOST_EXCLUSIONS = 100_000


@dataclass(frozen=True, order=True)
class Profile:
    """A vertex matches if its part has `size` vertices and it has at least these out-edges.

    It does not matter which of several parts of one size takes which count.
    """

    degree: int
    counts: tuple[tuple[int, int], ...]
    """For each other part, the number of out-edges into it and its size; the most edges first."""
    size: int


def profile_of(sizes: Sequence[int], part: int, counts: Sequence[int]) -> Profile:
    """The profile of a vertex of `part` with `counts[j]` out-edges into each part j."""
    pairs = [pair for j, pair in enumerate(zip(counts, sizes, strict=True)) if j != part]
    return Profile(sum(counts), tuple(sorted(pairs, reverse=True)), sizes[part])


def spreads(sizes: Sequence[int], part: int, degree: int) -> Iterator[tuple[int, ...]]:
    """Every way for a vertex of `part` to send `degree` edges into the other parts.

    It never reaches all of a part, since its in-neighbour there would close a cycle.

    >>> list(spreads([3, 3, 2], 0, 2))
    [(0, 1, 1), (0, 2, 0)]
    """
    return _spreads([0 if j == part else size - 1 for j, size in enumerate(sizes)], degree)


def _spreads(room: list[int], degree: int) -> Iterator[tuple[int, ...]]:
    if not room:
        yield ()
        return
    for count in range(max(0, degree - sum(room[1:])), min(room[0], degree) + 1):
        yield from ((count, *rest) for rest in _spreads(room[1:], degree - count))


@lru_cache(maxsize=1)
def profiles(problem: Problem) -> tuple[Profile, ...]:
    """All profiles from some top degree down to k − 1, or none if the problem is not split."""
    sizes, mean = problem.sizes, len(problem.sizes) - 1
    if problem.symmetric or not mean or not survives_all(problem):
        return ()
    if problem.permutation:
        ones = profile_of(sizes, 0, [0] + [1] * mean)
        return (ones,) if sizes[0] > 1 else ()
    listed: set[Profile] = set()
    most = _MOST_EXCLUSIONS // sum(sizes)
    for degree in range(mean, 2 * mean + 1):
        level = set()
        for part in map(sizes.index, set(sizes)):
            ways = list(islice(spreads(sizes, part, degree), most + 1))
            if len(ways) > most:
                return tuple(sorted(listed, reverse=True))
            level |= {profile_of(sizes, part, counts) for counts in ways}
        if listed and len(listed) + len(level) > _MOST_PROFILES:
            break
        listed |= level
    return tuple(sorted(listed, reverse=True))
