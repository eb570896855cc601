"""Who holds which goods."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from efx.errors import InputError
from efx.model.instance import Instance, members_of
from efx.phrases import listed, quoted

POOL = -1
"""The owner of an unallocated good."""

Owners = NDArray[np.intp]
"""For each good, the index of its agent, or POOL."""

Bundles = list[list[int]]
"""For each agent, the columns of her goods. Unlike `Owners`, a good may have several holders."""


class Allocation:
    """A bundle for each agent of an instance. Goods in no bundle are unallocated.

    Building it takes time proportional to agents + goods.

    Args:
        instance: The agents and goods.
        bundles: Agent → her goods. An agent left out gets nothing. Only a good to which the
            instance's limits give seats can be in several bundles.

    Attributes:
        columns: For each agent's row, the columns of her goods.
        owners: For each good's column, the row of the first agent who holds it, or -1.

    Raises:
        InputError: A name is unknown, or a good is given twice.

    Examples:
        >>> instance = Instance({"Ann": {"piano": 5, "car": 3}, "Bo": {"car": 1}})
        >>> Allocation(instance, {"Bo": ["car"]})
        Allocation(bundles={'Ann': [], 'Bo': ['car']}, unallocated=['piano'])
    """

    instance: Instance
    columns: Bundles
    owners: Owners
    _parted: tuple[str, ...] = ()

    def __init__(self, instance: Instance, bundles: Mapping[Any, Iterable[Hashable]]) -> None:
        if not isinstance(bundles, Mapping):
            raise InputError("an allocation must map each agent to a list of goods")
        columns: Bundles = [[] for _ in instance.agents]
        stock = _Stock(instance) if instance._members is not None else None
        for agent, bundle in bundles.items():
            i = instance.agent_index(agent)
            if isinstance(bundle, str | bytes | Mapping) or not isinstance(bundle, Iterable):
                raise InputError(f"the bundle of {agent!r} must be a list of goods")
            try:
                goods = stock.take(agent, bundle) if stock else bundle
                columns[i] = [instance.good_index(good) for good in goods]
            except InputError as error:
                raise InputError(f"the bundle of {agent!r}: {error}") from None
        self._fill(instance, columns)
        self._parted = tuple(stock.parted) if stock else ()

    @classmethod
    def from_owners(cls, instance: Instance, owners: Owners | Sequence[int]) -> Self:
        """Build from each good's owner.

        Args:
            instance: The agents and goods.
            owners: For each good an agent's row, or -1 for none.

        Raises:
            InputError: A row is out of range, or there is not one for each good.

        Examples:
            >>> Allocation.from_owners(Instance([[1, 2], [2, 1]]), [1, -1])
            Allocation(bundles={0: [], 1: [0]}, unallocated=[1])
        """
        array = np.array(owners, dtype=np.intp)
        in_range = ((array >= POOL) & (array < len(instance.agents))).all()
        if array.shape != (len(instance.goods),) or not in_range:
            raise InputError("owners must hold, for each good, an agent's row or -1")
        return cls._from_columns(instance, bundles_of(array, len(instance.agents)))

    @classmethod
    def _from_columns(cls, instance: Instance, columns: Bundles) -> Self:
        allocation = cls.__new__(cls)
        allocation._fill(instance, columns)
        return allocation

    def _fill(self, instance: Instance, columns: Bundles) -> None:
        first, last = [POOL] * len(instance.goods), [POOL] * len(instance.goods)
        for i, goods in enumerate(columns):
            for g in goods:
                if first[g] == POOL:
                    first[g] = i
                elif last[g] == i or instance.goods[g] not in instance.limits.seats:
                    raise InputError(
                        f"good {instance.goods[g]!r} is given twice: "
                        f"to {instance.agents[last[g]]!r} and to {instance.agents[i]!r}"
                    )
                last[g] = i
        self.instance, self.columns = instance, [sorted(goods) for goods in columns]
        self.owners = np.array(first, dtype=np.intp)
        self.owners.flags.writeable = False

    @cached_property
    def bundles(self) -> dict[Hashable, list[Hashable]]:
        """Each agent's goods, in the order of the instance."""
        pairs = zip(self.instance.agents, self.columns, strict=True)
        return {agent: self._names(goods) for agent, goods in pairs}

    @cached_property
    def unallocated(self) -> list[Hashable]:
        """The goods that nobody holds."""
        return self._names(np.flatnonzero(self.owners == POOL).tolist())

    @cached_property
    def values(self) -> dict[Hashable, Fraction]:
        """What each agent's own bundle is worth to her."""
        return {agent: self.instance.value(agent, goods) for agent, goods in self.bundles.items()}

    def _names(self, columns: list[int]) -> list[Hashable]:
        return [name for column in columns for name in members_of(self.instance, column)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Allocation):
            return NotImplemented
        return self.instance == other.instance and self.columns == other.columns

    def __hash__(self) -> int:
        return hash((self.instance, self.owners.tobytes()))

    def __repr__(self) -> str:
        return f"Allocation(bundles={self.bundles!r}, unallocated={self.unallocated!r})"


class _Stock:
    """Hands out the copies, and the groups that stay together, by the names of the valuations."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self.parted = instance, list[str]()
        self._left: dict[tuple[Hashable, ...], list[Hashable]] = defaultdict(list)
        for column, good in enumerate(instance.goods):
            self._left[members_of(instance, column)].append(good)
        self._lots = {name: lot for lot in self._left for name in lot}
        self._has_copies = {lot for lot, copies in self._left.items() if len(copies) > 1}

    def take(self, agent: Hashable, names: Iterable[Hashable]) -> list[Hashable]:
        try:
            asked = Counter(names)
        except TypeError:
            raise InputError("it must be a list of goods") from None
        goods = [name for name in asked.elements() if name not in self._lots]
        for lot in dict.fromkeys(self._lots[name] for name in asked if name in self._lots):
            count = min(asked[name] for name in lot)
            if any(asked[name] > count for name in lot):
                group = listed([quoted(name) for name in lot])
                self.parted.append(f"{quoted(agent)} gets part of {group}, which stay together.")
            goods += self._copies(agent, lot, count)
        return goods

    def _copies(self, agent: Hashable, lot: tuple[Hashable, ...], count: int) -> list[Hashable]:
        left, promised = self._left[lot], self._instance.terms.give
        if lot not in self._has_copies:
            return left * count
        if count > len(left):
            raise InputError(f"{quoted(lot[0])} is given more often than it has copies")
        left.sort(key=lambda good: (agent not in promised.get(good, ()), good in promised))
        taken, self._left[lot] = left[:count], left[count:]
        return taken


def as_allocation(instance: Instance, allocation: Any) -> Allocation:
    """Return an Allocation of `instance` from a mapping, or from anything with `.bundles`."""
    if isinstance(allocation, Allocation) and allocation.instance is instance:
        return allocation
    return Allocation(instance, getattr(allocation, "bundles", allocation))


def from_bundles(instance: Instance, bundles: Bundles) -> Allocation:
    return Allocation._from_columns(instance, bundles)


def bundles_of(owners: Owners, agents: int) -> Bundles:
    bundles: Bundles = [[] for _ in range(agents)]
    for good, owner in enumerate(owners.tolist()):
        if owner != POOL:
            bundles[owner].append(good)
    return bundles


def owners_of(bundles: Bundles, goods: int) -> Owners:
    """Return each good's owner, where no good has several."""
    owners = np.full(goods, POOL, dtype=np.intp)
    for agent, bundle in enumerate(bundles):
        owners[bundle] = agent
    return owners
