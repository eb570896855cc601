import itertools
from fractions import Fraction

import numpy as np
import pytest

from efx import clock, methods
from efx.errors import InputError
from efx.methods import METHODS, allocate
from scripts.benchmarks.instance_families import random_instance
from tests.efx import brute_force as brute

ODD = {
    "one agent": [[3, 0, 1]],
    "no goods": [[], []],
    "fewer goods than agents": [[1, 5], [4, 4], [2, 9], [7, 1]],
    "an agent with only zeros": [[0, 0, 0, 0], [1, 2, 3, 4], [4, 1, 1, 1]],
    "a good with only zeros": [[5, 0, 1], [5, 0, 1]],
    "only zeros": [[0, 0, 0], [0, 0, 0]],
    "identical agents": [[8, 5, 3, 2, 1, 1]] * 3,
    "ties everywhere": [[1] * 7] * 3,
    "huge beside tiny": [[10**30, Fraction(1, 1000), 10**30, 0], [10**30, 1, Fraction(1, 500), 1]],
    "beyond floats": [[10**390, Fraction(1, 10**390), 1, 2], [1, 10**390, 10**390, 0], [1] * 4],
}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rows", ODD.values(), ids=ODD)
def test_every_method_divides_odd_instances_fairly_and_completely(rows, method):
    result = allocate(rows, method)
    assert result.epsilon == (Fraction(1, 10) if method == "paper" else 0)
    assert brute.is_efx(rows, result.bundles, result.epsilon)
    assert result.complete
    if method == "auto":
        best = brute.best_welfare(rows, lambda bundles: brute.is_efx(rows, bundles))
        assert (brute.welfare(rows, result.bundles), result.proved_best) == (best, True)


@pytest.mark.parametrize("method", METHODS)
def test_the_same_seed_gives_the_same_result(method):
    instance = random_instance("heavy-tailed", 8, 45)
    assert allocate(instance, method, seed=5) == allocate(instance, method, seed=5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ticks", [0, 5, 12, 25, 40, 60, 100])
def test_a_run_cut_short_anywhere_is_fair_and_claims_no_more(method, ticks, monkeypatch):
    instance = random_instance("heavy-tailed", 5, 14, seed=1)
    whole, best = allocate(instance, method), allocate(instance).welfare.product
    monkeypatch.setattr(clock, "monotonic", itertools.count().__next__)
    result = allocate(instance, method, time_limit=ticks)
    assert brute.is_efx(instance.scaled.tolist(), result.bundles, result.epsilon)
    assert result == whole or (result.timed_out and result.pool_bound is None)
    assert ticks or not result.complete
    assert not result.proved_best or result.welfare.product == best
    assert result.welfare.product >= (result.nash_factor or 0) ** 5 * best
    assert not result.no_complete_efx


def test_progress_tells_of_the_first_complete_allocation():
    reports = []
    allocate(random_instance("uniform", 3, 9), progress=reports.append)
    assert (reports[0].allocated, reports[1].allocated, reports[1].goods) == (1, 9, 9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "best"}, "unknown method 'best'"),
        ({"epsilon": 1}, "below 1"),
        ({"epsilon": -0.1}, "at least 0"),
        ({"epsilon": "a bit"}, "epsilon: 'a bit' is not a number"),
        ({"method": "paper", "epsilon": 0}, "0 < epsilon"),
        ({"method": "paper", "epsilon": 0.6}, "0 < epsilon"),
        ({"seed": 0.5}, "seed"),
        ({"seed": -1}, "seed"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"trace": print}, "no steps to trace"),
        ({"method": "nash", "start": {}}, "its own start"),
        (
            {"method": "paper", "start": {0: [0, 1]}},
            "1 values their own bundle at 0, and that of 0",
        ),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        allocate([[1, 2], [2, 1]], **arguments)


def test_an_unfair_answer_is_never_returned(monkeypatch):
    monkeypatch.setattr(methods, "apply_rules", lambda *_: (np.array([0, 0]), {}))
    with pytest.raises(RuntimeError, match="unfair"):
        allocate([[1, 2], [2, 1]], "rainbow")
