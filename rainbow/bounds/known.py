"""The best bounds for one d, from the theorems and from the outcomes of searches."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from numbers import Integral

from rainbow.bounds.findings import Finding, bears_on, rules_out
from rainbow.bounds.ledger import ledger_findings
from rainbow.bounds.theorems import LARGEST_D, Bound, lower_bound, upper_bound
from rainbow.errors import InputError, RainbowError
from rainbow.notebook import ShownAsTable


class ContradictionError(RainbowError):
    """A finding contradicts a proved bound or another finding, so one of the two is false.

    Examples:
        >>> none = Finding([3, 3], permutation=False, exists=False, source="a slip")
        >>> try:
        ...     known_bounds(3, findings=[none])
        ... except ContradictionError as error:
        ...     print(str(error).splitlines()[0])
        CONTRADICTION: these two cannot both be true.
    """


@dataclass(frozen=True)
class Bounds(ShownAsTable):
    """lower ≤ R(d) ≤ upper, as `known_bounds` returns it.

    Attributes:
        d: The most vertices in a part.
        permutation: Whether these are the bounds of the permutation variant.
        lower: Some witness has this many parts.
        upper: No witness has more.
        lower_reason: The theorem or finding that gives `lower`, in words.
        upper_reason: The same for `upper`.
        lower_cited: Whether `lower` is from the literature. If not, it rests on a finding or on a
            proof of this project's own.
        upper_cited: The same for `upper`.

    Examples:
        >>> bounds = known_bounds(100)
        >>> bounds.lower, bounds.lower_cited, bounds.upper, bounds.upper_cited
        (100, True, 156, False)
    """

    d: int
    permutation: bool
    lower: int
    upper: int
    lower_reason: str
    upper_reason: str
    lower_cited: bool
    upper_cited: bool


def known_bounds(d: int, *, permutation: bool = False, findings: Iterable[Finding] = ()) -> Bounds:
    """The best known bounds on R(d), the most parts of at most d vertices in a witness.

    The cost does not grow with d, and no rounding can decide a bound. The proofs and references
    are in docs/mathematics/bounds.md.

    Args:
        d: The most vertices in a part, from 1 to 10⁹.
        permutation: Bound the variant in which every part has exactly d vertices, and the edges
            from each part to each other are a bijection.
        findings: Outcomes of searches, taken on trust beside those of the project's ledger. One
            that ties with a theorem is named in its place.

    Raises:
        InputError: `d` is out of range, or `findings` holds something else.
        ContradictionError: The findings contradict a theorem or each other, at any d.

    Examples:
        >>> bounds = known_bounds(4)
        >>> bounds.lower, bounds.upper, bounds.upper_cited
        (4, 4, False)
        >>> none = Finding([9] * 10, permutation=False, exists=False, source="a dream")
        >>> known_bounds(9, findings=[none]).upper_reason
        'no witness with k = 10, d = 9 (a dream)'
    """
    if isinstance(d, bool) or not isinstance(d, Integral) or not 1 <= d <= LARGEST_D:
        raise InputError(f"d must be a whole number from 1 to {LARGEST_D:,}")
    given = tuple(findings) if isinstance(findings, Iterable) else (findings,)
    if not isinstance(findings, Iterable) or not all(isinstance(f, Finding) for f in given):
        raise InputError("findings must be a list of Finding objects")
    given += ledger_findings()
    _check_consistency(given)

    d, permutation = int(d), bool(permutation)
    # Among equals the first wins, so a finding about this very d goes before the others.
    relevant = sorted(
        (finding for finding in given if bears_on(finding, d, permutation)),
        key=lambda finding: set(finding.sizes) != {d},
    )
    lowers = [Bound(len(f.sizes), str(f), cited=False) for f in relevant if f.exists]
    uppers = [Bound(len(f.sizes) - 1, str(f), cited=False) for f in relevant if not f.exists]
    lower = max([*lowers, lower_bound(d)], key=lambda bound: bound.value)
    upper = min([*uppers, upper_bound(d, permutation)], key=lambda bound: bound.value)
    return Bounds(
        d=d,
        permutation=permutation,
        lower=lower.value,
        upper=upper.value,
        lower_reason=lower.reason,
        upper_reason=upper.reason,
        lower_cited=lower.cited,
        upper_cited=upper.cited,
    )


# Cached because a table asks about many d with the same findings.
@lru_cache(maxsize=1)
def _check_consistency(findings: tuple[Finding, ...]) -> None:
    witnesses = [finding for finding in findings if finding.exists]
    for witness in witnesses:
        d, k = witness.sizes[-1], len(witness.sizes)
        if k > d and k > (upper := upper_bound(d, witness.permutation)).value:
            raise _contradiction(witness, f"k ≤ {upper.value} for d = {d}, by {upper.reason}")
    for none in (finding for finding in findings if not finding.exists):
        d = none.sizes[0]
        if len(none.sizes) <= (lower := lower_bound(d)).value:
            raise _contradiction(none, f"a witness with k = d = {d}, by {lower.reason}")
        for witness in witnesses:
            if rules_out(none, witness):
                raise _contradiction(none, str(witness))


def _contradiction(finding: Finding, other: str) -> ContradictionError:
    return ContradictionError(
        f"CONTRADICTION: these two cannot both be true.\n  1. {finding}\n  2. {other}\n"
        "A search or a proof is wrong. Trust neither, keep the evidence, and report this."
    )
