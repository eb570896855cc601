"""Instances whose right answer is known, and the real files with limits."""

import json
from collections import Counter
from decimal import Decimal, localcontext

import numpy as np
import pytest

import efx
from efx.search.bundles import logs
from scripts.benchmarks.instance_families import random_instance
from tests.efx.limited_brute_force import World, bundles_in

A = [
    [1, 369, 0, 0, 0, 52, 21, 485, 68],
    [8, 0, 0, 0, 0, 22, 12, 870, 85],
    [0, 0, 0, 570, 0, 0, 45, 0, 383],
    [0, 291, 0, 235, 181, 0, 0, 199, 91],
]
BEST_OF_A = [369, 870, 615, 272]


def values(result):
    return list(result.values.values())


@pytest.mark.parametrize(
    ("rows", "copies"),
    [(A, 1), ([row + [0] * 32 for row in A], 1), (np.kron(np.eye(5, dtype=int), A), 5)],
    ids=["alone", "with worthless goods", "side by side"],
)
def test_worthless_goods_and_independent_parts_cost_no_welfare(rows, copies):
    result = efx.allocate(rows)
    assert values(result) == BEST_OF_A * copies
    assert result.complete and result.proved_best


def test_a_wasted_good_is_named_and_weak_saves_it():
    rows = [[10, 5, 0], [10, 0, 6]]
    result = efx.allocate(rows, explain=True)
    assert values(result) == [10, 6]
    assert result.verdicts.wasted == (efx.Waste(good=1, holder=1, wanted_by=0, value=5),)
    assert values(result.verdicts.weak_split) == values(efx.allocate(rows, weak=True)) == [15, 6]


def test_weak_saves_two_goods_of_a_real_division_and_nobody_loses(shared_data):
    reading = efx.read_valuations(shared_data / "spliddit/4_9_15831.instance")
    result = efx.allocate(reading, explain=True)
    assert (values(result), len(result.verdicts.wasted)) == ([473, 682, 324, 450], 2)
    assert values(efx.allocate(reading, weak=True)) == [893, 682, 324, 450]


def test_the_best_of_only_four_complete_efx_allocations_is_found():
    # The instance is from github.com/mfflanag1/additive-efx-counting.
    rows = [
        [30, 66, 69, 9, 21, 19, 63],
        [12, 56, 58, 9, 10, 24, 52],
        [12, 33, 45, 20, 24, 8, 64],
        [11, 60, 1, 18, 2, 6, 41],
    ]
    result = efx.allocate(rows)
    assert result.complete and World(rows).is_efx(bundles_in(result))
    assert result.welfare.product == 20_462_400  # by trying all 4⁷


@pytest.mark.parametrize("size", [(3, 45), (5, 50), (15, 45)])
def test_the_best_is_proved_beyond_forty_goods(size):
    assert efx.allocate(random_instance("uniform", *size)).proved_best


def test_logarithms_are_rounded_to_the_side_that_keeps_a_proof_true():
    random = np.random.default_rng(0)
    edges = [2**bits + step for bits in range(1, 38) for step in (-1, 0, 1)]
    numbers = np.array([*edges, *np.exp2(random.uniform(0, 38, 500)).astype(np.int64)])
    with localcontext(prec=80):
        for number, above in zip(numbers.tolist(), logs.logs_above(numbers).tolist(), strict=True):
            true = Decimal(number).ln() * logs.ONE
            assert logs.log_below(number) <= true <= above < true + logs.ERROR
            assert logs.exp_above(above) >= number
        for count in range(-70, 70):
            assert logs.doublings_above(count) >= count * Decimal(2).ln() * logs.ONE


def test_values_closer_than_any_logarithm_tells_are_still_ranked_exactly():
    small = random_instance("uniform", 3, 7).scaled.astype(object) % 7
    alike = random_instance("identical", 3, 7).scaled.astype(object) % 3 + 1
    rows = (alike * 10**15 + small).tolist()
    world = World(rows)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("efx.search.rounds.Rounds._search_by_goods", lambda *_: None)
        result = efx.allocate(rows)
    assert result.proved_best
    assert world.welfare(bundles_in(result)) == world.best(world.is_complete, world.is_efx)


@pytest.mark.parametrize("options", [{}, {"weak": True}, {"prefer": "envy-free"}])
def test_real_courses_keep_the_limits_that_their_file_states(shared_data, options):
    path = shared_data / "surveys/ariel_5783_input.json"
    stated, reading = json.loads(path.read_text("utf-8")), efx.read_valuations(path, limits=True)
    bundles = efx.allocate(reading, **options).bundles
    for student, courses in bundles.items():
        assert 0 < len(set(courses)) == len(courses) <= stated["agent_capacities"][student]
        assert not set(courses) & set(stated["agent_conflicts"].get(student, ()))
    taken = Counter(course for courses in bundles.values() for course in courses)
    assert all(count <= stated["item_capacities"][course] for course, count in taken.items())
    for course, clashing in stated["item_conflicts"].items():
        assert not any(
            course in held and {*held} & {*clashing} - {course} for held in bundles.values()
        )


def test_real_projects_go_one_to_each_student(shared_data):
    reading = efx.read_valuations(shared_data / "preflib/00038-00000001.soi")
    result = efx.allocate(reading, max_goods=1, prefer="envy-free")
    projects = [project for (project,) in result.bundles.values()]
    assert len(set(projects)) == len(projects) == 35
    assert result.proved_best and result.envy_free_exists is False


@pytest.mark.parametrize("goods", [40, 45])
def test_an_envy_free_split_is_ruled_out_where_too_few_can_have_a_favourite(goods):
    rows = random_instance("uniform", 40, goods)
    assert efx.assess(rows, {0: rows.goods}).envy_free_exists is False


def test_as_many_goods_as_agents_go_to_those_whose_favourites_they_are():
    rows = random_instance("uniform", 60, 60).scaled + 1000 * np.eye(60, dtype=int)[::-1]
    result = efx.allocate(rows, prefer="envy-free")
    assert result.bundles == {agent: [59 - agent] for agent in range(60)}
    assert result.proved_best and result.fairness == "envy-free"
