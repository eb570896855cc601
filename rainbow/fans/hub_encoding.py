"""The formulas for injective fans and those with hubs. docs/mathematics/fans.md argues them.

Certificates are checked against these formulas byte for byte, so a change needs a new number.
"""

from collections.abc import Iterator
from itertools import combinations, permutations, product

from rainbow.fans.cases import FanCase, Floors, Sizes
from rainbow.fans.encoding import (
    LONGEST_WORD,
    ROOT,
    FanEncoding,
    Moves,
    Node,
    exchanges,
    plus,
    subsets,
)
from rainbow.solvers.formula import Formula

HUB = -1
"""Stands for the part of a hub, which has none."""


def encode(case: FanCase, floors: Floors) -> "FanEncoding | HubEncoding":
    return FanEncoding(case.sizes, floors) if case.is_ordinary else HubEncoding(case, floors)


class HubEncoding:
    """A formula that is satisfiable exactly if some fan with no closed word fits `case`."""

    def __init__(self, case: FanCase, floors: Floors) -> None:
        self.formula = Formula()
        self._case = case
        self._parts = tuple(range(len(case.sizes)))
        self._plain = [[(part, at) for at in range(size)] for part, size in enumerate(case.sizes)]
        self._hubs = [(HUB, at) for at in range(case.hubs)]
        self._states = [state for members in (*self._plain, self._hubs) for state in members]
        for state in self._states:
            self._walks_go_on(state)
            self._no_closed_word(state)
            self._own_fans_are_large(state, floors)
        if case.permutation:
            self._injective()
        self._number_by_first_visit()
        self._order_equal_parts()

    def moves(self, true_variables: frozenset[int]) -> Moves:
        """The steps of a solution. They run against the edges."""
        return {
            (start, part): end
            for start in (ROOT, *self._states)
            for part in self._without(start[0])
            for end in self._targets(start, part)
            if self.move(start, part, end) in true_variables
        }

    def move(self, start: Node, part: int, end: Node) -> int:
        return self._ends((part,), end) if start == ROOT else self._path(start, end, (part,))

    def _path(self, start: Node, end: Node, within: Sizes) -> int:
        """A word over the parts `within`, which avoid that of `start`, leads from it to `end`."""
        return self.formula.variable("path", start, end, within)

    def _reached(self, state: Node, within: Sizes) -> int:
        """A word over the parts `within` leads from the root to `state`."""
        return self.formula.variable("reached", state, within)

    def _ends(self, word: Sizes, state: Node) -> int:
        """The walk from the root along `word` ends in `state`."""
        return self.formula.variable("ends", word, state)

    def _without(self, *parts: int) -> Sizes:
        return tuple(part for part in self._parts if part not in parts)

    def _targets(self, start: Node, part: int) -> list[Node]:
        """A hub's move to itself would be a closed word."""
        return [end for end in (*self._plain[part], *self._hubs) if end != start]

    def _sets_that_reach(self, end: Node, *avoided: int) -> Iterator[Sizes]:
        """The sets of parts over which a word can end in `end`."""
        for within in subsets(self._without(*avoided)):
            if end[0] in within or (within and end[0] == HUB):
                yield within

    def _walks_go_on(self, state: Node) -> None:
        add = self.formula.add
        for part in self._without(state[0]):
            moves = {end: self.move(state, part, end) for end in self._targets(state, part)}
            for first, second in combinations(moves.values(), 2):
                add(-first, -second)
            add(-self._reached(state, self._without(part)), *moves.values())
            for within in self._sets_that_reach(state, part):
                reached = self._reached(state, within)
                add(-reached, self._reached(state, plus(within, part)))
                for end, move in moves.items():
                    add(-reached, -move, self._reached(end, plus(within, part)))

    def _no_closed_word(self, start: Node) -> None:
        add = self.formula.add
        for end in (state for state in self._states if state != start):
            for within in self._sets_that_reach(end, start[0]):
                path, rest = self._path(start, end, within), self._without(*within)
                if start < end and rest:
                    add(-path, -self._path(end, start, rest))
                for part in self._without(start[0], *within):
                    wider = plus(within, part)
                    add(-path, self._path(start, end, wider))
                    for onward in self._targets(end, part):
                        if onward != start:
                            move = self.move(end, part, onward)
                            add(-path, -move, self._path(start, onward, wider))

    def _own_fans_are_large(self, state: Node, floors: Floors) -> None:
        """A state that is reached without m parts has a fan on them, as large as its hubs demand.

        The other clauses imply this, but a solver is slow to count. Below m = 3 it gains nothing.
        """
        for spare in subsets(self._without(state[0])):
            if not 3 <= len(spare) < len(self._parts):
                continue
            reached = self._reached(state, self._without(*spare))
            missed = [-self._path(state, end, spare) for part in spare for end in self._plain[part]]
            held = [self._path(state, hub, spare) for hub in self._hubs if hub != state]
            slacks = [
                len(missed) - self._case.kind.floor_within(len(spare), hubs, floors)
                for hubs in range(min(len(held) + 1, len(spare)))
            ]
            more_missed = self.formula.count(("missed", state, spare), missed, max(slacks) + 1)
            more_held = self.formula.count(("held", state, spare), held, len(slacks))
            for hubs, slack in enumerate(slacks):
                few_missed = [-more_missed[slack]] if slack >= 0 else []
                self.formula.add(-reached, *more_held[hubs : hubs + 1], *few_missed)

    def _injective(self) -> None:
        for starts, ends in permutations(self._plain, 2):
            for (first, second), end in product(combinations(starts, 2), ends):
                self.formula.add(-self.move(first, end[0], end), -self.move(second, end[0], end))

    def _number_by_first_visit(self) -> None:
        """Each part's states, and the hubs, are numbered as the short words first end in them."""
        add = self.formula.add
        earlier: list[Sizes] = []
        for length in range(1, LONGEST_WORD + 1):
            for word in permutations(self._parts, length):
                stem, part = word[:-1], word[-1]
                targets = self._targets(ROOT, part)
                self.formula.exactly_one.append(tuple(self._ends(word, end) for end in targets))
                for end in targets:
                    ends = self._ends(word, end)
                    add(-ends, self._reached(end, tuple(sorted(word))))
                    if end[1]:
                        rivals = (old for old in earlier if end[0] in (HUB, old[-1]))
                        add(-ends, *(self._ends(old, (end[0], end[1] - 1)) for old in rivals))
                for start in self._targets(ROOT, stem[-1]) if stem else ():
                    for end in targets:
                        before, ends = self._ends(stem, start), self._ends(word, end)
                        if end == start:
                            add(-before, -ends)
                        else:
                            add(-before, -self.move(start, part, end), ends)
                            add(-before, self.move(start, part, end), -ends)
                earlier.append(word)

    def _order_equal_parts(self) -> None:
        """No exchange of parts of one size raises the table of whether ab ends where b does."""

        def agree(a: int, b: int) -> int:
            return self.formula.variable("agree", a, b)

        for a, b in permutations(self._parts, 2):
            for end in self._targets(ROOT, b):
                direct, detour = self._ends((b,), end), self._ends((a, b), end)
                self.formula.add(-direct, -detour, agree(a, b))
                self.formula.add(-direct, detour, -agree(a, b))
        for image, pairs in exchanges(self._case.sizes):
            self.formula.not_below(
                ("exchange", image), [(agree(a, b), agree(image[a], image[b])) for a, b in pairs]
            )
