"""Gifts and swaps that raise the Nash welfare, and keep an allocation admitted at every step."""

from contextlib import suppress

import numpy as np
from numpy.random import Generator

from efx.clock import Effort, OutOfEffortError
from efx.exact import Integers
from efx.model import POOL, Bundles
from efx.nash.welfare import Floats, logarithms, score_of
from efx.problem import AllocationProblem

_NO_GOOD = -1
_MOVES_TRIED = 12
_MOST_PAIRS = 200_000
_UNSERVED = -1e6  # the logarithm of nothing


def improve(
    problem: AllocationProblem,
    bundles: Bundles,
    random: Generator,
    effort: Effort,
    harmless: bool = False,
) -> Bundles:
    """Make moves until nobody has one, or the effort is spent. `harmless` ones lower nobody."""
    if not problem.values.size:
        return bundles
    moves = _Moves(problem, bundles, effort, harmless)
    with suppress(OutOfEffortError):
        moved = True
        while moved:
            moved = False
            for agent in random.permutation(len(bundles)).tolist():
                while moves.make(agent, random):
                    moved = True
    return moves.bundles


class _Moves:
    """An agent takes a good from the pool or from its holder, and may give up one of hers.

    The holder gets that one in return, or her favourite free seat if she likes it better.
    """

    def __init__(
        self, problem: AllocationProblem, bundles: Bundles, effort: Effort, harmless: bool
    ) -> None:
        self._problem, self._effort, self._harmless = problem, effort, harmless
        self._whole = problem.complete and not problem.is_partial(bundles)
        # In a complete allocation without limits, no good may go back to the pool.
        self._may_drop = not (problem.complete and problem.plain)
        self._weight = 20 if problem.values.dtype == object else 1
        self._own = np.array(problem.own(bundles), dtype=problem.values.dtype)
        self._take(bundles)

    def _take(self, bundles: Bundles) -> None:
        problem, self.bundles = self._problem, bundles
        self._padded = problem.padded(bundles)
        free = np.flatnonzero(problem.free_seats(bundles) > 0)
        holders, places = (self._padded >= 0).nonzero()
        self._holders = np.append(holders, np.full(len(free), POOL))
        self._goods = np.append(self._padded[holders, places], free)
        self._refills = np.full(len(bundles), _NO_GOOD)
        if problem.wanted_only and len(free):
            wishes = problem.values * problem.wishes(bundles)
            self._refills = np.where(wishes.any(axis=1), wishes.argmax(axis=1), _NO_GOOD)

    def make(self, a: int, random: Generator) -> bool:
        """Make the agent's best move that is allowed, and return whether there was one."""
        problem, values, own = self._problem, self._problem.values, self._own
        open_ = problem.liked[a, self._goods] & ~np.isin(self._goods, self.bundles[a])
        goods, holders = self._goods[open_], self._holders[open_]
        if not len(goods):
            return False
        hers = random.permutation(self.bundles[a])[: 1 + _MOST_PAIRS // len(goods)].tolist()
        has_room = len(self.bundles[a]) < problem.capacities[a]
        mine = np.array([*hers, _NO_GOOD] if has_room else hers, dtype=np.intp)
        self._effort.spend(120 + self._weight * len(mine) * len(goods) / 30)
        held = holders != POOL
        # By agents and her goods: what each could get in return. Nobody takes a second seat.
        offers = values[:, mine] * (mine != _NO_GOOD)
        if not problem.plain:
            offers *= ~(self._padded[:, :, None] == mine).any(axis=1)
        refills = values[np.arange(len(values)), self._refills] * (self._refills != _NO_GOOD)
        returned = np.maximum(offers, refills[:, None])[holders].T
        after_a = own[a] - (values[a, mine] * (mine != _NO_GOOD))[:, None] + values[a, goods]
        after_b = np.where(held, own[holders] - values[holders, goods] + returned, 1)
        before_b = np.where(held, own[holders], 1)
        # She herself must gain. A move that only the other gains by is found from that side.
        possible = after_a > own[a]
        if self._harmless:
            possible &= after_b >= before_b
        if not self._may_drop:
            passed_on = (offers >= np.maximum(refills, int(problem.wanted_only))[:, None])[
                holders
            ].T
            possible &= (mine == _NO_GOOD)[:, None] | (held & passed_on)
        rows, columns = possible.nonzero()
        gains = _logs(after_a[rows, columns]) - _logs(own[a : a + 1])
        gains += _logs(after_b[rows, columns]) - _logs(before_b)[columns]
        hopeful = np.flatnonzero(gains > -1e-12)
        for move in hopeful[np.argsort(-gains[hopeful], kind="stable")[:_MOVES_TRIED]]:
            given, b = int(mine[rows[move]]), int(holders[columns[move]])
            taken, offer = int(goods[columns[move]]), offers[b, rows[move]]
            changed = {a: _exchanged(self.bundles[a], given, taken)}
            if b != POOL:
                takes_it = offer >= max(refills[b], problem.wanted_only)
                received = given if takes_it else int(self._refills[b])
                changed[b] = _exchanged(self.bundles[b], taken, received)
            if self._try(changed):
                return True
        return False

    def _try(self, changed: dict[int, list[int]]) -> bool:
        problem, own = self._problem, self._own.copy()
        self._effort.spend(60 + self._weight * self._padded.size / 20)
        for agent, goods in changed.items():
            own[agent] = problem.values[agent, goods].sum()
        agents = list(changed)
        if score_of(own[agents].tolist()) <= score_of(self._own[agents].tolist()):
            return False
        if (problem.demands(problem.padded(list(changed.values()))) > own[:, None]).any():
            return False
        for agent in agents:
            if own[agent] < self._own[agent]:
                demands = problem.demands(self._padded, slice(agent, agent + 1))[0]
                demands[agents] = problem.floors[agent]
                if demands.max() > own[agent]:
                    return False
        bundles = [changed.get(agent, goods) for agent, goods in enumerate(self.bundles)]
        self._effort.spend(40 + 3 * len(bundles) + problem.wanted_only * problem.values.size / 150)
        if self._whole and problem.is_partial(bundles):
            return False
        if problem.accepts is not None:
            self._effort.spend(len(bundles) * (30 + len(bundles) / 5))
            if not problem.accepts(problem, bundles):
                return False
        self._own = own
        self._take(bundles)
        return True


def _exchanged(goods: list[int], out: int, into: int) -> list[int]:
    return [good for good in [*goods, into] if good not in (out, _NO_GOOD)]


def _logs(values: Integers) -> Floats:
    return np.maximum(logarithms(values), _UNSERVED)
