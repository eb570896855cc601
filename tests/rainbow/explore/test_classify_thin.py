import json
import random
import shutil
from functools import cache
from itertools import combinations, permutations, product
from math import factorial
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from pysat.formula import IDPool
from pysat.solvers import Solver

from rainbow import InputError, RainbowError, TimeLimitError, classify_witnesses
from rainbow.cli import main
from rainbow.explore.canonical import NumberedGraph
from rainbow.explore.classify import classes, kernel, thin
from rainbow.explore.classify.checkpoint import Checkpoint
from rainbow.explore.classify.estimate import relabellings
from rainbow.explore.classify.extension import extensions
from rainbow.explore.classify.kernel import add_part
from rainbow.explore.classify.starts import Starts
from rainbow.lock import claim

ROOT = Path(__file__).parents[3]
SAMPLE = ROOT / "tests/samples/rainbow-thin-1"
NO_LIMITS = np.full(9, 8)


@cache
def classified(d, k, thin=True):
    return classify_witnesses([d] * k, permutation=True, thin=thin)


def numbered_edges(member):
    d = member.graph.sizes[0]
    return tuple((d * p + x, d * q + y) for (p, x), (q, y) in member.graph.edges)


def as_steps(edges, d, k):
    steps = np.full((8 * k, k), -1, np.int8)
    for tail, head in edges:
        steps[8 * (head // d) + head % d, tail // d] = 8 * (tail // d) + tail % d
    return steps


def largest_share(edges, d, k, m):
    """The most vertices in one part of a fan on m parts, in the graph or its reverse."""
    most = 0
    for arcs in (edges, [edge[::-1] for edge in edges]):
        step = {(head, tail // d): tail for tail, head in arcs}
        for start in range(d * k):
            for parts in combinations(set(range(k)) - {start // d}, m):
                fan = set()
                for word in permutations(parts):
                    end = start
                    fan.update(end := step[end, part] for part in word)
                most = max(most, *(sum(v // d == part for v in fan) for part in parts))
    return most


def is_thin(edges, d, k):
    return all(largest_share(edges, d, k, m) <= m for m in range(1, k))


def cyclic(d, k):
    pairs = product(permutations(range(k), 2), range(d))
    return tuple((d * p + x, d * q + (x + (q < p)) % d) for (p, q), x in pairs)


@cache
def thin_clauses(d, k):
    """Thin permutation witnesses, by their definition. `path(u, v, ())` is the edge from u to v."""
    pool, clauses = IDPool(), []
    parts = [range(d * p, d * p + d) for p in range(k)]

    def path(u, v, inner=()):
        return pool.id((u, v, frozenset(inner)))

    for p, q in permutations(range(k), 2):
        rest = set(range(k)) - {p, q}
        for inner in (set(c) for m in range(k - 1) for c in combinations(rest, m)):
            lines = [[path(u, v, inner) for v in parts[q]] for u in parts[p]]
            for line in [*lines, *zip(*lines, strict=True)]:
                most = len(inner) + 1
                clauses += ([-x for x in some] for some in combinations(line, most + 1))
                clauses.append(list(line))
            for u, v in product(parts[p], parts[q]):
                clauses.append([-path(u, v, inner), -path(v, u)])
                for r in rest - inner:
                    clauses.append([-path(u, v, inner), path(u, v, inner | {r})])
                    clauses += (
                        [-path(u, v, inner), -path(v, w), path(u, w, inner | {q})] for w in parts[r]
                    )
    return path, clauses


def extensions_by_sat(edges, d, k):
    """The thin ways to add a part to k, whose vertices are numbered as their heads in part 0."""
    path, clauses = thin_clauses(d, k + 1)
    new = range(d * k, d * k + d)
    given = [[path(*edge)] for edge in (*edges, *zip(new, range(d), strict=True))]
    free = [path(*edge) for u in new for v in range(d * k) for edge in ((u, v), (v, u))]
    count = 0
    with Solver(name="minisat22", bootstrap_with=clauses + given) as solver:
        while solver.solve():
            model = solver.get_model()
            solver.add_clause([-x for x in free if model[x - 1] > 0])
            count += 1
    return count


@pytest.mark.parametrize(("d", "k"), [(1, 4), (2, 4), (3, 4), (4, 4), (4, 5)])
def test_without_limits_the_core_lists_what_the_plain_classifier_does(d, k):
    run = Checkpoint([d] * k)
    list(thin.advance(run, NO_LIMITS))
    found = [
        (NumberedGraph([d] * k, edges).key(), order) for edges, order in thin.listed_classes(run)
    ]
    expected = [
        (NumberedGraph([d] * k, numbered_edges(member)).key(), member.group_order)
        for member in classified(d, k, thin=False).classes
    ]
    assert sorted(found) == sorted(expected)
    assert bool(found) == (k <= d)


def test_the_batches_and_their_quick_test_lose_no_witness_on_three_parts():
    labelled = sum(
        relabellings([5] * 3)
        // member.group_order
        * add_part(as_steps(numbered_edges(member), 5, 3), 5, thin.THIN)[0]
        for member in classified(5, 3, thin=False).classes
    )
    assert labelled * factorial(5) == classified(5, 4).labelled_count > 0


def test_pruning_drops_just_the_extensions_that_are_not_thin():
    sizes = [5] * 5
    kept = dropped = 0
    for member in classified(5, 4).classes[::4]:
        edges = numbered_edges(member)
        plain = {
            NumberedGraph(sizes, larger).key(): larger
            for larger in extensions(sizes, edges, True, lambda: None)
        }
        expected = {key for key, larger in plain.items() if is_thin(larger, 5, 5)}
        listed = {
            NumberedGraph(sizes, numbered_edges(member)).key()
            for member in classified(5, 5).classes
        }
        assert plain.keys() & listed == expected
        kept, dropped = kept + len(expected), dropped + len(plain) - len(expected)
    assert kept and dropped


@pytest.mark.parametrize("k", [3, 4, 5])
def test_a_sat_solver_counts_as_many_extensions(k):
    """The graphs are thin witnesses on k parts, or what is left of one on four."""
    members = random.Random(k).sample(classified(5, max(k, 4)).classes, 6)
    counts = []
    for member in members:
        edges = [edge for edge in numbered_edges(member) if max(edge) < 5 * k]
        counts.append(add_part(as_steps(edges, 5, k), 5, thin.THIN)[0])
        assert counts[-1] == extensions_by_sat(edges, 5, k)
    assert any(counts) == (k < 5)


@pytest.mark.parametrize(("d", "k"), [(6, 3), (7, 3), (7, 4)])
def test_a_sat_solver_agrees_on_larger_parts(d, k):
    edges = cyclic(d, k)
    assert add_part(as_steps(edges, d, k), d, thin.THIN)[0] == extensions_by_sat(edges, d, k) > 0


def test_vertex_sets_are_counted_rightly_in_all_eight_parts():
    """No witness fills the eighth part, so no count of classes would show a fault there."""
    generator = random.Random(0)
    for _ in range(500):
        shares = [generator.getrandbits(7) & generator.getrandbits(7) for _ in range(8)]
        vertices = int.from_bytes(shares, "little")
        most = max(share.bit_count() for share in shares)
        assert kernel._count(vertices) == vertices.bit_count()
        assert [kernel._exceeds(vertices, m) for m in range(9)] == [most > m for m in range(9)]


def test_the_listed_witnesses_are_thin_and_closed_under_reversal():
    graphs = [numbered_edges(member) for member in classified(5, 5).classes]
    assert all(is_thin(edges, 5, 5) for edges in graphs)
    keys = {NumberedGraph([5] * 5, edges).key() for edges in graphs}
    assert keys == {NumberedGraph([5] * 5, [e[::-1] for e in edges]).key() for edges in graphs}
    assert len(keys) == len(graphs) == 22


def test_the_ledger_holds_the_fans_that_thinness_rests_on():
    """A fan on m parts, up to four, has a part of at least m vertices."""
    fans = json.loads((ROOT / "data/ledger.json").read_text())["fans"]
    for m in (2, 3, 4):
        entry = next(e for e in fans if e["parts"] == m and "command" in e)
        assert entry["lower"] >= m * (m - 1) and not entry["undecided"]
        assert all(max(sizes) >= m for sizes in entry["found"])


def test_a_lost_batch_is_caught_by_the_second_count(monkeypatch):
    whole = Starts.batch
    monkeypatch.setattr(Starts, "batch", lambda self, index: whole(self, index) * (index != 16))
    with pytest.raises(RainbowError, match=r"on 4 parts the classes hold .* were counted"):
        classify_witnesses([5] * 4, permutation=True, thin=True)


def stop_after(batches):
    calls = iter(range(batches))

    def progress(_count):
        if next(calls, None) is None:
            raise KeyboardInterrupt

    return progress


def test_a_run_that_is_killed_again_and_again_ends_as_an_unbroken_one(tmp_path, monkeypatch):
    monkeypatch.setattr(classes, "_SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr(classes, "_SECONDS_BETWEEN_SAVES", 0)
    settings = {"permutation": True, "thin": True, "out": tmp_path}
    for _ in range(4):
        with pytest.raises(KeyboardInterrupt):
            classify_witnesses([5] * 5, **settings, progress=stop_after(9))
    assert classify_witnesses([5] * 5, **settings, progress=stop_after(9)) == classified(5, 5)
    assert classify_witnesses([5] * 5, **settings, progress=stop_after(0)) == classified(5, 5)


def test_the_stored_sample_goes_on(tmp_path):
    folder = shutil.copytree(SAMPLE, tmp_path / "run")
    result = classify_witnesses([5] * 5, permutation=True, thin=True, out=folder)
    assert result.stages == classified(5, 5).stages


def test_a_folder_that_is_damaged_foreign_or_in_use_is_refused(tmp_path):
    folder = shutil.copytree(SAMPLE, tmp_path / "run")
    with pytest.raises(InputError, match="another run, with d = 5, k = 5"):
        classify_witnesses([5] * 6, permutation=True, out=folder)
    with claim(folder), pytest.raises(InputError, match="in use"):
        classify_witnesses([5] * 6, permutation=True, out=folder)
    with pytest.raises(InputError, match="give an empty folder"):
        classify_witnesses([5] * 6, permutation=True, out=tmp_path)
    record = json.loads((folder / "thin.json").read_text())
    record["run"]["found"].pop()
    (folder / "thin.json").write_text(json.dumps(record))
    with pytest.raises(InputError, match="damaged"):
        classify_witnesses([5] * 5, permutation=True, thin=True, out=folder)


def test_time_that_runs_out_leaves_a_folder_to_go_on_from(tmp_path):
    with pytest.raises(TimeLimitError):
        classify_witnesses([5] * 6, permutation=True, out=tmp_path, time_limit=0)
    assert (tmp_path / "thin.json").exists()


def run(arguments):
    return CliRunner().invoke(main, ["classify", *arguments.split()])


def test_only_sizes_where_all_witnesses_are_thin_are_pruned_unasked():
    document = json.loads(run("-d 5 -k 6 --permutation --json").stdout)
    assert [stage["count"] for stage in document["stages"]] == [23, 22, 0]
    assert classified(4, 4, thin=False).stages == ()
    for shape in ("-d 6 -k 6 --permutation", "-d 8 -k 9 --permutation", "-d 6 -k 7"):
        assert "too many classes" in run(shape).stderr


def test_the_command_claims_none_only_where_all_witnesses_are_thin():
    assert "there is none" in run("-d 4 -k 5 --permutation --thin").stdout
    assert "none" not in run("-d 4 -k 4 --permutation --thin").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-d 4 -k 4 --thin", "only permutation witnesses"),
        ("-d 8 -k 9 --permutation --thin", "up to 7"),
        ("-d 3 -k 3 --out nowhere", "can be kept in a folder"),
    ],
)
def test_the_command_refuses_bad_input(arguments, message):
    result = run(arguments)
    assert result.exit_code == 2 and message in result.stderr


@pytest.mark.parametrize("d", [6, 7])
def test_the_records_end_with_no_class_and_match_the_manual(d):
    record = json.loads((ROOT / f"data/classes/d{d}-k{d + 1}.json").read_text())
    assert (record["sizes"], record["permutation"], record["count"]) == ([d] * (d + 1), True, 0)
    counts = " · ".join(f"{stage['count']:,}" for stage in record["stages"])
    assert f"| {counts} |" in (ROOT / "docs/mathematics/permutations.md").read_text("utf-8")
