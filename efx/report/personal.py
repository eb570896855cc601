"""What the limits, the cash and the verdicts mean for one agent, in sentences for her card."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from fractions import Fraction

import numpy as np

from efx.constrained.task import is_beyond_limits
from efx.phrases import counted, listed, printable, quoted
from efx.report.answers import WordedVerdict, waste_in_words, whole_in_words, worst_of_split
from efx.report.envy import Views
from efx.report.voice import Voice
from efx.result import AllocationResult, Waste

_MOST_GOODS_NAMED = 8
_MOST_BUNDLES_SHOWN = 6
_MOST_WASTES = 3


class AgentSentences:
    """Agents are counted by their rows."""

    def __init__(self, result: AllocationResult, views: Views, voice: Voice) -> None:
        self._voice = voice
        self._result, self._views, self._agents = result, views, views.instance.agents
        self._cents = np.array([int(x * 100) for x in (result.payments or {}).values()], object)
        self._barred = Counter(agent for agent, _ in views.instance.limits.forbidden)
        self._wastes: dict[Hashable, list[Waste]] = defaultdict(list)
        for waste in result.verdicts.wasted if result.verdicts else ():
            for agent in (waste.holder, waste.wanted_by):
                self._wastes[agent].append(waste)

    def with_cash(self, row: int) -> str | None:
        """Her lot against the best other one, with the payments."""
        payments, agents = self._result.payments, self._agents
        if not (payments and any(payments.values())):
            return None
        if (lot := self._views.best_lot(row, self._cents)) is None:
            return None
        (best, other), sign = lot, -1 if self._views.chores else 1
        own = sign * self._views.worth(row, row) + payments[agents[row]]
        name, figures = printable(agents[row]), self._voice.against(best, own)
        gain = "would not swap with anyone"
        if best > own:
            cents = math.ceil((best - own) * 100)
            most = "a cent" if cents == 1 else self._voice.cash(Fraction(cents, 100))
            gain = f"would gain at most {most} by a swap"
        lots = "cash less costs" if self._views.chores else "goods and cash together"
        lots += ", scaled to the same share" * bool(self._views.instance.terms.shares)
        return (
            f"With the cash, {name} {gain}. The next best lot, {lots}, is that of "
            f"{printable(agents[other])}: {figures}."
        )

    def limits(self, row: int) -> str | None:
        agent, terms = self._agents[row], []
        if (capacity := self._views.instance.limits.capacities.get(agent)) is not None:
            terms.append(f"may hold at most {counted(capacity, 'good')}")
        if barred := self._barred[agent]:
            terms.append(f"is barred from {counted(barred, 'good')}")
        if not terms or self._views.chores:
            return None
        name = printable(agent)
        return (
            f"{name} {listed(terms)}, so of another's bundle only the best part that {name} could "
            "hold counts."
        )

    def shares(self, row: int) -> list[WordedVerdict]:
        if (verdicts := self._result.verdicts) is None:
            return []
        agent, allocation = self._agents[row], self._result.allocation
        standing, name = verdicts.standings[agent], printable(agent)
        own, due = self._voice.values(standing.value, standing.proportional_share)
        proportion = f"{own}, against {due} for {whole_in_words(allocation)}."
        proportional = WordedVerdict("Proportional", standing.proportional, proportion)
        if is_beyond_limits(allocation.instance):
            return [proportional]
        bundles = counted(len(self._agents), "bundle")
        if standing.better_split is not None:
            worst = self._voice.value(worst_of_split(allocation, agent, standing))
            maximin = f"{name} could make {bundles} of {worst} or more"
            if len(standing.better_split) <= _MOST_BUNDLES_SHOWN:
                maximin += ": " + "; ".join(map(_goods, standing.better_split))
        elif standing.has_maximin_share:
            maximin = f"{name} could not split the goods into {bundles} that all beat this one"
        else:
            maximin = f"The search for {bundles} that all beat this one did not end"
        return [
            proportional,
            WordedVerdict("Maximin share", standing.has_maximin_share, f"{maximin}."),
        ]

    def otherwise(self, row: int) -> list[str]:
        """The waste that concerns her, and what each of the other splits would give her."""
        if (verdicts := self._result.verdicts) is None:
            return []
        agent, allocation = self._agents[row], self._result.allocation
        sentences = [
            waste_in_words(waste, self._voice) for waste in self._wastes[agent][:_MOST_WASTES]
        ]
        same_gain = verdicts.weak_split and verdicts.weak_split == verdicts.improvement
        splits = {
            "envy-free split": verdicts.envy_free_split,
            "split with some envy": verdicts.welfare_split,
            "split without waste": verdicts.weak_split,
            "split in which nobody loses": None if same_gain else verdicts.improvement,
        }
        for title, split in splits.items():
            if split and split.columns[row] != allocation.columns[row]:
                figures = self._voice.against(split.values[agent], allocation.values[agent])
                goods = _goods(split.bundles[agent])
                sentences.append(f"In the {title}, {printable(agent)} gets {goods}: {figures}.")
        return sentences


def _goods(goods: Iterable[Hashable]) -> str:
    return listed([quoted(good) for good in goods], _MOST_GOODS_NAMED) or "nothing"
