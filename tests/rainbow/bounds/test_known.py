import numpy as np
import pytest

from rainbow.bounds import ContradictionError, Finding, known_bounds
from rainbow.errors import InputError


def witness(sizes, permutation=False):
    return Finding(sizes, permutation, True, "here")


def none(sizes, permutation=False):
    return Finding(sizes, permutation, False, "there")


def span(d, *findings, permutation=False):
    bounds = known_bounds(d, permutation=permutation, findings=iter(findings))
    return bounds.lower, bounds.upper


def test_known_values():
    table = [known_bounds(d) for d in range(1, 11)]
    assert [bounds.lower for bounds in table] == list(range(1, 11))
    assert [bounds.upper for bounds in table] == [1, 2, 3, 4, 5, 7, 8, 10, 12, 13]
    for bounds in table:
        assert bounds.lower_cited == (bounds.d > 5) != ("ledger" in bounds.lower_reason)
        assert not bounds.upper_cited
        assert (
            "ledger" if bounds.d <= 5 or bounds.d == 7 else "checked in Coq"
        ) in bounds.upper_reason


def test_without_the_ledger_the_settled_values_are_cited(monkeypatch):
    monkeypatch.setattr("rainbow.bounds.known.ledger_findings", tuple)
    for bounds in map(known_bounds, range(1, 5)):
        assert (bounds.upper, bounds.lower_cited, bounds.upper_cited) == (bounds.d, True, True)


def test_the_permutation_variant_has_its_own_upper_bounds():
    table = [known_bounds(d, permutation=True) for d in (1, 2, 3, 4, 5, 6, 100, 10**9)]
    assert [bounds.upper for bounds in table] == [1, 2, 3, 4, 5, 6, 141, 1_428_571_427]
    assert all(bounds.permutation and not bounds.upper_cited for bounds in table)


def test_a_witness_counts_from_its_largest_part_on():
    found = witness([7, 7, 7, 7, 7, 7, 7, 7, 8, 8])
    assert [span(d, found)[0] for d in (7, 8, 9, 11)] == [7, 10, 10, 11]
    assert span(8, found, permutation=True)[0] == 8


def test_a_none_counts_up_to_its_smallest_part():
    refuted = none([10, 10, 10, 9, 10, 10, 10, 10, 10, 10])
    assert [span(d, refuted)[1] for d in (8, 9, 10)] == [9, 9, 13]
    assert span(10, none([10] * 12), permutation=True)[1] == 11
    assert span(4, none([3, 3, 3, 4]), none([2, 4, 4, 4])) == (4, 4)


def test_a_permutation_none_holds_for_its_own_d_and_variant():
    refuted = none([9] * 10, permutation=True)
    assert [span(d, refuted, permutation=True)[1] for d in (8, 9, 10)] == [9, 9, 12]
    assert span(9, refuted) == span(9)


def test_a_permutation_witness_is_a_witness():
    found = witness([10] * 12, permutation=True)
    assert [span(d, found)[0] for d in (10, 11)] == [12, 12]
    assert [span(d, found, permutation=True)[0] for d in (10, 11)] == [12, 11]


def test_a_computed_result_is_preferred_to_a_citation_of_the_same_value():
    findings = [witness([3, 3, 4, 4]), witness([4] * 4), none([4] * 5)]
    bounds = known_bounds(4, findings=findings)
    assert bounds.lower_reason == "a witness with k = 4, d = 4 (here)"
    assert bounds.upper_reason == "no witness with k = 5, d = 4 (there)"
    assert not bounds.lower_cited and not bounds.upper_cited
    weaker = known_bounds(4, findings=[witness([4] * 3), none([4] * 6)])
    assert weaker == known_bounds(4)


@pytest.mark.parametrize(
    "findings",
    [
        [witness([4] * 5)],
        [witness([2, 5, 5, 5, 5, 5, 5])],
        [witness([6] * 9, permutation=True)],
        [none([4, 4, 5, 9])],
        [none([5] * 5, permutation=True)],
        [none([1])],
        [witness([5] * 6)],
        [witness([6] * 7), none([6] * 7)],
        [witness([9, 2, 3, 3]), none([4, 3, 2])],
        [witness([9] * 10, permutation=True), none([9] * 10, permutation=True)],
        [witness([9] * 10, permutation=True), none([9] * 10)],
    ],
)
def test_a_contradiction_is_loud_whatever_d_is_asked(findings):
    for _ in range(2):
        with pytest.raises(ContradictionError, match="CONTRADICTION") as caught:
            known_bounds(50, findings=findings)
    assert all(str(finding) in str(caught.value) for finding in findings)


def test_findings_that_agree():
    findings = [
        *map(witness, ([2, 2, 4], [2, 3, 3], [3, 3, 4, 4], [2, 8, 8, 8], [6] * 7)),
        *map(none, ([2, 2, 3], [3, 3, 3, 4], [2, 4, 4, 4], [3, 4, 4, 4, 4])),
        none([6] * 7, permutation=True),
    ]
    assert span(6, *findings) == (7, 7)
    assert span(6, *findings, permutation=True) == (6, 6)


@pytest.mark.parametrize("d", [0, -1, 10**9 + 1, 2.0, "5", True, None])
def test_a_d_that_is_no_whole_number_is_refused(d):
    with pytest.raises(InputError, match="d must be a whole number"):
        known_bounds(d)


def test_numpy_integers_do_not_overflow():
    assert known_bounds(np.int32(10**6)) == known_bounds(10**6)


@pytest.mark.parametrize("findings", [None, witness([2, 2]), [(2, 2)], "ledger"])
def test_findings_of_the_wrong_type_are_refused(findings):
    with pytest.raises(InputError, match="list of Finding"):
        known_bounds(5, findings=findings)


@pytest.mark.parametrize(
    "fields",
    [
        ([], False, True),
        (5, False, True),
        ([2, 0], False, True),
        ([2, 3], True, True),
        ([2, 2], False, None),
        ([2, 2], False, "none"),
    ],
)
def test_bad_finding_names_its_source(fields):
    with pytest.raises(InputError, match="my folder"):
        Finding(*fields, "my folder")
