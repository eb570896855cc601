"""What the solver "auto" tries before the exact search."""

import json

import pytest

from rainbow import check_witness, find_witness, pack_search, shortest_cycle, verify_search


def found_by(folder, sizes, **options):
    result = find_witness(sizes, out=folder, workers=1, **options)
    records = [json.loads(path.read_text()) for path in folder.glob("cases/*.json")]
    return result.graph, {record["solver"] for record in records}


@pytest.mark.parametrize(
    ("sizes", "options", "way"),
    [
        ([8] * 8, {}, "construction"),
        ([7] * 7, {"permutation": True}, "construction"),
        ([6] * 6, {"group": "Z6"}, "construction"),
        ([7, 4, 9, 5], {}, "construction"),
        ([5, 6, 6, 6, 7, 7], {}, "anneal"),
        ([6] * 6, {"containing": [((0, 0), (1, 1))]}, "anneal"),
        ([2, 3, 3], {}, "cadical"),
        ([3, 3, 3], {"containing": [((0, 0), (1, 1))]}, "cadical"),
        ([3, 3, 3], {"solver": "cadical"}, "cadical"),
    ],
    ids=str,
)
def test_a_witness_comes_the_quickest_way_and_is_kept(tmp_path, sizes, options, way):
    graph, ways = found_by(tmp_path / "run", sizes, **options)
    assert ways == {way}
    assert graph.sizes == tuple(sizes) and check_witness(graph)
    pack_search(tmp_path / "run", tmp_path / "run.json")
    assert verify_search(tmp_path / "run.json")


def test_the_construction_avoids_short_cycles_in_any_number_of_parts(tmp_path):
    graph, ways = found_by(tmp_path, [3] * 9, length_bound=3)
    assert (ways, len(shortest_cycle(graph))) == ({"construction"}, 4)


def test_a_failed_annealing_leaves_the_answer_to_the_search(tmp_path, monkeypatch):
    monkeypatch.setattr("rainbow.settle.shortcuts._MOST_STEPS", 1)
    graph, ways = found_by(tmp_path, [4, 5, 5, 5, 5])
    assert ways == {"cadical"} and check_witness(graph)


def test_edges_that_fit_no_bijection_are_refuted():
    fork = [((0, 0), (1, 0)), ((0, 0), (1, 1))]
    assert find_witness([5] * 5, permutation=True, containing=fork, workers=1).status == "none"


def test_no_time_goes_into_annealing_where_a_theorem_says_none(monkeypatch):
    monkeypatch.setattr("rainbow.explore.anneal.run.anneal_witness", None)
    assert find_witness([2] * 5, workers=1).status == "none"
