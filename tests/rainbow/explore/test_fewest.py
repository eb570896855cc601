"""The fewest rainbow cycles. Above all, the formula must miss no graph."""

import gzip
import json
import shutil
from collections import Counter
from functools import reduce
from itertools import chain, permutations, product
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from pysat.solvers import Glucose4

import rainbow
from rainbow import InputError, find_fewest_cycles, verify_fewest_cycles
from rainbow.cli import main
from rainbow.explore.fewest import search
from rainbow.explore.fewest.encoding import FewCyclesFormula
from rainbow.search.formulas.problem import Problem
from tests.rainbow.explore.counting import is_bijective, rainbow_cycles

SAMPLE = Path(__file__).parents[2] / "samples" / "rainbow-fewest-1"


def brute_force(sizes, permutation):
    """The least count over all graphs, each map along its own axis of one array."""
    pairs = list(permutations(range(len(sizes)), 2))
    maps = {}
    for axis, (i, j) in enumerate(pairs):
        rows = product(range(sizes[j]), repeat=sizes[i])
        table = np.array([row for row in rows if not permutation or len(set(row)) == len(row)])
        maps[i, j] = table, np.arange(len(table)).reshape([-1] + [1] * axis)
    total = 0
    for length in range(2, len(sizes) + 1):
        for order in (o for o in permutations(range(len(sizes)), length) if o[0] == min(o)):
            for start in range(sizes[order[0]]):
                vertex = start
                for step in zip(order, order[1:] + order[:1], strict=True):
                    vertex = maps[step][0][maps[step][1], vertex]
                total = total + (vertex == start)
    return int(np.min(total))


@pytest.mark.parametrize("annealing", [0, 5000])
@pytest.mark.parametrize(
    ("sizes", "permutation"),
    [
        *((s, False) for s in [(2,), (1, 1), (4, 1), (2, 2, 2), (2, 3, 2), (3, 2, 3), (3, 1, 3)]),
        *((s, False) for s in [(2, 1, 2, 2), (1, 1, 1, 1), (2, 1, 3, 1)]),
        *((s, True) for s in [(1, 1, 1), (2, 2, 2), (3, 3, 3), (2, 2, 2, 2)]),
    ],
)
def test_the_least_count_is_that_of_brute_force(monkeypatch, sizes, permutation, annealing):
    monkeypatch.setattr(search, "_ANNEALING_STEPS", annealing)
    result = find_fewest_cycles(sizes, permutation=permutation)
    assert result.lower == result.upper == brute_force(sizes, permutation)
    assert (result.graph.sizes, rainbow_cycles(result.graph)) == (sizes, result.upper)
    assert is_bijective(result.graph) or not permutation


def test_the_construction_is_known_without_a_search():
    for k, cycles in [(5, 0), (6, 5)]:
        result = find_fewest_cycles([5] * k, permutation=True, time_limit=0)
        assert (result.lower, result.upper, rainbow_cycles(result.graph)) == (0, cycles, cycles)


def is_admitted(graph, permutation, most):
    """Whether some labelling of `graph` is a model. The root's in-neighbours must come first."""
    problem = Problem(graph.sizes, permutation)
    encoded, parts = FewCyclesFormula(problem, most), problem.parts
    home = graph.sizes.index(min(graph.sizes))

    def labellings():
        for order in permutations(graph.parts):
            for root in order[home] if tuple(map(len, order)) == graph.sizes else ():
                firsts = {root, *graph.predecessors(root)}
                ways = [[w for w in permutations(part) if w[0] in firsts] for part in order]
                for way in product(*ways):
                    yield {v: parts[i][x] for i, row in enumerate(way) for x, v in enumerate(row)}

    with Glucose4(bootstrap_with=encoded.formula.cnf()) as solver:
        return any(
            solver.solve([encoded.edge[number[u], number[v]] for u, v in graph.edges])
            for number in labellings()
        )


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    ("sizes", "permutation"),
    [((3,) * 4, False), ((3,) * 4, True), ((4,) * 3, True), ((3, 2, 4, 2), False)],
)
def test_a_graph_is_admitted_at_its_own_count_and_not_below(sizes, permutation, seed):
    steps = [0, 3, 300, 5000][seed % 4]
    graph = rainbow.anneal_witness(sizes, permutation=permutation, seed=seed, steps=steps).graph
    cycles = rainbow_cycles(graph)
    assert is_admitted(graph, permutation, cycles)
    assert not cycles or not is_admitted(graph, permutation, cycles - 1)


def compared_facts(edges, d, k):
    """The root's out-edges, the ends of its walks, and then all edges, in the formula's order."""
    parts = [range(start, start + d) for start in range(0, d * k, d)]
    step = {(v, parts[u // d]): u for u, v in edges}
    facts = [(0, v) in edges for v in range(d, d * k)]
    for word in (word for length in range(2, k) for word in permutations(parts[1:], length)):
        end = reduce(lambda v, part: step[v, part], word, 0)
        facts += [v == end for v in word[-1]]
    heads = sorted(range(d * k), key=lambda v: (v < d, v % d))
    return facts + [(u, v) in edges for v in heads for u in range(d * k)]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("d", "k"), [(3, 4), (4, 3)])
def test_the_greatest_labelling_is_admitted(d, k, seed):
    """Comparisons that pull different ways lose few graphs, but this labelling of nearly each."""
    graph = rainbow.anneal_witness([d] * k, seed=seed, steps=20).graph
    root = Counter(u for u, _ in graph.edges).most_common(1)[0][0]
    firsts = {root, *graph.predecessors(root)}
    labelled = []
    for order in (order for order in permutations(graph.parts) if root in order[0]):
        for way in product(*([w for w in permutations(part) if w[0] in firsts] for part in order)):
            number = {v: n for n, v in enumerate(chain(*way))}
            labelled.append({(number[u], number[v]) for u, v in graph.edges})
    greatest = max(labelled, key=lambda edges: compared_facts(edges, d, k))
    encoded = FewCyclesFormula(Problem(graph.sizes), rainbow_cycles(graph))
    with Glucose4(bootstrap_with=encoded.formula.cnf()) as solver:
        assert solver.solve([encoded.edge[edge] for edge in greatest])


def test_graphs_whose_vertices_are_all_alike_are_admitted():
    for d, permutation in product([2, 3], [False, True]):
        assert is_admitted(rainbow.generate_graph("cyclic", d, d + 1), permutation, d)


def test_every_class_of_witnesses_is_admitted():
    classes = rainbow.classify_witnesses([3, 3, 3]).classes
    assert len(classes) == 64 and all(is_admitted(each.graph, False, 0) for each in classes)


def test_a_run_that_is_cut_short_is_verified_and_goes_on(tmp_path):
    def interrupt(bounds):
        if bounds.lower == 2:
            raise KeyboardInterrupt

    assert find_fewest_cycles([3] * 4, time_limit=0, out=tmp_path).lower == 0
    with pytest.raises(KeyboardInterrupt):
        find_fewest_cycles([3] * 4, out=tmp_path, progress=interrupt)
    assert verify_fewest_cycles(tmp_path).reason.endswith("is between 2 and 3")
    reports = []
    result = find_fewest_cycles([3] * 4, out=tmp_path, progress=reports.append)
    assert [report.lower for report in reports] == [2, 3]
    assert verify_fewest_cycles(tmp_path).bounds == result
    assert {path.name[:7] for path in tmp_path.glob("below*")} == {"below-3"}


@pytest.fixture
def sample(tmp_path):
    return Path(shutil.copytree(SAMPLE, tmp_path / "run"))


@pytest.mark.parametrize("name", ["unequal", "permutation"])
def test_the_samples_still_verify(name):
    bounds = verify_fewest_cycles(SAMPLE / name).bounds
    assert bounds.lower == bounds.upper == rainbow_cycles(bounds.graph) > 1


def restate(folder, **change):
    path = folder / "fewest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))


def claim_more(folder):
    """With a worse graph, so that only the formula can tell."""
    restate(folder, lower=4)
    rainbow.write_graph(rainbow.generate_graph("permutation", 3, 4), folder / "best.json")
    for path in list(folder.glob("below-3*")):
        path.rename(folder / path.name.replace("3", "4"))


def put(graph):
    return lambda folder: rainbow.write_graph(graph, folder / "best.json")


CYCLIC = rainbow.generate_graph("cyclic", 3, 4)


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (claim_more, "stored formula"),
        (lambda folder: restate(folder, permutation=False), "stored formula"),
        (lambda folder: restate(folder, lower=4), "has 3 rainbow cycles"),
        (lambda folder: (folder / "below-3.drat.gz").write_bytes(gzip.compress(b"0\n")), "fails"),
        (lambda folder: (folder / "below-3.drat.gz").write_bytes(b"0\n"), "damaged"),
        (lambda folder: (folder / "below-3.cnf.gz").unlink(), "missing"),
        (put(rainbow.PartiteDigraph(CYCLIC.parts, CYCLIC.edges[1:])), "one in-edge"),
        (put(rainbow.generate_graph("random", 3, 4)), "bijection"),
        (put(rainbow.generate_graph("cyclic", 4, 4)), "sizes"),
    ],
)
def test_a_false_certificate_is_refused(sample, damage, reason):
    damage(sample / "permutation")
    result = verify_fewest_cycles(sample / "permutation")
    assert not result and reason in result.reason and result.bounds is None


@pytest.mark.parametrize(
    "change",
    [{"lower": -1}, {"lower": 10**30}, {"sizes": 4}, {"permutation": None}, {"version": 2}],
)
def test_a_damaged_record_is_bad_input(sample, change):
    restate(sample / "permutation", **change)
    with pytest.raises(InputError):
        verify_fewest_cycles(sample / "permutation")


def test_what_cannot_be_searched_is_refused(sample):
    for sizes, out, message in [
        ([7] * 8, None, "clauses"),
        ([1] * 8, None, "clauses"),
        ([3] * 4, sample / "permutation", "holds the search for"),
        ([3] * 4, sample, "holds files"),
    ]:
        with pytest.raises(InputError, match=message):
            find_fewest_cycles(sizes, out=out)


def test_the_command_exits_by_what_is_proved(tmp_path):
    def run(*words):
        return CliRunner().invoke(main, ["fewest", *map(str, words)])

    assert run("-d", 2, "-k", 3, "--time-limit", 0).exit_code == 3
    found = run("-d", 2, "-k", 3, "--out", tmp_path, "--json")
    assert (found.exit_code, json.loads(found.stdout)["lower"]) == (0, 2)
    assert json.loads(run("--verify", tmp_path, "--json").stdout)["verified"] is True
    assert run("--verify", tmp_path, "-d", 2).exit_code == 2
    (tmp_path / "below-2.drat.gz").unlink()
    assert run("--verify", tmp_path).exit_code == 1
