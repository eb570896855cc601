"""What `allocate` returns, and what it tells its callbacks on the way."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from efx.fairness import NashWelfare, Violation
from efx.model import Allocation

if TYPE_CHECKING:
    from rainbow import PartiteDigraph

BY_PAYMENTS = "envy-free with payments"
NO_FAIRNESS = "none"


@dataclass(frozen=True)
class Standing:
    """How one agent fares, by her own values.

    Attributes:
        value: What her bundle is worth.
        envy: Her envy of the bundle that she values most, or None if that is her own.
        proportional_share: 1/n of the value of all the goods, for n agents. Under limits, of the
            best seats that n agents with her limits could hold. Under shares, her share of that.
        has_maximin_share: She could not split the goods into n bundles that are all better than
            hers. None if not decided.
        better_split: Such bundles, where she could.
        is_cost: The numbers are the costs of chores.

    Examples:
        >>> import efx
        >>> standing = efx.assess([[4, 3, 2], [1, 1, 1]], {0: [2], 1: [0, 1]}).standings[0]
        >>> standing.proportional_share, standing.has_maximin_share, standing.better_split
        (Fraction(9, 2), False, [[0], [1]])
    """

    value: Fraction
    envy: Violation | None
    proportional_share: Fraction
    has_maximin_share: bool | None
    better_split: list[list[Hashable]] | None = field(hash=False)
    is_cost: bool = False

    @property
    def proportional(self) -> bool:
        """Whether she has her proportional share, or bears no more than it."""
        return self.value == self.proportional_share or (
            self.is_cost == (self.value < self.proportional_share)
        )


@dataclass(frozen=True)
class Waste:
    """A good that is of no use where it is, and that someone wants.

    Attributes:
        good: The good.
        holder: Who holds it, and puts 0 on it. None if it is left over.
        wanted_by: Of those with room for it, who values it most.
        value: What it is worth to her.

    Examples:
        >>> import efx
        >>> efx.assess([[10, 5, 0], [10, 0, 6]], {0: [0], 1: [1, 2]}).wasted
        (Waste(good=1, holder=1, wanted_by=0, value=Fraction(5, 1)),)
    """

    good: Hashable
    holder: Hashable | None
    wanted_by: Hashable
    value: Fraction


@dataclass(frozen=True)
class Verdicts:
    """What people ask of an allocation. Each answer is exact, or None for not decided.

    Attributes:
        standings: Each agent's `Standing`, the evidence for `envy_free`, `proportional` and
            `maximin_share`.
        pareto_optimal: No allocation within the limits, fair or not, is better for someone and
            worse for nobody.
        improvement: Such an allocation, where there is one.
        weights: Where they prove it optimal, a weight for each agent such that every good lies
            with one whose weighted value for it is highest. Otherwise exact search proved it.
        wasted: The goods that are of no use where they are, and that someone wants.
        unwanted: The goods that nobody values.
        envy_free_exists: Where this one has envy, whether an envy-free allocation exists that
            gives out all that is wanted.
        envy_free_split: One such. `prefer="envy-free"` gives it, or a better one.
        weak_split: Where goods are wasted, a weak EFX allocation that wastes none. `weak=True`
            gives it, or a better one.
        welfare_split: Where an envy-free allocation was preferred, a fair one of higher Nash
            welfare. `prefer="welfare"` gives it, or a better one.
        timed_out: Time ran out, so a longer run may decide more.

    Examples:
        >>> import efx
        >>> verdicts = efx.assess([[2, 1], [1, 2]], {0: [1], 1: [0]})
        >>> verdicts.envy_free, verdicts.envy_free_split.bundles
        (False, {0: [0], 1: [1]})
    """

    standings: Mapping[Hashable, Standing] = field(hash=False)
    pareto_optimal: bool | None
    improvement: Allocation | None = None
    weights: Mapping[Hashable, int] | None = field(default=None, hash=False)
    wasted: tuple[Waste, ...] = ()
    unwanted: tuple[Hashable, ...] = ()
    envy_free_exists: bool | None = None
    envy_free_split: Allocation | None = None
    weak_split: Allocation | None = None
    welfare_split: Allocation | None = None
    timed_out: bool = False

    @property
    def envy_free(self) -> bool:
        """Whether nobody prefers another's goods to her own. Payments are not counted."""
        return not any(standing.envy for standing in self.standings.values())

    @property
    def proportional(self) -> bool:
        """Whether each agent has her proportional share."""
        return all(each.proportional for each in self.standings.values())

    @property
    def maximin_share(self) -> bool | None:
        """Whether each agent has her maximin share."""
        answers = {standing.has_maximin_share for standing in self.standings.values()}
        return False if False in answers else None if None in answers else True


@dataclass(frozen=True)
class AllocationResult:
    """An allocation, and the guarantees that it meets. Each was checked in exact arithmetic.

    Attributes:
        allocation: The allocation itself; `bundles`, `values`, `unallocated` and `complete` come
            from it.
        method: The method that was asked for.
        epsilon: The allocation is (1−ε)-EFX for this ε. At 0 it is exactly EFX. But see
            `fairness`.
        welfare: Its Nash welfare, without regard to shares. For chores it has no meaning.
        pool_bound: The method promises to leave at most this many goods unallocated. None under
            `auto` and where time ran out.
        rule_counts: How often each step of the paper's algorithm was taken, under the keys
            "envy_cycle", "U1", "U2" and "U3", with "rainbow_cycle" for those uses of U3 that came
            from a group champion graph. Empty under `auto`.
        nash_factor: Under `nash`, the geometric mean is at least this share of the highest that
            any allocation reaches, fair or not. Rounded down.
        proved_best: Under `auto`, none of the `rivals` has a higher Nash welfare, weighted by
            any shares. For chores, none has a lower total cost.
        nash_gap: Under `auto`, the geometric mean falls short of the best rival's by at most this
            share: 0 where it is proved best, and 1 where fewer agents are served than might be.
            Rounded up. None where there is no rival, or no time was left for a bound.
        timed_out: The time limit cut the run short, so another run may differ.
        no_complete_efx: Exact search proved that the instance has no complete EFX allocation. No
            such instance is known: it would settle an open problem.
        fairness: What the allocation was made to meet, and checked for: "EFX", "weak EFX",
            "envy-free", or "envy-free with payments" where only the payments make it fair. Under
            limits each agent compares with the part of another's bundle that she could hold.
            Where terms keep EFX out of reach it may be "weak EFX", "EF1" or "none", and then
            `epsilon` is the least margin found, in steps of 0.01, or 1 if none was.
        rivals: What the result is measured against, such as "complete EFX allocation".
        envy_free_exists: Under `prefer="envy-free"`, True if the result is envy-free, False if no
            allocation is, and None if none was found.
        prefer: What was asked for, "welfare" or "envy-free".
        weak: Weak EFX and no waste were asked for.
        from_start: A start was given, and nobody has less than in it.
        payments: With `payments=True`, what each agent receives. They add up to 0, or to the
            `cash` of the terms, or to minus their `rent`.
        verdicts: With `explain=True`, what `assess` says of the allocation.
        efx_exists: Where terms kept the fairness that was asked for out of reach: False if no
            allocation under them has it, and None if none was found. Otherwise True or None.

    Examples:
        >>> import efx
        >>> result = efx.allocate([[2, 1], [1, 2]], prefer="envy-free")
        >>> result.fairness, result.proved_best, result.rivals
        ('envy-free', True, 'complete envy-free allocation')
    """

    allocation: Allocation
    method: str
    epsilon: Fraction
    welfare: NashWelfare
    pool_bound: int | None = None
    rule_counts: Mapping[str, int] = field(default_factory=dict, hash=False)
    nash_factor: Fraction | None = None
    proved_best: bool = False
    nash_gap: Fraction | None = None
    timed_out: bool = False
    no_complete_efx: bool = False
    fairness: str = "EFX"
    rivals: str = "complete EFX allocation"
    envy_free_exists: bool | None = None
    prefer: str = "welfare"
    weak: bool = False
    from_start: bool = False
    payments: Mapping[Hashable, Fraction] | None = field(default=None, hash=False)
    verdicts: Verdicts | None = None
    efx_exists: bool | None = None

    @property
    def bundles(self) -> dict[Hashable, list[Hashable]]:
        """Each agent's goods."""
        return self.allocation.bundles

    @property
    def values(self) -> dict[Hashable, Fraction]:
        """What each agent's own bundle is worth to her."""
        return self.allocation.values

    @property
    def unallocated(self) -> list[Hashable]:
        """The goods that nobody gets."""
        return self.allocation.unallocated

    @property
    def complete(self) -> bool:
        """Whether every good is allocated."""
        return not self.unallocated


@dataclass(frozen=True)
class Step:
    """One step of the paper's algorithm, in the caller's names.

    Attributes:
        rule: "envy_cycle", "U1", "U2" or "U3".
        agents: The agents whose bundles changed.
        goods: The goods that left the pool.
        allocation: The allocation after the step.
        graph: The group champion graph, where the step came from one. Its vertices are pairs
            (good, source agent), and it has a part for each low-demand good.
        cycle: The rainbow cycle that was found in `graph`.

    Examples:
        >>> import efx
        >>> steps = []
        >>> result = efx.allocate({"Ann": {"car": 3}}, "paper", trace=steps.append)
        >>> steps[0].rule, steps[0].agents, steps[0].goods
        ('U1', ('Ann',), ('car',))
    """

    rule: str
    agents: tuple[Hashable, ...]
    goods: tuple[Hashable, ...]
    allocation: Allocation
    graph: "PartiteDigraph | None" = None
    cycle: tuple[tuple[Hashable, Hashable], ...] | None = None


@dataclass(frozen=True)
class Progress:
    """Where a run stands.

    Attributes:
        stage: A phrase for what it is doing.
        allocated: The goods placed fairly so far.
        goods: All the goods.

    Examples:
        >>> import efx
        >>> reports = []
        >>> result = efx.allocate([[2, 1], [1, 2]], progress=reports.append)
        >>> reports[-1].allocated, reports[-1].goods
        (2, 2)
    """

    stage: str
    allocated: int
    goods: int
