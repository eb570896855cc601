"""Bind terms to valuations: check their names, and spell out each term for every agent or good.

Copies become goods of their own, goods that stay together become one, and a good that is money
leaves the table. So no search needs to know those three terms.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from typing import Any

import numpy as np

from efx.errors import InputError
from efx.exact import Integers
from efx.model.limits import Limits
from efx.model.terms import OTHERS, Counts, Terms, money
from efx.phrases import nearest, quoted

MOST_PARTS = 100_000
"""The shares, as whole numbers in their lowest terms, may add up to this."""
_MOST_VALUES = 10_000_000


@dataclass(frozen=True)
class TableWithTerms:
    """A table under terms, which name the goods as `members` does.

    Attributes:
        members: For each good, the goods of the valuations that it stands for.
        terms: Each count is a table by names, and the shares are whole numbers. Seats, capacities
            and forbidden pairs are in `limits` instead.
    """

    members: dict[Hashable, tuple[Hashable, ...]]
    scaled: Integers
    limits: Limits
    terms: Terms


class Binder:
    """`limits` are those that the valuations came with."""

    def __init__(
        self, agents: Sequence[Hashable], goods: Sequence[Hashable], limits: Limits, terms: Terms
    ) -> None:
        self._agents = {agent: row for row, agent in enumerate(agents)}
        self._goods = {good: column for column, good in enumerate(goods)}
        self._limits, self._terms = limits, terms
        self._members: dict[Hashable, tuple[Hashable, ...]] = {}
        self._became: dict[Hashable, list[Hashable]] = defaultdict(list)

    def bind(self, scaled: Integers, denominator: int) -> TableWithTerms:
        terms = self._terms
        cash = self._take_cash(scaled, denominator)
        self._reshape()
        if [*self._members] != [*self._goods] or len(self._goods) < scaled.shape[1]:
            columns = (
                scaled[:, [self._goods[good] for good in members]].sum(axis=1)
                for members in self._members.values()
            )
            scaled = np.array(list(columns), dtype=scaled.dtype).reshape(-1, len(scaled)).T
        least, most = self._loads()
        forbidden = [*self._limits.forbidden]
        for agent, goods in terms.forbid.items():
            forbidden += product(_known([agent], self._agents, "forbid", "agent"), goods)
            _known(goods, self._goods, "forbid", "good")
        pairs = [(agent, each) for agent, good in forbidden for each in self._became[good]]
        fill = terms.fill
        groups = self._of_goods(terms.min_group, "min_group")
        bound = Terms(
            shares=self._shares(),
            give=self._promises(),
            copies=terms.copies,
            together=terms.together,
            fill=[*self._members] * fill if isinstance(fill, bool) else self._all_of(fill, "fill"),
            min_group={good: size for good, size in groups.items() if size > 1},
            min_goods={agent: load for agent, load in least.items() if load},
            clashes=self._clashes(),
            caps=[(self._all_of(goods, "caps"), cap) for goods, cap in terms.caps],
            chores=terms.chores,
            cash=cash,
            rent=terms.rent,
            even_payments=terms.even_payments or terms.rent is not None,
        )
        return TableWithTerms(self._members, scaled, Limits(most, self._seats(), pairs), bound)

    def _take_cash(self, scaled: Integers, denominator: int) -> Fraction | None:
        cash: Any = self._terms.cash
        if cash in self._goods and isinstance(cash, str):
            values = set(scaled[:, self._goods.pop(cash)].tolist())
            if len(values) > 1:
                raise InputError(f"cash: the agents value {quoted(cash)} differently; give one sum")
            cash = Fraction(values.pop(), denominator)
        try:
            return None if cash is None else money(cash)
        except InputError as error:
            raise InputError(f"cash: {error}; give an amount, or the name of a good") from None

    def _reshape(self) -> None:
        lots: dict[Hashable, tuple[Hashable, ...]] = {good: (good,) for good in self._goods}
        for group in self._terms.together:
            joined = {g for good in _known(group, lots, "together", "good") for g in lots[good]}
            lots |= dict.fromkeys(joined, tuple(sorted(joined, key=self._goods.__getitem__)))
        copies = _table(self._terms.copies, self._goods, "copies", "good")
        if sum(copies.values()) * len(self._agents) > _MOST_VALUES:
            raise InputError(f"copies: they make a table of more than {_MOST_VALUES:,} values")
        for lot in dict.fromkeys(lots.values()):
            name = lot[0] if len(lot) == 1 else " + ".join(map(str, lot))
            count = _common(lot, copies, 1, "copies")
            for copy in range(1, count + 1):
                label = name if count == 1 else f"{name} (copy {copy})"
                if label in self._members or (label in self._goods and label != lot[0]):
                    raise InputError(f"the terms need the name {quoted(label)}; rename that good")
                self._members[label] = lot
                for good in lot:
                    self._became[good].append(label)

    def _all_of(self, goods: Iterable[Hashable], term: str) -> list[Hashable]:
        known = _known(goods, self._goods, term, "good")
        return list(dict.fromkeys(each for good in known for each in self._became[good]))

    def _of_goods(self, counts: Counts, term: str) -> dict[Hashable, int]:
        table = _table(counts, self._goods, term, "good")
        return {good: _common(lot, table, 1, term) for good, lot in self._members.items()}

    def _seats(self) -> dict[Hashable, int]:
        asked, given = self._terms.seats, self._limits.seats
        seats = _table(asked, self._goods, "seats", "good")
        # One number for all is for the goods that have none yet, unless there are no such goods.
        for good in asked if isinstance(asked, Mapping) else [*seats] * (seats.keys() <= {*given}):
            if good in given and given[good] != seats[good]:
                raise InputError(
                    f"seats: the terms give {quoted(good)} {seats[good]:,}, but the valuations "
                    f"give it {given[good]:,}; keep one"
                )
        seats |= given
        for good, became in self._became.items():
            if len(became) > 1 and seats.get(good, 1) != 1:
                raise InputError(f"{quoted(good)} has both copies and seats; keep one")
        return {good: _common(lot, seats, 1, "seats") for good, lot in self._members.items()}

    def _loads(self) -> tuple[dict[Hashable, int], dict[Hashable, int]]:
        terms = self._terms
        least = _table(terms.min_goods, self._agents, "min_goods", "agent")
        most = _table(terms.max_goods, self._agents, "max_goods", "agent")
        for agent, capacity in self._limits.capacities.items():
            most[agent] = min(capacity, most.get(agent, capacity))
        if terms.rent is not None:
            least = dict.fromkeys(self._agents, 1) | least
            most = least | most
        return least, most

    def _shares(self) -> dict[Hashable, int]:
        shares = self._terms.shares
        _known(shares, self._agents, "shares", "agent")
        if not shares:
            return {}
        if missing := [agent for agent in self._agents if agent not in shares]:
            raise InputError(f"shares: {quoted(missing[0])} has none; give every agent a share")
        exact = [_simplest(shares[agent]) for agent in self._agents]
        total = sum(exact)
        parts = math.lcm(*((share / total).denominator for share in exact))
        if parts > MOST_PARTS:
            raise InputError(
                f"shares: they need more than {MOST_PARTS:,} equal parts; round them, or write "
                "them as fractions such as 1/3"
            )
        whole = {
            a: int(share / total * parts) for a, share in zip(self._agents, exact, strict=True)
        }
        return whole if parts > len(whole) else {}

    def _promises(self) -> dict[Hashable, list[Hashable]]:
        promised: dict[Hashable, list[Hashable]] = defaultdict(list)
        for good, agents in self._terms.give.items():
            if not (copies := self._all_of([good], "give")):
                raise InputError(f"give: {quoted(good)} has no copies")
            if any(agents.count(agent) > len(copies) for agent in agents):
                raise InputError(f"give: {quoted(good)} has too few copies for that")
            for place, agent in enumerate(_known(agents, self._agents, "give", "agent")):
                if agent not in (holders := promised[copies[place % len(copies)]]):
                    holders.append(agent)
        return promised

    def _clashes(self) -> list[tuple[Hashable, ...]]:
        clashes: list[tuple[Hashable, ...]] = []
        for group in self._terms.clashes:
            kinds = [self._became[good] for good in _known(group, self._goods, "clashes", "good")]
            if len(self._all_of(group, "clashes")) < sum(map(len, kinds)):
                raise InputError("clashes: goods that stay together cannot clash")
            if {*map(len, kinds)} == {1}:
                clashes.append(tuple(good for (good,) in kinds))
            else:  # two copies of one good do not clash
                clashes += [pair for two in combinations(kinds, 2) for pair in product(*two)]
        return list(dict.fromkeys(clashes))


def _known(
    names: Iterable[Hashable], among: Mapping[Hashable, Any], term: str, kind: str
) -> list[Hashable]:
    for name in (listed := list(names)):
        if name not in among:
            cure = nearest(str(name), map(str, among))
            raise InputError(f"{term}: the valuations have no {kind} {quoted(name)}; {cure}")
    return listed


def _table(
    counts: Counts, names: Mapping[Hashable, int], term: str, kind: str
) -> dict[Hashable, int]:
    if not isinstance(counts, Mapping):
        return dict.fromkeys(names, counts)
    if OTHERS in counts and OTHERS in names:
        raise InputError(f'{term}: "*" stands for all others, so rename the {kind} "*"')
    named = _known((name for name in counts if name != OTHERS), names, term, kind)
    others = dict.fromkeys(names, counts[OTHERS]) if OTHERS in counts else {}
    return others | {name: counts[name] for name in named}


def _common(lot: Sequence[Hashable], table: Mapping[Hashable, int], usual: int, term: str) -> int:
    count, *others = {table.get(good, usual) for good in lot}
    if others:
        raise InputError(f"{term}: {quoted(lot[0])} stays with a good that has another number")
    return count


def _simplest(share: Fraction) -> Fraction:
    """Undo the rounding of a float, as where a spreadsheet saved =1/3.

    >>> _simplest(Fraction("0.333333333333333")), _simplest(Fraction("0.3333"))
    (Fraction(1, 3), Fraction(3333, 10000))
    """
    simple = share.limit_denominator(10_000)
    return simple if abs(simple - share) * 10**13 < share else share
