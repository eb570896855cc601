import re
from dataclasses import replace
from fractions import Fraction

import pytest

import efx
from efx import Allocation, AllocationResult, Instance
from efx.report.amounts import amounts
from efx.report.envy import Views
from efx.report.terminal import describe_result
from efx.report.voice import Voice

INSTANCE = Instance({"Ann": {"a": 4, "b": 3, "c": 2}, "Bo": {"a": 4, "b": 5, "c": 1}})


def result_of(bundles, **claims):
    allocation = Allocation(INSTANCE, bundles)
    welfare = efx.nash_welfare(INSTANCE, allocation)
    return replace(AllocationResult(allocation, "auto", Fraction(0), welfare), **claims)


COMPLETE, PARTIAL = {"Ann": ["a"], "Bo": ["b", "c"]}, {"Ann": ["a"], "Bo": ["b"]}


@pytest.mark.parametrize(
    ("bundles", "claims", "said"),
    [
        (COMPLETE, {"proved_best": True}, "Proved best"),
        (COMPLETE, {"nash_gap": Fraction(1, 300)}, "at most 0.34% below"),
        (COMPLETE, {"nash_gap": Fraction(1)}, "may be far below"),
        (COMPLETE, {"nash_factor": Fraction(2, 3)}, "at least 66.66%"),
        (COMPLETE, {"timed_out": True}, "Time ran out before"),
        (PARTIAL, {"timed_out": True}, "Time ran out, so the allocation is partial: 1 of 3"),
        (PARTIAL, {"pool_bound": 1}, "leaves at most 1"),
        (PARTIAL, {"no_complete_efx": True}, "NO COMPLETE EFX ALLOCATION EXISTS"),
        ({"Ann": ["a"]}, {}, "over the 1 of 2 "),
        ({"Ann": ["b"], "Bo": ["a", "c"]}, {"epsilon": Fraction(1, 4)}, "at least 75% of any"),
    ],
)
def test_each_claim_is_stated_only_when_it_is_made(bundles, claims, said):
    for render in (lambda r: describe_result(r, None, 80), efx.render_report):
        assert said in render(result_of(bundles, **claims))
        assert said not in render(result_of(COMPLETE))


def test_a_proof_from_a_start_claims_less():
    result = efx.allocate(INSTANCE, start=PARTIAL)
    assert result.proved_best
    assert "nobody worse off than the start" in describe_result(result, None, 80)


@pytest.mark.parametrize(
    ("bundles", "epsilon", "ending"),
    [
        (COMPLETE, 0, 'Without "c", the part that Ann values least, it is 3: the envy is gone.'),
        ({"Ann": ["b"], "Bo": ["a", "c"]}, Fraction(1, 4), "within the margin of 25%."),
        ({"Ann": ["b"], "Bo": ["a", "c"]}, Fraction(1, 5), "it is 4: the envy remains."),
        ({"Ann": ["b"], "Bo": ["a"]}, 0, 'a single good, "a", and without it the envy is gone.'),
    ],
)
def test_an_envy_is_explained_by_what_would_end_it(bundles, epsilon, ending):
    assert (
        Views(Allocation(INSTANCE, bundles)).envy(0, 1).explain(epsilon, Voice()).endswith(ending)
    )


def test_different_values_never_look_equal():
    assert amounts(Fraction(1), 1 + Fraction(1, 10**12)) == ["1", "1.000000000001"]


def test_a_rounded_share_never_looks_below_a_value_that_falls_short_of_it():
    assert amounts(Fraction("33.331"), Fraction(100, 3)) == ["33.331", "33.333333333333333"]


def test_a_stopped_search_is_not_said_to_have_run_out_of_time():
    for bundles in (COMPLETE, PARTIAL):
        page = efx.render_report(result_of(bundles, timed_out=True), stopped=True)
        assert "You stopped" in page and "Time ran out" not in page


def test_money_is_written_as_money_in_every_sentence():
    table = b"Heir,house,car,ring\nAnn,$350000.5,$4000,$2000\nBo,$300000,$8000,$3000"
    reading = efx.read_sheet(table).reading
    page = efx.render_report(efx.allocate(reading, payments=True, explain=True), reading)
    body = page.partition("</style>")[2].partition('id="about"')[0]
    assert "Ann pays Bo $" in body and "$350,000.50" in body
    assert re.findall(r"[^$\d,]\d+,\d{3}|\.\d(?![\d%])", body) == []


def test_single_ranked_goods_are_compared_as_choices():
    table = b"Student,Bees,Tides,Maps\nAnn,1,2,3\nBo,1,2,3"
    reading = efx.read_sheet(table, scoring="borda").reading
    page = efx.render_report(efx.allocate(reading, max_goods=1), reading)
    assert "1st choice, against 2nd choice" in page and "2nd choice, against 1st choice" in page
