"""The definition of a witness, as constraints.

Stored certificates are checked against formulas that this module, `breaking` and what they import
rebuild byte for byte. Any change to those bytes is a new encoding, kept beside the old one.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, permutations
from math import comb

from rainbow.errors import InputError
from rainbow.search.formulas.action import Action, action_of
from rainbow.search.formulas.conditions import NamedEdge
from rainbow.search.formulas.groups import MOST_VERTICES
from rainbow.search.formulas.problem import Edge, Problem
from rainbow.search.formulas.survival import numbered_counts
from rainbow.solvers.formula import Formula

MOST_CLAUSES = 5_000_000


@dataclass(frozen=True)
class Encoding:
    """A formula whose models are the witnesses in normal form that meet the conditions."""

    formula: Formula
    edge: dict[Edge, int]
    """The variable of each possible edge. Edges that a prescribed symmetry relates share one."""


@lru_cache(maxsize=1)
def encode(problem: Problem) -> Encoding:
    """The formula with no symmetry broken. It is shared: copy it before adding to it."""
    action = action_of(problem)
    encoding = Encoding(Formula(), {})
    for tails, heads in permutations(problem.parts, 2):
        for edge in ((tail, head) for head in heads for tail in tails):
            if edge not in encoding.edge:
                variable = encoding.formula.variable("edge", *edge)
                encoding.edge.update(dict.fromkeys(action.orbit(edge), variable))
    _cover(encoding, problem)
    for start, later in _cycle_starts(problem, action):
        _forbid_cycles(encoding, start, later, problem.longest_forbidden - 1)
    for number, (least, most, edges) in enumerate(numbered_counts(problem)):
        present = [encoding.edge[edge] for edge in sorted(edges)]
        encoding.formula.at_most(("most", number), present, most)
        encoding.formula.at_most(("least", number), [-x for x in present], len(present) - least)
    return encoding


def _cover(encoding: Encoding, problem: Problem) -> None:
    """Each vertex has one in-edge from each other part, or under a symmetry one orbit of them."""
    formula, edge = encoding.formula, encoding.edge
    groups = []
    for part, other in permutations(problem.parts, 2):
        groups += [[edge[tail, vertex] for tail in other] for vertex in part]
        if problem.permutation:
            groups += [[edge[vertex, head] for head in other] for vertex in part]
    formula.exactly_one += dict.fromkeys(tuple(sorted(set(group))) for group in groups)
    if problem.permutation:
        # A bijection has no room for a variable that stands for two edges of one group.
        for variable in sorted({x for group in groups for x in group if group.count(x) > 1}):
            formula.add(-variable)


def _cycle_starts(problem: Problem, action: Action) -> Iterator[tuple[int, list[range]]]:
    """Vertices, each with parts, such that an image of any rainbow cycle uses one and only those.

    With no symmetry, a cycle starts in its earliest part and goes on through later ones.
    """
    remaining = problem.parts
    firsts = [v for part in remaining for v in part if min(action.orbit((v,))) == (v,)]
    starts = {part: [v for v in firsts if v in part] for part in remaining}
    # The first part has the most paths to follow, so take the one with the fewest starts.
    for part in sorted(filter(starts.__getitem__, starts), key=lambda part: len(starts[part])):
        for vertex in starts[part]:
            yield vertex, [other for other in remaining if other != part]
        images = [vertex for (vertex,) in action.orbit((part[0],))]
        remaining = [other for other in remaining if not any(v in other for v in images)]


def _forbid_cycles(encoding: Encoding, start: int, parts: list[range], longest: int) -> None:
    """No rainbow path from `start` through up to `longest` of `parts` has an edge back to it."""
    formula, edge = encoding.formula, encoding.edge
    # reached[T, j][x]: a path visits exactly the parts T, and ends at vertex x of part j.
    reached: dict[tuple[tuple[int, ...], int], list[int]] = {}
    for visited, last in _path_shapes(len(parts), longest):
        before = tuple(index for index in visited if index != last)
        ends = reached[visited, last] = [
            formula.variable("path", start, before, head) if before else edge[start, head]
            for head in parts[last]
        ]
        for head, path in zip(parts[last], ends, strict=True):
            formula.add(-path, -edge[head, start])
            for index in before:
                for tail, shorter in zip(parts[index], reached[before, index], strict=True):
                    formula.add(-shorter, -edge[tail, head], path)


def _path_shapes(count: int, longest: int) -> Iterable[tuple[tuple[int, ...], int]]:
    for length in range(1, longest + 1):
        for visited in combinations(range(count), length):
            yield from ((visited, last) for last in visited)


def _require_one_orbit(problem: Problem) -> None:
    """Refuse given edges that a witness may have, but none in the normal form of a symmetry."""
    action, parts = action_of(problem), problem.parts
    part_of = [index for index, part in enumerate(parts) for _ in part]
    first: dict[tuple[int, int], tuple[Edge, NamedEdge]] = {}
    for given in problem.conditions.containing:
        (i, x), (j, y) = given
        orbit = action.orbit((parts[i][x], parts[j][y]))
        for tail, head in orbit:
            least, other = first.setdefault((part_of[tail], head), (min(orbit), given))
            if least not in orbit:
                raise InputError(
                    f"under the symmetry, the edges {other} and {given} give a vertex two orbits "
                    "of in-edges from one part, and a search gives it one; keep one of them"
                )


def require_tractable(problem: Problem) -> None:
    """Refuse a problem whose formula would be too large, without building any of it."""
    if (vertices := sum(problem.sizes)) > MOST_VERTICES:
        raise InputError(f"the exact search takes {MOST_VERTICES} vertices, not {vertices:,}")
    if problem.symmetry is not None:
        _require_one_orbit(problem)
    clauses = sum((vertices - size) * (comb(size, 2) + 1) for size in problem.sizes)
    for _, parts in _cycle_starts(problem, action_of(problem)):
        heads = sum(map(len, parts))
        steps = heads**2 - sum(len(part) ** 2 for part in parts)
        for length in range(1, min(len(parts) + 1, problem.longest_forbidden)):
            clauses += heads * comb(len(parts) - 1, length - 1)
            clauses += steps * comb(len(parts) - 2, length - 2) if length > 1 else 0
    for least, most, edges in numbered_counts(problem):
        for bound in (most, len(edges) - least):
            clauses += 4 * len(edges) * max(0, min(bound, len(edges) - bound))
    if clauses > MOST_CLAUSES:
        size = f"{clauses:,}" if clauses < 10**12 else f"{clauses:.1e}"
        raise InputError(
            f"the formula for {problem} would have about {size} clauses, and the limit is "
            f"{MOST_CLAUSES:,}; try fewer parts, a symmetry, or the local search"
        )
