"""The finders that come from a bound, each at the smallest k where it is certain."""

import math
import random
from fractions import Fraction
from itertools import combinations_with_replacement, count, permutations, product

import numpy as np
import pytest

from rainbow import (
    InputError,
    PartiteDigraph,
    PreconditionError,
    TimeLimitError,
    find_cycle,
    generate_graph,
    is_certain,
)
from rainbow.clock import NEVER
from rainbow.cycles import bypass, sampling, transversal
from rainbow.cycles.covering import step_back
from rainbow.cycles.inequality import is_above_one
from tests.rainbow.graphs import is_rainbow_cycle

# The most parts at which each finder is not certain, for d = 1, 2, ...
BOUNDS = {
    "bypass": [2, 18, 84, 260, 630],
    "transversal": [1, 2, 4, 8, 12, 16, 20, 25, 29, 34],
    "sampling": [1, 2, 4, 6, 8, 10, 12, 14, 16, 18],
    "contraction": [1, 2, 4, 5, 7, 9, 10, 12, 13, 15],
}
THRESHOLDS = [(m, d, bound + 1) for m in BOUNDS for d, bound in enumerate(BOUNDS[m], start=1)]


def uneven_graph(sizes, seed):
    rng = np.random.default_rng(seed)
    shape = (len(sizes), len(sizes), max(sizes))
    return PartiteDigraph.from_predecessors(
        rng.integers(np.array(sizes)[:, None], size=shape), sizes
    )


@pytest.mark.parametrize(("method", "d", "k"), THRESHOLDS)
def test_a_finder_succeeds_as_soon_as_it_is_certain(method, d, k):
    assert is_certain(method, [d] * k) and not is_certain(method, [d] * (k - 1))
    kinds = ["cyclic", "hard", "random", "permutation", "labelled"]
    for seed, kind in product(range(1 if k > 100 else 5), kinds):
        graph = generate_graph(kind, d, k, seed, two_cycles=d == 1)
        assert is_rainbow_cycle(graph, find_cycle(graph, method=method, seed=seed))
    with pytest.raises(PreconditionError, match="too few"):
        find_cycle(generate_graph("random", d, k - 1), method=method)


@pytest.mark.parametrize("method", BOUNDS)
def test_parts_may_be_smaller_than_d(method):
    for seed in range(60):
        rng = random.Random(seed)
        choices = rng.choice([[1, 2, 3], [2, 3]] if method == "bypass" else [[1, 6], [2, 3, 5, 7]])
        sizes = [max(choices)]
        while not is_certain(method, sizes):
            sizes.insert(rng.randint(0, len(sizes)), rng.choice(choices))
        graph = uneven_graph(sizes, seed)
        assert is_rainbow_cycle(graph, find_cycle(graph, method=method, seed=seed))


def test_transversal_weights_may_pass_64_bits():
    sizes = list(range(2, 60)) * 3
    assert math.lcm(*range(1, 59)) > 2**63
    graph = uneven_graph(sizes, 0)
    assert is_rainbow_cycle(graph, find_cycle(graph, method="transversal"))


@pytest.mark.parametrize("method", ["transversal", "sampling", "contraction"])
def test_every_graph_with_three_parts_of_two_is_solved(method):
    off_diagonal = ~np.eye(3, dtype=bool)
    for entries in product(range(2), repeat=11):
        array = np.zeros((3, 3, 2), dtype=int)
        array[off_diagonal] = np.reshape((0, *entries), (6, 2))
        graph = PartiteDigraph.from_predecessors(array)
        assert is_rainbow_cycle(graph, find_cycle(graph, method=method))


def test_certainty_matches_the_formulas_in_fractions():
    for k in range(1, 9):
        for sizes in combinations_with_replacement(range(1, 6), k):
            stays = [1 - Fraction(1, size) for size in sizes]
            sources = sum(math.prod(stays[:i] + stays[i + 1 :]) for i in range(k))
            assert is_certain("transversal", sizes) == (sources < 1)
            walks = math.factorial(k - 1) * sum(sizes)
            pairs = sum(map(math.prod, permutations(sizes, 2)))
            by_walks = walks > math.prod(sizes) or (k - 1) * (k + 2) * sum(sizes) > 2 * pairs
            assert is_certain("sampling", sizes) == by_walks
            means = ((j, Fraction(sum(sizes[:j]), j)) for j in range(1, k + 1))
            by_mean = any(j > (30 * d - 7) / 19 for j, d in means)
            assert is_certain("contraction", sizes[::-1]) == by_mean
            assert is_certain("auto", sizes) == (sources < 1 or by_walks or by_mean)


@pytest.mark.parametrize(
    "sizes", [(), (1,), (2, 2), (2, 2, 4), (2, 3, 3), (3, 3, 4, 4), (2, 8, 8, 8), (0,) + (1,) * 9]
)
def test_nothing_is_certain_where_a_cycle_can_be_absent(sizes):
    assert not is_certain("auto", sizes)


def test_certainty_for_large_sizes_matches_whole_numbers():
    d = 1000
    k = 2 * d - 1
    assert is_certain("sampling", [d] * k) and not is_certain("sampling", [d] * (k - 1))
    k = next(k for k in count(9100) if k * (d - 1) ** (k - 1) < d ** (k - 1))
    assert is_certain("transversal", [d] * k) and not is_certain("transversal", [d] * (k - 1))
    assert not is_certain("auto", [10**400] * 3)


def test_a_close_call_is_not_left_to_rounding():
    assert is_above_one([1.0, -1.0 - 1e-15], lambda: True)
    assert not is_above_one([1.0 + 1e-15, -1.0], lambda: False)


def test_the_leftover_part_is_represented_by_disjoint_bypasses():
    graph = generate_graph("random", 3, 85, seed=2, two_cycles=False)

    def back(head, part):
        return step_back(graph._edges, head, part)

    bypasses, leftover = bypass.representative_sets(back, graph.sizes, NEVER)
    pair_of = {}
    for (u, v), middle in bypasses.items():
        assert graph.has_edge(u, middle) and graph.has_edge(middle, v)
        assert pair_of.setdefault(middle[0], (u[0], v[0])) == (u[0], v[0])
    assert leftover not in {0, 1, 2, *pair_of}
    for i, v in product(range(3), product(range(3), repeat=2)):
        assert (back(back(v, leftover), i), v) in bypasses


def test_the_transversal_has_no_source():
    graph = generate_graph("hard", 6, 17)
    tail_of = transversal.sourceless_transversal(graph._edges, NEVER)
    assert len({part for part, _ in tail_of}) == len(tail_of) > 6
    assert all(tail in tail_of and graph.has_edge(tail, head) for head, tail in tail_of.items())


def test_a_walk_can_take_the_other_parts_in_every_order():
    rng = random.Random(0)
    for first in range(4):
        orders = {tuple(sampling._other_parts(4, first, rng)) for _ in range(100)}
        assert orders == set(permutations(set(range(4)) - {first}))


@pytest.mark.parametrize("method", BOUNDS)
def test_a_missing_in_edge_is_named(method):
    graph = PartiteDigraph({f"p{i}": [f"v{i}", f"w{i}"] for i in range(19)}, [])
    with pytest.raises(PreconditionError, match=r"vertex '[vw]\d+' has no in-edge from part 'p"):
        find_cycle(graph, method=method)


@pytest.mark.parametrize("method", BOUNDS)
def test_a_fast_finder_heeds_the_time_limit(method):
    with pytest.raises(TimeLimitError):
        find_cycle(generate_graph("random", 2, 19), method=method, time_limit=0)


def test_a_huge_lazy_graph_is_barely_read():
    d, k, asked = 100_000, 272_000, count()

    def predecessor(v, j):
        next(asked)
        return j, hash((v, j)) // 7 % d

    graph = PartiteDigraph.from_function([d] * k, predecessor)
    cycle = find_cycle(graph)
    assert next(asked) < 10 * d
    assert len({i for i, _ in cycle}) == len(cycle) > 1
    assert all(predecessor(v, cycle[at - 1][0]) == cycle[at - 1] for at, v in enumerate(cycle))
    with pytest.raises(PreconditionError, match="every edge"):
        find_cycle(graph, method="exact")


@pytest.mark.parametrize("method", [*BOUNDS, "exact"])
def test_a_function_that_changes_its_answers_is_blamed(method):
    rng, blamed = random.Random(0), 0
    graph = PartiteDigraph.from_function([2] * 19, lambda v, j: (j, rng.randrange(2)))
    for seed in range(20):
        try:
            find_cycle(graph, method=method, seed=seed)
        except InputError as error:
            blamed += "different answers" in str(error)
    assert blamed
