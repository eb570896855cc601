import igraph
import numpy as np
import pytest

from rainbow import InputError, RainbowError, check_witness, find_rainbow_number, find_witness
from rainbow.search.folder import CaseOutcome
from rainbow.search.formulas.cases import Case, first_cases
from rainbow.search.formulas.encoding import encode, require_tractable
from rainbow.search.formulas.groups import parse_group
from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.symmetry import symmetries_of_prime_order
from rainbow.search.runs.agenda import Agenda
from rainbow.search.runs.attempt import Method, Task, attempt

EXISTS = ["1", "22", "224", "422", "233", "3344", "3444", "4443", "2888", "55555"]
NONE = ["11", "18", "222", "223", "3333", "3334", "2444", "4244", "34444", "44444"]


@pytest.mark.parametrize("solver", ["cadical", "cpsat"])
@pytest.mark.parametrize("digits", EXISTS + NONE)
def test_known_answers(digits, solver):
    sizes = tuple(map(int, digits))
    result = find_witness(sizes, solver=solver, workers=1)
    if digits in EXISTS:
        assert result.status == "found"
        assert result.graph.sizes == sizes
        assert check_witness(result.graph)
    else:
        assert (result.status, result.graph, result.cases_open) == ("none", None, 0)


@pytest.mark.parametrize("solver", ["cadical", "cpsat"])
@pytest.mark.parametrize(("k", "budget", "status"), [(4, 1, "found"), (5, 500, "none")])
def test_a_small_budget_splits_and_changes_no_answer(solver, k, budget, status):
    result = find_witness([4] * k, solver=solver, budget=budget, workers=1)
    assert result.status == status
    assert result.cases_done + result.cases_open > len(first_cases(Problem([4] * k)))


def test_the_witness_does_not_depend_on_the_workers():
    graphs = [
        find_witness([3, 3, 4, 4], workers=n, budget=10, solver="cadical").graph for n in (1, 2, 3)
    ]
    assert graphs[0] is not None
    assert graphs[0] == graphs[1] == graphs[2]


@pytest.mark.parametrize("d", [1, 2, 3, 4])
def test_the_climb_settles_small_numbers(d):
    result = find_rainbow_number(d, workers=1)
    assert (result.lower, result.upper, result.graph.sizes) == (d, d, (d,) * d)


def test_a_climb_out_of_time_keeps_the_constructed_bound():
    result = find_rainbow_number(6, time_limit=0)
    assert (result.lower, result.upper, result.steps[-1].status) == (6, None, "unknown")


@pytest.mark.parametrize("solver", ["cadical", "cpsat"])
def test_a_time_limit_gives_unknown(solver):
    seen = []
    result = find_witness([5] * 6, solver=solver, time_limit=1, workers=1, progress=seen.append)
    assert (result.status, result.graph) == ("unknown", None)
    assert result.cases_open > 0
    assert {step.status for step in seen} == {"unknown"}


def test_numpy_settings_are_taken_and_a_flag_in_words_is_not():
    settings = {"budget": np.int64(5), "workers": np.int64(1), "permutation": np.True_}
    assert find_witness(np.array([2, 2]), **settings).status == "found"
    with pytest.raises(InputError, match="True or False"):
        find_witness([2, 2], permutation="false")


def test_a_false_witness_from_a_solver_is_refused():
    agenda = Agenda(Problem([1, 1]), 1)
    with pytest.raises(RainbowError, match="rainbow cycle"):
        agenda.record(agenda.take(), CaseOutcome("found", "cadical", 0, 0, ((0, 1), (1, 0))))


def test_a_worker_of_another_release_refuses_the_task():
    with pytest.raises(RainbowError, match="another release"):
        attempt(Task(Case(Problem([2, 2])), Method("cadical", 9), protocol=0), lambda: False)


@pytest.mark.parametrize(
    ("group", "d", "most_parts"), [("Z3", 3, 3), ("Z4", 4, 4), ("Z2xZ2", 4, 4), ("Z5", 5, 5)]
)
def test_group_labels_allow_just_the_known_number_of_parts(group, d, most_parts):
    assert find_witness([d] * most_parts, group=group).status == "found"
    assert find_witness([d] * (most_parts + 1), group=group).status == "none"


@pytest.mark.parametrize(
    ("name", "order", "involutions", "abelian"),
    [
        ("Z8", 8, 1, True),
        ("Z4xZ2", 8, 3, True),
        ("z2xz2xz2", 8, 7, True),
        ("D4", 8, 5, False),
        ("Q8", 8, 1, False),
        ("S3", 6, 3, False),
        ("S3xZ2", 12, 7, False),
    ],
)
def test_groups_are_the_named_ones(name, order, involutions, abelian):
    def times(a, b):
        return tuple(a[x] for x in b)

    generators = parse_group(name, (order,)).generators
    elements = [identity := tuple(range(order))]
    for element in elements:
        elements += {times(g, element) for g in generators} - set(elements)
    assert sorted(element[0] for element in elements) == list(range(order))
    assert sum(times(a, a) == identity for a in elements) == involutions + 1
    assert all(times(a, b) == times(b, a) for a in elements for b in elements) == abelian


def test_the_list_of_involutions_has_each_conjugacy_class_once():
    """Conjugate involutions make isomorphic pictures when drawn into the parts."""
    from tests.rainbow.search.test_soundness import relabellings

    def picture(image):
        graph = igraph.Graph(12, [(v, 9 + v // 3) for v in range(9)] + list(enumerate(image)), True)
        return frozenset(graph.permute_vertices(graph.canonical_permutation()).get_edgelist())

    images = relabellings(Problem([3] * 3))
    involutions = [image for image in images if (image[image] == range(9)).all()]
    assert len(set(map(picture, involutions))) - 1 == len(set(symmetries_of_prime_order(3, 3, 2)))


@pytest.mark.parametrize(
    ("sizes", "options", "message"),
    [
        ([], {}, "at least one part"),
        (4, {}, "sizes must list"),
        ([3, 0], {}, "part 2 has size 0"),
        ([3, 2.5], {}, "part 2 has size 2.5"),
        ([3, 4], {"permutation": True}, "one size"),
        ([3, 3], {"solver": "z3"}, "solver must be"),
        ([3, 3], {"workers": 0}, "workers must be"),
        ([3, 3], {"budget": 0}, "budget must be"),
        ([3, 3], {"time_limit": -1}, "time_limit"),
        ([3, 3], {"proof": True}, "needs a folder"),
        ([3, 3], {"proof": True, "solver": "cpsat"}, "no proof"),
        ([3, 3], {"check": True, "solver": "cpsat"}, "no proof"),
        ([3, 3], {"checker": "true"}, "only with check"),
        ([3, 3], {"check": True, "checker": "no-such-checker"}, "not an executable"),
        ([3, 3], {"symmetry": "3"}, "goes past"),
        ([3, 4], {"symmetry": "2"}, "different sizes"),
        ([3, 3], {"symmetry": "1:2+2"}, "more than 3"),
        ([3, 3], {"symmetry": "1,1:1"}, "moves nothing"),
        ([3, 3], {"symmetry": "two"}, "not an entry"),
        ([3, 3], {"group": "Z4"}, "parts of 4"),
        ([6, 6], {"group": "Q6"}, "not a factor"),
        ([3, 3], {"group": [[0, 1], [1, 0]]}, "generate 2 permutations"),
        ([3, 3], {"group": [[0, 2, 1], [2, 1, 0], [1, 0, 2]]}, "no group's table"),
        ([3, 3], {"group": [[0, 1, 2], [1, 1, 0]]}, "row 2"),
        ([3, 3], {"group": "[[0, 1"}, "give a name"),
        ([3, 3], {"group": 3}, "give a name"),
        ([3, 4], {"group": [[1, 2, 0]]}, "one size"),
        ([10**9] * 2, {"group": "Z1000xZ1000xZ1000"}, "takes 500 vertices"),
        ([3, 3], {"solver": None}, "solver must be"),
        ([3, 3], {"group": "Z3", "symmetry": "2"}, "not both"),
        ([10] * 12, {}, r"about [\d,]+ clauses"),
        ([2] * 250, {}, r"about \d.\de\+\d+ clauses"),
        ([10**9] * 3, {}, "takes 500 vertices"),
    ],
)
def test_bad_input_is_named(sizes, options, message):
    with pytest.raises(InputError, match=message):
        find_witness(sizes, **options)


@pytest.mark.parametrize("length_bound", [None, 3])
@pytest.mark.parametrize("sizes", [[4] * 5, [2, 3, 7, 7]])
def test_the_stated_size_is_the_real_one(sizes, length_bound, monkeypatch):
    problem = Problem(sizes, length_bound=length_bound)
    monkeypatch.setattr("rainbow.search.formulas.encoding.MOST_CLAUSES", 0)
    real = len(list(encode(problem).formula.cnf()))
    with pytest.raises(InputError, match=f"about {real:,} clauses"):
        require_tractable(problem)
