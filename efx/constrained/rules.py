"""Every limit and term as a rule of one form: so many of these pairs (agent, good) are held."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from efx.model import Instance
from efx.problem import Indices, Mask


class RuleKind(Enum):
    """A kind of rule, and what it says of its `subject`, for an error."""

    PROMISE = "{subject} must go as promised"
    FORBID = "the forbidden pairs of {subject}"
    FILL = "{count} must hold {subject}"
    SEATS = "at most {count} may hold {subject}"
    GROUP = "at least {count} or nobody must hold {subject}"
    LEAST = "{subject} must hold at least {count}"
    MOST = "{subject} may hold at most {count}"
    CLASH = "nobody may hold two of {subject}"
    CAP = "at most {count} may be taken of {subject}"


_AT_LEAST = (RuleKind.PROMISE, RuleKind.FILL, RuleKind.GROUP, RuleKind.LEAST)


class Rule(NamedTuple):
    """At least or at most `bound` of the `cells` are held, as the kind says. A GROUP may be empty.

    Attributes:
        subject: The agent, the good or the goods of the term that the rule comes from.
        cells: Places in the flattened table of agents by goods.
    """

    kind: RuleKind
    subject: tuple[Hashable, ...]
    cells: Indices
    bound: int

    @property
    def is_lower(self) -> bool:
        return self.kind in _AT_LEAST


class Rulebook:
    """Rules, laid out so that all of them are counted at once."""

    def __init__(self, rules: Sequence[Rule], shape: tuple[int, ...]) -> None:
        self.rules, self.shape = rules, shape
        self._cells = np.concatenate([np.zeros(0, np.intp), *(rule.cells for rule in rules)])
        self._rule_of = np.repeat(np.arange(len(rules)), [len(rule.cells) for rule in rules])
        self._bounds = np.array([rule.bound for rule in rules], dtype=np.int64)
        self._is_lower = np.array([rule.is_lower for rule in rules], dtype=bool)
        self._is_group = np.array([rule.kind is RuleKind.GROUP for rule in rules], dtype=bool)
        self.allowed = ~self._cells_of(~self._is_lower & (self._bounds == 0))

    def counts(self, held: Mask) -> Indices:
        return np.bincount(self._rule_of[held.ravel()[self._cells]], minlength=len(self.rules))

    def broken(self, held: Mask) -> Mask:
        counts = self.counts(held)
        too_few = (counts < self._bounds) & ~(self._is_group & (counts == 0))
        return np.where(self._is_lower, too_few, counts > self._bounds)

    def addable(self, held: Mask) -> Mask:
        """Return the pairs of which any one could be added without breaking a rule."""
        counts = self.counts(held)
        full = np.where(self._is_lower, self._is_group & (counts == 0), counts >= self._bounds)
        return ~held & ~self._cells_of(full)

    def removable(self, held: Mask) -> Mask:
        """Return the pairs of which any one could be taken away without breaking a rule."""
        return held & ~self._cells_of(self._is_lower & (self.counts(held) <= self._bounds))

    def _cells_of(self, chosen: Mask) -> Mask:
        marked = np.zeros(self.shape, dtype=bool)
        marked.ravel()[self._cells[chosen[self._rule_of]]] = True
        return marked


def rules_of(instance: Instance, needed: Mask) -> Rulebook:
    """`needed` marks the goods that must be given out whether or not a term says so."""
    return Rulebook(list(_rules(instance, needed)), instance.scaled.shape)


def _rules(instance: Instance, needed: Mask) -> Iterator[Rule]:
    terms, limits = instance.terms, instance.limits
    table = np.arange(instance.scaled.size).reshape(instance.scaled.shape)

    def columns(goods: Iterable[Hashable]) -> list[int]:
        return [instance.good_index(good) for good in goods]

    filled = set(instance.goods if terms.chores or terms.fill is True else terms.fill or ())
    filled |= {instance.goods[column] for column in np.flatnonzero(needed)}
    for good, cells in zip(instance.goods, table.T, strict=True):
        yield Rule(RuleKind.SEATS, (good,), cells, seats := limits.seats.get(good, 1))
        if good in filled:
            yield Rule(RuleKind.FILL, (good,), cells, seats)
    assert not (isinstance(terms.min_group, int) or isinstance(terms.min_goods, int))
    for good, size in terms.min_group.items():
        yield Rule(RuleKind.GROUP, (good,), table[:, instance.good_index(good)], size)
    for kind, loads in ((RuleKind.LEAST, terms.min_goods), (RuleKind.MOST, limits.capacities)):
        for agent, load in loads.items():
            yield Rule(kind, (agent,), table[instance.agent_index(agent)], load)
    for good, agents in terms.give.items():
        rows = [instance.agent_index(agent) for agent in agents]
        yield Rule(RuleKind.PROMISE, (good,), table[rows, instance.good_index(good)], len(rows))
    barred = np.zeros(table.shape, dtype=bool)
    for agent, good in limits.forbidden:
        barred[instance.agent_index(agent), instance.good_index(good)] = True
    for row in np.flatnonzero(barred.any(axis=1)).tolist():
        yield Rule(RuleKind.FORBID, (instance.agents[row],), table[row, barred[row]], 0)
    for group in terms.clashes:
        yield from (
            Rule(RuleKind.CLASH, tuple(group), cells, 1) for cells in table[:, columns(group)]
        )
    for group, most in terms.caps:
        yield Rule(RuleKind.CAP, group, table[:, columns(group)].ravel(), most)
