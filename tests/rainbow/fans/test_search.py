"""The search for the least fans, and its certificates."""

import gzip
import json
import random
import shutil
from hashlib import sha256
from itertools import combinations_with_replacement, permutations
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner
from pysat.solvers import Cadical195

from rainbow import InputError, PartiteDigraph, find_fan, search_fans, verify_fans
from rainbow.cli import main
from rainbow.fans.cases import FanCase, FanKind, size_vectors
from rainbow.fans.encoding import FanEncoding
from rainbow.fans.graphs import constructed_fan, fan_fault
from rainbow.formats import graph_from_document
from tests.rainbow.fans.backtracking import FLOORS, backtrack

ROOT = Path(__file__).parents[3]
SAMPLE = ROOT / "tests/samples/rainbow-fans-1"
LEDGER = json.loads((ROOT / "data/ledger.json").read_bytes())


def has_rainbow_cycle(edges, part_of):
    parts = len({part_of(v) for edge in edges for v in edge})
    cycles = nx.simple_cycles(nx.DiGraph(edges), length_bound=parts)
    return any(len(set(map(part_of, cycle))) == len(cycle) for cycle in cycles)


def satisfiable(sizes):
    with Cadical195(FanEncoding(sizes, FLOORS).formula.cnf()) as solver:
        return solver.solve()


def test_the_formula_agrees_with_backtracking():
    vectors = [s for m in (1, 2, 3) for s in combinations_with_replacement(range(1, 5), m)]
    vectors += [s for total in (11, 12) for s in size_vectors(FanKind(4), total, FLOORS)]
    vectors.remove((3, 3, 3, 3))  # backtracking needs five times as long as for all the others
    verdicts = {sizes: backtrack(FanCase(sizes)) for sizes in vectors}
    assert verdicts == {sizes: satisfiable(sizes) for sizes in vectors}
    assert [sizes for sizes in vectors if len(sizes) == 4 and verdicts[sizes]] == [(2, 3, 3, 4)]


def numbered(fan, order):
    """The arcs of a fan with its parts in this order, and its vertices numbered by first visit."""
    step = {(v, fan.part_of(u)): u for u, v in fan.edges}
    node = {}
    for length in range(1, len(order) + 1):
        for word in permutations(range(len(order)), length):
            vertex = fan.parts[0][0]
            for letter in word:
                vertex = step[vertex, order[letter]]
            if vertex not in node:
                node[vertex] = word[-1], sum(part == word[-1] for part, _ in node.values())
    return [(node[v], node[u]) for u, v in fan.edges if v in node]


def real_fans():
    rng = random.Random(0)
    for entry in LEDGER["entries"]:
        if "witness" in entry and len(entry["sizes"]) == 5:
            graph = graph_from_document(entry["witness"])
            yield find_fan(graph, rng.choice(rng.choice(graph.parts)))
    yield from (constructed_fan(FanKind(parts)) for parts in (5, 6))


def test_the_formula_loses_no_real_fan():
    for fan in real_fans():
        sizes = tuple(sorted(fan.sizes[1:]))
        orders = permutations(range(1, len(fan.sizes)))
        fitting = (order for order in orders if tuple(fan.sizes[a] for a in order) == sizes)
        encoding = FanEncoding(sizes, FLOORS)
        with Cadical195(encoding.formula.cnf()) as solver:
            wishes = ([encoding.arc(*arc) for arc in numbered(fan, order)] for order in fitting)
            assert any(map(solver.solve, wishes)), sizes


@pytest.mark.parametrize("entry", LEDGER["fans"], ids=lambda entry: entry["command"])
def test_each_fan_in_the_ledger_holds_by_networkx(entry):
    fan = graph_from_document(entry["fan"])
    assert (len(fan.sizes) - 1, sum(fan.sizes) - 1) == (entry["parts"], entry["upper"])
    assert fan_fault(fan, FanKind(entry["parts"])) is None
    assert not has_rainbow_cycle(fan.edges, fan.part_of)
    assert entry["checkers"] and bool(entry["proof_digest"]) == (entry["parts"] > 1)


def test_the_ledger_s_values_up_to_four_parts_are_proved_afresh(tmp_path):
    for parts in range(1, 5):
        search_fans(parts, up_to=FLOORS[FanKind(parts)], out=tmp_path)
    for bound, entry in zip(verify_fans(tmp_path).bounds, LEDGER["fans"][:4], strict=True):
        assert (bound.lower, bound.upper, bound.undecided) == (entry["lower"], entry["upper"], ())
        assert (bound.cases, list(map(list, bound.found))) == (entry["cases"], entry["found"])


def test_a_false_fan_is_caught():
    fan = constructed_fan(FanKind(3))
    assert "0 in-edges" in fan_fault(PartiteDigraph(fan.parts, fan.edges[1:]), FanKind(3))
    looped = [("a", "x"), ("b", "x"), ("a", "b"), ("b", "a")]
    assert "rainbow cycle" in fan_fault(PartiteDigraph([["x"], ["a"], ["b"]], looped), FanKind(2))


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(SAMPLE, tmp_path / "run"))


def edit(folder, change):
    record = json.loads((folder / "fans.json").read_text())
    change(record)
    (folder / "fans.json").write_text(json.dumps(record))


def test_the_stored_sample_verifies_and_a_search_goes_on_from_it(folder):
    assert str(verify_fans(folder).bounds[-1]) == "h(3) = 7"
    begun = []
    assert search_fans(4, out=folder, progress=begun.append)[-1].lower == 12
    assert {len(sizes) for sizes in begun} == {4}


def test_a_missing_case_lowers_the_bound(folder):
    edit(folder, lambda record: record["cases"].pop())
    assert str(verify_fans(folder).bounds[-1]) == "6 ≤ h(3) ≤ 7"


def test_a_bound_may_not_rest_on_an_unproved_one(folder):
    edit(folder, lambda record: record["cases"].pop(0))
    assert "rest on h(2)" in verify_fans(folder).reason


@pytest.mark.parametrize(
    ("name", "cause"), [("2,2,2.cnf.gz", "stored formula"), ("2,2,2.drat.gz", "not the one")]
)
def test_a_changed_or_lost_file_does_not_verify(folder, name, cause):
    (folder / name).write_bytes(gzip.compress(b"0\n"))
    assert cause in verify_fans(folder).reason
    (folder / name).unlink()
    assert "missing" in verify_fans(folder).reason


def test_a_false_proof_with_the_right_digest_does_not_verify(folder):
    (folder / "2,2,2.drat.gz").write_bytes(gzip.compress(b"0\n"))
    digest = sha256(b"0\n").hexdigest()
    edit(folder, lambda record: record["cases"][-1].update(proof_digest=digest))
    result = run("--verify", folder)
    assert result.exit_code == 1 and "the proof fails" in result.stdout


@pytest.mark.parametrize(
    "change",
    [{"cases": 3}, {"cases": [{}]}, {"encoding": 3}, {"version": 9}, {"format": "other"}],
)
def test_a_damaged_record_is_refused(folder, change):
    edit(folder, lambda record: record.update(change))
    with pytest.raises(InputError, match=r"fans\.json"):
        verify_fans(folder)


def run(*words):
    return CliRunner().invoke(main, ["fans", *map(str, words)])


def test_the_command_searches_stops_and_verifies(tmp_path):
    stopped = run(3, "--out", tmp_path, "--time-limit", 0)
    assert stopped.exit_code == 3 and "Run it again" in stopped.stderr
    assert run(3, "--out", tmp_path).stdout.endswith("h(3) = 7, with sizes 2,2,3\n")
    checked = json.loads(run("--verify", tmp_path, "--json").stdout)
    assert checked["verified"] and [bound["lower"] for bound in checked["bounds"]] == [1, 3, 7]


@pytest.mark.parametrize(
    "words",
    [
        [],
        [0],
        [8],
        [3, "--verify", "."],
        [3, "--checker", "x"],
        ["--verify", "nowhere"],
        [3, "--hubs", 3],
        ["--verify", SAMPLE, "--hubs", 1],
        ["--verify", SAMPLE, "--permutation"],
    ],
)
def test_bad_input_exits_with_2(words):
    result = run(*words)
    assert (result.exit_code, result.stdout) == (2, "") and "Error" in result.stderr
