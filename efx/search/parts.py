"""Set aside the goods that nobody values, and search the independent parts one by one."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from efx.clock import Clock
from efx.model import Bundles
from efx.nash.welfare import Score
from efx.problem import AllocationProblem, Indices, Mask, Notion
from efx.search.best import Best
from efx.search.rounds import Rounds
from efx.search.rules import offer_finished


class Search:
    """The search on the goods that someone values. The others change nobody's value.

    Fair allocations of the parts are fair together. But a good may also go to another part, where
    it is worthless, and for its own part that is as if it were left over. So the bound on the whole
    comes from the parts' best allocations among those that may leave goods over.
    """

    def __init__(self, problem: AllocationProblem, seed: int, clock: Clock) -> None:
        self.problem, self._clock = problem, clock
        self._valued = np.flatnonzero(problem.valued)
        core = problem.part(np.arange(len(problem.values)), self._valued)
        self._whole = Rounds(core, seed, clock)
        self.best = self._whole.best
        self._seed, self._parts = seed, list[_Part]()
        self._round = 0

    @property
    def bundles(self) -> Bundles | None:
        """The best allocation so far, in the columns of the problem."""
        if self.best.bundles is None:
            return None
        return [self._valued[goods].tolist() for goods in self.best.bundles]

    def offer(self, bundles: Bundles) -> bool:
        return self.best.offer(self._inner(bundles))

    def begin(self, bundles: Bundles) -> None:
        """Offer a fair allocation, and what the paper's rules make of it in a moment."""
        offer_finished(self.best, self._inner(bundles), self._clock)

    def play_until(self, last: float) -> None:
        """Play the rounds up to this one, unless the problem is settled or time runs out first."""
        while self._round <= last and not (self.best.settled or self._clock.expired()):
            if self._round == 0:
                self._divide()
            self._play(self._round)
            self._round += 1

    def _inner(self, bundles: Bundles) -> Bundles:
        return self.best.problem.without_waste(_restricted(bundles, self._valued))

    def _divide(self) -> None:
        core = self.best.problem
        if len(pieces := list(_components(core.liked))) > 1:
            self._parts = [_Part(core, *piece, self._seed, self._clock) for piece in pieces]
            for part in self._parts if self.best.bundles else ():
                part.adopt(self.best.bundles or [])

    def _play(self, round_: int) -> None:
        best, parts = self.best, self._parts
        for part in parts:
            part.play(round_)
        if parts:
            self._join()
        if not best.found or all(part.tight.best.settled for part in parts):
            self._whole.play(round_)

    def _join(self) -> None:
        best, parts = self.best, self._parts
        if (joined := self._union([part.tight.best for part in parts])) is not None:
            best.offer(joined)
        loose = [part.loose.best for part in parts]
        if best.problem.notion is Notion.EFX and (joined := self._union(loose)) is not None:
            offer_finished(best, joined, self._clock)
        if any(each.exhausted and not each.found for each in loose):
            best.exhaust()
        elif len(ceilings := [each.ceiling for each in loose if each.ceiling]) == len(loose):
            served, products = zip(*ceilings, strict=True)
            best.bound(Score(sum(served), math.prod(products)))

    def _union(self, bests: list[Best]) -> Bundles | None:
        joined: Bundles = [[] for _ in self.problem.values]
        for part, best in zip(self._parts, bests, strict=True):
            if best.bundles is None:
                return None
            for agent, places in zip(part.agents, best.bundles, strict=True):
                joined[agent] = part.goods[places].tolist()
        return joined


class _Part:
    """`tight` searches the part on the terms of the whole, and `loose` gives its bound."""

    def __init__(
        self, whole: AllocationProblem, agents: Indices, goods: Indices, seed: int, clock: Clock
    ) -> None:
        self.agents, self.goods = agents, goods
        problem = whole.part(agents, goods)
        self.tight = self.loose = Rounds(problem, seed, clock)
        if not problem.wanted_only:
            self.loose = Rounds(replace(problem, wanted_only=True, complete=False), seed, clock)

    def adopt(self, bundles: Bundles) -> None:
        self.tight.best.offer(_restricted([bundles[i] for i in self.agents], self.goods))

    def play(self, round_: int) -> None:
        self.tight.play(round_)
        if self.loose is not self.tight:
            loose = self.loose.best
            if self.tight.best.bundles is not None:
                loose.offer(loose.problem.without_waste(self.tight.best.bundles))
            self.loose.play(round_, only_bound=not self.tight.best.settled)


def _restricted(bundles: Bundles, goods: Indices) -> Bundles:
    place = {good: index for index, good in enumerate(goods.tolist())}
    return [[place[good] for good in bundle if good in place] for bundle in bundles]


def _components(liked: Mask) -> Iterator[tuple[Indices, Indices]]:
    """Yield the agents and goods of each connected part of the graph of who values what."""
    waiting, unseen = np.asarray(liked.any(axis=1)), np.ones(liked.shape[1], dtype=bool)
    while waiting.any():
        agents, goods = [np.flatnonzero(waiting)[:1]], []
        while len(agents[-1]):
            waiting[agents[-1]] = False
            goods.append(np.flatnonzero(liked[agents[-1]].any(axis=0) & unseen))
            unseen[goods[-1]] = False
            agents.append(np.flatnonzero(liked[:, goods[-1]].any(axis=1) & waiting))
        yield np.sort(np.concatenate(agents)), np.sort(np.concatenate(goods))
