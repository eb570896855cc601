"""A stored weight certificate still opens, and a false one is still refused."""

import json
import random
import runpy
from itertools import permutations
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).resolve().parents[3]
CERTIFICATE = ROOT / "tests/samples/rainbow-weights-1.json"
checker = runpy.run_path(str(ROOT / "scripts" / "check_weights.py"))


def code_of(graph, order):
    bits = checker["bits"](len(order))
    return sum(1 << bits[order.index(u), order.index(v)] for u, v in graph.edges)


def graph_of(code, n):
    graph = nx.empty_graph(n, nx.DiGraph)
    graph.add_edges_from(edge for edge, bit in checker["bits"](n).items() if code >> bit & 1)
    return graph


def test_a_stored_certificate_proves_its_bound_and_no_false_one(capsys, tmp_path):
    assert checker["main"]([str(CERTIFICATE)]) == 0
    assert capsys.readouterr().out.endswith("so R(4) <= 5.\n")
    false = tmp_path / "weights.json"
    false.write_text(json.dumps(json.loads(CERTIFICATE.read_text()) | {"d": 6}))
    assert checker["main"]([str(false)]) == 1


def test_scores_follow_their_definition_under_any_numbering():
    d, k, weights = checker["read_certificate"](CERTIFICATE)
    scores, classes = checker["scores"](d, k, weights), checker["rooted_classes"](k - 1)
    rng = random.Random(0)
    for code in rng.sample(range(len(scores)), 200):
        graph, score = graph_of(code, k), 0
        for a, b in permutations(graph, 2):
            rest = graph.subgraph(set(graph) - {a})
            order = list(nx.lexicographical_topological_sort(rest, key=lambda _: rng.random()))
            weight = weights[classes[code_of(rest, order), order.index(b)]]
            score += weight * (d * graph.has_edge(a, b) - 1)
        assert score == scores[code]


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({}, 0),
        ({"weights": [0]}, 1),
        ({"weights": [1, 1]}, 2),
        ({"weights": [2**62]}, 2),
        ({"weights": [0.5]}, 2),
        ({"k": 8}, 2),
        ({"d": 0}, 2),
        ({"version": 2}, 2),
    ],
)
def test_the_checker_refuses_what_is_no_proof(change, status, tmp_path):
    # With k = 2 the scores are −2w and (d − 2)w, and for d = 1 both have one sign.
    document = {"format": "rainbow-weights", "version": 1, "d": 1, "k": 2, "weights": [-1]}
    path = tmp_path / "weights.json"
    path.write_text(json.dumps(document | change))
    assert checker["main"]([str(path)]) == status
