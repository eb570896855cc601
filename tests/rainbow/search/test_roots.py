"""Encoding 2 where witnesses exist: the rule picks a root, and its case admits the witness.

The search bounds the excess only where there is no witness, so the rule is applied here by hand:
with the mean that the theorem gives, and with a witness's own mean, which leaves no slack.
"""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, islice, permutations
from pathlib import Path

import numpy as np
import pytest
from pysat.solvers import Minisat22

from rainbow import anneal_witness, find_witness, verify_search
from rainbow.search.answers import graph_of, witness_fault
from rainbow.search.folder import Folder, SearchHeader
from rainbow.search.formulas.breaking import first_formula
from rainbow.search.formulas.encoding import encode
from rainbow.search.formulas.frames import frame_of
from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.profiles import profiles
from rainbow.search.formulas.roots import (
    LEAST_FAN,
    Root,
    bounded_roots,
    fan_parts,
    mean_excess,
    roots,
)
from tests.rainbow.search import tables

D4, D5, D6 = (Problem([d] * d) for d in (4, 5, 6))


class Judge:
    """Relabels witnesses around a root, and asks a solver whether its formula admits them."""

    def __init__(self, problem, root):
        self.problem, self.frame = problem, frame_of(problem, root, 2)
        self.part, self.edge = tables.part_numbers(problem), encode(problem).edge
        self.solver = Minisat22(bootstrap_with=map(list, first_formula(problem, root, 2).cnf()))
        vertices = range(len(self.part))
        self.swaps = np.array([[s.get(v, v) for v in vertices] for s in [{}, *self.frame.swaps]])
        self.heads = list(dict.fromkeys(head for _, head in self.frame.order))
        letters = self.part[list(self.frame.near)]
        self.words = [np.array([*permutations(letters, n)]) for n in (2, 3, 4) if n <= len(letters)]

    def admits(self, table, vertex):
        image = self.rooting(table, vertex)
        if image is None:
            return False
        table = self.images(table, image[None])[0]
        while best := self.greatest(images := self.images(table, self.swaps)):
            table = images[best]
        return self.solver.solve([self.edge[edge] for edge in tables.edges_of(table)])

    def rooting(self, table, vertex):
        """A relabelling that gives the frame's fixed edges, or None if `vertex` does not match."""
        parts, home = self.problem.parts, self.part[vertex]
        own = parts[self.part[self.frame.root]]
        image = dict(zip(sorted(parts[home], key=lambda v: v != vertex), own, strict=False))
        rows = [
            sorted(part, key=lambda v: (table[v, home] != vertex, v != table[vertex, j]))
            for j, part in enumerate(parts)
            if j != home
        ]
        rows.sort(key=lambda row: -(table[row, home] == vertex).sum())
        for near, part in self.frame.near.items():
            row = next((row for row in rows if len(row) == len(part)), None)
            count = near - part.start
            if row is None or (table[row[:count], home] != vertex).any():
                return None
            rows.remove(row)
            back = table[vertex, self.part[row[0]]]
            row.remove(back)
            image |= zip([*row[:count], back, *row[count:]], part, strict=True)
        return np.array([image[v] for v in range(len(table))])

    def images(self, table, relabellings):
        moved = np.empty((len(relabellings), *table.shape), int)
        each = np.arange(len(relabellings))[:, None, None]
        tails = relabellings[:, table]
        moved[each, relabellings[:, :, None], self.part[tails]] = tails
        return moved

    def greatest(self, images):
        """A smaller end or tail is a greater row of Booleans. Ties go to the first."""
        each, columns = np.arange(len(images))[:, None], []
        for words in self.words:
            ends = self.frame.root
            for letters in words.T:
                ends = images[each, ends, letters]
            columns.append(ends)
        keys = np.hstack([*columns, images[:, self.heads].reshape(len(images), -1)]).astype("u1")
        return min(range(len(keys)), key=lambda row: keys[row].tobytes())


judge = cache(Judge)


@pytest.fixture(autouse=True, scope="module")
def _free_the_solvers():
    yield
    judge.cache_clear()


def excesses(problem, table):
    parts = fan_parts(len(problem.sizes))
    return (tables.fan_sizes(problem, table, parts) - LEAST_FAN[parts]).sum(axis=1)


def own_mean(problem, table):
    return Fraction(int(excesses(problem, table).sum()), len(table))


def chosen(problem, table, offered):
    """The first root that some vertex fits, with that vertex."""
    counts = -np.sort(-tables.out_counts(problem, table))[:, :-1]
    excess = excesses(problem, table)
    for root in offered:
        wanted = [count for count, _ in root.profile.counts]
        if root.most_excess is None:
            fits = (counts >= wanted).all(axis=1)
        else:
            fits = (counts == wanted).all(axis=1) & (excess <= root.most_excess)
        if fits.any():
            # The largest excess is the hardest to admit.
            return root, int(np.where(fits, excess, -1).argmax())
    return None


def is_lost(problem, table, offered):
    """Whether no formula admits the witness, whichever vertex is made its root."""
    counts = -np.sort(-tables.out_counts(problem, table))[:, :-1]
    return not any(
        judge(problem, root).admits(table, vertex)
        for root in offered
        for vertex in np.flatnonzero((counts >= [c for c, _ in root.profile.counts]).all(axis=1))
    )


def is_flat(counts):
    """Whether a vertex with these out-counts matches none of the profiles without a bound."""
    return sum(counts) < len(counts) or sorted(counts) == [0, *[1] * (len(counts) - 2), 2]


@cache
def flat_witnesses(problem, count):
    """Most witnesses have a vertex of high degree, and would never reach the bounded cases."""
    walk = tables.wander(problem, next(tables.starts(problem)), is_flat)
    return list(islice(walk, 0, 3 * count, 3))


def any_witnesses(problem, count):
    for start in tables.starts(problem):
        yield from islice(tables.wander(problem, start), 0, 3 * count // 4, 3)


@pytest.mark.parametrize(("problem", "free"), [(D4, 600), (D5, 200), (D6, 4)], ids=str)
def test_the_rule_picks_a_root_and_its_case_admits_the_witness(problem, free):
    d = len(problem.sizes)
    offered, bounded = bounded_roots(problem, mean_excess(d, d)), 0
    for number, table in enumerate([*flat_witnesses(problem, 2000), *any_witnesses(problem, free)]):
        if number % 200 == 0:
            assert witness_fault(problem, graph_of(problem, tables.edges_of(table))) is None
        root, vertex = chosen(problem, table, offered)
        assert judge(problem, root).admits(table, vertex)
        bounded += root.most_excess is not None
    assert 2000 <= bounded < 2000 + free


@pytest.mark.parametrize(("problem", "step"), [(D4, 10), (D5, 25), (D6, 100)], ids=str)
def test_every_bounded_root_admits_a_vertex_that_fits_it_whatever_the_others_do(problem, step):
    """The rule nearly always picks the first, so this is what holds the lower degrees."""
    k, degrees = len(problem.sizes), set()
    bounded = [r for r in bounded_roots(problem, mean_excess(k, k)) if r.most_excess is not None]
    for table in flat_witnesses(problem, 2000)[::step]:
        for root, vertex in filter(None, (chosen(problem, table, [root]) for root in bounded)):
            assert judge(problem, root).admits(table, vertex)
            degrees.add(root.profile.degree)
    assert degrees == {k - 2, k - 1, k}


@pytest.mark.parametrize("problem", [D4, D5, D6], ids=str)
def test_the_rule_picks_a_root_with_no_slack_in_the_mean(problem):
    for number, table in enumerate(flat_witnesses(problem, 2000)[::4]):
        root, vertex = chosen(problem, table, bounded_roots(problem, own_mean(problem, table)))
        assert (problem == D6 and number > 5) or judge(problem, root).admits(table, vertex)


@pytest.mark.parametrize("problem", [D4, D5, D6], ids=str)
def test_a_formula_admits_a_root_at_its_excess_and_not_one_below(problem):
    table = flat_witnesses(problem, 2000)[-1]
    counts, excess = -np.sort(-tables.out_counts(problem, table))[:, :-1], excesses(problem, table)
    by_counts = {tuple(c for c, _ in profile.counts): profile for profile in profiles(problem)}
    vertices = [v for v in range(len(table)) if excess[v] and tuple(counts[v]) in by_counts]
    assert len(vertices) >= 2
    for vertex in vertices[:2]:
        root = Root(by_counts[tuple(counts[vertex])], 0, int(excess[vertex]))
        assert judge(problem, root).admits(table, vertex)
        tighter = replace(root, most_excess=root.most_excess - 1)
        assert not judge(problem, tighter).admits(table, vertex)


def can_be_missed(offered, k, mean):
    """Whether out-degrees and excesses with the right means can dodge every bound.

    Each degree takes the least excess that no root of that degree allows. The extremes mix two.
    """
    least = dict.fromkeys(range(k + 1), 0)
    for degree in {root.profile.degree for root in offered if root.most_excess is not None}:
        alike = (root.most_excess for root in offered if root.profile.degree == degree)
        least[degree] = 1 + min(bound for bound in alike if bound is not None)
    mixes = (Fraction(least[low] + (k - 1 - low) * least[k], k - low) for low in range(k))
    return min(mixes) <= mean


@pytest.mark.parametrize("k", [4, 5, 6])
def test_no_spread_of_degrees_and_excesses_dodges_the_bounds(k):
    for mean in (Fraction(n, 6) for n in range(100)):
        assert not can_be_missed(bounded_roots(Problem([k] * k), mean), k, mean)


def test_each_bound_for_six_parts_of_five_is_needed_in_full():
    offered = roots(Problem([5] * 6), 2)
    assert not can_be_missed(offered, 6, mean_excess(5, 6))
    for position, root in enumerate(offered[50:], 50):
        tighter = replace(root, most_excess=root.most_excess - 1)
        assert can_be_missed([*offered[:position], tighter, *offered[position + 1 :]], 6, 5)


def test_excluding_the_profiles_that_have_a_bound_loses_a_witness():
    def loses(table):
        right = bounded_roots(D4, own_mean(D4, table))
        wrong = [
            replace(root, excluded=min(position, len(profiles(D4)) - 1))
            for position, root in enumerate(right)
        ]
        return is_lost(D4, table, wrong) and not is_lost(D4, table, right)

    assert any(map(loses, flat_witnesses(D4, 2000)))


@pytest.mark.parametrize("problem", [D4, D5, D6], ids=str)
def test_the_mean_excess_is_what_meeting_in_the_middle_leaves_over(problem):
    """Count the pairs in which neither vertex reaches the other: the bound is that count away."""
    d = k = len(problem.sizes)
    parts, part = fan_parts(k), tables.part_numbers(problem)
    for table in flat_witnesses(problem, 2000)[::1000]:

        def fan(vertex, others, table=table):
            tails = {j: int(table[vertex, j]) for j in others}
            return set(tails.values()).union(*(fan(u, others - {j}) for j, u in tails.items()))

        neither = []
        for chosen_parts in map(set, combinations(range(k), parts)):
            rest = set(range(k)) - chosen_parts
            left = {v: fan(v, rest) for v in range(d * k) if part[v] in chosen_parts}
            right = {v: fan(v, chosen_parts) for v in range(d * k) if part[v] in rest}
            neither += [u not in left[v] and v not in right[u] for v in left for u in right]
        gap = Fraction(sum(neither), len(neither)) * d
        if 2 * parts == k:
            gap /= 2
        else:
            smaller = tables.fan_sizes(problem, table, k - parts) - LEAST_FAN[k - parts]
            gap += Fraction(int(smaller.sum()), smaller.size * (k - parts))
        sets = len([*combinations(range(k - 1), parts)])
        assert own_mean(problem, table) + sets * parts * gap == mean_excess(d, k)


def test_the_least_fans_are_those_that_the_ledger_certifies():
    ledger = json.loads((Path(__file__).parents[3] / "data/ledger.json").read_text())
    assert LEAST_FAN.items() <= {fan["parts"]: fan["lower"] for fan in ledger["fans"]}.items()


def test_six_parts_of_five_bound_twelve_profiles_and_exclude_only_the_others():
    offered = roots(Problem([5] * 6), 2)
    assert [root.excluded for root in offered] == [*range(50), *[50] * 12]
    assert [root.most_excess for root in offered] == [*[None] * 50, 7, *[5] * 6, *[2] * 5]
    assert [count for count, _ in offered[50].profile.counts] == [2, 1, 1, 1, 1]


@pytest.mark.parametrize(
    "problem",
    [Problem([5] * 5, permutation=True), Problem([5, 5, 3, 5, 5]), Problem([8, 5, 2, 8])],
    ids=str,
)
def test_a_case_admits_witnesses_with_unequal_sizes_or_permutations(problem):
    for seed in range(3):
        found = anneal_witness(problem.sizes, permutation=problem.permutation, seed=seed).graph
        table, part = tables.table_of(problem, found), tables.part_numbers(problem)
        counts = tables.out_counts(problem, table).tolist()

        def matches(vertex, profile, counts=counts, part=part):
            pairs = list(zip(counts[vertex], problem.sizes, strict=True))
            home = pairs.pop(part[vertex])
            wanted = sorted(profile.counts, key=lambda pair: pair[::-1])
            pairs.sort(key=lambda pair: pair[::-1])
            fits = (a >= b for (a, _), (b, _) in zip(pairs, wanted, strict=True))
            return home[1] == profile.size and all(fits)

        root, vertex = next(
            (root, vertex)
            for root in roots(problem, 2)
            for vertex in range(len(table))
            if matches(vertex, root.profile)
        )
        assert judge(problem, root).admits(table, vertex)


@pytest.mark.parametrize(("d", "solver"), [(3, "cpsat"), (4, "cadical")])
def test_bounded_roots_give_the_known_values_of_r(d, solver, tmp_path):
    problem, check = Problem([d] * (d + 1)), solver == "cadical"
    assert roots(problem, 2)[-1].most_excess is not None
    Folder(tmp_path).begin(SearchHeader(2, problem))
    result = find_witness(problem.sizes, solver=solver, out=tmp_path, check=check, workers=1)
    assert (result.status, result.cases_done) == ("none", len(roots(problem, 2)))
    assert not check or verify_search(tmp_path, sample=2, workers=1).sampled == 2
