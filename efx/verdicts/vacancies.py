"""Each seat that stays empty under limits or terms, and the reason."""

from collections.abc import Hashable, Iterator
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from efx.exact import Integers
from efx.model import Allocation
from efx.problem import AllocationProblem, Mask


class VacancyReason(StrEnum):
    UNWANTED = "unwanted"
    CAP = "cap"
    GROUP = "group"
    WITHHELD = "withheld"
    CLASH = "clash"
    NO_ROOM = "no room"


class Vacancy(NamedTuple):
    """`empty` of a good's `seats`. It is WITHHELD if someone could take it, or swap for it."""

    good: Hashable
    empty: int
    seats: int
    reason: VacancyReason


def vacancies(allocation: Allocation) -> Iterator[Vacancy]:
    instance, terms = allocation.instance, allocation.instance.terms
    problem, bundles = AllocationProblem.of(instance), allocation.columns
    seats = [instance.limits.seats.get(good, 1) for good in instance.goods]
    held = np.zeros(problem.values.shape, dtype=bool)
    for row, goods in zip(held, bundles, strict=True):
        row[goods] = True
    taken, clashing, capped = held.sum(axis=0), np.zeros_like(held), set()
    for group in terms.clashes:
        columns = [instance.good_index(good) for good in group]
        clashing[:, columns] |= held[:, columns].any(axis=1, keepdims=True)
    for group, most in terms.caps:
        if sum(taken[instance.good_index(good)] for good in group) >= most:
            capped |= set(group)
    assert not isinstance(terms.min_group, int)
    to_beat = np.where(problem.has_room(bundles), 0, _least_spare(allocation, problem, held))
    for column in np.flatnonzero(taken < seats).tolist():
        good, values = instance.goods[column], problem.values[:, column] * ~held[:, column]
        keen = values > to_beat
        reasons = {
            VacancyReason.UNWANTED: not values.any(),
            VacancyReason.CAP: good in capped,
            VacancyReason.GROUP: good in terms.min_group and not taken[column],
            VacancyReason.WITHHELD: (keen & ~clashing[:, column]).any(),
            VacancyReason.CLASH: keen.any(),
            VacancyReason.NO_ROOM: True,
        }
        reason = next(reason for reason, applies in reasons.items() if applies)
        yield Vacancy(good, seats[column] - int(taken[column]), seats[column], reason)


def _least_spare(allocation: Allocation, problem: AllocationProblem, held: Mask) -> Integers:
    """Return each agent's value for the least good of hers that no term needs her to hold."""
    instance, terms, spare = allocation.instance, allocation.instance.terms, held.copy()
    assert not isinstance(terms.min_group, int)
    for good, agents in terms.give.items():
        spare[[instance.agent_index(agent) for agent in agents], instance.good_index(good)] = False
    for good, size in terms.min_group.items():
        spare[:, instance.good_index(good)] &= held[:, instance.good_index(good)].sum() > size
    filled = instance.goods if terms.fill is True else terms.fill or ()
    spare[:, [instance.good_index(good) for good in filled]] = False
    top = problem.values.max(initial=0)
    return np.asarray(np.where(spare, problem.values, top).min(axis=1, initial=top))
