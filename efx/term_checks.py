"""The check of limits and terms. It shares no code with the searches that it judges."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

from efx.model import Allocation, as_allocation, under_terms
from efx.phrases import counted, listed, quoted


def limit_violations(valuations: Any, allocation: Any) -> list[str]:
    """Return a sentence for each limit or term that is broken, in time linear in their size.

    Args:
        valuations: An `Instance` from `with_limits` or `with_terms`. Others have none to break.
        allocation: A mapping from agents to goods, or anything with `.bundles`.

    Raises:
        InputError: A name is unknown, or a good without seats is given twice.

    Examples:
        >>> from efx import Instance
        >>> limit_violations(Instance([[1, 2, 3]]).with_limits(max_goods=1), {0: [0, 1]})
        ['"0" gets 2 goods, but may hold at most 1.']
    """
    checked = as_allocation(under_terms(valuations, False, None), allocation)
    limits, broken = checked.instance.limits, []
    bundles = [[checked.instance.goods[g] for g in goods] for goods in checked.columns]
    for agent, goods in zip(checked.instance.agents, bundles, strict=True):
        if len(goods) > (most := limits.capacities.get(agent, len(goods))):
            gets = counted(len(goods), "good")
            broken.append(f"{quoted(agent)} gets {gets}, but may hold at most {most:,}.")
        broken += [
            f"{quoted(agent)} gets {quoted(good)}, but that pair is forbidden."
            for good in goods
            if (agent, good) in limits.forbidden
        ]
    for good, holders in Counter(g for goods in bundles for g in goods).items():
        if holders > (seats := limits.seats.get(good, 1)):
            goes = counted(holders, "agent")
            broken.append(f"{quoted(good)} goes to {goes}, but has {counted(seats, 'seat')}.")
    return [*broken, *checked._parted, *_broken_by_agents(checked), *_broken_by_goods(checked)]


def _broken_by_agents(allocation: Allocation) -> Iterator[str]:
    instance, terms = allocation.instance, allocation.instance.terms
    promised = [(good, agent) for good, agents in terms.give.items() for agent in agents]
    for good, agent in promised:
        if instance.good_index(good) not in allocation.columns[instance.agent_index(agent)]:
            yield f"{quoted(good)} is promised to {quoted(agent)}, who does not get it."
    for agent, columns in zip(instance.agents, allocation.columns, strict=True):
        if len(columns) < (least := _count(terms.min_goods, agent)):
            gets = counted(len(columns), "good")
            yield f"{quoted(agent)} gets {gets}, but must hold at least {least:,}."
        goods = {instance.goods[column] for column in columns} if terms.clashes else set()
        for group in terms.clashes:
            if len(both := [quoted(good) for good in group if good in goods]) > 1:
                yield f"{quoted(agent)} gets {listed(both)}, which clash."


def _broken_by_goods(allocation: Allocation) -> Iterator[str]:
    instance, terms = allocation.instance, allocation.instance.terms
    holders = Counter(instance.goods[column] for goods in allocation.columns for column in goods)
    for good in instance.goods if terms.chores or terms.fill is True else terms.fill or ():
        if holders[good] < (seats := instance.limits.seats.get(good, 1)):
            yield f"{quoted(good)} goes to {counted(holders[good], 'agent')}, but needs {seats:,}."
    for good, count in holders.items():
        if count < (least := _count(terms.min_group, good)):
            goes = counted(count, "agent")
            yield f"{quoted(good)} goes to {goes}, but needs at least {least:,} or none."
    for goods, most in terms.caps:
        if (taken := sum(holders[good] for good in goods)) > most:
            names, seats_taken = listed([quoted(good) for good in goods]), counted(taken, "seat")
            yield f"The agents take {seats_taken} of {names}, but the cap is {most:,}."


def _count(counts: int | Mapping[Hashable, int], name: Hashable) -> int:
    return counts if isinstance(counts, int) else counts.get(name, 0)
