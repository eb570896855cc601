from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from efx.errors import InputError
from efx.model import Allocation, Instance
from scripts.benchmarks.instance_families import FAMILIES, random_instance

ROWS = [[0.1, 2, 0], [3, 0.25, 7]]


@pytest.mark.parametrize(
    "valuations",
    [
        ROWS,
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32),
        [np.array(row) for row in ROWS],
        {0: {0: "0.1", 1: 2}, 1: {0: 3, 1: Decimal("0.25"), 2: Fraction(7)}},
        {0: ROWS[0], 1: ROWS[1]},
    ],
)
def test_every_form_gives_the_same_instance(valuations):
    expected = Instance.from_scaled(
        [0, 1], [0, 1, 2], np.array([[10, 200, 0], [300, 25, 700]]), 100
    )
    assert Instance(valuations) == expected


def test_a_data_frame_keeps_its_names_and_its_large_integers():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"car": [2**60 + 1, 1], "pen": [0.1, 0.2]}, index=["Ann", "Bo"])
    assert Instance(frame).value("Ann", ["car", "pen"]) == 2**60 + Fraction(11, 10)


@given(st.lists(st.floats(0, allow_infinity=False) | st.integers(0, 2**70), min_size=1, max_size=4))
def test_a_float_is_the_decimal_that_it_prints_as(row):
    instance = Instance([row])
    assert [instance.value(0, [g]) for g in range(len(row))] == [Fraction(str(x)) for x in row]


@pytest.mark.parametrize("dtype", [np.int64, np.uint64, object])
def test_sums_never_overflow(dtype):
    instance = Instance(np.array([[2**62] * 4], dtype=dtype))
    assert instance.scaled.sum() == 2**64


def test_an_instance_does_not_follow_changes_to_its_input():
    table = np.array([[1, 2]])
    instance = Instance(table)
    table[0, 0] = 9
    assert instance.value(0, [0]) == 1


@pytest.mark.parametrize(
    ("valuations", "message"),
    [
        ([], "no agents"),
        ({}, "no agents"),
        ("table.csv", "not str"),
        ([1, 2], "agent 0: give every agent"),
        ([[1, 2], [1]], "agent 1 has 1 values"),
        (np.zeros(3), "2 dimensions"),
        ({"Ann": {"car": -1}}, "agent 'Ann', good 'car': -1 is negative"),
        ([[1, float("nan")]], "agent 0, good 1: 'nan' is not a finite"),
        (np.array([[np.inf]]), "not a finite"),
        ([[None]], "None is not a number"),
        ([[[1]]], "not a number"),
        ([["1/0"]], "not a number"),
        ([["1e999999999"]], "digits"),
        ([[10**5000]], "digits"),
        ([[Fraction(1, 10**300 + k) for k in range(3)]], "common denominator"),
    ],
)
def test_bad_valuations_are_refused_with_the_place(valuations, message):
    with pytest.raises(InputError, match=message):
        Instance(valuations)


def test_names_must_differ():
    with pytest.raises(InputError, match="good 'car' appears twice"):
        Instance([[1, 2]], goods=["car", "car"])


@pytest.mark.parametrize(
    ("bundles", "message"),
    [
        ({"Cy": []}, "no agent 'Cy'"),
        ({"Ann": ["boat"]}, "bundle of 'Ann': the valuations have no good 'boat'"),
        ({"Ann": [["car"]]}, "no good"),
        ({"Ann": ["car"], "Bo": ["car"]}, "'car' is given twice: to 'Ann' and to 'Bo'"),
        ({"Ann": "car"}, "must be a list"),
        ([["car"]], "must map"),
    ],
)
def test_bad_allocations_are_refused(bundles, message):
    with pytest.raises(InputError, match=message):
        Allocation(Instance({"Ann": {"car": 1}, "Bo": {}}), bundles)


@pytest.mark.parametrize("family", FAMILIES)
def test_families_follow_their_seed(family):
    first, again, other = (random_instance(family, 5, 20, seed) for seed in (1, 1, 2))
    assert first == again != other
