"""What the decided cases say about the least fans."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from rainbow.fans.cases import FanCase, FanKind, Floors, size_vectors
from rainbow.fans.graphs import constructed_fan, fan_fault, plain_sizes
from rainbow.graph import PartiteDigraph
from rainbow.notebook import ShownAsTable

MOST_PARTS = 7


@dataclass(frozen=True)
class FanOutcome:
    """One decided case. It has a `fan`, or none fits its sizes."""

    fan: PartiteDigraph | None
    proof_digest: str | None
    conflicts: int
    seconds: float


@dataclass(frozen=True)
class FanBound(ShownAsTable):
    """lower ≤ h(parts) ≤ upper, where h is the fewest vertices of a fan with no rainbow cycle.

    With `hubs` or `permutation` it bounds f(parts, hubs), hp(parts) or fp(parts, hubs) in its
    place, and only the plain vertices are counted. See docs/mathematics/fans.md.

    Examples:
        >>> from rainbow import search_fans
        >>> bound = search_fans(3, up_to=7)[-1]
        >>> bound.lower, bound.upper, bound.found
        (7, 7, ((1, 2, 4), (1, 3, 3), (2, 2, 3)))
    """

    parts: int
    lower: int
    upper: int
    fan: PartiteDigraph
    """A fan with `upper` vertices, besides the root that is its first part.

    Each other part ends in one copy of each hub.
    """
    found: tuple[tuple[int, ...], ...]
    """The rising part sizes with the sum `lower` that are known to have a fan."""
    undecided: tuple[tuple[int, ...], ...]
    """Those that may have one. No other sizes with that sum have."""
    cases: int
    """How many vectors of sizes were refuted."""
    seconds: float
    """The CPU time that solving took, over all runs."""
    proof_digest: str | None
    """If proofs were kept: the SHA-256 of their SHA-256s, in the order of the sizes."""
    hubs: int = 0
    """The most hubs that the fans may hold."""
    permutation: bool = False
    """Whether the fans are injective, as those of a permutation witness are."""

    def __str__(self) -> str:
        name, settled = kind_of(self), self.lower == self.upper
        return f"{name} = {self.lower}" if settled else f"{self.lower} ≤ {name} ≤ {self.upper}"


def kind_of(bound: FanBound) -> FanKind:
    return FanKind(bound.parts, bound.hubs, bound.permutation)


def floors_from(bounds: Iterable[FanBound]) -> Floors:
    return {kind_of(bound): bound.lower for bound in bounds}


def bound_from(kind: FanKind, floors: Floors, outcomes: Mapping[FanCase, FanOutcome]) -> FanBound:
    """`floors` must hold the exact values of all that `kind` rests on."""
    own = {case.sizes: outcomes[case] for case in sorted(outcomes) if case.kind == kind}
    refuted = [sizes for sizes, outcome in own.items() if outcome.fan is None]
    constructed = constructed_fan(kind)
    if fault := fan_fault(constructed, kind):
        raise RuntimeError(f"the construction for {kind} is no fan: {fault}")
    fans = [constructed, *(outcome.fan for outcome in own.values() if outcome.fan is not None)]
    smallest = min(fans, key=lambda fan: sum(fan.sizes))
    lower, upper = 0, sum(plain_sizes(smallest, kind.hubs))
    while lower < upper and set(size_vectors(kind, lower, floors)) <= set(refuted):
        lower += 1
    standing = [sizes for sizes in size_vectors(kind, lower, floors) if sizes not in refuted]
    with_fan = {tuple(sorted(plain_sizes(fan, kind.hubs))) for fan in fans}
    digests = "".join(own[sizes].proof_digest or "" for sizes in refuted)
    return FanBound(
        parts=kind.parts,
        lower=lower,
        upper=upper,
        fan=smallest,
        found=tuple(sizes for sizes in standing if sizes in with_fan),
        undecided=tuple(sizes for sizes in standing if sizes not in with_fan),
        cases=len(refuted),
        seconds=round(sum(outcome.seconds for outcome in own.values()), 2),
        proof_digest=hashlib.sha256(digests.encode()).hexdigest() if digests else None,
        hubs=kind.hubs,
        permutation=kind.permutation,
    )
