import json
import math
import shutil
from collections import Counter
from itertools import permutations, product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

from rainbow import InputError, RainbowError, read_graph
from rainbow.cli import main
from rainbow.explore.anneal import anneal_witness, kernel, schedule, walk
from rainbow.formats import graph_from_document
from rainbow.lock import claim
from tests.rainbow.explore.counting import rainbow_cycles

SAMPLE = Path(__file__).parents[2] / "samples" / "rainbow-anneal-1.json"


def run(*arguments):
    return CliRunner().invoke(main, ["anneal", *map(str, arguments)])


@pytest.mark.parametrize("permutation", [False, True])
@pytest.mark.parametrize("d", [2, 3, 4, 5, 6])
@pytest.mark.parametrize("seed", range(3))
def test_finds_witnesses_with_as_many_parts_as_vertices(d, permutation, seed):
    result = anneal_witness([d] * d, permutation=permutation, seed=seed)
    assert (result.status, result.cycles, rainbow_cycles(result.graph)) == ("found", 0, 0)
    assert result.graph.sizes == (d,) * d
    if permutation:
        assert len({(u, v[0]) for u, v in result.graph.edges}) == len(result.graph.edges)


@pytest.mark.parametrize("sizes", [(1,), (4, 2, 2), (3, 4, 3, 4), (2, 8, 8, 8), (17, 2, 9)])
def test_finds_witnesses_of_unequal_sizes(sizes):
    result = anneal_witness(sizes)
    assert (result.status, result.graph.sizes, rainbow_cycles(result.graph)) == ("found", sizes, 0)


@pytest.mark.parametrize("seed", range(30))
def test_the_reported_count_is_that_of_the_graph(seed):
    generator = np.random.default_rng(seed)
    k, permutation = generator.integers(2, 7), seed % 3 == 0
    sizes = generator.integers(1, 20, 1 if permutation else k).tolist() * (k if permutation else 1)
    for steps in (0, 7, 900):
        result = anneal_witness(sizes, permutation=permutation, seed=seed, steps=steps)
        assert result.cycles == rainbow_cycles(result.graph)


def test_the_count_agrees_with_networkx():
    result = anneal_witness([3, 4, 2, 3, 3], steps=0)
    cycles = nx.simple_cycles(nx.DiGraph(result.graph.edges), length_bound=5)
    assert result.cycles == sum(len({v[0] for v in cycle}) == len(cycle) for cycle in cycles)


def test_the_count_is_exact_at_the_most_parts():
    every_cycle = sum(math.comb(12, n) * math.factorial(n - 1) for n in range(2, 13))
    assert anneal_witness([1] * 12, steps=13).cycles == every_cycle


@pytest.mark.parametrize("permutation", [False, True])
def test_steps_draw_from_the_boltzmann_distribution(permutation):
    maps = list(permutations(range(3)) if permutation else product(range(3), repeat=3))
    exact = Counter()
    for there, back in product(maps, repeat=2):
        cycles = sum(back[there[x]] == x for x in range(3))
        exact[cycles] += math.exp(-0.7 * cycles)
    graph, sizes = np.tile(np.arange(3, dtype=np.uint8), (2, 2, 1)), np.array([3, 3])
    penalties, seen, cycles = np.full(3, 0.7, np.float32), Counter(), 3
    for step in range(20_000):
        _, cycles, _ = kernel.advance(
            graph, graph.copy(), sizes, permutation, penalties, np.zeros((2, 2, 3), bool), None,
            np.uint64(1), step, step + 1, cycles, 99,
        )  # fmt: skip
        seen[cycles] += 1
    for cycles, weight in exact.items():
        assert seen[cycles] / seen.total() == pytest.approx(weight / exact.total(), abs=0.015)


def test_rounds_follow_the_luby_sequence():
    step, lengths = 0, []
    while len(lengths) < 45:
        stage = schedule.stage_at(step, 5)
        assert schedule.stage_at(stage.stop - 1, 5) == stage
        if not any(stage.penalties):
            lengths.append(stage.stop - step)
        step = stage.stop
    luby = [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
    assert lengths == [term * lengths[0] for term in luby for _ in range(3)]


def test_a_miscounted_graph_is_never_called_a_witness(monkeypatch):
    monkeypatch.setattr(walk, "count_cycles", lambda *_: 0)
    with pytest.raises(RainbowError, match="internal error"):
        anneal_witness([2, 2, 2])


def test_the_seed_decides_the_run():
    first, again, other = (anneal_witness([4] * 5, seed=seed, steps=500) for seed in (5, 5, 2**70))
    assert first == again != other


@pytest.mark.parametrize("permutation", [False, True])
def test_a_resumed_run_equals_an_unbroken_one(tmp_path, permutation):
    def run_to(steps, name):
        return anneal_witness([4] * 5, permutation=permutation, steps=steps, out=tmp_path / name)

    unbroken = run_to(30_000, "unbroken")
    for steps in (0, 1, 256, 4_321, 24_576, 30_000, 10):
        resumed = run_to(steps, "resumed")
    assert resumed == unbroken and (resumed.status, resumed.steps) == ("unknown", 30_000)
    assert len({path.read_bytes() for path in tmp_path.glob("*/anneal.json")}) == 1
    assert read_graph(tmp_path / "resumed" / "best.json") == unbroken.graph


@pytest.fixture
def interrupt_after_step_1000(monkeypatch):
    def advance(*arguments):
        outcome = kernel.advance(*arguments)
        if outcome[0] > 1000:
            monkeypatch.undo()
            raise KeyboardInterrupt
        return outcome

    monkeypatch.setattr(walk, "advance", advance)


def test_an_interrupt_keeps_the_state(tmp_path, interrupt_after_step_1000):
    with pytest.raises(KeyboardInterrupt):
        anneal_witness([4] * 5, out=tmp_path)
    assert 0 < json.loads((tmp_path / "anneal.json").read_text())["steps"] <= 1000
    assert anneal_witness([4] * 5, steps=5000, out=tmp_path) == anneal_witness([4] * 5, steps=5000)


def test_an_interrupted_command_reports_its_best_graph(interrupt_after_step_1000):
    result = run("-d", 4, "-k", 5, "--json")
    document = json.loads(result.stdout)
    assert (result.exit_code, document["status"]) == (3, "unknown") and document["steps"] > 0
    assert document["cycles"] == rainbow_cycles(graph_from_document(document["graph"]))


def test_a_time_limit_ends_the_run_with_a_result():
    result = anneal_witness([3] * 4, time_limit=0.05)
    assert result.status == "unknown" and result.cycles == rainbow_cycles(result.graph)


def test_the_sample_opens_and_continues(tmp_path):
    shutil.copy(SAMPLE, tmp_path / "anneal.json")
    stored = anneal_witness([2, 3, 2], seed=1, steps=0, out=tmp_path)
    assert (stored.steps, stored.cycles) == (2000, 1)
    assert anneal_witness([2, 3, 2], seed=1, steps=2100, out=tmp_path).steps == 2100


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sizes": [2, 2, 3]}, 'another run: "sizes"'),
        ({"permutation": True}, 'another run: "permutation"'),
        ({"seed": 0}, 'another run: "seed"'),
        ({"format": "rainbow-graph"}, '"format"'),
        ({"version": 3}, "versions 1 to 2"),
        ({"steps": -1}, '"steps"'),
        ({"steps": 2**64}, '"steps"'),
        ({"best": None}, '"best" is not a table'),
        ({"current": [[[0, 3]] * 3] * 3}, r'"current"\[0\]\[1\] is not 2 numbers below 3'),
    ],
)
def test_another_or_a_damaged_run_is_refused_and_left_alone(tmp_path, change, message):
    content = json.dumps(json.loads(SAMPLE.read_text()) | change)
    (tmp_path / "anneal.json").write_text(content)
    with pytest.raises(InputError, match=message):
        anneal_witness([2, 3, 2], seed=1, out=tmp_path)
    assert (tmp_path / "anneal.json").read_text() == content


@pytest.mark.parametrize(
    ("name", "message"), [("anneal.json", "not valid JSON"), ("best.json", "holds files")]
)
def test_other_files_are_refused_and_left_alone(tmp_path, name, message):
    (tmp_path / name).write_bytes(b"\xff{")
    with pytest.raises(InputError, match=message):
        anneal_witness([2, 2], out=tmp_path)
    assert (tmp_path / name).read_bytes() == b"\xff{"


def test_a_folder_in_use_is_refused(tmp_path):
    with claim(tmp_path), pytest.raises(InputError, match="in use"):
        anneal_witness([2, 2], out=tmp_path)


@pytest.mark.parametrize(
    "arguments",
    [{"sizes": [2] * 13}, {"sizes": [2, 65]}, {"seed": -1}, {"steps": 1.5}, {"time_limit": -1}],
)
def test_bad_arguments_are_refused_before_a_folder_is_made(tmp_path, arguments):
    with pytest.raises(InputError):
        anneal_witness(**{"sizes": [2, 2], "out": tmp_path / "run", **arguments})
    assert not (tmp_path / "run").exists()


def test_the_command_exits_by_its_status(tmp_path):
    found, unknown = run("-d", 3, "-k", 3, "--out", tmp_path), run("--sizes", "2,2,3", "--steps", 9)
    assert (found.exit_code, found.stdout[:19]) == (0, "d = 3, k = 3: found")
    assert (unknown.exit_code, unknown.stdout[:20]) == (3, "sizes 2,2,3: unknown")
    assert rainbow_cycles(read_graph(tmp_path / "best.json")) == 0
