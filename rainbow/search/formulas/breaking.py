"""The formula of one case: the definition, the case's conditions, and symmetry breaking."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from rainbow.search.formulas.cases import Case
from rainbow.search.formulas.encoding import Encoding, encode
from rainbow.search.formulas.frames import frame_of
from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.profiles import Profile, profile_of, profiles, spreads
from rainbow.search.formulas.roots import Root
from rainbow.search.formulas.survival import Relabelling
from rainbow.search.formulas.walks import bound_excess, follow_walks
from rainbow.solvers.formula import Formula

Facts = dict[tuple[int, ...], int]
"""The variables that symmetry breaking compares, in order, each under the vertices that name it.

An edge is its tail and head, and the end of a walk is its word and the vertex. A swap keeps the
root and maps its in-neighbours among themselves, so it carries each fact to that of its images.
"""

# By encoding. Comparing more facts than this no longer shortens the search.
_COMPARED = {1: 30, 2: 70}


def case_formula(case: Case) -> Formula:
    edge = encode(case.problem).edge
    formula = first_formula(case.problem, case.root, case.encoding).copy()
    for assumed in case.assumed:
        formula.add(edge[assumed])
    for cube in case.excluded:
        formula.add(*(-edge[member] for member in cube))
    return formula


@lru_cache(maxsize=1)
def first_formula(problem: Problem, root: Root | None, version: int) -> Formula:
    """That of a first case, in the encoding `version`. It is shared: copy it before adding."""
    frame = frame_of(problem, root, version)
    formula, edge = encode(problem).formula.copy(), encode(problem).edge
    encoding = Encoding(formula, edge)
    for fixed in frame.fixed_edges:
        formula.add(edge[fixed])
    if root is not None and root.excluded:
        _exclude_earlier_profiles(encoding, problem, root.excluded)
    longest = problem.longest_forbidden
    ends = follow_walks(encoding, frame.root, frame.near, longest) if version > 1 else {}
    if root is not None and root.most_excess is not None:
        for tail, head in frame.order:
            if tail == frame.root and (tail, head) not in frame.fixed_edges:
                formula.add(-edge[tail, head])
        bound_excess(formula, ends, frame.near, root.most_excess)
    facts: Facts = {(*word, v): x for word in ends if word[1:] for v, x in ends[word].items()}
    facts |= {pair: edge[pair] for pair in frame.order}
    # Of a witness's images under the swaps, the lexicographically greatest passes every test.
    for number, swap in enumerate(frame.swaps):
        pairs = islice(_moved_pairs(facts, swap), _COMPARED[version])
        formula.not_below(("tied", number), pairs)
    return formula


def _moved_pairs(facts: Facts, swap: Relabelling) -> Iterator[tuple[int, int]]:
    """Each fact's variable beside its image's, unless a tie so far makes the two equal."""
    compared = set()
    for vertices, variable in facts.items():
        if not swap.keys().isdisjoint(vertices):
            pair = variable, facts[tuple(swap.get(v, v) for v in vertices)]
            if pair[0] != pair[1] and pair not in compared:
                compared |= {pair, pair[::-1]}
                yield pair


@lru_cache(maxsize=32)
def _profiled_spreads(
    sizes: tuple[int, ...], index: int, total: int
) -> list[tuple[tuple[int, ...], Profile]]:
    """Shared, since the first cases of one degree all ask for the same."""
    return [(counts, profile_of(sizes, index, counts)) for counts in spreads(sizes, index, total)]


def _exclude_earlier_profiles(encoding: Encoding, problem: Problem, position: int) -> None:
    formula, sizes, parts = encoding.formula, problem.sizes, problem.parts
    listed = profiles(problem)
    earlier, degree = set(listed[:position]), listed[position].degree
    # If no vertex is above the mean out-degree, none is below it.
    regular = degree == len(sizes) - 1 < listed[0].degree
    for index, part in enumerate(parts):
        # A vertex that matches a profile of a still higher degree matches one of these too.
        too_many = [
            counts
            for total in range(degree, min(degree + 1, listed[0].degree) + 1)
            for counts, profile in _profiled_spreads(sizes, index, total)
            if profile in earlier
        ]
        too_few = list(spreads(sizes, index, degree - 1)) if regular else []
        for vertex in part:
            # at_least[j][c]: more than c out-edges go into part j.
            at_least = [
                formula.count(
                    ("out", vertex, j),
                    [encoding.edge[vertex, head] for head in other] if j != index else [],
                    min(len(other) - 1, degree + 1),
                )
                for j, other in enumerate(parts)
            ]
            for counts in too_many:
                formula.add(*(-at_least[j][c - 1] for j, c in enumerate(counts) if c))
            for counts in too_few:
                formula.add(*(x for j, c in enumerate(counts) for x in at_least[j][c : c + 1]))
