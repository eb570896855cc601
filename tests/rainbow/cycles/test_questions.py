"""Weights, counts, paths and edges, in each kind of graph and engine, against brute force."""

import math
import os
import random
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pytest

from rainbow import (
    InputError,
    RainbowError,
    TimeLimitError,
    all_cycles,
    count_cycles,
    find_cycle,
    find_path,
    generate_graph,
    lightest_cycle,
    shortest_cycle,
)
from rainbow.convert import as_colored
from rainbow.cycles.checking import Checker
from rainbow.cycles.exact import counting, short_cycles, small_graphs, stages
from rainbow.cycles.lightest import branching, rounds, solver
from tests.rainbow.cycles.test_kinds import drawn, key

SEEDS = int(os.environ.get("RAINBOW_TEST_SEEDS", 30))
WEIGHTS = [
    lambda rng: rng.randint(-5, 5),
    lambda rng: rng.randint(3, 9),
    lambda rng: rng.gauss(0, 1),
    lambda rng: rng.choice([0.1, 0.2, 0.3, -0.1, 1e-300, -1e-300, 1e20]),
    lambda rng: rng.choice([-1, 1]) * 10**30 + rng.randint(0, 3),
    lambda rng: Fraction(rng.randint(-9, 9), rng.choice([1, 3, 7, 10**20 + 39])),
    lambda rng: Decimal(rng.randint(-300, 900)) / 100,
]
each_kind = pytest.mark.parametrize(
    ("directed", "colored"),
    [(directed, colored) for directed in (True, False) for colored in ("parts", "edges", "both")],
)


class Drawn:
    """A small multigraph, and the definitions written out on it."""

    def __init__(self, seed, directed, colored):
        self.rng = rng = random.Random(seed)
        self.part, edges = drawn(rng)
        if seed % 3 == 0:
            self.part = [rng.randrange(9) for _ in range(rng.randint(4, 7))]
            edges = [
                (*rng.choices(range(len(self.part)), k=2), rng.randrange(7)) for _ in range(18)
            ]
        self.graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
        self.graph.add_nodes_from((v, {"team": label}) for v, label in enumerate(self.part))
        weigh = WEIGHTS[seed % len(WEIGHTS)]
        self.graph.add_edges_from((u, v, {"line": c, "weight": weigh(rng)}) for u, v, c in edges)
        self.directed, self.colored = directed, colored
        arcs = (self.graph.edges(v, keys=True, data="line") for v in self.graph)
        self.leaving = [{(u, v, key): line for u, v, key, line in each} for each in arcs]
        self.options = {} if colored == "edges" else {"part": "team"}
        self.options |= {} if colored == "parts" else {"edge_color": "line"}

    def is_rainbow(self, vertices, edges):
        parts = vertices if self.colored == "edges" else [self.part[v] for v in vertices]
        lines = [] if self.colored == "parts" else [self.leaving[e[0]][e] for e in edges]
        return len(set(parts)) == len(parts) and len(set(lines)) == len(lines)

    def paths(self, vertices, edges=()):
        yield vertices, edges
        for edge in self.leaving[vertices[-1]]:
            if self.is_rainbow([*vertices, edge[1]], [*edges, edge]):
                yield from self.paths([*vertices, edge[1]], (*edges, edge))

    def cycles(self):
        """Each as its edges, from every vertex and in every colouring."""
        least = 3 if self.colored == "parts" and not self.directed else 2
        return {
            (*edges, edge)
            for start in self.graph
            for vertices, edges in self.paths([start])
            for edge in self.leaving[vertices[-1]]
            if edge[1] == start and len(vertices) >= least
            if self.is_rainbow(vertices, [*edges, edge])
        }

    def questions(self):
        every = self.cycles()
        for through in (None, self.rng.randrange(len(self.part))):
            for bound in (None, self.rng.choice([2, 3, 4, 4, 5])):
                fitting = {
                    c for c in every if through in (None, c[0][0]) and len(c) <= (bound or 99)
                }
                yield self.options | {"through": through, "length_bound": bound}, fitting

    def weight(self, edges):
        return sum(Fraction(self.graph.edges[edge]["weight"]) for edge in edges)


def vertices_of(edges):
    return [edge[0] for edge in edges]


@each_kind
@pytest.mark.parametrize("in_small_batches", [False, True])
def test_listing_and_counting(directed, colored, in_small_batches, monkeypatch):
    if in_small_batches:
        monkeypatch.setattr(small_graphs, "MOST_VERTICES", -1)
        monkeypatch.setattr(short_cycles, "PATHS_AT_ONCE", 1)
        monkeypatch.setattr(counting, "PATHS_AT_ONCE", 3)
        monkeypatch.setattr(counting, "MOST_MERGED", 4)
    lengths = set()
    for seed in range(SEEDS):
        case = Drawn(seed, directed, colored)
        for options, cycles in case.questions():
            expected = sorted({key(vertices_of(cycle), directed) for cycle in cycles})
            with_edges = list(all_cycles(case.graph, edges=True, **options))
            assert set(map(tuple, with_edges)) <= cycles
            assert list(map(vertices_of, with_edges)) == list(all_cycles(case.graph, **options))
            assert sorted(key(vertices_of(cycle), directed) for cycle in with_edges) == expected
            assert count_cycles(case.graph, **options) == len(expected)
            lengths |= set(map(len, expected))
    assert lengths >= {3, 4, 5}


@each_kind
@pytest.mark.parametrize("way", ["as it comes", "by length", "table", "tolls", "solver"])
def test_the_lightest_cycle(directed, colored, way, monkeypatch):
    if way != "as it comes":
        monkeypatch.setattr(short_cycles, "LONGEST", 0)
        cost = 0 if way in ("table", "tolls") else math.inf
        monkeypatch.setattr(branching.RegionSearch, "table_cost", lambda _: cost)
    if way == "by length":
        monkeypatch.setattr(branching, "MOST_ENTRIES", 24)
    if way == "tolls":
        init = branching.RegionSearch.__init__

        def with_tolls(search, *arguments):
            init(search, *arguments)
            if len(search._heads):
                search.add_tolls()

        monkeypatch.setattr(branching.RegionSearch, "__init__", with_tolls)
    if way == "solver":
        monkeypatch.setattr(branching.RegionSearch, "finishes_within", lambda *_: False)
        monkeypatch.setattr(rounds, "SOLVER_PRICE", 0)
        monkeypatch.setattr(solver, "COST_BITS", 8)
    found = 0
    for seed in range(SEEDS // 6 if way == "solver" else SEEDS):
        case = Drawn(seed, directed, colored)
        for options, cycles in case.questions():
            best = lightest_cycle(case.graph, **options)
            assert (best is None) == (not cycles)
            if best is not None:
                least = min(map(case.weight, cycles))
                assert tuple(best.edges) in cycles and best.vertices == vertices_of(best.edges)
                assert case.weight(best.edges) == least
                assert best.weight == (float(least) if type(best.weight) is float else least)
                lines = [case.graph.edges[edge]["line"] for edge in best.edges]
                assert best.colors == (None if colored == "parts" else lines)
                found += 1
    assert found


@each_kind
def test_paths(directed, colored):
    lengths = set()
    for seed in range(SEEDS):
        case = Drawn(seed, directed, colored)
        every = list(case.paths([0]))
        for target in case.graph:
            paths = [edges for vertices, edges in every if vertices[-1] == target]
            edges = find_path(case.graph, 0, target, edges=True, **case.options)
            assert tuple(edges) in paths if paths else edges is None
            vertices = find_path(case.graph, 0, target, **case.options)
            assert vertices == (None if edges is None else [*vertices_of(edges), target])
            lengths.add(len(vertices or ()))
    assert lengths >= {0, 1, 2, 3, 4}


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("colored", ["edges", "both"])
def test_some_and_the_shortest_cycle_when_proper_walks_go_first(directed, colored, monkeypatch):
    monkeypatch.setattr(stages, "SHORT_SEARCH", -(10**9))
    for seed in range(2 * SEEDS):
        case = Drawn(seed, directed, colored)
        for options, cycles in case.questions():
            if options.pop("length_bound") is None:
                some, shortest = (f(case.graph, **options) for f in (find_cycle, shortest_cycle))
                assert len(shortest or ()) == min(map(len, cycles), default=0)
                assert all(
                    x in (list(map(vertices_of, cycles)) or [None]) for x in (some, shortest)
                )


@pytest.mark.parametrize(("n", "reach"), [(100, 2), (101, 2), (60, 3)])
def test_a_coloured_circulant_has_only_the_cycles_that_go_round(n, reach):
    edges = [(i, (i + hop) % n, i) for i in range(n) for hop in range(1, reach + 1)]
    random.Random(0).shuffle(edges)
    cycle = shortest_cycle(edges, edge_color="color", directed=False, time_limit=60)
    assert len(cycle) == math.ceil(n / reach)


def test_a_count_past_64_bits_is_exact():
    layers, width = 16, 20
    ring = [
        ((at, u), ((at + 1) % layers, v))
        for at in range(layers)
        for u in range(width)
        for v in range(width)
    ]
    assert count_cycles(ring, lambda v: v[0]) == width**layers > 2**64


def test_the_count_of_a_random_covered_graph_is_the_length_of_its_list():
    graph = generate_graph("random", 4, 7, seed=1)
    assert count_cycles(graph) == sum(1 for _ in all_cycles(graph)) > 1000


def test_the_lightest_tour_is_the_travelling_salesmans():
    rng = random.Random(0)
    cost = {pair: rng.random() - 10 for pair in permutations(range(8), 2)}
    tours = ([0, *order, 0] for order in permutations(range(1, 8)))
    least = min(math.fsum(map(cost.get, pairwise(tour))) for tour in tours)
    assert lightest_cycle(list(cost), str, weight=cost, directed=True).weight == least


def test_sums_of_floats_are_compared_exactly():
    # In floats, 1e16 + 1 - 1e16 is 0, and would beat the 2-cycle.
    edges = [(0, 1, 1e16), (1, 2, 1.0), (2, 0, -1e16), (3, 4, 0.25), (4, 3, 0.25)]
    assert lightest_cycle(edges, str).vertices == [3, 4]
    # Beside a weight of 1, both of these cycles round to nothing.
    for first, second in permutations([1e-300, 2e-300]):
        edges = [(0, 1, first), (1, 0, 0.0), (2, 3, second), (3, 2, 0.0), (1, 2, 1.0)]
        for bound in (2, None):
            assert lightest_cycle([*edges, (3, 4, 1.0)], str, length_bound=bound).weight == 1e-300


@pytest.mark.parametrize("weight", [None, math.nan, math.inf, "3", Decimal("NaN"), 1j])
def test_a_weight_that_is_no_number_is_named(weight):
    with pytest.raises(InputError, match=r"edge \('b', 'a'\)"):
        lightest_cycle([("a", "b", 1.0), ("b", "a", weight)], str, directed=True)


@pytest.mark.parametrize("bound", [3, None])
@pytest.mark.parametrize(
    "call", [count_cycles, lambda *a, **k: lightest_cycle(*a, weight=lambda u, v: 1, **k)]
)
def test_a_spent_time_limit_is_never_an_answer(call, bound):
    with pytest.raises(TimeLimitError):
        call(generate_graph("hard", 6), length_bound=bound, time_limit=0)


@pytest.mark.parametrize(
    ("cycle", "rows"),
    [
        ([0, 1, 2], [0, 1, 3]),
        ([0, 1, 2], [0, 1, 4]),
        ([0, 1, 3], [0, 5, 6]),
        ([2, 1, 0], [1, 0, 2]),
    ],
)
def test_the_check_of_a_batch_refuses_a_repeat_or_a_false_edge(cycle, rows):
    edges = [
        (0, 1, "r"),
        (1, 2, "g"),
        (2, 0, "b"),
        (2, 0, "r"),
        (2, 1, "b"),
        (1, 3, "g"),
        (3, 0, "b"),
    ]
    graph = as_colored(edges, {0: "x", 1: "y", 2: "z", 3: "y"}, "color")
    number = np.array([graph.number(v) for v in range(4)])
    Checker(graph).checked(number[[0, 1, 2], None], np.array([[0], [1], [2]]))
    with pytest.raises(RainbowError, match="failed its check"):
        Checker(graph).checked(number[cycle, None], np.array(rows)[:, None])
