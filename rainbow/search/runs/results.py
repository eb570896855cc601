"""What a search reports."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rainbow.notebook import ShownAsTable
from rainbow.search.answers import Labels
from rainbow.search.formulas.conditions import EdgeCount, NamedEdge
from rainbow.solvers.formula import Status

if TYPE_CHECKING:
    from rainbow.graph import PartiteDigraph


@dataclass(frozen=True)
class SearchResult(ShownAsTable):
    """How far a search has come, earlier runs in its folder included."""

    status: Status
    """"found", "none" (proved, for the graphs that were asked for alone) or "unknown"."""
    graph: PartiteDigraph | None
    """The witness, which has passed `check_witness` and a check of each condition."""
    sizes: tuple[int, ...]
    permutation: bool
    symmetry: str | None
    group: str | None
    cases_done: int
    cases_open: int
    share_settled: float
    """The share of the estimated work that is done, or 0 while there is no estimate."""
    seconds: float
    """The processor time that workers spent on the finished cases, added up."""
    seconds_left: float | None
    """An estimate of the workers' time to come. None until a sample has reached the last level."""
    seconds_left_range: tuple[float, float] | None = None
    """The range in which that time is likely to lie."""
    containing: tuple[NamedEdge, ...] = ()
    length_bound: int | None = None
    """If set, `graph` may have rainbow cycles of more vertices than this."""
    where: tuple[EdgeCount, ...] = ()
    labels: Labels | None = None
    """With a `group`: `labels[i][j]` is the g for which `graph` has the edges (i, x) → (j, x·g)."""


@dataclass(frozen=True)
class ClimbResult(ShownAsTable):
    """lower ≤ R(d) ≤ upper, from searches with one part more each time."""

    d: int
    lower: int
    upper: int | None
    """Equal to `lower` once R(d) is settled, and None until then."""
    graph: PartiteDigraph
    """A checked witness with `lower` parts."""
    steps: tuple[SearchResult, ...]
