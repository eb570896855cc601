"""The bounds that need no search for a witness: those from the literature, and our own."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import combinations_with_replacement

from rainbow.bounds.contraction import refuting_blocks
from rainbow.bounds.findings import Finding
from rainbow.bounds.ledger import fan_floors, fan_table
from rainbow.detour_count import detour_count_fails_by_sums

LARGEST_D = 10**9

_PAPER = "Chaudhury, Garg, Mehlhorn, Mehta and Misra 2021"
_SAT_PAPER = "Kirchweger and Szeider 2024"
_OWN = "this project's own"


@dataclass(frozen=True)
class Bound:
    value: int
    reason: str
    cited: bool


_SETTLED = {
    1: Bound(1, f"a direct argument ({_PAPER})", cited=True),
    2: Bound(2, f"a direct argument ({_PAPER})", cited=True),
    3: Bound(3, f"exhaustive search ({_SAT_PAPER})", cited=True),
    4: Bound(4, f"exhaustive search ({_SAT_PAPER})", cited=True),
}


def lower_bound(d: int) -> Bound:
    """It holds for permutations too."""
    return Bound(d, f"the cyclic construction ({_PAPER})", cited=True)


@lru_cache(maxsize=4096)
def upper_bound(d: int, permutation: bool) -> Bound:
    """Among equals, a citation goes first, and then the argument that rests on the least."""
    if d in _SETTLED:
        return _SETTLED[d]
    cited = Bound(2 * d - 4, "rainbow path degrees (Chashm Jahan and others 2022)", cited=True)
    bounds = [cited, upper_bound(d, False)] if permutation else []
    floors = fan_floors(permutation)
    pairs = sorted(combinations_with_replacement(floors, 2), key=max)
    best_pair = min(pairs, key=lambda pair: most_parts_by_fans(d, pair, floors))
    bounds += [_by_fans(d, best_pair, permutation), _by_contraction(d, permutation)]
    return min(bounds, key=lambda bound: bound.value)


def most_parts_by_fans(d: int, fans: tuple[int, int], floors: Mapping[int, int]) -> int:
    """The bound from (k − M − M′)/2 + h(M)/M + h(M′)/M′ ≤ d, which holds once k ≥ M + M′.

    `fans` is (M, M′), and h(M) is at least `floors[M]`.
    """
    room = d - sum(Fraction(floors[parts], parts) for parts in fans)
    return sum(fans) + max(math.floor(2 * room), -1)


def _by_fans(d: int, fans: tuple[int, int], permutation: bool) -> Bound:
    floors, h = fan_floors(permutation), "hp" if permutation else "h"
    value = most_parts_by_fans(d, fans, floors)
    name = "meeting in the middle" if value < sum(fans) else "the fan inequality"
    facts = " and ".join(f"{h}({parts}) ≥ {floors[parts]}" for parts in sorted(set(fans)))
    reason = f"{name}, checked in Coq, with {facts}, computed with certificates ({_OWN})"
    return Bound(value, reason, cited=False)


def _by_contraction(d: int, permutation: bool) -> Bound:
    blocks = refuting_blocks(d, fan_table(permutation))
    status = "proved on paper, with the table of fp"
    if not permutation:
        status = "checked in Coq, with the table of f"
    reason = f"contraction by {blocks}, {status}, computed with certificates ({_OWN})"
    return Bound(blocks.parts - 1, reason, cited=False)


def settled_by_theorem(sizes: Iterable[int], permutation: bool = False) -> Finding | None:
    """What a theorem says of a search for a witness with these part sizes, if one decides it.

    A "none" also answers a search under a symmetry or in a group, and a witness does not.

    >>> settled_by_theorem([2, 2, 3, 9]).source
    "the detour count on the 3 smallest parts; this project's own"
    >>> settled_by_theorem([5] * 5).exists, settled_by_theorem([6] * 7)
    (True, None)
    """
    rising = sorted(sizes)

    def finding(exists: bool, reason: str) -> Finding:
        return Finding(rising, permutation, exists, reason)

    if len(rising) <= rising[0]:
        return finding(True, _unbracketed(lower_bound(rising[0]).reason))
    # Dropping parts leaves a witness, and the largest parts are the ones that blunt a bound.
    order = squares = 0
    for k, d in enumerate(rising, 1):
        order, squares = order + d, squares + d**2
        if k > d and k > (bound := upper_bound(d, permutation)).value:
            name = f"Rp({d})" if permutation else f"R({d})"
            return finding(False, f"{name} ≤ {bound.value}, by {_unbracketed(bound.reason)}")
        if detour_count_fails_by_sums(k, order, squares):
            which = f" on the {k} smallest parts" * (k < len(rising))
            return finding(False, f"the detour count{which}; {_OWN}")
    return None


def _unbracketed(reason: str) -> str:
    """A finding puts brackets around its whole source."""
    return reason.removesuffix(")").replace(" (", "; ")
