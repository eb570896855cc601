"""Agents, goods and their values."""

import copy
from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from efx.errors import InputError
from efx.exact import Integers, decimal_text, scale_table
from efx.model.binding import Binder
from efx.model.limits import Limits
from efx.model.tables import tabulate
from efx.model.terms import Terms

# Below this, sums of up to four bundle values fit in int64.
_INT64_TOTAL = 2**60


class Instance:
    """Agents, goods, and what each good is worth to each agent. Values add up over a bundle.

    Agent i values good g at exactly `scaled[i, g] / denominator`. Building it takes time and memory
    proportional to agents × goods.

    Args:
        valuations: A dict of dicts (agent → good → value, where a missing good is worth 0), a
            list of rows, an array or a DataFrame, with a row for each agent. A float is read as
            the decimal that it prints as.
        agents: Names for the rows. Those of a list or an array are otherwise 0, 1, 2, …
        goods: Names for the columns, likewise.

    Attributes:
        scaled: A read-only array, of int64 where no sum can overflow and else of Python integers.
        limits: Empty unless the instance comes from `with_limits` or `with_terms`.
        terms: The other terms from `with_terms`, spelt out for each agent and good.

    Raises:
        InputError: A value is negative or no number, a name is repeated, or there is no agent.

    Examples:
        >>> instance = Instance({"Ann": {"piano": 0.1, "car": 3}, "Bo": {"car": 1}})
        >>> instance.goods, instance.value("Ann", ["piano", "car"])
        (('piano', 'car'), Fraction(31, 10))
    """

    agents: tuple[Hashable, ...]
    goods: tuple[Hashable, ...]
    scaled: Integers
    denominator: int
    limits: Limits = Limits()
    terms: Terms = Terms()
    _limits_given: Limits = Limits()  # with those that cannot bind
    _origin: "tuple[Self, Terms] | None" = None
    _members: dict[Hashable, tuple[Hashable, ...]] | None = None

    def __init__(
        self,
        valuations: Any,
        agents: Iterable[Hashable] | None = None,
        goods: Iterable[Hashable] | None = None,
    ) -> None:
        table, own_agents, own_goods = tabulate(valuations)
        self._name(
            own_agents if agents is None else agents, own_goods if goods is None else goods, table
        )
        self._fill(*scale_table(table, self._place))

    @classmethod
    def from_scaled(
        cls,
        agents: Iterable[Hashable],
        goods: Iterable[Hashable],
        scaled: Integers,
        denominator: int = 1,
    ) -> Self:
        """Build from an agents × goods array of integers, each standing for itself/denominator.

        Args:
            agents: Names for the rows.
            goods: Names for the columns.
            scaled: The integers, which are copied.
            denominator: A positive integer.

        Raises:
            InputError: A value is negative or no integer, or the names do not fit the table.

        Examples:
            >>> Instance.from_scaled(["Ann"], ["car"], [[250]], 100).value("Ann", ["car"])
            Fraction(5, 2)
        """
        table = np.asarray(scaled)
        instance = cls.__new__(cls)
        instance._name(agents, goods, table)
        if table.dtype.kind not in "biu" and not all(type(cell) is int for cell in table.flat):
            raise InputError("scaled values must be integers")
        if not isinstance(denominator, int | np.integer) or denominator < 1:
            raise InputError(f"the denominator must be a positive integer, not {denominator!r}")
        instance._fill(table, int(denominator))
        return instance

    def with_limits(self, limits: Limits | None = None, max_goods: int | None = None) -> Self:
        """Return the same valuations under limits, which `allocate` and every check then honour.

        Limits that cannot bind are dropped. It takes time proportional to their number.

        Args:
            limits: They replace those of this instance. None keeps those.
            max_goods: The most goods that any agent may hold, on top of her own capacity.

        Raises:
            InputError: A name is unknown, or `max_goods` is not a whole number of at least 1.

        Examples:
            >>> Instance([[1, 2, 3], [3, 2, 1]]).with_limits(Limits({0: 1}), max_goods=2).limits
            Limits(capacities={0: 1, 1: 2}, seats={}, forbidden=frozenset())
        """
        if self._origin is not None:
            return self._origin[0].with_limits(limits, max_goods).with_terms(self._origin[1])
        limits = self._limits_given if limits is None else limits
        if not isinstance(limits, Limits):
            raise InputError(f"limits must be an efx.Limits, not {type(limits).__name__}")
        is_count = isinstance(max_goods, Integral) and not isinstance(max_goods, bool)
        if max_goods is not None and not (is_count and max_goods >= 1):
            raise InputError(f"max_goods must be a whole number, at least 1, not {max_goods!r}")
        try:
            for agent in (*limits.capacities, *(agent for agent, _ in limits.forbidden)):
                self.agent_index(agent)
            for good in (*limits.seats, *(good for _, good in limits.forbidden)):
                self.good_index(good)
        except InputError as error:
            raise InputError(f"the limits: {error}") from None
        caps = dict(limits.capacities)
        if max_goods is not None:
            caps = {agent: min(caps.get(agent, max_goods), max_goods) for agent in self.agents}
        limited = copy.copy(self)
        limited._limit(Limits(caps, limits.seats, limits.forbidden))
        return limited

    def with_terms(self, terms: Terms) -> Self:
        """Return the same valuations under terms, which `allocate` and every check then honour.

        Among its `goods`, each copy is one, and so is each group that stays together. Bundles
        still have the names of the valuations. The time is at most proportional to agents × goods.

        Args:
            terms: They add to the limits and the terms of this instance.

        Raises:
            InputError: A name is unknown, or two terms disagree.

        Examples:
            >>> terms = Terms(copies={"chair": 2}, together=[["cup", "saucer"]])
            >>> Instance({"Ann": {"chair": 5, "cup": 2, "saucer": 1}}).with_terms(terms).goods
            ('chair (copy 1)', 'chair (copy 2)', 'cup + saucer')
        """
        if not isinstance(terms, Terms):
            raise InputError(f"terms must be an efx.Terms, not {type(terms).__name__}")
        if not terms:
            return self
        base, earlier = self._origin or (self, Terms())
        binder = Binder(base.agents, base.goods, base._limits_given, earlier + terms)
        bound = binder.bind(base.scaled, base.denominator)
        instance = copy.copy(base)
        if bound.scaled is not base.scaled:
            instance = self.from_scaled(base.agents, bound.members, bound.scaled, base.denominator)
            instance._members = bound.members
        instance._limit(bound.limits)
        instance.terms, instance._origin = bound.terms, (base, earlier + terms)
        return instance

    def usable(self) -> Integers:
        """Return `scaled`, with 0 wherever the limits keep that good from that agent altogether."""
        if not self.limits:
            return self.scaled
        table = self.scaled.copy()
        for agent, good in self.limits.forbidden:
            table[self.agent_index(agent), self.good_index(good)] = 0
        table[[self.agent_index(a) for a, cap in self.limits.capacities.items() if not cap]] = 0
        table[:, [self.good_index(g) for g, seats in self.limits.seats.items() if not seats]] = 0
        return table

    def value(self, agent: Hashable, goods: Iterable[Hashable]) -> Fraction:
        """Return what a collection of goods is worth to an agent."""
        i, total = self.agent_index(agent), 0
        for good in goods:
            table = self if good in (self._members or ()) else as_given(self)
            total += int(table.scaled[i, table.good_index(good)])
        return Fraction(total, self.denominator)

    def agent_index(self, agent: Hashable) -> int:
        """Return an agent's row."""
        return _look_up(self._agent_rows, agent, "agent")

    def good_index(self, good: Hashable) -> int:
        """Return a good's column."""
        return _look_up(self._good_columns, good, "good")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        if any(
            getattr(self, a) != getattr(other, a) for a in ("agents", "goods", "limits", "terms")
        ):
            return False
        if self.denominator == other.denominator:
            return np.array_equal(self.scaled, other.scaled)
        return all(
            np.array_equal(
                ours.astype(object) * other.denominator, theirs.astype(object) * self.denominator
            )
            for ours, theirs in zip(self.scaled, other.scaled, strict=True)
        )

    def __hash__(self) -> int:
        return hash((self.agents, self.goods))

    def __repr__(self) -> str:
        return f"<Instance of {len(self.agents)} agents and {len(self.goods)} goods>"

    def _limit(self, limits: Limits) -> None:
        self._limits_given = limits
        self.limits = Limits(
            {agent: cap for agent, cap in limits.capacities.items() if cap < len(self.goods)},
            {good: seats for good, seats in limits.seats.items() if seats != 1},
            limits.forbidden,
        )

    def _name(
        self, agents: Iterable[Hashable], goods: Iterable[Hashable], table: NDArray[Any]
    ) -> None:
        self.agents, self.goods = tuple(agents), tuple(goods)
        if not self.agents:
            raise InputError("the valuations hold no agents")
        if table.shape != (len(self.agents), len(self.goods)):
            raise InputError(
                f"{len(self.agents)} agents and {len(self.goods)} goods are named, "
                f"but the table's shape is {table.shape}"
            )
        self._agent_rows = _index(self.agents, "agent")
        self._good_columns = _index(self.goods, "good")

    def _fill(self, scaled: Integers, denominator: int) -> None:
        if scaled.min(initial=0) < 0:
            i, g = np.argwhere(scaled < 0)[0]
            value = decimal_text(Fraction(int(scaled[i, g]), denominator))
            raise InputError(f"{self._place(i, g)}: {value} is negative; values must be 0 or more")
        fits = int(scaled.max(initial=0)) * len(self.goods) < _INT64_TOTAL
        self.scaled = np.array(scaled, dtype=np.int64 if fits else object, order="C")
        self.scaled.flags.writeable = False
        self.denominator = denominator

    def _place(self, i: int, g: int) -> str:
        return f"agent {self.agents[i]!r}, good {self.goods[g]!r}"


def as_instance(valuations: Any) -> Instance:
    """Return an Instance as it is, or the one that was read from a file, or build one."""
    instance = getattr(valuations, "instance", valuations)
    return instance if isinstance(instance, Instance) else Instance(valuations)


def as_given(instance: Instance) -> Instance:
    """Return an instance as it was before `with_terms`."""
    return instance._origin[0] if instance._origin else instance


def terms_as_given(instance: Instance) -> Terms:
    """Return the terms of an instance as they were stated, in the names of the valuations."""
    return instance._origin[1] if instance._origin else Terms()


def shares_of(instance: Instance) -> list[int]:
    """Return each agent's share as a whole number, which is 1 where all are equal."""
    return [int(share) for share in instance.terms.shares.values()] or [1] * len(instance.agents)


def members_of(instance: Instance, column: int) -> tuple[Hashable, ...]:
    """Return the goods of the valuations that a column stands for."""
    good = instance.goods[column]
    return instance._members[good] if instance._members else (good,)


def under_terms(
    valuations: Any, limits: bool | Limits, max_goods: int | None, terms: Terms | None = None
) -> Instance:
    """Return the instance under all that is asked, and all that its file was read to state.

    The file's limits hold if `limits` is True, and wherever there are terms.
    """
    instance, terms = as_instance(valuations), Terms() if terms is None else terms
    if not isinstance(terms, Terms):
        raise InputError(f"terms must be an efx.Terms, not {type(terms).__name__}")
    if limits is True and not hasattr(valuations, "limits"):
        raise InputError("limits=True needs what read_valuations returns; or give efx.Limits")
    if hasattr(valuations, "instance") and hasattr(valuations, "limits"):  # a Reading
        terms += Terms(shares=valuations.shares, give=valuations.promised, chores=valuations.chores)
        if limits is True or terms:
            instance = _under_both(instance, valuations.limits)
            terms += Terms(clashes=valuations.clashes)
    if not isinstance(limits, bool):
        instance = _under_both(instance, limits)
    if max_goods is not None:
        instance = instance.with_limits(None, max_goods)
    return instance.with_terms(terms)


def _under_both(instance: Instance, limits: Limits) -> Instance:
    """Add limits to those of an instance. Where both give a number, the lower keeps both."""
    if isinstance(limits, Limits):
        ours = as_given(instance)._limits_given
        capacities, seats = (
            {name: min(count, a.get(name, count)) for name, count in {**a, **b}.items()}
            for a, b in ((ours.capacities, limits.capacities), (ours.seats, limits.seats))
        )
        limits = Limits(capacities, seats, {*ours.forbidden, *limits.forbidden})
    return instance.with_limits(limits)


def _index(names: tuple[Hashable, ...], kind: str) -> dict[Hashable, int]:
    try:
        index = {name: position for position, name in enumerate(names)}
    except TypeError:
        raise InputError(f"the name of each {kind} must be hashable") from None
    if len(index) < len(names):
        repeated = next(name for name, count in Counter(names).items() if count > 1)
        raise InputError(f"{kind} {repeated!r} appears twice")
    return index


def _look_up(index: dict[Hashable, int], name: Hashable, kind: str) -> int:
    try:
        return index[name]
    except (KeyError, TypeError):
        raise InputError(f"the valuations have no {kind} {name!r}") from None
