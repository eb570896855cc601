"""The definitions under terms, in the names of the valuations, with no help from efx.

An allocation is a tuple of bundles. A bundle is a sorted tuple of goods, with a copy repeated.
"""

import itertools
import math
from fractions import Fraction

KINDS = (
    *("shares", "give", "forbid", "copies", "together", "seats", "fill", "min_group"),
    *("min_goods", "max_goods", "clashes", "caps", "chores"),
)


def random_case(random, kinds):
    """Return a small table with ties and zeros, and terms of these kinds for it."""
    n, m = random.choice([(2, 4), (3, 3), (3, 4), (2, 5)])
    pool = random.choice([[0, 1, 2, 3], range(10), [0, 1, 5, 40, 41, 900], range(10**6)])
    rows = [[random.choice(pool) for _ in range(m)] for _ in range(n)]
    agent, good = (lambda: random.randrange(n)), (lambda: random.randrange(m))
    makers = {
        "shares": lambda: {i: random.choice([1, 2, 3, 7]) for i in range(n)},
        "give": lambda: {good(): agent() for _ in range(2)},
        "forbid": lambda: {agent(): [good()] for _ in range(2)},
        "copies": lambda: {0: 2},
        "together": lambda: [[1, 2]],
        # Neither the good with copies nor those that stay together may have seats of their own.
        "seats": lambda: {g: 2 for g in range(m) if g > 2 or not {"copies", "together"} & {*kinds}},
        "fill": lambda: random.choice([True, [good()]]),
        "min_group": lambda: {0 if "together" in kinds else good(): 2},
        "min_goods": lambda: random.choice([1, {agent(): 2}]),
        "max_goods": lambda: random.choice([1, 2, {agent(): 1}]),
        "clashes": lambda: [[0, random.randrange(1, m)]],
        "caps": lambda: [([0, random.randrange(1, m)], 1)],
        "chores": lambda: True,
    }
    return rows, {kind: makers[kind]() for kind in kinds}


class Oracle:
    def __init__(self, rows, terms):
        self.rows, self.terms, self.chores = rows, terms, terms.get("chores", False)
        self.agents, self.goods = range(len(rows)), range(len(rows[0]))
        self.shares = [terms.get("shares", {}).get(i, 1) for i in self.agents]
        groups = [tuple(group) for group in terms.get("together", ())]
        self.lots = groups + [(g,) for g in self.goods if not any(g in lot for lot in groups)]
        capped = {"forbid", "seats", "max_goods", "clashes", "caps", "min_group"}
        self.complete = self.chores or not any(terms[kind] for kind in capped & {*terms})
        self.allocations = list(filter(self.keeps_terms, self.splits()))

    def count(self, kind, name, usual):
        counts = self.terms.get(kind, {})
        return counts if isinstance(counts, int) else counts.get(name, usual)

    def supply(self, g):
        return self.count("copies", g, 1) * self.count("seats", g, 1)

    def splits(self):
        ways = [
            [
                counts
                for counts in itertools.product(
                    range(self.count("copies", lot[0], 1) + 1), repeat=len(self.rows)
                )
                if sum(counts) <= self.supply(lot[0])
            ]
            for lot in self.lots
        ]
        for chosen in itertools.product(*ways):
            pairs = list(zip(self.lots, chosen, strict=True))
            yield tuple(
                tuple(sorted(g for lot, counts in pairs for g in lot * counts[i]))
                for i in self.agents
            )

    def units(self, bundle):
        return [lot for lot in self.lots for _ in range(bundle.count(lot[0]))]

    def barred(self, i, goods):
        return any(g in goods for g in self.terms.get("forbid", {}).get(i, ()))

    def keeps_terms(self, x):
        terms, fill = self.terms, self.terms.get("fill", ())
        taken = [sum(bundle.count(g) for bundle in x) for g in self.goods]
        holders = [1 if self.count("copies", g, 1) > 1 else taken[g] for g in self.goods]
        return (
            all(taken[g] <= self.supply(g) for g in self.goods)
            and all(b.count(g) == b.count(lot[0]) for b in x for lot in self.lots for g in lot)
            and all(g in x[i] for g, i in terms.get("give", {}).items())
            and not any(self.barred(i, x[i]) for i in self.agents)
            and all(
                taken[g] == self.supply(g)
                for g in (self.goods if fill is True or self.chores else fill)
            )
            and all(holders[g] >= self.count("min_group", g, 1) for g in self.goods if taken[g])
            and all(
                self.count("min_goods", i, 0)
                <= len(self.units(x[i]))
                <= self.count("max_goods", i, math.inf)
                for i in self.agents
            )
            and all(len({*group} & {*b}) < 2 for group in terms.get("clashes", ()) for b in x)
            and all(sum(taken[g] for g in goods) <= most for goods, most in terms.get("caps", ()))
        )

    def gives_enough(self, x):
        return not self.complete or sum(map(len, x)) == sum(map(self.supply, self.goods))

    def seen(self, i, bundle):
        """Her value for each good of a bundle, where those that stay together are one."""
        lots = self.units(bundle)
        return [sum(self.rows[i][g] for g in lot) * (not self.barred(i, lot)) for lot in lots]

    def held(self, i, values):
        return sum(sorted(values, reverse=True)[: self.count("max_goods", i, None)])

    def values(self, x):
        return [sum(self.seen(i, x[i])) for i in self.agents]

    def comparisons(self, x, notion):
        """Yield what must be at least what."""
        for i, j in itertools.permutations(self.agents, 2):
            ours, theirs, w = self.seen(i, x[i]), self.seen(i, x[j]), self.shares
            values = ours if self.chores else theirs
            taken_out = {
                "envy-free": [None],
                "EFX": values,
                "weak EFX": filter(None, values),
                "EF1": sorted(values)[-1:],
                "none": [],
            }[notion]
            for out in taken_out:
                rest = list(values)
                if out is not None:
                    rest.remove(out)
                if not self.chores:
                    yield sum(ours) * w[j], self.held(i, rest) * w[i]
                elif not self.barred(i, x[j]):
                    yield sum(theirs) * w[i], sum(rest) * w[j]

    def meets(self, x, notion):
        return all(high >= low for high, low in self.comparisons(x, notion))

    def epsilon(self, x):
        return max([0, *(1 - Fraction(a, b) for a, b in self.comparisons(x, "EFX") if b)])

    def margin(self, x):
        return Fraction(math.ceil(self.epsilon(x) * 100), 100)

    def welfare(self, x):
        if self.chores:
            return -sum(self.values(x))
        served = [(v, w) for v, w in zip(self.values(x), self.shares, strict=True) if v]
        return sum(w for _, w in served), math.prod(v**w for v, w in served)

    def strongest(self):
        """Return the fairness, the margin and the welfare of the best allocation."""
        rivals = list(filter(self.gives_enough, self.allocations))
        for notion in ("EFX", "weak EFX", "EF1", "none"):
            if fair := [x for x in rivals if self.meets(x, notion)]:
                margin = min(map(self.margin, fair))
                return (
                    notion,
                    margin,
                    max(self.welfare(x) for x in fair if self.margin(x) == margin),
                )
        return None

    def leaves_nothing(self, x):
        def with_one_more(i, lot):
            return tuple(tuple(sorted(b + lot)) if k == i else b for k, b in enumerate(x))

        wishes = (
            with_one_more(i, lot)
            for i in self.agents
            for lot in self.lots
            if sum(self.seen(i, lot))
        )
        return not set(wishes) & set(self.allocations)

    def per_share(self, x, i, j, cash=0):
        """What the bundle of j is to i. None where she could not do those chores."""
        if self.chores and self.barred(i, x[j]):
            return None
        worth = -sum(self.seen(i, x[j])) if self.chores else self.held(i, self.seen(i, x[j]))
        return (worth + Fraction(cash)) / self.shares[j]

    def is_payable(self, x):
        now = sum(self.per_share(x, i, i) for i in self.agents)
        dealt = (
            [self.per_share(x, i, j) for i, j in enumerate(order)]
            for order in itertools.permutations(self.agents)
        )
        return all(sum(worths) <= now for worths in dealt if None not in worths)

    def envy_after(self, x, cash):
        return max(
            (other - self.per_share(x, i, i, cash[i])) * self.shares[i]
            for i, j in itertools.product(self.agents, repeat=2)
            if (other := self.per_share(x, i, j, cash[j])) is not None
        )

    def cash_needed(self, x):
        """Each needs, per share, the most envy that adds up along any path from her."""

        def along(path):
            steps = itertools.pairwise(path)
            return sum(self.per_share(x, i, j) - self.per_share(x, i, i) for i, j in steps)

        paths = [p for k in self.agents for p in itertools.permutations(self.agents, k + 1)]
        return sum(w * max(along(p) for p in paths if p[0] == i) for i, w in enumerate(self.shares))

    def improves(self, better, x):
        sign = -1 if self.chores else 1
        gains = [sign * (a - b) for a, b in zip(self.values(better), self.values(x), strict=True)]
        return min(gains) >= 0 and max(gains) > 0


def bundles_in(result):
    return tuple(tuple(sorted(goods)) for goods in result.bundles.values())
