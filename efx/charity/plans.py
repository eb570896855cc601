"""The choice of d and of the cycle finder, and the bound on the pool that follows from it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Literal


@dataclass(frozen=True)
class Plan:
    """How to go on once U₁ and U₂ do not apply.

    Attributes:
        pool_bound: At most this many goods are left at the end.
        exhaustive: Look for U₃ also where no rainbow cycle is certain.
        finders: Methods of `rainbow.find_cycle`, the quickest first. With none, no group champion
            graph is made.
        d: A good is in low demand when it is valuable to at most this many agents.
        most_parts: With more low-demand goods than this, the last finder is certain of a cycle.
    """

    pool_bound: int
    exhaustive: bool
    finders: tuple[Literal["bypass", "sampling", "contraction"], ...] = ()
    d: int = 0
    most_parts: int = 0


def paper_plan(n: int, epsilon: Fraction) -> Plan:
    """Return the paper's choice, d = ⌈(n/ε)^(1/5)⌉, which leaves at most 4d⁴ goods (Theorem 17).

    >>> paper_plan(1000, Fraction(1, 10)).pool_bound
    9604
    """
    below, d = 0, 1
    while d**5 * epsilon < n:
        below, d = d, 2 * d
    while d - below > 1:
        middle = (below + d) // 2
        below, d = (middle, d) if middle**5 * epsilon < n else (below, middle)
    return Plan(4 * d**4, exhaustive=False, finders=("bypass",), d=d, most_parts=d**4 + d)


def rainbow_plan(n: int, epsilon: Fraction) -> Plan:
    """Return the d with the least n/(ε(1−ε)(d+1)) + K(d), where K(d) = ⌊(30d − 7)/19⌋.

    `contraction` is certain with more than K(d) parts. The pool also ends below n, and at ε = 0
    that is the only bound.

    >>> rainbow_plan(1000, Fraction(1, 10)).pool_bound, rainbow_plan(4, Fraction(0)).pool_bound
    (262, 3)
    """
    if not epsilon:
        return Plan(n - 1, exhaustive=True)
    valuable_pairs = n / (epsilon * (1 - epsilon))
    options: list[tuple[int, int, int]] = []
    best = n - 1
    for d in count(1):
        parts = (30 * d - 7) // 19
        bound = math.floor(valuable_pairs / (d + 1)) + parts
        options.append((bound, d, parts))
        best = min(best, bound)
        if parts >= best:
            break
    _, d, parts = min(options)
    return Plan(best, exhaustive=True, finders=("sampling", "contraction"), d=d, most_parts=parts)
