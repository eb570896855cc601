"""Questions with conditions, against an encoding that lists every cycle and breaks no symmetry."""

import hashlib
import json
import random
import re
from collections import Counter
from dataclasses import fields
from functools import cache
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from pysat.card import CardEnc
from pysat.formula import CNF, IDPool
from pysat.solvers import Glucose4

from rainbow import (
    InputError,
    PartiteDigraph,
    at_least,
    at_most,
    find_witness,
    generate_graph,
    pack_search,
    unpack_search,
    verify_search,
    write_graph,
)
from rainbow.search.answers import graph_of, witness_fault
from rainbow.search.formulas import action, breaking, encoding, profiles, roots, survival
from rainbow.search.formulas.cases import Case, first_cases
from rainbow.search.formulas.problem import Problem
from rainbow.solvers import cadical
from tests.rainbow.search.test_search_commands import run
from tests.rainbow.search.test_verify import SAMPLES, edit, fault

EDGE = ((0, 0), (1, 0))
SHAPES = [
    {"sizes": [2, 2]},
    {"sizes": [3, 3]},
    {"sizes": [2, 3, 3]},
    {"sizes": [3, 3, 3]},
    {"sizes": [3, 3, 3], "permutation": True},
    {"sizes": [2, 2, 2], "length_bound": 2},
    {"sizes": [2, 2, 2, 2], "length_bound": 2},
    {"sizes": [2, 2, 2, 2], "length_bound": 3},
    {"sizes": [3, 2, 3, 3], "length_bound": 3},
    {"sizes": [3, 3, 3, 3], "length_bound": 2, "permutation": True},
    {"sizes": [3, 3, 3], "group": "Z3"},
    {"sizes": [4, 4, 4, 4], "group": "Z4", "length_bound": 3},
    {"sizes": [3, 3, 3], "symmetry": "3"},
    {"sizes": [3, 3, 4], "symmetry": "1,1:2,1:2+2"},
]


def vertices_of(sizes):
    return [(i, x) for i, size in enumerate(sizes) for x in range(size)]


def possible_edges(sizes):
    return [(u, v) for u, v in permutations(vertices_of(sizes), 2) if u[0] != v[0]]


def exists(sizes, containing=(), where=(), length_bound=None, permutation=False, **prescribed):
    """The reference. It shares only the meaning of a symmetry's notation with the search."""
    pool, clauses, names = IDPool(), [], vertices_of(sizes)
    edge = {pair: pool.id(pair) for pair in possible_edges(sizes)}
    parts = [[v for v in names if v[0] == i] for i in range(len(sizes))]
    orbit = {pair: {pair} for pair in edge}
    for image in action.action_of(Problem(sizes, **prescribed)).automorphisms:
        moved = {names[v]: names[w] for v, w in image.items()}
        for (u, v), members in orbit.items():
            clauses.append([-edge[u, v], edge[moved[u], moved[v]]])
            while (moved[u], moved[v]) not in members:
                u, v = moved[u], moved[v]
                members.add((u, v))
    for tails, heads in permutations(parts, 2):
        slots = [[(u, v) for u in tails] for v in heads]
        for slot in slots + [[(u, v) for v in heads] for u in tails if permutation]:
            clauses.append([edge[pair] for pair in slot])
            clauses += [[-edge[a], -edge[b]] for a, b in combinations(slot, 2) if b not in orbit[a]]
    for length in range(2, (length_bound or len(sizes)) + 1):
        for order in permutations(parts, length):
            for cycle in product(*order) if order[0] == min(order) else ():
                clauses.append([-edge[cycle[at - 1], v] for at, v in enumerate(cycle)])
    clauses += [[edge[pair]] for pair in containing]
    for kind, count, edges in where:
        encode = CardEnc.atmost if kind is at_most else CardEnc.atleast
        clauses += encode([edge[pair] for pair in edges], count, vpool=pool).clauses
    with Glucose4(bootstrap_with=clauses) as solver:
        return solver.solve()


def random_question(seed):
    """Conditions that are closed under no relabellings, under some, or under all."""
    rng = random.Random(seed)
    shape = SHAPES[seed % len(SHAPES)]
    sizes = shape["sizes"]
    every, names = possible_edges(sizes), vertices_of(sizes)
    within = [{(i, x): (i, x + 1), (i, x + 1): (i, x)} for i, x in names if x + 1 < sizes[i]]
    across = [
        {(a, x): (b, x) for a, b in [(i, j), (j, i)] for x in range(sizes[i])}
        for i, j in combinations(range(len(sizes)), 2)
        if sizes[i] == sizes[j]
    ]
    some = [swap for swap in within + across if rng.random() < 0.5]
    swaps = rng.choice([[], some, some, within, across, within + across, within + across])
    where = []
    for _ in range(rng.randint(1, 3)):
        vertex, part = rng.choice(names), rng.randrange(len(sizes))
        leaving = [(u, v) for u, v in every if u == vertex]
        into_part = [(u, v) for u, v in leaving if v[0] == part] or leaving
        back = [(u, v) for u, v in every if u[0] == vertex[0] and v[0] < u[0]] or leaving
        few = rng.sample(every, rng.randint(1, 3))
        edges = rng.choice([leaving, into_part, few, few, back[:: sizes[0] + 1]])
        kind = rng.choice([at_most, at_least])
        count = rng.randint(0, min(len(edges) - 1, len(sizes))) + (kind is at_least)
        images = [frozenset(edges)]
        for image in images:
            moved = {frozenset((s.get(u, u), s.get(v, v)) for u, v in image) for s in swaps}
            images += sorted(moved.difference(images), key=sorted) if len(images) < 150 else []
        where += [(kind, count, sorted(image)) for image in images]
    containing = rng.sample(every, 1) if not swaps and rng.random() < 0.7 else []
    return shape | {"containing": containing, "where": where}


def lopsided_question():
    """One map is a bijection and the other is not, so the busiest vertex lies in the last part."""
    forth = [(at_most, 1, [((0, x), (1, y)) for y in range(3)]) for x in range(3)]
    matchings = ([((1, y), (0, x)) for x, y in enumerate(p)] for p in permutations(range(3)))
    return {"sizes": [3, 3], "where": forth + [(at_most, 2, edges) for edges in matchings]}


@cache
def questions():
    asked = [lopsided_question(), *map(random_question, range(280))]
    return [(question, exists(**question)) for question in asked]


def keywords(question):
    return question | {"where": [kind(count, edges) for kind, count, edges in question["where"]]}


def answers(problem):
    """Whether some case has a model, in each encoding. Each model is checked."""
    found = []
    for version in roots.ENCODINGS:
        cases = first_cases(problem, version)
        solved = (cadical.solve(breaking.case_formula(c), None, lambda: False) for c in cases)
        model = next((a.true_variables for a in solved if a.status == "found"), None)
        if model is not None:
            edges = [pair for pair, x in encoding.encode(problem).edge.items() if x in model]
            assert witness_fault(problem, graph_of(problem, edges)) is None
        found.append(model is not None)
    return found


def wrongly_answered():
    for question, truth in questions():
        if answers(Problem(**keywords(question))) != [truth, truth]:
            yield question


def test_random_conditions_are_answered_as_by_listing_every_cycle():
    assert list(wrongly_answered()) == []


def test_the_random_conditions_give_both_answers_with_every_degree_of_symmetry():
    def kept(problem):
        if survival.survives_all(problem):
            return "all"
        return "some" if action.action_of(problem).swaps else "none"

    problems = ((Problem(**keywords(question)), truth) for question, truth in questions())
    seen = Counter((kept(problem), truth) for problem, truth in problems)
    assert len(seen) == 6 and min(seen.values()) >= 5


def keep_swaps(patch):
    patch.setattr(action, "survives", lambda p, r: p.group is None or survival.survives(p, r))


def keep_labels_of_the_first_part(patch):
    def survives(problem, relabelling):
        one_part = problem.group and len(relabelling) == problem.sizes[0]
        return one_part or survival.survives(problem, relabelling)

    patch.setattr(action, "survives", survives)


def keep_the_root_if_vertices_are_alike(patch):
    every = survival._generators
    patch.setattr(survival, "_generators", lambda p: (s for s in every(p) if len(s) == 2))


def keep_the_root_if_parts_are_alike(patch):
    every = survival._generators
    patch.setattr(survival, "_generators", lambda p: (s for s in every(p) if len(s) > 2))


def keep_long_walks(patch):
    follow = breaking.follow_walks
    patch.setattr(breaking, "follow_walks", lambda *given: follow(*given[:-1], 9))


@pytest.mark.parametrize(
    "slip",
    [
        keep_swaps,
        keep_labels_of_the_first_part,
        keep_the_root_if_vertices_are_alike,
        keep_the_root_if_parts_are_alike,
        keep_long_walks,
    ],
)
def test_a_symmetry_that_should_not_be_kept_is_noticed(slip, monkeypatch):
    questions()
    slip(monkeypatch)
    try:
        assert next(wrongly_answered(), None)
    finally:
        for module in (action, breaking, profiles, roots, survival):
            for member in vars(module).values():
                getattr(member, "cache_clear", int)()


def out_degrees(most, sizes):
    every = possible_edges(sizes)
    return [at_most(most, [e for e in every if e[0] == vertex]) for vertex in vertices_of(sizes)]


def test_a_symmetric_condition_keeps_the_root_and_its_bounds():
    sizes = [5] * 6
    plain = roots.roots(Problem(sizes), 2)
    assert roots.roots(Problem(sizes, where=out_degrees(6, sizes)), 2) == plain
    assert roots.roots(Problem(sizes, where=out_degrees(6, sizes)[1:]), 2) == []
    short = roots.roots(Problem(sizes, length_bound=5), 2)
    assert short and all(root.most_excess is None for root in short)


def test_extending_a_witness_keeps_just_the_swaps_in_the_new_part():
    problem = Problem([3, 3, 3], containing=generate_graph("cyclic", 3, 2))
    assert [sorted(swap) for swap in action.action_of(problem).swaps] == [[6, 7], [6, 8], [7, 8]]


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
@pytest.mark.parametrize("truth", [True, False])
def test_whole_searches_with_splits_agree(solver, truth):
    question = next(q for q, has in questions() if has == truth and q["sizes"] == [2, 2, 2, 2])
    result = find_witness(**keywords(question), solver=solver, budget=1, workers=1)
    assert result.status == ("found" if truth else "none")


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"containing": [((0, 0), (1, 1))]}, "lacks the edge"),
        ({"where": [at_most(0, [EDGE])]}, "not at most 0"),
        ({"where": [at_least(2, [EDGE, ((0, 0), (1, 1))])]}, "has 1 of .* not at least 2"),
        ({"length_bound": 3}, "rainbow cycle"),
    ],
)
def test_the_independent_check_names_a_broken_condition(conditions, message):
    graph = generate_graph("cyclic", 2, 4)
    assert witness_fault(Problem([2] * 4, length_bound=2), graph) is None
    assert re.search(
        message, witness_fault(Problem([2] * 4, **{"length_bound": 2} | conditions), graph)
    )


def test_spare_edges_do_not_meet_a_condition():
    graph = generate_graph("cyclic", 3, 2)
    spare = ((0, 0), (1, 1))
    fuller = PartiteDigraph(graph.parts, [*graph.edges, spare])
    assert witness_fault(Problem([3, 3]), fuller) is None
    assert "normal form" in witness_fault(Problem([3, 3], containing=[spare]), fuller)


@pytest.mark.parametrize(
    ("sizes", "conditions", "status", "bounds"),
    [
        ([2, 2], {"containing": [EDGE, EDGE[::-1]]}, "none", []),
        ([2, 2], {"where": [at_least(2, [EDGE, ((0, 0), (1, 1))])]}, "none", []),
        ([2, 2], {"containing": [EDGE]}, "found", [True]),
        ([2, 2, 2], {"length_bound": 2}, "found", []),
        ([2, 2, 2, 2], {"length_bound": 3}, "none", [False]),
    ],
)
def test_a_stored_answer_moves_only_the_bounds_that_it_implies(
    tmp_path, sizes, conditions, status, bounds
):
    settings = {"proof": True, "check": True, "workers": 1}
    assert find_witness(sizes, **conditions, out=tmp_path / "run", **settings).status == status
    pack_search(tmp_path / "run", tmp_path / "run.json")
    unpack_search(tmp_path / "run.json", tmp_path / "copy")
    assert find_witness(sizes, **conditions, out=tmp_path / "copy", time_limit=0).status == status
    result = verify_search(tmp_path / "run", workers=1)
    assert result and [finding.exists for finding in result.findings] == bounds
    with pytest.raises(InputError, match="another problem"):
        find_witness(sizes, out=tmp_path / "run")


def test_a_none_does_not_outlive_its_conditions(tmp_path):
    find_witness([2, 2], containing=[EDGE, EDGE[::-1]], out=tmp_path, proof=True)
    edit(tmp_path / "search.json", problem=Problem([2, 2]).document())
    assert "another problem" in fault(tmp_path)
    assert find_witness([2, 2], out=tmp_path, solver="cadical").status == "found"


def test_each_field_of_a_problem_is_in_the_key_and_the_document():
    variants = {
        "sizes": [{"sizes": [3, 3, 4]}],
        "permutation": [{"permutation": True}],
        "symmetry": [{"symmetry": "3"}],
        "group": [{"group": "Z3"}, {"group": [[1, 2, 0]]}],
        "conditions": [
            {"length_bound": 2},
            {"containing": [EDGE]},
            {"where": [at_most(0, [EDGE])]},
            {"where": [at_least(1, [EDGE])]},
            {"where": [at_least(2, [EDGE])]},
        ],
    }
    assert list(variants) == [field.name for field in fields(Problem)]
    changes = [{}, *(change for listed in variants.values() for change in listed)]
    problems = [Problem(**{"sizes": [3, 3, 3]} | change) for change in changes]
    assert len({Case(problem).key for problem in problems}) == len(problems)
    for problem in problems:
        assert Problem.from_document(json.loads(json.dumps(problem.document()))) == problem


def test_stored_searches_with_conditions_still_verify():
    for sample in ("rainbow-search-2", "rainbow-pack-2.json"):
        result = verify_search(SAMPLES / sample, workers=1)
        assert result and result.findings == ()


def test_the_formulas_of_conditions_keep_their_bytes():
    """Users' certificates verify only while this holds."""
    problems = (Problem(**keywords(random_question(seed))) for seed in range(56))
    dimacs = (breaking.case_formula(first_cases(problem, 2)[-1]).dimacs() for problem in problems)
    assert hashlib.sha256("".join(dimacs).encode()).hexdigest()[:16] == "bc9d24424f55d217"


def test_edges_may_come_as_any_graph_or_array():
    graph = generate_graph("cyclic", 2)
    names = dict(zip(vertices_of([2, 2]), "abcd", strict=True))
    named = PartiteDigraph([["a", "b"], ["c", "d"]], [(names[u], names[v]) for u, v in graph.edges])
    forms = [graph, named, nx.DiGraph(graph.edges), np.array(graph.edges), iter(graph.edges * 2)]
    assert len({Problem([2, 3, 3], containing=form) for form in forms}) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"containing": [((0, 0), (3, 0))]}, r"vertex \(3, 0\)"),
        ({"where": [at_most(5, [((0, 3), (1, 0))])]}, r"vertex \(0, 3\)"),
        ({"containing": [((0, -1), (1, 0))]}, "no edge"),
        ({"containing": EDGE}, "no edge"),
        ({"containing": [set(EDGE)]}, "no edge"),
        ({"containing": 3}, "list of pairs"),
        ({"containing": [((0, 0), (0, 1))]}, "inside a part"),
        ({"containing": [EDGE, ((0, 1), (1, 0))]}, "one in-edge"),
        ({"containing": [EDGE, ((1, 1), (2, 0))], "symmetry": "3"}, "two orbits"),
        ({"containing": nx.Graph([EDGE])}, "directed"),
        ({"containing": PartiteDigraph([[(1, 0)], [(0, 0)]], [EDGE])}, "as a list"),
        ({"length_bound": 1}, "from 2"),
        ({"length_bound": 2.5}, "from 2"),
        ({"where": at_most(0, [EDGE])}, "list of conditions"),
        ({"where": [(0, [EDGE])]}, "at_most and at_least"),
    ],
)
def test_bad_conditions_are_named(options, message):
    with pytest.raises(InputError, match=message):
        find_witness([3, 3, 3], **options)


def test_the_command_takes_conditions_from_files(tmp_path):
    stated = SAMPLES / "rainbow-conditions-1.json"
    result = json.loads(run("search -d 3 -k 4 --json --conditions", stated).stdout)
    document = json.loads(stated.read_text())
    assert result["status"] == "found"
    assert all(result[key] == document[key] for key in ("containing", "length_bound", "where"))
    write_graph(generate_graph("cyclic", 2), tmp_path / "two.json")
    printed = run("search --sizes 2,2,3 --containing", tmp_path / "two.json").stdout
    assert "4 given edges: none with these conditions" in printed
    assert run("search -d 3 -k 4 --length-bound 2 --conditions", stated).exit_code == 2
    assert run("search -d 3 --length-bound 2").exit_code == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"contains": []}', "unknown key 'contains'"),
        ('{"where": [], "where": []}', "twice"),
        ('{"where": {"at_most": 1}}', "list of conditions"),
        ('{"where": [{"edges": []}]}', 'entry 1 of "where"'),
        ('{"where": [{"at_most": -1, "edges": []}]}', "whole number"),
        ('{"containing": [[0, 1]]}', "no edge"),
        ('{"version": 2}', "version"),
        ("[]", "JSON object"),
        ("", "not valid JSON"),
    ],
)
def test_a_bad_file_of_conditions_is_named(tmp_path, text, message):
    (tmp_path / "asked.json").write_text(text)
    result = run("search -d 2 -k 2 --conditions", tmp_path / "asked.json")
    assert result.exit_code == 2
    assert "asked.json: " in result.stderr and message in result.stderr


def test_only_the_export_without_symmetry_breaking_admits_every_witness():
    witnesses = [generate_graph("cyclic", 3, seed=seed, shuffle=True) for seed in range(6)]
    for flags, header, admitted in [
        ("", "symmetry is broken", False),
        ("--no-symmetry-breaking", "no symmetry is broken", True),
    ]:
        formula = CNF(from_string=run(f"export -d 3 -k 3 {flags}").stdout)
        rows = (map(int, comment.split()[2:]) for comment in formula.comments[2:])
        variable = {((i, x), (j, y)): number for number, i, x, j, y in rows}
        assert f"; {header}" in formula.comments[0]
        with Glucose4(bootstrap_with=formula) as solver:
            assert all(solver.solve([variable[e] for e in w.edges]) for w in witnesses) == admitted


def test_the_export_holds_the_conditions():
    for flags, satisfiable in [("", False), ("--length-bound 2", True)]:
        formula = CNF(from_string=run(f"export -d 2 -k 3 {flags}").stdout)
        with Glucose4(bootstrap_with=formula) as solver:
            assert solver.solve() == satisfiable
