"""The detour count of docs/mathematics/counting-paths.md.

It stands apart so that a finder need not load the bounds.
"""

from collections import Counter
from collections.abc import Sequence


def detour_count_fails(sizes: Sequence[int]) -> bool:
    """Whether there are more marked paths than codes. For equal sizes: from k = 2d − 1 ≥ 2 on."""
    squares = sum(count * size**2 for size, count in Counter(sizes).items())
    return detour_count_fails_by_sums(len(sizes), sum(sizes), squares)


def detour_count_fails_by_sums(k: int, order: int, squares: int) -> bool:
    """The same for k sizes, from their sum and the sum of their squares."""
    return (k - 1) * (k + 2) * order > 2 * (order**2 - squares)
