"""What the inequalities give, against their statements and against searches."""

import math
from fractions import Fraction
from itertools import combinations_with_replacement, count, product

import pytest

from rainbow import PartiteDigraph, find_cycle, generate_graph, is_certain, known_bounds
from rainbow.bounds import published
from rainbow.bounds.findings import rules_out
from rainbow.bounds.ledger import fan_floors, fan_table, ledger_findings
from rainbow.bounds.theorems import most_parts_by_fans, settled_by_theorem, upper_bound


@pytest.mark.parametrize("d", [*range(5, 20), 100])
def test_the_bound_is_the_last_k_that_coq_s_inequality_allows(d):
    def fails(k):
        return any(
            m + n <= k and (k - m - n) * m * n + 2 * g * n + 2 * h * m > 2 * d * m * n
            for (m, g), (n, h) in product(fan_floors().items(), repeat=2)
        )

    floors = fan_floors()
    pairs = product(floors, repeat=2)
    assert (
        min(most_parts_by_fans(d, pair, floors) for pair in pairs)
        == next(filter(fails, count(1))) - 1
    )


def test_the_best_theorem_is_taken_and_named():
    table = [known_bounds(d) for d in (8, 10, 11, 12, 13, 14, 100, 10**9)]
    assert [bounds.upper for bounds in table] == [10, 13, 15, 17, 18, 20, 156, 1_578_947_367]
    assert table[0].upper_reason.startswith("the fan inequality")
    assert table[-2].upper_reason.startswith(
        "contraction by blocks of 31 × 5 + 2 parts at ω = 19/30"
    )


def test_a_fact_about_injective_fans_bounds_only_the_permutation_variant():
    assert [upper_bound(d, True).value for d in (8, 9, 10, 100)] == [9, 11, 12, 141]
    assert "hp(5) ≥ 21" in upper_bound(8, True).reason
    assert "Coq" not in upper_bound(100, True).reason
    assert (fan_floors()[5], fan_table()[4][:2]) == (19, (19, 16))


def test_a_bound_weakens_with_the_fact_that_it_rests_on(monkeypatch):
    floors = {parts: floor for parts, floor in fan_floors().items() if parts < 5}
    table = (*fan_table()[:4], (*fan_table()[3], 0))
    monkeypatch.setattr("rainbow.bounds.theorems.fan_floors", lambda _: floors)
    monkeypatch.setattr("rainbow.bounds.theorems.fan_table", lambda _: table)
    assert [upper_bound.__wrapped__(d, False).value for d in (6, 7, 8)] == [8, 10, 12]
    assert upper_bound.__wrapped__(100, False).value > 156


def test_no_theorem_contradicts_the_table_of_sizes():
    searched = [finding for finding in ledger_findings() if not finding.permutation]
    answers = []
    for k in range(1, 6):
        for sizes in combinations_with_replacement(range(1, 9), k):
            if said := settled_by_theorem(reversed(sizes)):
                pairs = [(f, said) if said.exists else (said, f) for f in searched]
                assert not any(rules_out(a, b) for a, b in pairs if b.exists and not a.exists)
                answers.append(said.exists)
    assert answers.count(True) > 100 < answers.count(False)


@pytest.mark.parametrize(
    ("sizes", "permutation", "reason"),
    [
        ([4] * 5, False, "R(4) ≤ 4, by exhaustive search; Kirchweger"),
        ([6] * 8 + [50], False, "R(6) ≤ 7, by meeting in the middle"),
        ([8] * 10, True, "Rp(8) ≤ 9, by meeting in the middle"),
        ([3, 2, 2], False, "the detour count; "),
        ([4, 3, 9], False, "the cyclic construction"),
    ],
)
def test_a_settled_search_names_its_reason(sizes, permutation, reason):
    assert settled_by_theorem(sizes, permutation).source.startswith(reason)


@pytest.mark.parametrize("sizes", [[5] * 6, [6] * 7, [8] * 10, [2, 2, 4], [3, 3, 3, 4]])
def test_an_open_question_is_left_to_the_search(sizes):
    assert settled_by_theorem(sizes) is None


@pytest.mark.parametrize("d", range(1, 30))
def test_the_plotted_curves_are_the_published_bounds(d):
    def last(holds):
        return next(k for k in count(d) if not holds(k + 1))

    assert published.path_count(d) == last(lambda k: math.factorial(k) <= d ** (k - 1))
    assert published.transversal(d) == last(lambda k: k * Fraction(d - 1, d) ** (k - 1) >= 1)


@pytest.mark.parametrize("d", [2, 3, 4, 5, 10, 30])
def test_the_sampler_succeeds_at_the_least_k_where_it_is_certain(d):
    k = 2 * d - 1
    assert is_certain("sampling", [d] * k) and not is_certain("sampling", [d] * (k - 1))
    for family, seed in product(("cyclic", "hard", "random"), range(3)):
        graph = generate_graph(family, d, k, seed=seed)
        cycle = find_cycle(graph, method="sampling", seed=seed)
        assert len({graph.part_of(v) for v in cycle}) == len(cycle) > 1
        assert all(graph.has_edge(cycle[at - 1], v) for at, v in enumerate(cycle))


def test_the_sampler_succeeds_on_every_graph_of_sizes_2_2_3():
    sizes = (2, 2, 3)
    assert is_certain("sampling", sizes) and not is_certain("sampling", (2, 2, 4))
    parts = [[(i, x) for x in range(size)] for i, size in enumerate(sizes)]
    slots = [(v, j) for part in parts for v in part for j in range(3) if j != v[0]]
    # Renumbering makes the first vertex's two in-neighbours, and one of its part's, the first.
    choices = [parts[j][:1] if at in (0, 1, 4) else parts[j] for at, (_, j) in enumerate(slots)]
    for tails in product(*choices):
        edges = [(u, v) for u, (v, _) in zip(tails, slots, strict=True)]
        assert find_cycle(PartiteDigraph(parts, edges), method="sampling", time_limit=60)
