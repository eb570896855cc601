"""How each agent sees each bundle, and the words for an envy."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from efx.exact import Integers
from efx.model import Allocation, shares_of
from efx.phrases import printable, quoted
from efx.problem import AllocationProblem
from efx.report.amounts import percent
from efx.report.voice import Voice


@dataclass(frozen=True)
class Envy:
    """To `agent`, the bundle of `envied` is worth `whole`, or `rest` without her least `good`.

    For chores, `good` is the lightest of her own, and `rest` is her own without it.
    `skips_worthless` says that there are also goods worth 0 to her, which do not count.
    """

    agent: Hashable
    envied: Hashable
    good: Hashable
    own: Fraction
    whole: Fraction
    rest: Fraction
    single: bool
    skips_worthless: bool
    chores: bool
    scaled: bool

    def explain(self, epsilon: Fraction, voice: Voice, compared: str = "") -> str:
        """`compared` may stand for the two figures."""
        agent, good = printable(self.agent), quoted(self.good)
        own, whole, rest = voice.values(self.own, self.whole, self.rest)
        scaled = f", scaled to the share of {agent}" * self.scaled
        envy = f"{agent} would rather have what {printable(self.envied)} gets{scaled}: "
        envy += f"{compared}." if compared else f"{whole} against {own}."
        if self.single:
            single = f"{agent} has a single chore" if self.chores else "that is a single good"
            return f"{envy} But {single}, {good}, and without it the envy is gone."
        has, needs = (self.whole, self.rest) if self.chores else (self.own, self.rest)
        if needs <= has:
            verdict = "the envy is gone"
        elif needs * (1 - epsilon) <= has and epsilon < 1:
            verdict = f"the envy is within the margin of {percent(epsilon, round_up=True)}"
        else:
            verdict = "the envy remains"
        if self.chores:
            least = f"the lightest {'that costs anything' if self.skips_worthless else 'chore'}"
            return f"{envy} Without {good}, {least}, {agent} bears {rest}: {verdict}."
        least = f"the part that {agent} values least"
        if self.skips_worthless:
            least = f"the least of the parts that {agent} has a use for"
        return f"{envy} Without {good}, {least}, it is {rest}: {verdict}."


class Views:
    """What every bundle is worth to every agent, or costs her, scaled to her share.

    Under limits, that is the best part that she could hold. Agents are counted by their rows. With
    `weak`, an envy is tested on the goods that she values.
    """

    def __init__(self, allocation: Allocation, weak: bool = False) -> None:
        self.allocation, self.instance, self.weak = allocation, allocation.instance, weak
        self.columns, self.limits = allocation.columns, AllocationProblem.of(allocation.instance)
        self.chores, self._shares = self.instance.terms.chores, shares_of(self.instance)
        self._values = self.instance.scaled if self.chores else self.limits.values
        self._parts, self._sign = math.lcm(*self._shares), -1 if self.chores else 1
        # Empty bundles are left out, so that without seats this is no larger than the valuations.
        self.holders = [i for i, columns in enumerate(self.columns) if columns or self.chores]
        # A slot for each distinct bundle and share, since with seats many may be alike.
        slots: dict[tuple[int, ...], int] = {}
        keys = ((self._shares[holder], *self.columns[holder]) for holder in self.holders)
        self._slots = np.array([slots.setdefault(key, len(slots)) for key in keys], dtype=np.intp)
        self._slot = dict(zip(self.holders, self._slots.tolist(), strict=True))
        # Per share, times `_parts`.
        kind = object if self.instance.terms.shares else self._values.dtype
        self._worth: Integers = np.zeros((len(self.columns), len(slots)), dtype=kind)
        for (share, *goods), slot in slots.items():
            self._worth[:, slot] = self._best_parts(slice(None), goods)
            self._worth[:, slot] *= self._parts // share
        self._rivals = np.ones(self._worth.shape, dtype=bool)
        for agent, chore in self.instance.limits.forbidden if self.chores else ():
            doing = [self.instance.good_index(chore) in key[1:] for key in slots]
            self._rivals[self.instance.agent_index(agent), doing] = False

    def worth(self, agent: int, holder: int) -> Fraction:
        return self._exact(self._scaled(agent, holder) * self._shares[agent]) / self._parts

    def worth_of_good(self, agent: int, column: int) -> Fraction:
        return self._exact(self._values[agent, column])

    def worth_of_all(self, agent: int) -> Fraction:
        return self._exact(self._values[agent].sum())

    def choice(self, agent: int, column: int) -> str:
        """Where a good stands in her ranking. A score of 0 is also that of goods left unranked."""
        row = self.instance.scaled[agent] * self._sign
        if not (self.chores or row[column]):
            return "ranked last, or not at all"
        place = 1 + len(set(row[row > row[column]].tolist()))
        ending = {1: "st", 2: "nd", 3: "rd"}.get(place % 10 * (place // 10 % 10 != 1), "th")
        return f"{place}{ending} choice"

    def envied_by(self, agent: int) -> list[int]:
        """Those whose bundle she prefers to her own, the most envied first."""
        envied = self._worth[agent] * self._sign > self._scaled(agent, agent) * self._sign
        return self._ranked(agent, envied) if envied.any() else []

    def best_other(self, agent: int) -> int | None:
        """The other agent whose bundle she likes best."""
        return next((holder for holder in self._ranked(agent, True, 2) if holder != agent), None)

    def _ranked(self, agent: int, chosen: Integers | bool, most: int | None = None) -> list[int]:
        places = np.flatnonzero((self._rivals[agent] & chosen)[self._slots])
        order = np.argsort(-self._worth[agent, self._slots[places]] * self._sign, kind="stable")
        return [self.holders[place] for place in places[order[:most]].tolist()]

    def best_lot(self, agent: int, cents: Integers) -> tuple[Fraction, int] | None:
        """The most that another's bundle and cents are worth to her, and whose they are."""
        lots = cents * self.instance.denominator * (self._parts // np.array(self._shares, object))
        lots[self.holders] += self._worth[agent, self._slots].astype(object) * 100 * self._sign
        others = np.arange(len(lots)) != agent
        others[self.holders] &= self._rivals[agent, self._slots]
        if not others.any():
            return None
        best = int(np.flatnonzero(others)[lots[others].argmax()])
        return self._exact(lots[best] * self._shares[agent]) / (100 * self._parts), best

    def is_envy_free(self) -> bool:
        return not any(self.envied_by(agent) for agent in range(len(self.columns)))

    def envy(self, agent: int, holder: int) -> Envy:
        lightened = agent if self.chores else holder
        columns, row = self.columns[lightened], self._values[agent]
        counted = [good for good in columns if row[good] or not self.weak]
        least = counted[row[counted].argmin()]
        others = [good for good in columns if good != least]
        rest = self._exact(self._best_parts(slice(agent, agent + 1), others)[0])
        return Envy(
            agent=self.instance.agents[agent],
            envied=self.instance.agents[holder],
            good=self.instance.goods[least],
            own=self.worth(agent, agent),
            whole=self.worth(agent, holder),
            rest=rest * self._shares[agent] / self._shares[lightened],
            single=not others,
            skips_worthless=len(counted) < len(columns),
            chores=self.chores,
            scaled=self._shares[agent] != self._shares[holder],
        )

    def _best_parts(self, agents: slice, goods: list[int]) -> Integers:
        seen, capacities = self._values[agents, goods], self.limits.capacities[agents]
        if capacities.min() < len(goods) and not self.chores:
            seen = np.sort(seen)[:, ::-1] * (np.arange(len(goods)) < capacities[:, None])
        return np.asarray(seen.sum(axis=1))

    def _scaled(self, agent: int, holder: int) -> int:
        return int(self._worth[agent, self._slot[holder]]) if holder in self._slot else 0

    def _exact(self, scaled: int) -> Fraction:
        return Fraction(int(scaled), self.instance.denominator)
