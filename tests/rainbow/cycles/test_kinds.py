"""Each kind of rainbow cycle, by each stage of the exact finder, against brute force."""

import os
import random
from itertools import product

import networkx as nx
import pytest

from rainbow import (
    PreconditionError,
    all_cycles,
    cycle_colors,
    find_cycle,
    generate_graph,
    shortest_cycle,
)
from rainbow.cycles.exact import path_kernel
from scripts.benchmarks import cycle_families

SEEDS = int(os.environ.get("RAINBOW_TEST_SEEDS", 30))


def drawn(rng):
    """Short hops round a circle, so that cycles are long, with chords, loops and parallel edges."""
    n, k = rng.randint(3, 11), rng.randint(2, 8)
    hops, chance = rng.choice([((1, 1, 2, 3), 0.45), ((1, 1, 2, 3), 0.45), ((1, 3), 0.7)])
    pairs = [(v, (v + hop) % n) for v in range(n) for hop in hops if rng.random() < chance]
    pairs += [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, 3))]
    if rng.random() < 0.6:
        pairs = list({frozenset(pair): pair for pair in pairs}.values())
    return [rng.randrange(k) for _ in range(n)], [(*pair, rng.randrange(k)) for pair in pairs]


def key(cycle, directed):
    turns = [tuple(cycle[at:] + cycle[:at]) for at in range(len(cycle))]
    return min(turns if directed else turns + [turn[::-1] for turn in turns])


def brute_force(part, edges, directed):
    """Follows every path. `part` is None where the edges carry the colours."""
    arcs = edges + ([] if directed else [(v, u, color) for u, v, color in edges])
    least, cycles = 2 if directed or part is None else 3, set()

    def extend(path, used):
        for u, v, color in arcs:
            color = color if part is None else part[v]
            if u == path[-1] and color not in used:
                if v == path[0] and len(path) >= least:
                    cycles.add(key(path, directed))
                elif v > path[0] and v not in path:
                    extend([*path, v], used | {color})

    for start in {arc[0] for arc in arcs}:
        extend([start], set())
    return cycles


def assert_agrees(seed, directed, has_parts):
    rng = random.Random(seed)
    part, edges = drawn(rng)
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from((v, {"part": label}) for v, label in enumerate(part))
    graph.add_weighted_edges_from(edges, weight="color")
    every = brute_force(part if has_parts else None, edges, directed)
    for through in (None, rng.randrange(len(part))):
        options = {"through": through, "edge_color": None if has_parts else "color"}
        cycles = {cycle for cycle in every if through in (None, *cycle)}
        some, shortest = find_cycle(graph, **options), shortest_cycle(graph, **options)
        assert len(shortest or ()) == min(map(len, cycles), default=0)
        assert (some is None) == (not cycles)
        for cycle in filter(None, (some, shortest)):
            assert key(cycle, directed) in cycles and through in (None, cycle[0])
        for bound in (None, 4):
            found = [key(c, directed) for c in all_cycles(graph, length_bound=bound, **options)]
            assert sorted(found) == sorted(c for c in cycles if len(c) <= (bound or 99))
    return set(map(len, every)) or {0}


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("has_parts", [True, False])
def test_each_kind_of_cycle_is_that_of_brute_force(engine, directed, has_parts):
    lengths = [assert_agrees(seed, directed, has_parts) for seed in range(SEEDS)]
    assert {0} in lengths and max(map(min, lengths)) >= 3 and max(map(max, lengths)) >= 4


@pytest.mark.parametrize("engine", ["interpreted"], indirect=True)
def test_remembered_dead_ends_hide_no_cycle(engine, monkeypatch):
    monkeypatch.setattr(path_kernel, "LEAST_WORTH", -9)
    for seed, directed, has_parts in product(range(2 * SEEDS), [True, False], [True, False]):
        assert_agrees(seed, directed, has_parts)


def test_cycle_colors_gives_each_edge_a_colour_that_it_has():
    for seed in range(60):
        _, edges = drawn(random.Random(seed))
        for cycle in brute_force(None, edges, directed=True):
            colors = cycle_colors(edges, cycle, directed=True)
            assert len(set(colors)) == len(cycle)
            assert set(zip(cycle, cycle[1:] + cycle[:1], colors, strict=True)) <= set(edges)
    assert cycle_colors([(0, 1, "r"), (1, 2, "r"), (2, 0, "b")], [0, 1, 2]) is None


def as_arguments(part, tails, heads):
    return list(zip(tails.tolist(), heads.tolist(), strict=True)), part.tolist()


def test_a_formula_has_a_cycle_exactly_if_it_is_satisfiable():
    answers = set()
    for seed in range(8):
        clauses = cycle_families.random_clauses(7, 38, seed)
        truth = any(
            all(any(values[abs(x) - 1] == (x > 0) for x in clause) for clause in clauses)
            for values in product([False, True], repeat=7)
        )
        assert bool(find_cycle(*as_arguments(*cycle_families.satisfiability(7, clauses)))) == truth
        answers.add(truth)
    assert answers == {True, False}


def test_a_planted_tour_is_found():
    assert len(find_cycle(*as_arguments(*cycle_families.hamiltonian(24)))) == 24


@pytest.mark.parametrize("options", [{"through": (0, 0)}, {"directed": False}])
def test_a_fast_method_refuses_what_its_bound_does_not_cover(options):
    with pytest.raises(PreconditionError, match="use auto or exact"):
        find_cycle(generate_graph("random", 2, 19), method="sampling", **options)


@pytest.mark.parametrize("directed", [True, False])
def test_a_two_cycle_is_found_in_any_batch_of_arcs(monkeypatch, directed):
    monkeypatch.setattr("rainbow.cycles.exact.network._ARCS_AT_ONCE", 2)
    path = [(*ends, "red") for v in range(6) for ends in ((v, v + 1), (v + 1, v))]
    assert find_cycle(path, edge_color=2, directed=directed) is None
    for v in range(6):
        cycle = find_cycle([*path, (v, v + 1, "blue")], edge_color=2, directed=directed)
        assert sorted(cycle) == [v, v + 1]
