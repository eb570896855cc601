"""The checks of fairness and welfare. They share no code with the algorithms that they judge.

On an instance with limits, another's bundle is worth to an agent the best part of it that she could
hold: her most valued goods up to her capacity, and none that is forbidden to her. With shares w,
she sees the bundle of j scaled by wᵢ/wⱼ. With chores, she envies a bundle that costs her less than
her own and has nothing forbidden to her, and she takes the one chore out of her own.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from efx.exact import Integers, Number, decimal_text, to_epsilon
from efx.model import Allocation, as_allocation, shares_of, under_terms

# Given what each agent (row) sees in the goods of one bundle, pick the column that she sets aside.
_SetAside = Callable[[Integers], NDArray[np.intp]]


@dataclass(frozen=True)
class Violation:
    """One agent's objection to another's bundle.

    Attributes:
        agent: Who objects.
        envied: Whose bundle she prefers.
        good: The good that was taken out of it, or the chore out of her own. None for plain envy.
        own_value: What her own bundle is worth to her, or costs her without that chore.
        other_value: What the other is worth to her without `good`, scaled to her share.

    Examples:
        >>> (envy,) = ef_violations({"Ann": {"car": 3}, "Bo": {"car": 2}}, {"Ann": ["car"]})
        >>> envy.agent, envy.envied, envy.other_value
        ('Bo', 'Ann', Fraction(2, 1))
    """

    agent: Hashable
    envied: Hashable
    good: Hashable | None
    own_value: Fraction
    other_value: Fraction

    def __str__(self) -> str:
        without = "" if self.good is None else f" without {self.good!r}"
        own, other = (without, "") if self.own_value > self.other_value else ("", without)
        return (
            f"{self.agent!r} values their own bundle{own} at {decimal_text(self.own_value)}, "
            f"and that of {self.envied!r}{other} at {decimal_text(self.other_value)}"
        )


@dataclass(frozen=True, order=True, repr=False)
class NashWelfare:
    """How many agents get something of value, and the exact product of their values.

    Welfares compare in that order, which still tells allocations apart when someone must get
    nothing.

    Attributes:
        served: How many agents have a positive value.
        product: The product of those values.

    Examples:
        >>> NashWelfare(2, Fraction(6)) > NashWelfare(1, Fraction(100))
        True
    """

    served: int
    product: Fraction

    @property
    def mean(self) -> float:
        """The geometric mean over the `served` agents, rounded for display."""
        if not self.served:
            return 0.0
        logarithm = math.log(self.product.numerator) - math.log(self.product.denominator)
        return float(f"{Decimal(logarithm / self.served).exp():.12g}")

    def __repr__(self) -> str:
        # Python refuses to print integers of thousands of digits.
        short = max(self.product.as_integer_ratio()) < 10**60
        shown = f"product={self.product!r}" if short else f"mean={self.mean}"
        return f"NashWelfare(served={self.served}, {shown})"


def ef_violations(valuations: Any, allocation: Any) -> list[Violation]:
    """Check envy-freeness: vᵢ(Xᵢ) ≥ vᵢ(Xⱼ) for all agents i and j.

    It is exact, and takes time proportional to agents × goods.

    Args:
        valuations: In any form that `allocate` takes.
        allocation: A mapping from agents to goods, or anything with `.bundles`.

    Returns:
        A `Violation` for each ordered pair of agents that fails, so none if it passes.

    Raises:
        InputError: The valuations are wrong, a name is unknown, or a good is given twice.

    Examples:
        >>> print(*ef_violations([[1, 2], [1, 2]], {0: [0], 1: [1]}))
        0 values their own bundle at 1, and that of 1 at 2
    """
    return _violations(_read(valuations, allocation), None, Fraction(0))


def ef1_violations(valuations: Any, allocation: Any) -> list[Violation]:
    """Check envy-freeness up to one good: vᵢ(Xᵢ) ≥ vᵢ(Xⱼ − g) for some g in Xⱼ.

    It is exact, and takes time proportional to agents × goods.

    Args:
        valuations: In any form that `allocate` takes.
        allocation: A mapping from agents to goods, or anything with `.bundles`.

    Returns:
        A `Violation` for each ordered pair of agents that fails, so none if it passes.

    Raises:
        InputError: The valuations are wrong, a name is unknown, or a good is given twice.

    Examples:
        >>> ef1_violations([[1, 2, 1], [1, 2, 1]], {0: [0], 1: [1, 2]})
        []
    """
    return _violations(_read(valuations, allocation), _most_valued, Fraction(0))


def efx_violations(valuations: Any, allocation: Any, epsilon: Number = 0) -> list[Violation]:
    """Check (1−ε)-EFX: vᵢ(Xᵢ) ≥ (1−ε)·vᵢ(Xⱼ − g) for every g in Xⱼ, even one worth 0 to i.

    It is exact, and takes time proportional to agents × goods.

    Args:
        valuations: In any form that `allocate` takes.
        allocation: A mapping from agents to goods, or anything with `.bundles`.
        epsilon: The margin ε, at least 0 and below 1: a number, or text such as "1/8".

    Returns:
        A `Violation` for each ordered pair of agents that fails, so none if it passes.

    Raises:
        InputError: The valuations or ε are wrong, a name is unknown, or a good is given twice.

    Examples:
        >>> print(*efx_violations([[1, 2, 0], [1, 2, 1]], {0: [0], 1: [1, 2]}))
        0 values their own bundle at 1, and that of 1 without 2 at 2
        >>> efx_violations([[1, 2, 0], [1, 2, 1]], {0: [0], 1: [1, 2]}, epsilon=0.5)
        []
    """
    return _violations(_read(valuations, allocation), _least_valued, to_epsilon(epsilon))


def weak_efx_violations(valuations: Any, allocation: Any, epsilon: Number = 0) -> list[Violation]:
    """Check the weaker reading of (1−ε)-EFX, in which i takes out only goods that she values.

    It is exact, and takes time proportional to agents × goods.

    Args:
        valuations: In any form that `allocate` takes.
        allocation: A mapping from agents to goods, or anything with `.bundles`.
        epsilon: The margin ε, at least 0 and below 1: a number, or text such as "1/8".

    Returns:
        A `Violation` for each ordered pair of agents that fails, so none if it passes.

    Raises:
        InputError: The valuations or ε are wrong, a name is unknown, or a good is given twice.

    Examples:
        >>> weak_efx_violations([[1, 2, 0], [1, 2, 1]], {0: [0], 1: [1, 2]})
        []
    """
    return _violations(_read(valuations, allocation), _least_positive, to_epsilon(epsilon))


def best_epsilon(valuations: Any, allocation: Any) -> Fraction:
    """Return the least ε at which the allocation is (1−ε)-EFX: 0 if it is EFX, and at most 1.

    It is exact, and takes time proportional to agents × goods.

    Args:
        valuations: In any form that `allocate` takes.
        allocation: A mapping from agents to goods, or anything with `.bundles`.

    Raises:
        InputError: The valuations are wrong, a name is unknown, or a good is given twice.

    Examples:
        >>> best_epsilon([[1, 3, 0], [1, 2, 1]], {0: [0], 1: [1, 2]})
        Fraction(2, 3)
    """
    has, needs = 1, 1
    for view in _views(_read(valuations, allocation), _least_valued, repeats=False):
        failing = view.needs > view.has
        for low, high in zip(view.has[failing].tolist(), view.needs[failing].tolist(), strict=True):
            if low * needs < has * high:
                has, needs = low, high
    return 1 - Fraction(has, needs)


def nash_welfare(valuations: Any, allocation: Any) -> NashWelfare:
    """Return the Nash welfare of an allocation.

    It is exact, and takes time proportional to agents × goods.

    Args:
        valuations: In any form that `allocate` takes.
        allocation: A mapping from agents to goods, or anything with `.bundles`.

    Raises:
        InputError: The valuations are wrong, a name is unknown, or a good is given twice.

    Examples:
        >>> welfare = nash_welfare([[2, 1], [1, 8]], {0: [0], 1: [1]})
        >>> welfare, welfare.mean
        (NashWelfare(served=2, product=Fraction(16, 1)), 4.0)
    """
    checked = _read(valuations, allocation)
    positive = [value for value in _own_values(checked).tolist() if value]
    scale = checked.instance.denominator ** len(positive)
    return NashWelfare(len(positive), Fraction(math.prod(positive), scale))


def strongest_envies(allocation: Allocation) -> dict[Hashable, Violation]:
    """Return for each agent who envies anyone her envy of the bundle that she likes best."""
    instance, n = allocation.instance, len(allocation.columns)
    excess, shares = np.zeros(n, dtype=np.int64), np.ones(n, dtype=np.int64)
    has, needs, envied = excess, excess, np.arange(n)
    for view in _views(allocation, None, repeats=False):
        worse = (view.needs - view.has) * shares > (needs - has) * view.share
        has, needs = np.where(worse, view.has, has), np.where(worse, view.needs, needs)
        shares[worse], envied[worse] = view.share, view.holder
    return {
        instance.agents[i]: _violation(
            allocation, i, _View(int(envied[i]), int(shares[i]), has, needs, None)
        )
        for i in np.flatnonzero(needs > has).tolist()
    }


def envy_after(allocation: Allocation, payments: Mapping[Hashable, Fraction]) -> Fraction:
    """Return the most that anyone would gain by taking another's goods and payment for her own."""
    instance, most = allocation.instance, Fraction(0)
    scale = math.lcm(*(amount.denominator for amount in payments.values()))
    cash = np.array([int(payments[a] * scale) for a in instance.agents], dtype=object)
    cash *= instance.denominator
    shares = np.array(shares_of(instance), dtype=object)
    for view in _views(allocation, None, empty_too=True):
        gains = (view.needs - view.has).astype(object) * scale
        gains += cash[view.holder] * shares - cash * view.share
        most = max(most, Fraction(gains[view.rivals].max(initial=0), view.share))
    return most / (scale * instance.denominator)


def _read(valuations: Any, allocation: Any) -> Allocation:
    return as_allocation(under_terms(valuations, False, None), allocation)


def _most_valued(seen: Integers) -> NDArray[np.intp]:
    return np.asarray(seen.argmax(axis=1))


def _least_valued(seen: Integers) -> NDArray[np.intp]:
    return np.asarray(seen.argmin(axis=1))


def _least_positive(seen: Integers) -> NDArray[np.intp]:
    return _least_valued(np.where(seen > 0, seen, seen.max(axis=1, keepdims=True) + 1))


def _own_values(allocation: Allocation) -> Integers:
    scaled = allocation.instance.scaled
    own = [scaled[i, goods].sum() if goods else 0 for i, goods in enumerate(allocation.columns)]
    return np.array(own, dtype=scaled.dtype)


class _View(NamedTuple):
    """One bundle as all agents see it. Agent i accepts it if `has[i]` is at least `needs[i]`.

    Both are multiplied by the holder's `share`. For goods, she has her own value and needs that of
    the other bundle. For chores it is the other way round. Only the `rivals` compare at all.
    """

    holder: int
    share: int
    has: Integers
    needs: Integers
    taken_out: NDArray[np.intp] | None
    rivals: NDArray[np.bool_] | slice = slice(None)


def _views(
    allocation: Allocation,
    set_aside: _SetAside | None,
    empty_too: bool = False,
    repeats: bool = True,
) -> Iterator[_View]:
    """Without `repeats`, of the holders with the same goods and share only the first is seen."""
    instance = allocation.instance
    if instance.terms.chores:
        yield from _views_of_chores(allocation, set_aside)
        return
    usable, most, own = instance.usable(), len(instance.goods), _own_values(allocation)
    capacities = np.array([instance.limits.capacities.get(a, most) for a in instance.agents])
    shares = np.array(shares_of(instance), dtype=object if instance.terms.shares else np.int64)
    firsts: dict[tuple[int, ...], int] = {}
    for holder, goods in enumerate(allocation.columns):
        is_first = firsts.setdefault((shares[holder], *goods), holder) == holder
        if not ((goods or empty_too) and (is_first or repeats)):
            continue
        seen, taken_out = usable[:, goods], None
        if set_aside is not None:
            columns = set_aside(seen)
            seen[np.arange(len(seen)), columns] = 0
            taken_out = np.array(goods)[columns]
        if capacities.min() < len(goods):
            seen = np.sort(seen)[:, ::-1] * (np.arange(len(goods)) < capacities[:, None])
        has = own * shares[holder : holder + 1]
        yield _View(holder, int(shares[holder]), has, seen.sum(axis=1) * shares, taken_out)


def _views_of_chores(allocation: Allocation, set_aside: _SetAside | None) -> Iterator[_View]:
    instance, shares = allocation.instance, np.array(shares_of(allocation.instance), dtype=object)
    own, taken_out = _own_values(allocation).astype(object), np.zeros(len(shares), dtype=np.intp)
    for i, chores in enumerate(allocation.columns):
        if chores and set_aside is not None:
            taken_out[i] = chores[set_aside(instance.scaled[i : i + 1, chores])[0]]
            own[i] -= int(instance.scaled[i, taken_out[i]])
    barred = np.zeros(instance.scaled.shape, dtype=bool)
    for agent, chore in instance.limits.forbidden:
        barred[instance.agent_index(agent), instance.good_index(chore)] = True
    for holder, chores in enumerate(allocation.columns):
        rivals, other = (
            np.asarray(~barred[:, chores].any(axis=1)),
            instance.scaled[:, chores].sum(axis=1),
        )
        needs = own * shares[holder] * rivals
        out = None if set_aside is None else taken_out
        yield _View(holder, shares[holder], other * shares, needs, out, rivals)


def _violation(allocation: Allocation, i: int, view: _View) -> Violation:
    instance = allocation.instance
    own, other = (view.needs, view.has) if instance.terms.chores else (view.has, view.needs)
    return Violation(
        instance.agents[i],
        instance.agents[view.holder],
        None if view.taken_out is None else instance.goods[view.taken_out[i]],
        Fraction(int(own[i]), view.share * instance.denominator),
        Fraction(int(other[i]), view.share * instance.denominator),
    )


def _violations(
    allocation: Allocation, set_aside: _SetAside | None, epsilon: Fraction
) -> list[Violation]:
    kept, whole = (1 - epsilon).as_integer_ratio()
    views = _views(allocation, set_aside, repeats=False)
    if not any((view.needs > view.has).any() for view in views):
        return []
    found = {
        (i, view.holder): _violation(allocation, i, view)
        for view in _views(allocation, set_aside)
        for i in np.flatnonzero(view.needs > view.has).tolist()
        if int(view.has[i]) * whole < int(view.needs[i]) * kept
    }
    return [found[pair] for pair in sorted(found)]
