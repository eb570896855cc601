"""What a search is asked for, in rows, columns and integers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from efx.exact import Integers
from efx.model import Bundles, Instance

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


class Notion(Enum):
    """The fairness that an allocation must have."""

    NONE = auto()
    EF1 = auto()  # only under the terms of `efx.constrained`
    WEAK_EFX = auto()
    EFX = auto()
    ENVY_FREE = auto()


@dataclass(frozen=True, eq=False)
class AllocationProblem:
    """Among the allocations that meet these terms, find one of the highest Nash welfare.

    Attributes:
        values: Agents by goods, with 0 for a forbidden pair.
        capacities: The most goods that each agent may hold.
        seats: The most agents that may hold each good.
        floors: The least that each agent must get.
        wanted_only: A good goes only to an agent who values it. This is so under any limits.
        complete: Every good is given out, or if `wanted_only`, no seat that someone with room
            wants is left. An allocation that fails only this is still fair, and is called partial.
        accepts: One more test, on whole allocations.
    """

    values: Integers
    capacities: Indices
    seats: Indices
    floors: list[int]
    notion: Notion = Notion.NONE
    epsilon: Fraction = Fraction(0)
    wanted_only: bool = False
    complete: bool = True
    accepts: "Callable[[AllocationProblem, Bundles], bool] | None" = None

    @classmethod
    def of(cls, instance: Instance, **terms: Any) -> Self:
        (n, m), limits = instance.scaled.shape, instance.limits
        capacities = [limits.capacities.get(agent, m) for agent in instance.agents]
        seats = [min(limits.seats.get(good, 1), n) for good in instance.goods]
        counts = np.array(capacities, dtype=np.intp), np.array(seats, dtype=np.intp)
        return replace(cls(instance.usable(), *counts, [0] * n, wanted_only=bool(limits)), **terms)

    @classmethod
    def unlimited(cls, values: Integers, **terms: Any) -> Self:
        n, m = values.shape
        return replace(cls(values, np.full(n, m), np.ones(m, dtype=np.intp), [0] * n), **terms)

    def part(self, agents: Indices, goods: Indices) -> Self:
        """Return the problem of these agents and goods alone."""
        if (len(agents), len(goods)) == self.values.shape:
            return self
        return replace(
            self,
            values=self.values[np.ix_(agents, goods)],
            capacities=self.capacities[agents],
            seats=self.seats[goods],
            floors=[self.floors[i] for i in agents],
        )

    @cached_property
    def liked(self) -> Mask:
        return np.asarray(self.values > 0)

    @cached_property
    def valued(self) -> Mask:
        """The goods that someone values."""
        return np.asarray(self.liked.any(axis=0))

    @cached_property
    def needy(self) -> Mask:
        """The agents who value something."""
        return np.asarray(self.liked.any(axis=1))

    @cached_property
    def plain(self) -> bool:
        """Whether no capacity can bind, and no good can have two holders."""
        roomy = (self.capacities >= self.liked.sum(axis=1)).all()
        return bool(roomy and self.seats.max(initial=1) == 1)

    def own(self, bundles: Bundles) -> list[int]:
        pairs = zip(range(len(self.values)), bundles, strict=True)
        return [int(self.values[i, goods].sum()) if goods else 0 for i, goods in pairs]

    def padded(self, bundles: Sequence[Sequence[int]]) -> Indices:
        """Return bundles as the rows of a table, filled up with −1."""
        table = np.full((len(bundles), max([1, *map(len, bundles)])), -1)
        for row, goods in zip(table, bundles, strict=True):
            row[: len(goods)] = goods
        return table

    def demands(self, padded: Indices, agents: slice = slice(None)) -> Integers:
        """Return, by agents and bundles, the least that she must have to accept that bundle."""
        values = self.values[agents]
        if self.notion is Notion.NONE or not values.shape[1]:
            return np.zeros((len(values), len(padded)), dtype=values.dtype)
        real, capacities = padded >= 0, self.capacities[agents, None]
        seen = values[:, padded] * real
        counted = seen > 0 if self.notion is Notion.WEAK_EFX else real
        if not self.plain and capacities.min() < padded.shape[1]:
            most = np.minimum(capacities, counted.sum(axis=-1) - (self.notion != Notion.ENVY_FREE))
            rest = (np.sort(seen)[..., ::-1] * (np.arange(seen.shape[2]) < most[..., None])).sum(2)
        else:
            rest = seen.sum(axis=2)
            if self.notion is not Notion.ENVY_FREE:
                rest = rest - np.where(counted, seen, rest[..., None]).min(axis=2)
        if self.epsilon:
            kept, whole = (1 - self.epsilon).as_integer_ratio()
            rest = (-(-rest.astype(object) * kept // whole)).astype(values.dtype)
        return np.asarray(rest)

    def demands_on(self, goods: Sequence[int]) -> Integers:
        """Return the least that each agent must have to accept that someone holds these goods."""
        return self.demands(self.padded([goods]))[:, 0]

    def admits(self, bundles: Bundles) -> bool:
        """Return whether an allocation within the limits meets every term but `complete`."""
        own = self.own(bundles)
        if any(map(int.__lt__, own, self.floors)):
            return False
        if self.wanted_only and not all(
            self.liked[i, goods].all() for i, goods in enumerate(bundles)
        ):
            return False
        have = np.array(own, dtype=self.values.dtype)
        distinct = set(map(tuple, bundles)) - {()}  # with seats, many may be alike
        if any((self.demands_on(goods) > have).any() for goods in distinct):
            return False
        return self.accepts is None or self.accepts(self, bundles)

    def least_values(self) -> list[int]:
        """Return the floors, or more: whoever envies no part of all the goods has 1/n of them."""
        if not (self.notion is Notion.ENVY_FREE and self.complete and self.plain):
            return self.floors
        shares = (-(-int(row.sum()) // len(self.values)) for row in self.values)
        return list(map(max, shares, self.floors))

    def favourites(self) -> Bundles:
        """Return what each agent would take if she chose first."""
        chosen = []
        for row, capacity in zip(self.values, self.capacities.tolist(), strict=True):
            goods = np.flatnonzero(row)
            if capacity < len(goods):
                goods = goods[np.argsort(-row[goods], kind="stable")[:capacity]]
            chosen.append(goods.tolist())
        return chosen

    def best_part(self, agent: int, goods: list[int]) -> list[int]:
        """Return the most that an agent may keep of these goods."""
        row = self.values[agent]
        kept = [good for good in goods if row[good] or not self.wanted_only]
        return sorted(kept, key=lambda good: -row[good])[: self.capacities[agent]]

    def without_waste(self, bundles: Bundles) -> Bundles:
        """If `wanted_only`, take from each the goods that she does not value. It stays as fair."""
        if not self.wanted_only:
            return bundles
        return [[g for g in goods if self.liked[i, g]] for i, goods in enumerate(bundles)]

    def best_holdings(self) -> list[int]:
        """Return the value of each agent's `favourites`."""
        return [
            int((np.sort(row)[::-1][:capacity] if capacity < len(row) else row).sum())
            for row, capacity in zip(self.values, self.capacities.tolist(), strict=True)
        ]

    def free_seats(self, bundles: Bundles) -> Indices:
        taken = np.array([good for goods in bundles for good in goods], dtype=np.intp)
        return self.seats - np.bincount(taken, minlength=len(self.seats))

    def wishes(self, bundles: Bundles) -> Mask:
        """Return, by agents and goods, who values a free seat that she does not hold yet."""
        wished = self.liked & (self.free_seats(bundles) > 0)
        for row, goods in zip(wished, bundles, strict=True):
            row[goods] = False
        return wished

    def has_room(self, bundles: Bundles) -> Mask:
        return np.array([len(goods) for goods in bundles]) < self.capacities

    def wishes_with_room(self, bundles: Bundles) -> Mask:
        return self.wishes(bundles) & self.has_room(bundles)[:, None]

    def is_partial(self, bundles: Bundles) -> bool:
        if not self.complete:
            return False
        if self.wanted_only:
            return bool(self.wishes_with_room(bundles).any())
        return sum(map(len, bundles)) < len(self.seats)


@dataclass(frozen=True)
class Goal:
    """The options of `allocate` that say what to seek."""

    epsilon: Fraction = Fraction(0)
    start: Bundles | None = None
    envy_free: bool = False
    weak: bool = False
    leave_unwanted: bool = False
    payable: bool = False
    from_cash_alone: bool = False  # nobody pays in

    def fair_problem(self, instance: Instance) -> AllocationProblem:
        problem = AllocationProblem.of(
            instance,
            notion=Notion.WEAK_EFX if self.weak else Notion.EFX,
            epsilon=self.epsilon,
            wanted_only=self.weak or bool(instance.limits),
            complete=self.weak or not instance.limits,
        )
        return problem if self.start is None else replace(problem, floors=problem.own(self.start))

    def envy_free_problem(self, instance: Instance) -> AllocationProblem:
        fair = self.fair_problem(instance)
        return replace(fair, notion=Notion.ENVY_FREE, epsilon=Fraction(0), complete=True)
