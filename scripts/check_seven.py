"""Prove R(7) ≤ 8 anew, and check each step's DRAT proof. docs/mathematics/seven.md argues it.

    python scripts/check_seven.py
    python scripts/check_seven.py --checker drat-trim --workers 2 > data/classes/seven.json

A word is a tuple of distinct parts. The *pattern* of a fan tells which of its walks of up to four
steps meet: for each such word, it holds the place of the first word with the same end.
"""

import argparse
import json
import os
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from copy import copy
from functools import cache, partial
from itertools import chain, combinations, permutations, product

from pysat.solvers import Cadical195

from rainbow.errors import RainbowError
from rainbow.solvers.cadical import solve, version
from rainbow.solvers.drat import checker_name, find_checker, proof_fault
from rainbow.solvers.formula import Formula

D = 7
H = {4: 12, 5: 19}
# In a witness with nine parts, some fan on six has costs that add up to no more than this.
TOTAL = 24
CHEAP = TOTAL // 6


@cache
def words(parts):
    """The words of up to four letters. Those without the last part come first."""
    short = (word for length in range(1, 5) for word in permutations(parts, length))
    return sorted(short, key=lambda word: (parts[-1] in word, len(word)))


def first(count):
    return tuple(range(count))


def pattern_of(end, parts):
    """The pattern on `parts`, in their order, of a fan whose walks end in `end[word]`."""
    firsts = {}
    return tuple(firsts.setdefault(end[word], place) for place, word in enumerate(words(parts)))


def restrict(pattern, count, parts):
    """From a pattern on `count` parts, that on some of them, in any order."""
    return pattern_of(dict(zip(words(first(count)), pattern, strict=True)), parts)


def classes_of(patterns, count):
    """Each class under reordering of the parts, as a sorted list of all its patterns."""
    classes, seen = [], set()
    for pattern in patterns:
        if pattern not in seen:
            members = {restrict(pattern, count, order) for order in permutations(range(count))}
            classes.append(sorted(members))
            seen |= members
    return sorted(classes)


def least_cost(pattern):
    """The part of a set of five's cost that its pattern shows: the excesses of its sets of four."""
    return sum(len(set(restrict(pattern, 5, four))) - H[4] for four in combinations(range(5), 4))


class SmallFan:
    """A formula that each fan on `count` parts of a witness with d = 7 satisfies.

    A vertex is (its part, its number there). A variable's docstring says when it is true.
    """

    def __init__(self, count):
        self.formula, self.parts = Formula(), first(count)
        for vertex in product(self.parts, range(D)):
            self._walks_go_on(vertex)
            self._no_rainbow_cycle(vertex)
        self._number_by_first_visit()
        self.excess = {
            parts: self._excess(parts) for m in H for parts in combinations(self.parts, m)
        }
        self.cost = {five: self._cost(five) for five in combinations(self.parts, 5)}

    def path(self, start, end, inner=()):
        """Steps lead from `start` to `end`, through some of the parts `inner`, each once."""
        return self.formula.variable("path", start, end, frozenset(inner))

    def reached(self, vertex, inner):
        """A walk from the root reaches `vertex` through some of the parts `inner`."""
        return self.formula.variable("reached", vertex, frozenset(inner))

    def ends(self, word, number):
        """The walk from the root along `word` ends in the vertex with this number."""
        return self.formula.variable("ends", word, number)

    def _sets(self, most, *avoided):
        others = [part for part in self.parts if part not in avoided]
        return [set(some) for size in range(most + 1) for some in combinations(others, size)]

    def _walks_go_on(self, vertex):
        add, own = self.formula.add, vertex[0]
        for part in set(self.parts) - {own}:
            steps = [self.path(vertex, (part, x)) for x in range(D)]
            for one, other in combinations(steps, 2):
                add(-one, -other)
            for inner in self._sets(3, own, part):
                reached = self.reached(vertex, inner)
                add(-reached, self.reached(vertex, inner | {part}))
                add(-reached, *steps)
                for x, step in enumerate(steps):
                    add(-reached, -step, self.reached((part, x), inner | {own}))

    def _no_rainbow_cycle(self, start):
        """A cycle on up to six parts is two paths, each with two inner vertices at most."""
        add, own = self.formula.add, start[0]
        for end in product(set(self.parts) - {own}, range(D)):
            for inner in self._sets(2, own, end[0]):
                path = self.path(start, end, inner)
                unused = set(self.parts) - {own, end[0], *inner}
                if start < end and len(unused) <= 2:
                    add(-path, -self.path(end, start, unused))
                for part in unused if len(inner) < 2 else ():
                    add(-path, self.path(start, end, inner | {part}))
                    for onward in product([part], range(D)):
                        longer = self.path(start, onward, inner | {end[0]})
                        add(-path, -self.path(end, onward), longer)

    def _number_by_first_visit(self):
        add, earlier = self.formula.add, defaultdict(list)
        for word in words(self.parts):
            stem, part = word[:-1], word[-1]
            self.formula.exactly_one.append(tuple(self.ends(word, x) for x in range(D)))
            for x in range(D):
                ends = self.ends(word, x)
                add(-ends, self.reached((part, x), stem))
                if x:
                    add(-ends, *(self.ends(old, x - 1) for old in earlier[part]))
                for y in range(D) if stem else ():
                    step = self.path((stem[-1], y), (part, x))
                    add(-self.ends(stem, y), -step, ends)
                    add(-self.ends(stem, y), step, -ends)
            earlier[part].append(word)

    def _excess(self, parts):
        """Entry i: the fan on `parts` has more than h + i vertices."""
        shares = [
            self.formula.tally(
                ("share", parts, part),
                [[self.reached((part, x), set(parts) - {part})] for x in range(D)],
                D,
            )
            for part in parts
        ]
        return self.formula.tally(("size", parts), shares, D * len(parts))[H[len(parts)] :]

    def _cost(self, five):
        """Entry i: four times the excess of `five`, plus those of its sets of four, exceeds i."""
        terms = [[entry for entry in self.excess[five] for _ in range(4)]]
        terms += [self.excess[four] for four in combinations(five, 4)]
        return self.formula.tally(("cost", five), terms, 2 * TOTAL)

    def same(self, word, other):
        """The two walks end in the same vertex."""
        known = len(self.formula.variables)
        same = self.formula.variable("same", word, other)
        for x in range(D) if same > known else ():
            one, two = self.ends(word, x), self.ends(other, x)
            self.formula.clauses += [(-same, -one, two), (-same, one, -two), (same, -one, -two)]
        return same

    def has(self, pattern, parts):
        """The fan on `parts` has this pattern."""
        has = self.formula.variable("has", pattern, parts)
        for literal in self._consequences(pattern, parts):
            self.formula.add(-has, literal)
        return has

    def _consequences(self, pattern, parts):
        spelled, steps = words(parts), {}
        end = dict(zip(spelled, pattern, strict=True))
        for word in spelled:
            steps.setdefault((end.get(word[:-1]), word[-1]), word)
        for word in steps.values():
            if word != spelled[end[word]]:
                yield self.same(spelled[end[word]], word)
        for one, other in combinations([spelled[place] for place in sorted(set(pattern))], 2):
            if one[-1] == other[-1]:
                yield -self.same(one, other)
        for four in combinations(parts, 4):
            yield from self.excess[four][: len(set(pattern_of(end, four))) - H[4]]

    def starting_with(self, pattern, count):
        """A copy, in which the first `count` parts have this pattern."""
        twin = copy(self)
        twin.formula = self.formula.copy()
        twin.formula.add(twin.has(pattern, first(count)))
        return twin


def list_patterns(fan):
    """Each pattern that the formula allows. The formula then excludes them, and no others."""
    patterns, spelled = [], words(fan.parts)
    with Cadical195(bootstrap_with=fan.formula.cnf()) as solver:
        while solver.solve():
            true = set(solver.get_model())
            end = {w: (w[-1], x) for w in spelled for x in range(D) if fan.ends(w, x) in true}
            patterns.append(pattern_of(end, fan.parts))
            fan.formula.add(*(-fan.ends(word, x) for word, (_, x) in end.items()))
            solver.add_clause(fan.formula.clauses[-1])
    return patterns


def refute(formula, checker, name):
    """Return only once a proof that the formula has no solution has passed the checker."""
    answer = solve(formula, None, lambda: False, proof=True)
    if answer.status != "none":
        raise RainbowError(f"{name}: the formula has a solution")
    if fault := proof_fault(formula.dimacs(), answer.proof, checker):
        raise RainbowError(f"{name}: the proof fails: {fault}")
    print(f"{name}: proof checked", file=sys.stderr)


def tight_patterns(checker):
    """The fans on four parts with no excess."""
    fan = SmallFan(4)
    fan.formula.add(-fan.excess[fan.parts][0])
    patterns = list_patterns(fan)
    refute(fan.formula, checker, f"no tight fans but {len(patterns)}")
    return patterns


def cheap_patterns(checker, tight):
    """The cheap fans on five parts whose first four have the pattern `tight`."""
    fan = SmallFan(5).starting_with(tight, 4)
    fan.formula.add(-fan.cost[fan.parts][CHEAP])
    patterns = list_patterns(fan)
    refute(fan.formula, checker, f"no cheap fans on this tight one but {len(patterns)}")
    return patterns


def cases(cheap, ranks, total=TOTAL):
    """For each rank, the fans on six parts that start with that class and hold no earlier one."""
    six = SmallFan(6)
    six.formula.add(-six.formula.tally("total", list(six.cost.values()), total + 1)[total])
    by_start = defaultdict(list)
    for rank, members in enumerate(cheap):
        for pattern in members:
            by_start[restrict(pattern, 5, first(4))].append((rank, pattern))
    for rank in ranks:
        root = cheap[rank][0]
        fan = six.starting_with(root, 5)
        for four in combinations(range(5), 4):
            five, fitting = (*four, 5), by_start[restrict(root, 5, four)]
            choices = [fan.has(pattern, five) for later, pattern in fitting if later >= rank]
            fan.formula.add(fan.cost[five][CHEAP], *choices)
        yield rank, fan


def refute_cases(checker, cheap, ranks):
    refuted = []
    for rank, fan in cases(cheap, ranks):
        refute(fan.formula, checker, f"case {rank + 1} of {len(cheap)}")
        refuted.append(rank)
    return refuted


def prove(checker, workers):
    tight = classes_of(tight_patterns(checker), 4)
    with ProcessPoolExecutor(workers) as pool:
        lists = pool.map(partial(cheap_patterns, checker), [members[0] for members in tight])
        cheap = classes_of(chain.from_iterable(lists), 5)
        cheap.sort(key=lambda members: least_cost(members[0]))
        shares = [range(start, len(cheap), workers) for start in range(workers)]
        refuted = sum(map(len, pool.map(partial(refute_cases, checker, cheap), shares)))
    return {
        "sizes": [D] * 9,
        "status": "none",
        "tight": len(tight),
        "cheap": len(cheap),
        "proofs": 1 + len(tight) + refuted,
        "solver": version(),
        "checker": checker_name(checker),
        "seconds": round(sum(os.times()[:4])),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--checker", help="a DRAT checker, in place of the proof extra")
    parser.add_argument("--workers", type=int, default=1, choices=range(1, 62), metavar="N")
    args = parser.parse_args()
    try:
        print(json.dumps(prove(find_checker(args.checker), args.workers)))
    except RainbowError as error:
        raise SystemExit(str(error)) from None
