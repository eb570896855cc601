import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from efx.clock import Clock, Effort
from efx.methods import allocate
from efx.model import Instance
from efx.nash import donation, optimum
from efx.nash.bound import integer_weights, price_bound, upper_bound
from efx.nash.market import DELTA, clear_market
from efx.nash.matching import split_instance
from efx.nash.welfare import Score, score, share_of_bound
from efx.problem import AllocationProblem
from scripts.benchmarks.instance_families import FAMILIES, random_instance
from tests.efx import brute_force as brute

MARKET_FACTOR = math.exp(1 / math.e) * (1 + DELTA) * (1 + 3 * DELTA)


@settings(max_examples=150)
@given(brute.tables(4, 5), brute.EPSILONS)
def test_a_small_instance_keeps_half_of_the_optimum(rows, epsilon):
    result = allocate(rows, "nash", epsilon)
    served, product = brute.best_welfare(rows)
    assert brute.is_efx(rows, result.bundles, epsilon)
    assert result.welfare.served == served
    assert result.nash_factor >= Fraction(1, 2)
    assert result.welfare.product >= result.nash_factor**served * product


@settings(max_examples=100)
@given(brute.tables(3, 6))
def test_the_factor_holds_without_the_exact_optimum(rows):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimum, "_MOST_GOODS", 0)
        result = allocate(rows, "nash")
    served, product = brute.best_welfare(rows)
    assert result.welfare.served == served
    assert result.nash_factor >= 1 / (2 * MARKET_FACTOR)
    assert result.welfare.product >= result.nash_factor**served * product


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("size", [(4, 9), (12, 20), (15, 90)])
def test_the_market_reaches_its_factor_from_cold_weights(family, size):
    split = split_instance(random_instance(family, *size, seed=3).scaled)
    owners, weights = clear_market(split.values, np.zeros(len(split.agents)), Clock())
    reached = score(random_instance(family, *size, seed=3).scaled, split.join(owners))
    assert share_of_bound(reached, upper_bound(split, weights)) >= 1 / MARKET_FACTOR
    for i, row in enumerate(split.values):
        for j in set(owners):
            other = row[owners == j]
            assert row[owners == i].sum() * (1 + 5 * DELTA) >= other.sum() - other.max()


def test_donation_from_any_allocation_keeps_its_share(monkeypatch):
    restarts, improved = [], donation._Donation._improved

    def spy(self, path):
        bundles = improved(self, path)
        after = math.prod(brute.own_values(self.values.tolist(), bundles))
        restarts.append(after > math.prod(self.original))
        return bundles

    monkeypatch.setattr(donation._Donation, "_improved", spy)
    draw = random.Random(0)
    for _ in range(400):
        n = draw.randint(1, 6)
        owners = [*range(n), *(draw.randrange(n) for _ in range(draw.randint(0, 12)))]
        top = draw.choice([2, 5, 100])
        rows = [[draw.randint(i == o, top) ** 2 for o in owners] for i in range(n)]
        bundles = brute.bundles_of(donation.donate(np.array(rows), np.array(owners), Clock()), n)
        before = math.prod(brute.own_values(rows, brute.bundles_of(owners, n)))
        assert brute.is_efx(rows, bundles)
        assert (
            math.prod(brute.own_values(rows, bundles)) * (2 + Fraction(1, n)) ** (n - 1) >= before
        )
    assert restarts
    assert all(restarts)


@given(brute.tables(3, 5), st.data())
def test_any_weights_give_a_true_bound_and_the_true_optimum(rows, data):
    values, n = Instance(rows).scaled, len(rows)
    weights = data.draw(st.lists(st.integers(1, 9), min_size=n, max_size=n))
    served, product = best = brute.best_welfare(values.tolist())
    assert price_bound(values, weights) >= (product if served == n else 0)
    problem, effort = AllocationProblem.unlimited(values), Effort(math.inf, Clock(), "")
    found = optimum.find_optimum(problem, weights, Score(served, 10**200), None, effort)
    assert found.proved
    assert brute.welfare(values.tolist(), found.bundles) == best


@given(brute.tables(9, 9))
def test_as_many_are_served_as_networkx_can_match(rows):
    graph = nx.Graph(
        (i, ("good", g)) for i, row in enumerate(rows) for g, value in enumerate(row) if value
    )
    matching = nx.max_weight_matching(graph, maxcardinality=True)
    assert split_instance(Instance(rows).scaled).most_served == len(matching)


@pytest.mark.parametrize("base", [0, 10**12])
def test_the_matching_bound_holds_and_is_tight_unless_floats_cannot_tell(base):
    draw = random.Random(0)
    for _ in range(60):
        rows = [[base + draw.randint(1, 9) for _ in range(4)] for _ in range(draw.randint(4, 6))]
        best = max(
            math.prod(rows[i][g] for g, i in enumerate(agents))
            for agents in itertools.permutations(range(len(rows)), 4)
        )
        bound = split_instance(np.array(rows)).crowded_bound
        assert best <= bound <= best * (1 + Fraction(base > 0, 10**6))


@pytest.mark.parametrize("seed", range(12))
def test_a_vast_range_of_values_takes_the_market_few_steps(seed):
    values = np.random.default_rng(seed).choice([10**300, 10**150, 1, 0, 0, 0], (12, 18))
    split, clock = split_instance(values), Clock()
    steps = itertools.count()
    clock.expired = lambda: next(steps) > 20_000
    if len(split.agents):
        owners, log_weights = clear_market(split.values, np.zeros(len(split.agents)), clock)
        bound = price_bound(split.values, integer_weights(log_weights))
        reached = score(split.values, owners)
        assert reached.served == len(split.agents)
        assert reached.product * 147**reached.served >= bound * 100**reached.served
    assert next(steps) < 20_000
