"""What the first cases ask of the root: its profile, and in encoding 2 a bound on its excess.

The fan H(v, C) holds the vertices with a rainbow path to v within the parts C. On M parts it has
at least h(M) vertices. The excess of v is the sum of |H(v, C)| − h(M) over all sets C of M other
parts, so it is never negative. Meeting in the middle bounds its mean over the vertices by some m.

    Some vertex has an out-degree of k − 3 + j, with j ≥ 1, and an excess of at most j·m/2.

Otherwise excess − j·m/2 would be positive where j ≥ 1 and not negative elsewhere, though j has the
mean 2. See docs/mathematics/search-argument.md.

The inequality for two parts against four, and a bound on a second vertex of the root's part, are
left out since they save no conflicts.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import comb, floor

from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.profiles import Profile, profile_of, profiles, spreads

ENCODINGS = (1, 2)

LEAST_FAN = {2: 3, 3: 7}
"""h(M). The ledger has a checked proof of each."""


@dataclass(frozen=True)
class Root:
    profile: Profile
    excluded: int
    """No vertex matches any of this many profiles, from the start of their list."""
    most_excess: int | None = None
    """With a bound, the root has exactly the profile's out-edges."""


def encoding_for(problem: Problem) -> int:
    """That of a new search. Encoding 2 needs a root, and would only slow a small search."""
    large = len(problem.sizes) >= 5 and sum(problem.sizes) > 20
    return 2 if large and profiles(problem) else 1


@lru_cache(maxsize=1)
def roots(problem: Problem, encoding: int) -> list[Root]:
    """Every witness has a vertex that one of these describes. The list is shared."""
    sizes, k = problem.sizes, len(problem.sizes)
    # The fans' least sizes and their meeting in the middle rest on long cycles being absent too.
    if encoding > 1 and len(set(sizes)) == 1 and problem.longest_forbidden == k >= 4:
        mean = mean_excess(sizes[0], k)
        # A looser bound prunes little, and a negative one would leave nothing to search.
        if 0 <= mean < comb(k - 1, fan_parts(k)):
            return bounded_roots(problem, mean)
    return _plain_roots(problem)


def fan_parts(k: int) -> int:
    """M, for k ≥ 4."""
    return 2 if k == 4 else 3


def mean_excess(d: int, k: int) -> Fraction:
    """m, for k ≥ 4 parts of d vertices.

    With a(M) the mean of |H(v, C)| / M, a witness has a(M) + a(M′) ≤ d whenever M + M′ ≤ k.

    >>> mean_excess(5, 6), mean_excess(4, 5)
    (Fraction(5, 1), Fraction(2, 1))
    """
    parts = fan_parts(k)
    share = Fraction(d, 2) if 2 * parts <= k else d - Fraction(LEAST_FAN[k - parts], k - parts)
    return comb(k - 1, parts) * (parts * share - LEAST_FAN[parts])


def bounded_roots(problem: Problem, mean: Fraction) -> list[Root]:
    """Roots for the witnesses whose mean excess is at most `mean`.

    The last profile of degree k gets a bound, and so do all of degree k − 1 and k − 2. Such a case
    says nothing of a vertex with a larger excess, so no other case may exclude its profile.
    """
    plain, sizes, k = _plain_roots(problem), problem.sizes, len(problem.sizes)
    # The earlier profiles must take every vertex of a degree above k.
    if not plain or plain[0].profile.degree <= k:
        return plain
    unbounded = sum(root.profile.degree >= k for root in plain) - 1
    lowest = {profile_of(sizes, 0, counts) for counts in spreads(sizes, 0, k - 2)}
    return plain[:unbounded] + [
        Root(profile, unbounded, floor((profile.degree - k + 3) * mean / 2))
        for profile in [*profiles(problem)[unbounded:], *sorted(lowest, reverse=True)]
    ]


def _plain_roots(problem: Problem) -> list[Root]:
    return [Root(profile, position) for position, profile in enumerate(profiles(problem))]
