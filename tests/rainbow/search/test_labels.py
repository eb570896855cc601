"""Groups given by a table or by permutations, and the labels of a result."""

import json
from functools import reduce
from itertools import permutations

import pytest

from rainbow import find_witness, labelled_graph
from tests.rainbow.search.test_search_commands import run


def then(a, b):
    return tuple(b[x] for x in a)


S3 = sorted(permutations(range(3)), reverse=True)  # the identity comes last
TABLE = [[S3.index(then(a, b)) for b in S3] for a in S3]
FROM_ONE = [[entry + 1 for entry in row] for row in TABLE]


@pytest.mark.parametrize(
    ("group", "elements", "times"),
    [
        (TABLE, range(6), lambda a, b: TABLE[a][b]),
        (FROM_ONE, range(1, 7), lambda a, b: FROM_ONE[a - 1][b - 1]),
        ([[1, 2, 0], [1, 0, 2]], sorted(S3), then),
        (
            "Z3xZ2",
            [(a, b) for b in range(2) for a in range(3)],
            lambda a, b: ((a[0] + b[0]) % 3, (a[1] + b[1]) % 2),
        ),
    ],
    ids=["table", "table from 1", "permutations", "product"],
)
def test_the_labels_give_the_graph_and_no_cycle_multiplies_to_the_identity(group, elements, times):
    result = find_witness([6] * 5, group=group, workers=1)
    labels, elements = result.labels, list(elements)
    for (i, x), (j, y) in result.graph.edges:
        assert times(elements[x], labels[i][j]) == elements[y]
    for length in range(2, 6):
        for cycle in permutations(range(5), length):
            total = reduce(times, (labels[cycle[at - 1]][j] for at, j in enumerate(cycle)))
            assert times(total, total) != total


def test_cyclic_labels_rebuild_the_graph():
    result = find_witness([5] * 4, group="Z5", solver="cadical", workers=1)
    assert labelled_graph(result.labels, 5) == result.graph
    assert find_witness([2, 2]).labels is None


@pytest.mark.parametrize(("k", "status"), [(4, "found"), (5, "none")])
def test_the_command_takes_a_group_as_json(k, status):
    result = json.loads(run(f"search -d 4 -k {k} --json --group [[1,0,2,3],[0,1,3,2]]").stdout)
    assert (result["status"], len(result["labels"] or ())) == (status, k * (status == "found"))
