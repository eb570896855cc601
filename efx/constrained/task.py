"""An instance as the engine sees it: who holds what is a table of Booleans, agents by goods."""

import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from efx.constrained.rules import rules_of
from efx.errors import InputError
from efx.exact import Integers
from efx.model import Allocation, Instance, from_bundles, shares_of
from efx.payments import cash_needed, sum_to_split
from efx.problem import Mask, Notion

MOST_AGENTS, MOST_PAIRS, MOST_TOTAL = 2000, 1_000_000, 10**11
MOST_PRODUCT = 2**58
"""No term of a constraint is larger, so that sums of a few fit in 64 bits."""

TOO_MANY_DIGITS = "the values, the shares and epsilon have too many digits between them; round some"

Test = tuple[Notion, Fraction]
"""A notion of fairness, and its margin ε."""


@dataclass(frozen=True)
class Standard:
    """What an allocation must meet beside the terms.

    Attributes:
        tests: Each must hold between every two agents.
        payable: Payments can end all envy.
        from_cash_alone: The cash of the terms is enough for them.
        leaves_nothing: Nobody could be given one more good that she values.
    """

    tests: tuple[Test, ...] = ()
    payable: bool = False
    from_cash_alone: bool = False
    leaves_nothing: bool = False


def is_beyond_limits(instance: Instance) -> bool:
    """Whether an instance has terms that only this engine knows."""
    terms = instance.terms
    bounds = terms.fill or terms.min_group or terms.min_goods or terms.clashes or terms.caps
    return bool(terms.shares or terms.give or terms.chores or bounds or terms.cash is not None)


def leaves_goods_over(instance: Instance) -> bool:
    """Whether goods may be left. As in the fast search, that is so where a limit caps anything."""
    terms = instance.terms
    capped = instance.limits or terms.clashes or terms.caps or terms.min_group
    return bool(capped) and not terms.chores


class TermsProblem:
    """The exact judge of the engine's own steps.

    Attributes:
        partial: Goods may be left over, but for those that a term says to fill.
        floors: The least that each agent must have, where a cost counts as below 0.
        steps: For each agent, the amount in which her shortfall from fairness is counted.
    """

    def __init__(
        self, instance: Instance, leave_unwanted: bool = False, start: Allocation | None = None
    ) -> None:
        self.instance, (self.n, self.m) = instance, instance.scaled.shape
        self.shares, self.chores = np.array(shares_of(instance)), instance.terms.chores
        self.largest_total = int(instance.scaled.sum(axis=1).max())
        self._check_size()
        self.values = instance.scaled if self.chores else instance.usable()
        self.partial = leaves_goods_over(instance) or not (start is None or self.chores)
        wanted = np.asarray(self.values.any(axis=0)) | (not leave_unwanted)
        self.book = rules_of(instance, wanted & (not self.partial))
        self._recent: dict[tuple[bytes, Test], Integers] = {}
        self.capacities = [instance.limits.capacities.get(a, self.m) for a in instance.agents]
        self.barred = np.zeros((self.n, self.m), dtype=bool)
        for agent, good in instance.limits.forbidden:
            self.barred[instance.agent_index(agent), instance.good_index(good)] = True
        self.floors = None if start is None else self.has(self.table(start))
        self.steps = np.maximum(self.values.sum(axis=1) // (100 * self.n), 1)

    def _check_size(self) -> None:
        if self.n > MOST_AGENTS or self.n * self.m > MOST_PAIRS:
            raise InputError(
                f"these terms take at most {MOST_AGENTS:,} agents and {MOST_PAIRS:,} values"
            )
        if self.largest_total > MOST_TOTAL:
            raise InputError(
                "under these terms, an agent's values may add up to 11 digits at most, with "
                "their decimals; round them"
            )

    def table(self, allocation: Allocation) -> Mask:
        held = np.zeros((self.n, self.m), dtype=bool)
        for row, goods in zip(held, allocation.columns, strict=True):
            row[goods] = True
        return held

    def allocation(self, held: Mask) -> Allocation:
        return from_bundles(self.instance, [np.flatnonzero(row).tolist() for row in held])

    def own(self, held: Mask) -> Integers:
        return np.asarray((self.values * held).sum(axis=1))

    def has(self, held: Mask) -> Integers:
        return -self.own(held) if self.chores else self.own(held)

    def shortfalls(self, held: Mask, test: Test) -> Integers:
        """Return at (i, j) how much better off i would have to be to accept the bundle of j.

        It is 0 or less where she does accept it.
        """
        if (key := (np.packbits(held).tobytes(), test)) not in self._recent:
            self._recent = dict([*self._recent.items()][-3:])
            self._recent[key] = self._shortfalls(held, test)
        return self._recent[key]

    def _shortfalls(self, held: Mask, test: Test) -> Integers:
        notion, (kept, whole) = test[0], (1 - test[1]).as_integer_ratio()
        bundles, own = [np.flatnonzero(row) for row in held], self.own(held)
        ours, theirs = self.shares[:, None], self.shares[None, :]
        if self.chores:
            rest = np.concatenate(
                [_rest(self.values[[i]][:, x], notion) for i, x in enumerate(bundles)]
            )
            other = np.column_stack([self.values[:, x].sum(axis=1) for x in bundles])
            rivals = ~np.column_stack([self.barred[:, x].any(axis=1) for x in bundles])
            short = rest[:, None] - other * ours * whole // (theirs * kept)
            short[~rivals] = -MOST_TOTAL
        else:
            capacities, keys = np.array(self.capacities), [tuple(x.tolist()) for x in bundles]
            rests = {x: _rest(self.values[:, list(x)], notion, capacities) for x in set(keys)}
            rest = np.array([rests[x] for x in keys]).T
            short = -(-rest * ours * kept // (theirs * whole)) - own[:, None]
        np.fill_diagonal(short, -MOST_TOTAL)
        return np.asarray(short)

    def unfairness(self, held: Mask, standard: Standard) -> Integers:
        """Return each agent's largest shortfall, in her `steps`."""
        worst = np.zeros(self.n, dtype=np.int64)
        for test in standard.tests:
            worst = np.maximum(worst, self.shortfalls(held, test).max(axis=1))
        return np.asarray(-(-worst // self.steps))

    def admits(self, held: Mask, standard: Standard) -> bool:
        """Return whether an allocation that keeps the rules meets the floors and a standard."""
        if self.floors is not None and (self.has(held) < self.floors).any():
            return False
        if standard.leaves_nothing and (self.book.addable(held) & (self.values > 0)).any():
            return False
        if self.unfairness(held, standard).any():
            return False
        return not standard.payable or self.can_pay(held, standard)

    def can_pay(self, held: Mask, standard: Standard) -> bool:
        needed = cash_needed(self.allocation(held))
        is_free = not standard.from_cash_alone
        return needed is not None and (is_free or needed <= sum_to_split(self.instance))

    def is_better(self, held: Mask, rival: Mask) -> bool:
        """Less total cost; or more shares served, and then a higher product of valueˢʰᵃʳᵉ."""
        ours, theirs = self.own(held), self.own(rival)
        if self.chores:
            return bool(ours.sum() < theirs.sum())
        if lead := self.shares[ours > 0].sum() - self.shares[theirs > 0].sum():
            return bool(lead > 0)
        powers: Counter[int] = Counter()
        for a, b, share in zip(ours.tolist(), theirs.tolist(), self.shares.tolist(), strict=True):
            powers[a or 1] += share
            powers[b or 1] -= share
        # Floats err by far less than this, and spare us powers of millions of digits.
        if abs(log := math.fsum(k * math.log(value) for value, k in powers.items())) > 1e-6:
            return log > 0
        return math.prod(Fraction(value) ** k for value, k in powers.items()) > 1


def _rest(seen: Integers, notion: Notion, capacities: Integers | None = None) -> Integers:
    """Return each row's sum less the one good that the notion takes out, up to her capacity."""
    seen = np.sort(seen)[:, ::-1]
    if notion is Notion.EF1:
        seen = seen[:, 1:]
    elif notion is Notion.EFX:
        seen = seen[:, :-1]
    elif notion is Notion.WEAK_EFX:
        seen = seen[:, :-1] * (seen[:, 1:] > 0)
    if capacities is not None and seen.shape[1] > 1:
        seen = seen * (np.arange(seen.shape[1]) < capacities[:, None])
    return np.asarray(seen.sum(axis=1))
