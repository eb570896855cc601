import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from efx.clock import Clock, Effort
from efx.methods import allocate
from efx.model import Instance
from efx.nash import optimum
from efx.nash.welfare import Score
from efx.problem import AllocationProblem, Notion
from efx.search import goals, rounds, rules
from efx.search.swaps import search as swaps
from efx.search.swaps.local_search import better_allocations
from scripts.benchmarks.instance_families import FAMILIES, random_instance
from tests.efx import brute_force as brute

SPLIDDIT_BEST = {
    "4_7_103052": 73203235200,
    "4_8_1878": 36528226020,
    "4_9_15831": 47033038800,
    "4_10_103693": 33311239416,
    "4_11_79891": 44417894400,
    "5_8_94090": 19199216250000,
    "5_18_79362": None,
}


@settings(max_examples=150)
@given(brute.tables(4, 5) | brute.tables(3, 7), brute.EPSILONS)
def test_the_default_matches_brute_force(rows, epsilon):
    result = allocate(rows, epsilon=epsilon)
    best = brute.best_welfare(rows, lambda bundles: brute.is_efx(rows, bundles, epsilon))
    assert brute.is_efx(rows, result.bundles, epsilon)
    assert (result.complete, result.proved_best, result.nash_gap) == (True, True, 0)
    assert brute.welfare(rows, result.bundles) == best


@settings(max_examples=150)
@given(brute.tables(3, 6), brute.EPSILONS, st.data())
def test_exact_search_unaided_matches_brute_force(rows, epsilon, data):
    values = Instance(rows).scaled
    rows, n = values.tolist(), len(rows)
    floors = [data.draw(st.sampled_from([0, 0, *row])) for row in rows]
    best = brute.best_welfare(
        rows,
        lambda bundles: (
            all(map(int.__ge__, brute.own_values(rows, bundles), floors))
            and brute.is_efx(rows, bundles, epsilon)
        ),
    )
    problem = AllocationProblem.unlimited(values, notion=Notion.EFX, epsilon=epsilon, floors=floors)
    effort = Effort(math.inf, Clock(), "")
    found = optimum.find_optimum(problem, [1] * n, Score(n, 10**200), None, effort)
    assert found.proved
    assert (found.bundles and brute.welfare(rows, found.bundles)) == best


@settings(max_examples=60)
@given(brute.tables(3, 6), st.data())
def test_a_start_is_a_floor_for_everyone(rows, data):
    start = brute.cut_to_efx(rows, data.draw(brute.partial_allocations(rows)))
    floors = brute.own_values(rows, start)

    def admits(bundles):
        pairs = zip(brute.own_values(rows, bundles), floors, strict=True)
        return all(value >= floor for value, floor in pairs) and brute.is_efx(rows, bundles)

    result = allocate(rows, start=start)
    assert admits(result.bundles)
    assert brute.welfare(rows, result.bundles) == brute.best_welfare(rows, admits)


@given(brute.tables(3, 6))
def test_the_gap_is_true_where_exact_search_is_out_of_reach(rows):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimum, "_MOST_GOODS", -1)
        patch.setattr(rounds, "_TINY", 0)
        patch.setattr(rounds, "_MOST_PAIRS_PRICED", 0)
        result = allocate(rows)
    served, product = brute.best_welfare(rows, lambda bundles: brute.is_efx(rows, bundles))
    assert result.welfare.served == served or result.nash_gap == 1
    assert result.welfare.product >= (1 - result.nash_gap) ** served * product


@pytest.mark.parametrize("family", FAMILIES)
def test_local_search_repairs_a_random_allocation(family):
    values, random = random_instance(family, 12, 40).scaled, np.random.default_rng(0)
    first = random.integers(12, size=40)
    problem = AllocationProblem.unlimited(values, notion=Notion.EFX)
    owners = next(better_allocations(problem, first, random, Clock()))
    assert brute.is_efx(values.tolist(), brute.bundles_of(owners, 12))


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_is_divided_completely_and_near_the_bound(family):
    instance = random_instance(family, 20, 50)
    result = allocate(instance)
    assert result.complete
    assert brute.is_efx(instance.scaled.tolist(), result.bundles)
    assert result.nash_gap < Fraction(1, 10)


def test_values_that_floats_cannot_tell_apart():
    small = random_instance("uniform", 8, 44).scaled.astype(object)
    rows = (small + np.array([10**30] * 12 + [0] * 32)).tolist()
    result = allocate(rows)
    assert result.complete
    assert brute.is_efx(rows, result.bundles)


@pytest.mark.parametrize("proved", [True, False])
def test_only_a_finished_search_says_that_no_complete_efx_exists(proved, monkeypatch):
    # No such instance is known, so every way to a complete allocation is blocked instead.
    monkeypatch.setattr(rules, "_RULE_STEPS_PER_GOOD", 0)
    for name in ("search_by_swaps", "search_bundles"):
        monkeypatch.setattr(rounds, name, lambda *_, **__: None)
    monkeypatch.setattr(rounds, "find_optimum", lambda *_: optimum.Optimum(None, proved))
    monkeypatch.setattr(rounds, "improve", lambda _, bundles, *__: bundles)
    monkeypatch.setattr(goals, "polish", lambda *_: None)
    result = allocate([[1, 2, 3], [3, 2, 1]])
    assert (result.complete, result.proved_best, result.no_complete_efx) == (False, False, proved)


def test_exact_search_that_gives_up_proves_nothing(monkeypatch):
    monkeypatch.setattr(rounds, "_STEPS_BY_GOODS", (1, 1))
    monkeypatch.setattr(rounds, "_STEPS_BY_BUNDLES", (1, 1))
    result = allocate(random_instance("correlated", 6, 20))
    assert not result.proved_best
    assert result.nash_gap > 0


@pytest.mark.parametrize(("name", "best"), SPLIDDIT_BEST.items())
def test_spliddit_files_are_divided_completely_and_proved_best(shared_data, name, best):
    n, m, *cells = map(int, (shared_data / "spliddit" / f"{name}.instance").read_text().split())
    rows = np.reshape(cells[: n * m], (n, m)).tolist()
    result = allocate(rows)
    assert result.complete
    assert result.proved_best
    assert brute.is_efx(rows, result.bundles)
    assert best in (None, result.welfare.product)
    assert brute.is_efx(rows, allocate(rows, "paper").bundles, Fraction(1, 10))


def test_a_find_is_kept_when_time_runs_out_before_the_worthless_goods_are_placed(monkeypatch):
    instance = random_instance("sparse", 5, 45)
    assert (~instance.scaled.any(axis=0)).sum() > 1
    whole, now = allocate(instance), [0]

    def search_until_the_limit(*arguments):
        yield from better_allocations(*arguments)
        now[0] = 2

    monkeypatch.setattr("efx.clock.monotonic", lambda: now[0])
    monkeypatch.setattr(swaps, "better_allocations", search_until_the_limit)
    result = allocate(instance, time_limit=1)
    assert result.complete
    assert whole.welfare >= result.welfare > allocate(instance, "rainbow").welfare


def test_with_no_time_for_the_rounds_the_rules_and_the_last_swaps_still_do_their_work(monkeypatch):
    now = [0]
    monkeypatch.setattr("efx.clock.monotonic", lambda: now[0])
    monkeypatch.setattr(rounds.Rounds, "play", lambda *_: now.__setitem__(0, now[0] + 0.99))
    assert allocate(random_instance("uniform", 10, 40), time_limit=1).complete
    swapped = allocate([[5, 1, 2, 1], [1, 2, 1, 5]], start={0: [0, 1], 1: [2, 3]}, time_limit=1)
    assert swapped.bundles == {0: [0, 2], 1: [1, 3]}


def test_only_the_search_good_by_good_proves_values_that_differ_in_their_last_digit():
    random = np.random.default_rng(0)
    rows = random.integers(1, 4, 11) * 10**12 + random.integers(0, 7, (4, 11))
    assert allocate(rows).proved_best
