"""The search for fans that hold hubs or are injective."""

import json
import random
import shutil
from itertools import combinations_with_replacement, permutations, product
from pathlib import Path

import pytest
from click.testing import CliRunner
from pysat.solvers import Cadical195

from rainbow import InputError, PartiteDigraph, search_fans, verify_fans
from rainbow.cli import main
from rainbow.fans.cases import FanCase, FanKind, size_vectors
from rainbow.fans.encoding import ROOT
from rainbow.fans.graphs import constructed_fan, fan_fault, fan_from_moves
from rainbow.fans.hub_encoding import HUB, HubEncoding
from rainbow.formats import graph_from_document
from tests.rainbow.bounds.machines import WITNESSES, Machine, descendants
from tests.rainbow.fans.backtracking import FLOORS, LEDGER, backtrack

SAMPLE = Path(__file__).parents[2] / "samples/rainbow-fans-1-hubs"


def solved_fan(case):
    encoding = HubEncoding(case, FLOORS)
    with Cadical195(encoding.formula.cnf()) as solver:
        if solver.solve():
            moves = encoding.moves(frozenset(solver.get_model()))
            return fan_from_moves(case.sizes, case.hubs, moves)
    return None


@pytest.mark.parametrize("permutation", [False, True])
def test_the_formula_agrees_with_backtracking(permutation):
    cases = [
        FanCase(sizes, hubs, permutation)
        for parts in (2, 3)
        for sizes, hubs in product(combinations_with_replacement(range(4), parts), range(parts))
    ]
    for kind in (FanKind(4, hubs, permutation) for hubs in (2, 3)):
        vectors = size_vectors(kind, FLOORS[kind] - 1, FLOORS)
        cases += [FanCase(sizes, kind.hubs, permutation) for sizes in vectors]
    fans = {case: solved_fan(case) for case in cases}
    assert {case: fans[case] is not None for case in cases} == {c: backtrack(c) for c in cases}
    assert {fan_fault(fan, case.kind) for case, fan in fans.items() if fan} == {None}


def test_without_hubs_the_second_formula_agrees_with_the_first():
    vectors = [sizes for total in (11, 12) for sizes in size_vectors(FanKind(4), total, FLOORS)]
    assert [sizes for sizes in vectors if solved_fan(FanCase(sizes))] == [(2, 3, 3, 4)]


def numbered(machine, start, order):
    """The moves of a fan with its letters in this order, and its states numbered by first visit."""
    name, moves = {start: ROOT}, {}
    for length in range(1, len(order) + 1):
        for word in permutations(range(len(order)), length):
            end = start
            for part in word:
                state, end = end, machine.moves[end, order[part]]
            home = HUB if machine.letter[end] is None else word[-1]
            name.setdefault(end, (home, sum(old[0] == home for old in name.values())))
            moves[name[state], word[-1]] = name[end]
    return moves


def assert_the_formula_holds(machine, start, block, permutation):
    fan = machine.fan(start, block)
    size = {a: sum(machine.letter[state] == a for state in fan) for a in block}
    case = FanCase(tuple(sorted(size.values())), machine.hubs(fan), permutation)
    encoding = HubEncoding(case, FLOORS)
    orders = (order for order in permutations(block) if tuple(map(size.get, order)) == case.sizes)
    wishes = (
        [encoding.move(*step, end) for step, end in numbered(machine, start, order).items()]
        for order in orders
    )
    with Cadical195(encoding.formula.cnf()) as solver:
        assert any(map(solver.solve, wishes)), case
    return case.kind


def test_the_formula_loses_no_fan_of_a_contracted_witness():
    rng, kinds = random.Random(0), set()
    machines = [Machine.of(graph) for graph in WITNESSES.values() if len(graph.sizes) == 5]
    for first in [*machines, *map(Machine.cyclic, (6, 7))]:
        for machine in descendants(first, rng):
            start = rng.choice([u for u, a in machine.letter.items() if a is None] or [(0, 0)])
            block = sorted(machine.letters - {machine.letter[start]})[:5]
            if machine.hubs(machine.fan(start, block)) < len(block) > 2:
                kinds.add(assert_the_formula_holds(machine, start, block, machine.is_injective()))
    assert {(kind.parts, kind.hubs) for kind in kinds} >= {(3, 1), (4, 0), (4, 2), (5, 0)}


def folded(entry):
    """The fan of a ledger entry, with the copies of each hub made one state again."""
    graph, hubs = graph_from_document(entry["fan"]), entry["hubs"]
    state = {v: v for members in graph.parts for v in members}
    state |= {members[-1 - hub]: hub for members in graph.parts[1:] for hub in range(hubs)}
    letter = {u: None if u in range(hubs) else graph.part_of(u) for u in state.values()}
    moves = {(state[v], graph.part_of(u)): state[u] for u, v in graph.edges}
    root, letters = graph.parts[0][0], frozenset(range(1, len(graph.sizes)))
    # A fan is a machine once its root is a hub, to which every missing move leads.
    missing = {(u, a): root for u in letter for a in letters if a != letter[u]}
    return Machine(letters, letter | {root: None}, missing | moves), root


@pytest.mark.parametrize("entry", LEDGER["fan_table"])
def test_each_entry_is_attained_in_a_machine_and_by_its_formula(entry):
    machine, root = folded(entry)
    fan = machine.fan(root, machine.letters)
    assert not machine.has_closed_word()
    assert machine.is_injective() or not entry["permutation"]
    assert machine.hubs(fan) <= entry["hubs"]
    assert len(fan) - machine.hubs(fan) == entry["lower"] == entry["upper"]
    assert entry["checkers"] and bool(entry["proof_digest"]) == bool(entry["cases"])
    assert_the_formula_holds(machine, root, sorted(machine.letters), entry["permutation"])


@pytest.mark.parametrize("permutation", [False, True])
def test_the_ledger_s_rows_up_to_four_parts_are_found_afresh(permutation):
    searched = search_fans(4, hubs=3, permutation=permutation)
    assert len(searched) == 10
    for bound in searched:
        assert bound.lower == bound.upper == FLOORS[bound.parts, bound.hubs, permutation]


def test_a_false_hub_or_a_fan_that_is_not_injective_is_caught():
    looped = {(ROOT, 0): (HUB, 0), (ROOT, 1): (1, 0), ((HUB, 0), 1): (HUB, 0), ((1, 0), 0): (0, 0)}
    assert "to itself" in fan_fault(fan_from_moves((1, 1), 1, looped), FanKind(2, 1))
    fan = constructed_fan(FanKind(3))
    parts = [fan.parts[0], *((*members, (members[0][0], 9)) for members in fan.parts[1:])]
    assert fan_fault(PartiteDigraph(parts, fan.edges), FanKind(3, 1)) is None
    one_copy_steps = PartiteDigraph(parts, [*fan.edges, ((1, 0), (2, 9))])
    assert "step differently" in fan_fault(one_copy_steps, FanKind(3, 1))
    assert "sizes differ" in fan_fault(fan, FanKind(4, 1))
    assert "same plain" in fan_fault(constructed_fan(FanKind(4)), FanKind(4, permutation=True))


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(SAMPLE, tmp_path / "run"))


def change_cases(folder, change):
    record = json.loads((folder / "fans.json").read_text())
    record["cases"] = change(record["cases"])
    (folder / "fans.json").write_text(json.dumps(record))


def test_the_stored_sample_verifies_and_a_search_goes_on_from_it(folder):
    shown = verify_fans(folder).reason.splitlines()
    assert {"f(2, 1) = 2", "hp(2) = 3", "4 ≤ fp(3, 1) ≤ 5"} <= set(shown)
    assert search_fans(2, hubs=1, out=folder, progress=pytest.fail)[-1].lower == 2
    assert str(search_fans(3, hubs=1, out=folder)[-1]) == "f(3, 1) = 5"
    assert verify_fans(folder)


def test_an_older_release_can_tell_that_a_folder_is_not_all_about_h(tmp_path):
    def encoding():
        return json.loads((tmp_path / "fans.json").read_text())["encoding"]

    search_fans(2, out=tmp_path)
    assert encoding() == 1
    search_fans(2, permutation=True, out=tmp_path)
    assert encoding() == 2


def test_a_proof_about_injective_fans_proves_nothing_of_others(tmp_path):
    search_fans(4, permutation=True, out=tmp_path)
    for file in tmp_path.glob("*-permutation.*"):
        file.rename(file.with_name(file.name.replace("-permutation", "")))
    change_cases(tmp_path, lambda cases: [case | {"permutation": False} for case in cases])
    assert "stored formula" in verify_fans(tmp_path).reason


def test_a_value_may_not_rest_on_an_unproved_one(folder):
    change_cases(folder, lambda cases: [c for c in cases if (len(c["sizes"]), c["hubs"]) != (2, 1)])
    assert "rest on fp(2, 1)" in verify_fans(folder).reason


@pytest.mark.parametrize("change", [{"hubs": 9}, {"hubs": -1}, {"hubs": "1"}, {"permutation": 1}])
def test_a_case_of_no_known_kind_is_refused(folder, change):
    change_cases(folder, lambda cases: [cases[0] | change])
    with pytest.raises(InputError, match="malformed"):
        verify_fans(folder)


def test_up_to_asks_about_the_last_value_alone():
    words = ["fans", "4", "--hubs", "1", "--permutation", "--up-to", "8"]
    lines = CliRunner().invoke(main, words).stdout.splitlines()
    assert lines[-2].startswith("fp(3, 1) = 5") and lines[-1] == "9 ≤ fp(4, 1) ≤ 10"
