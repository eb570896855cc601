"""Terms that cannot be met, terms that are wrong, and instances too large to solve whole."""

from random import Random

import numpy as np
import pytest

import efx
from efx import Terms
from efx.clock import Clock, Effort
from efx.constrained import feasibility
from efx.constrained.rules import Rulebook
from efx.constrained.task import TermsProblem
from tests.efx.constrained.oracle import KINDS, Oracle, random_case

VALUES = {"Ann": {"a": 4, "b": 3, "c": 2}, "Bo": {"a": 4, "b": 5, "c": 1}}


def can_be_kept(rules, shape):
    book, size = Rulebook(rules, shape), shape[0] * shape[1]
    tables = (np.arange(2**size)[:, None] >> np.arange(size) & 1).astype(bool)
    return any(not book.broken(table).any() for table in tables)


def test_the_terms_that_are_named_conflict_and_none_of_them_is_spare():
    random, seen = Random(0), 0
    while seen < 8:
        rows, terms = random_case(random, ["fill", "give", *random.sample(KINDS[5:], 3)])
        if len(rows) * len(rows[0]) > 9 or Oracle(rows, terms).allocations:
            continue
        seen, book = seen + 1, TermsProblem(efx.Instance(rows).with_terms(Terms(**terms))).book
        named = feasibility._narrowed(book, Effort(10**9, Clock(), ""))
        assert not can_be_kept(named, book.shape)
        for term in {rule[:2] for rule in named}:
            assert can_be_kept([rule for rule in named if rule[:2] != term], book.shape)


def test_a_conflict_leaves_out_the_terms_that_play_no_part():
    terms = Terms(give={"a": "Bo", "b": "Bo", "c": "Ann"}, clashes=[["a", "b"]], min_goods=1)
    with pytest.raises(efx.ConflictError) as error:
        efx.allocate(VALUES, terms=terms)
    assert error.value.terms == [
        'each of "a" and "b" must go as promised',
        'nobody may hold two of "a" and "b"',
    ]


def test_a_search_that_cannot_tell_does_not_call_it_a_conflict():
    terms = Terms(fill=True, clashes=[["a", "b", "c"]])
    with pytest.raises(efx.UndecidedError):
        efx.allocate(VALUES, terms=terms, time_limit=0)
    with pytest.raises(efx.ConflictError):
        efx.allocate(VALUES, terms=terms)


def test_a_search_that_gives_up_does_not_call_efx_impossible():
    terms = Terms(give={"a": "Bo", "b": "Bo"})
    assert efx.allocate(VALUES, terms=terms).efx_exists is False
    hurried = efx.allocate(VALUES, terms=terms, time_limit=0)
    assert (hurried.efx_exists, hurried.proved_best, hurried.timed_out) == (None, False, True)
    assert {"a", "b"} <= {*hurried.bundles["Bo"]}


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"shares": {"Ann": 2}}, '"Bo" has none'),
        ({"shares": {"Ann": 0, "Bo": 1}}, "above 0"),
        ({"shares": {"Ann": 10**6, "Bo": 7}}, "equal parts"),
        ({"give": {"a": "Anne"}}, 'no agent "Anne"; is it "Ann"'),
        ({"give": {"a": ["Bo", "Bo"]}}, "too few copies"),
        ({"seats": -1}, "seats: give a whole number"),
        ({"seats": 2, "copies": {"a": 2}}, "both copies and seats"),
        ({"copies": 10**9}, "more than 10,000,000 values"),
        ({"together": ["a", "b"]}, "together: give a list"),
        ({"together": [["a", "b"]], "seats": {"a": 2}}, "another number"),
        ({"together": [["a", "b"]], "clashes": [["a", "b"]]}, "cannot clash"),
        ({"caps": [["a", "b"]]}, "caps: give a list"),
        ({"cash": "b"}, "differently"),
        ({"cash": 0.001}, "whole cents"),
        ({"cash": 1, "rent": 1}, "not both"),
        ({"chores": "no"}, "true or false"),
    ],
)
def test_a_wrong_term_is_refused_by_name(terms, message):
    with pytest.raises(efx.InputError, match=message):
        efx.allocate(VALUES, terms=Terms(**terms))


def test_values_too_long_for_the_model_are_refused():
    with pytest.raises(efx.InputError, match="round them"):
        efx.allocate([[10**30, 1], [1, 2]], terms=Terms(chores=True))


def test_terms_add_up_and_never_replace_each_other():
    assert (Terms(seats=3) + Terms(seats={"a": 2})).seats == {"*": 3, "a": 2}
    for ours, theirs in [(2, 3), ({"a": 2}, {"a": 3})]:
        with pytest.raises(efx.InputError, match="stated twice"):
            Terms(seats=ours) + Terms(seats=theirs)
    seated = efx.Instance(VALUES).with_limits(efx.Limits({"Ann": 1}, {"a": 1}))
    assert seated.with_terms(Terms(seats=2, max_goods=2)).limits == efx.Limits(
        {"Ann": 1, "Bo": 2}, {"b": 2, "c": 2}
    )
    with pytest.raises(efx.InputError, match="but the valuations give it 1"):
        seated.with_terms(Terms(seats={"a": 2}))


def test_a_promised_copy_is_any_copy_and_a_parted_group_is_named():
    terms = Terms(copies={"a": 2}, give={"a": "Bo"}, together=[["b", "c"]])
    instance = efx.Instance(VALUES).with_terms(terms)
    assert efx.limit_violations(instance, {"Ann": ["a"], "Bo": ["a", "b", "c"]}) == []
    assert efx.limit_violations(instance, {"Bo": ["a", "b"]}) == [
        '"Bo" gets part of "b" and "c", which stay together.'
    ]


def test_nobody_falls_below_a_start():
    start = {"Ann": ["b"], "Bo": ["a"]}
    for terms, sign in ((Terms(min_goods=1), 1), (Terms(chores=True, copies={"c": 0}), -1)):
        values = efx.allocate(VALUES, terms=terms, start=start).values
        assert sign * values["Ann"] >= sign * 3 and sign * values["Bo"] >= sign * 4


@pytest.mark.parametrize("rows", [[[]], [[], []], [[0, 0]], [[0], [0]], [[5]]])
@pytest.mark.parametrize("terms", [Terms(chores=True), Terms(fill=True), Terms(cash=3)], ids=repr)
def test_the_smallest_instances_have_a_result_and_a_report(rows, terms):
    result = efx.allocate(rows, terms=terms, explain=True)
    assert result.complete and "Who gets what" in efx.render_report(result)


def test_a_class_is_placed_in_groups_under_a_cap():
    random = np.random.default_rng(0)
    rows = np.zeros((60, 8), dtype=int)
    for row in rows:
        row[random.choice(8, 3, replace=False, p=np.arange(8, 0, -1) / 36)] = 3, 2, 1
    terms = Terms(seats=12, min_group=7, min_goods=1, max_goods=1, caps=[([0, 1], 18)])
    result = efx.allocate(rows, terms=terms)
    sizes = np.bincount([project for (project,) in result.bundles.values()], minlength=8)
    assert all(7 <= size <= 12 for size in sizes if size) and sizes[:2].sum() <= 18
    assert result.welfare.served == 60


def test_a_real_conference_gets_all_its_reviews_at_the_least_load(shared_data):
    reading = efx.read_valuations(shared_data / "preflib/00039-00000003.cat")
    result = efx.allocate(reading, terms=Terms(seats=3, fill=True, max_goods=4))
    pairs = {(agent, paper) for agent, papers in result.bundles.items() for paper in papers}
    assert (len(pairs), result.fairness) == (3 * 176, "EFX")
    assert reading.limits.forbidden and not pairs & reading.limits.forbidden
    with pytest.raises(efx.ConflictError, match="at most 3 goods"):
        efx.allocate(reading, terms=Terms(seats=3, fill=True, max_goods=3))
