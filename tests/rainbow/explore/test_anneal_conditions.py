"""Annealing from a given graph, and under conditions."""

import json
import random
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import rainbow
from rainbow import InputError, PreconditionError, anneal_witness, at_least, at_most, generate_graph
from rainbow.cli import main
from rainbow.explore.anneal import walk
from tests.rainbow.explore.counting import is_bijective, rainbow_cycles

SAMPLE = Path(__file__).parents[2] / "samples" / "rainbow-anneal-2.json"
SAMPLE_RUN = {
    "start": [((0, 0), (1, 1))],
    "containing": [((2, 1), (0, 0))],
    "where": [at_most(1, [((1, 2), (0, 0)), ((1, 2), (0, 1))])],
}


def all_edges(sizes):
    vertices = [(i, x) for i, size in enumerate(sizes) for x in range(size)]
    return [(u, v) for u in vertices for v in vertices if u[0] != v[0]]


@pytest.mark.parametrize("permutation", [False, True])
def test_a_run_begins_at_its_start(permutation):
    start = generate_graph("permutation", 3, 5, seed=4)
    result = anneal_witness(start.sizes, permutation=permutation, start=start, steps=0)
    assert (result.graph, result.cycles) == (start, rainbow_cycles(start))


@pytest.mark.parametrize("seed", range(3))
def test_a_half_erased_witness_is_restored_and_not_forgotten(seed):
    edges = random.Random(seed).sample(generate_graph("cyclic", 8).edges, 300)
    result = anneal_witness([8] * 8, start=edges, seed=seed, steps=256)
    assert result.status == "found" and set(edges) <= set(result.graph.edges)


def test_the_edges_of_a_start_may_change():
    start = generate_graph("random", 4, 3)
    result = anneal_witness([4, 5, 4, 4], start=start)
    assert rainbow_cycles(start) > 0 == rainbow_cycles(result.graph)


def test_a_start_goes_by_position_and_keeps_the_first_of_two_in_edges():
    start = rainbow.PartiteDigraph([["z", "a"], ["b"]], [("a", "b"), ("z", "b"), ("b", "a")])
    for seed in range(8):
        graph = anneal_witness([5, 5], start=start, seed=seed, steps=0).graph
        assert graph.has_edge((0, 0), (1, 0)) and graph.has_edge((1, 0), (0, 1))


def test_each_round_returns_to_the_best_graph(monkeypatch):
    advance, seen = walk.advance, {}

    def spy(current, best, *rest):
        seen[rest[-4]] = (current == best).all()
        return advance(current, best, *rest)

    monkeypatch.setattr(walk, "advance", spy)
    anneal_witness([4] * 5, start=generate_graph("cyclic", 4), steps=17_000)
    assert seen[8192] and seen[16384] and not seen[8192 + 512]


@pytest.mark.parametrize("seed", range(40))
def test_what_is_reported_is_true_of_the_graph(seed):
    draw, permutation = random.Random(seed), seed % 2 == 0
    k = draw.randint(2, 5)
    sizes = [draw.randint(2, 10)] * k if permutation else [draw.randint(1, 10) for _ in range(k)]
    model, start = (anneal_witness(sizes, permutation=permutation, seed=s, steps=0) for s in (1, 2))
    containing, bound = draw.sample(model.graph.edges, 2), draw.randint(2, k)
    sets = [draw.sample(all_edges(sizes), min(12, len(all_edges(sizes)))) for _ in range(4)]
    where = [draw.choice([at_most, at_least])(draw.randint(0, len(s)), s) for s in sets]
    for steps in (0, 7, 3000):
        result = anneal_witness(
            sizes, permutation=permutation, start=start.graph if seed % 3 else None,
            containing=containing, length_bound=bound, where=where, steps=steps,
        )  # fmt: skip
        edges = set(result.graph.edges)
        held = {count: len(edges & set(count.edges)) for count in where}
        unmet = sum(max(0, c.least - n, n - c.most) for c, n in held.items())
        assert (result.cycles, result.unmet) == (rainbow_cycles(result.graph, bound), unmet)
        assert (result.status == "found") == (result.cycles == unmet == 0)
        assert edges >= set(containing) and (is_bijective(result.graph) or not permutation)


def test_a_bound_on_every_out_degree_is_met():
    edges = all_edges([5] * 5)
    where = [at_most(4, [e for e in edges if e[0] == v]) for v in {u for u, _ in edges}]
    result = anneal_witness([5] * 5, where=where, steps=100_000)
    assert result.status == "found" and rainbow_cycles(result.graph) == 0
    assert all(len(set(count.edges) & set(result.graph.edges)) == 4 for count in where)


def test_a_length_bound_admits_sizes_that_have_no_witness():
    result = anneal_witness([3] * 6, length_bound=3, steps=100_000)
    assert result.status == "found"
    assert rainbow_cycles(result.graph, 3) == 0 < rainbow_cycles(result.graph)


@pytest.mark.parametrize("demand", [2, 10**30])
def test_a_graph_without_cycles_that_misses_a_condition_is_no_witness(demand):
    result = anneal_witness([3, 3], where=[at_least(demand, [((0, 0), (1, 0))])], steps=2000)
    assert (result.status, result.cycles, result.unmet) == ("unknown", 0, 1)


def test_a_resumed_run_equals_an_unbroken_one(tmp_path):
    asked = SAMPLE_RUN | {"start": generate_graph("cyclic", 4), "length_bound": 5}
    unbroken = anneal_witness([4] * 7, steps=17_000, out=tmp_path / "unbroken", **asked)
    for steps in (0, 1, 256, 8192, 8192, 8193, 17_000):
        resumed = anneal_witness([4] * 7, steps=steps, out=tmp_path / "resumed", **asked)
    assert resumed == unbroken and resumed.steps == 17_000
    assert len({path.read_bytes() for path in tmp_path.glob("*/anneal.json")}) == 1


def test_only_a_run_that_an_older_release_would_misread_is_version_2(tmp_path):
    for name, asked in [("plain", {}), *((key, {key: SAMPLE_RUN[key]}) for key in SAMPLE_RUN)]:
        anneal_witness([2, 3, 2], steps=0, out=tmp_path / name, **asked)
        version = json.loads((tmp_path / name / "anneal.json").read_text())["version"]
        assert version == (1 if name == "plain" else 2)


def test_the_sample_opens_for_its_own_run_alone(tmp_path):
    shutil.copy(SAMPLE, tmp_path / "anneal.json")
    for key in SAMPLE_RUN:
        with pytest.raises(InputError, match="another run"):
            anneal_witness([2, 3, 2], out=tmp_path, **(SAMPLE_RUN | {key: ()}))
    stored = anneal_witness([2, 3, 2], steps=0, out=tmp_path, **SAMPLE_RUN)
    assert (stored.steps, stored.cycles) == (2000, 1)
    damaged = json.loads(SAMPLE.read_text())
    damaged["current"][0][2][0] = 0
    (tmp_path / "anneal.json").write_text(json.dumps(damaged))
    with pytest.raises(InputError, match="lacks the edge"):
        anneal_witness([2, 3, 2], out=tmp_path, **SAMPLE_RUN)


@pytest.mark.parametrize("key", ["start", "containing"])
def test_edges_that_cannot_be_placed_are_refused(tmp_path, key):
    fork = [((0, 0), (1, 0)), ((0, 0), (1, 1))]
    with pytest.raises(PreconditionError, match=f"{key} has edges from"):
        anneal_witness([2, 2], permutation=True, out=tmp_path / "run", **{key: fork})
    for edges in (generate_graph("cyclic", 3), "g.json", [((0, 0), (0, 1))]):
        with pytest.raises(InputError):
            anneal_witness([2, 2], out=tmp_path / "run", **{key: edges})
    assert not (tmp_path / "run").exists()


def test_the_command_takes_a_start_and_conditions(tmp_path):
    def run(*words):
        return CliRunner().invoke(main, ["anneal", *map(str, words)])

    path = tmp_path / "g.json"
    rainbow.write_graph(generate_graph("cyclic", 3), path)
    assert run("--start", path).stdout.startswith("d = 3, k = 3: found a witness at step 0,")
    assert "lack" in run("--start", path, "-d", 2, "-k", 3).stderr
    result = run("--containing", path, "-d", 3, "-k", 4, "--length-bound", 3, "--json")
    document = json.loads(result.stdout)
    assert (result.exit_code, document["conditions"]["length_bound"]) == (0, 3)
    path.write_text('{"where": [{"at_least": 2, "edges": [[[0, 0], [1, 0]]]}]}')
    result = run("--conditions", path, "-d", 3, "-k", 2, "--steps", 2000)
    assert result.exit_code == 3 and "misses the conditions by 1" in result.stdout
