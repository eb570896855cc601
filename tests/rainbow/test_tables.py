"""Edges in tables and in rustworkx, and objects that must not be misread."""

import sqlite3
from collections import namedtuple
from dataclasses import dataclass
from datetime import date

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx as rx
from scipy.sparse import coo_array, csr_array

from rainbow import InputError, all_cycles, check_witness, find_cycle, find_path, lightest_cycle

pytestmark = pytest.mark.filterwarnings("error")

RING = ["a", "b", "c"]
ENDS = ("payer", "payee")
FRAME = pd.DataFrame(
    {"cost": [1, 2, 4], "bank": ["x", "y", "z"], "payee": ["b", "c", "a"], "payer": RING}
)
PLAIN = FRAME[["payer", "payee", "bank"]]


@dataclass(frozen=True)
class Payment:
    cost: int
    bank: str
    payee: str
    payer: str


def tables(frame):
    rows = list(frame.itertuples(index=False))
    database = sqlite3.connect(":memory:")
    frame.to_sql("payments", database)
    database.row_factory = sqlite3.Row
    yield from (frame, pl.DataFrame(frame.to_dict("list")), frame.to_records(), rows)
    yield from (frame.to_dict("list"), frame.to_dict("records"), list(frame.itertuples()))
    yield from ([Payment(*row) for row in rows], list(frame.to_records()))
    yield database.execute("select * from payments").fetchall()
    database.close()


def test_every_kind_of_table_is_read_by_its_headings():
    for table in tables(FRAME):
        best = lightest_cycle(table, edge_color="bank", weight="cost", ends=ENDS)
        assert best.edges == [("a", "b", 0), ("b", "c", 1), ("c", "a", 2)] and best.weight == 7
        assert find_path(table, "a", "c", lambda v: v, ends=ENDS) == RING
        assert find_cycle(table, edge_color=lambda u, v, row: row["cost"] > 1, ends=ENDS) is None
        with pytest.raises(InputError, match="no column 'bnak'"):
            find_cycle(table, edge_color="bnak", ends=ENDS)
        with pytest.raises(InputError):
            find_cycle(table, edge_color="bank")
    for table in tables(FRAME.assign(bank=["x", "y", "x"])):
        assert find_cycle(table, edge_color="bank", ends=ENDS) is None


def test_the_ends_need_no_naming_where_they_are_plain():
    assert find_cycle(PLAIN, edge_color="bank") == RING
    assert find_cycle(FRAME.rename(columns={"payer": "From", "payee": "To"}), str) == RING
    assert not check_witness(PLAIN, str, ends=ENDS)
    edges = [("x", "a", "b", 5), ("y", "b", "a", 6)]
    assert lightest_cycle(edges, ends=(1, 2), edge_color=0, weight=3, directed=True).weight == 11
    with pytest.raises(InputError, match="edges or a matrix"):
        find_cycle(pd.DataFrame([[0, 1], [1, 0]]), str)


@pytest.mark.parametrize("library", [pd, pl])
@pytest.mark.parametrize("column", ["payee", "bank", "cost"])
def test_a_blank_cell_is_refused(library, column):
    columns = FRAME.to_dict("list")
    columns[column][1] = None
    with pytest.raises(InputError, match="missing"):
        lightest_cycle(library.DataFrame(columns), edge_color="bank", weight="cost", ends=ENDS)


def test_the_keys_of_a_multigraph_are_not_taken_for_colours():
    graph = nx.from_pandas_edgelist(FRAME, *ENDS, ["bank"], create_using=nx.MultiDiGraph)
    with pytest.raises(InputError, match="keys of a multigraph"):
        find_cycle(list(graph.edges), edge_color="bank")
    with pytest.warns(UserWarning, match="keys of a multigraph"):
        find_cycle(list(graph.edges), edge_color="color")
    for edges in (graph, graph.edges, list(graph.edges(keys=True, data=True))):
        (cycle,) = all_cycles(edges, edge_color="bank", edges=True)
        assert cycle == list(graph.edges)


def test_a_named_row_gives_the_colour_of_that_name_or_none():
    def rows(*columns):
        return list(FRAME[list(columns)].itertuples(index=False))

    with pytest.raises(InputError, match="ends="):
        find_cycle(rows("bank", "payer", "payee"), edge_color="bank")
    with pytest.raises(InputError, match="no column 'bank'"):
        find_cycle(rows("payer", "payee", "cost"), edge_color="bank")
    with pytest.warns(UserWarning, match="first two columns"):
        assert find_cycle(rows("payer", "payee", "cost"), str) == RING
    assert find_cycle(rows("payer", "payee", "bank"), edge_color="bank") == RING
    assert find_cycle(rows("payer", "payee", "bank"), edge_color="color") == RING
    edge = namedtuple("Edge", "u v data")
    nested = [edge(u, v, {"bank": bank}) for u, v, bank in rows("payer", "payee", "bank")]
    assert find_cycle(nested, edge_color="bank") == RING


def test_a_record_on_an_edge_is_read_by_name_and_a_date_is_one_value():
    edges = [
        (row.payer, row.payee, Payment(*row)) for row in FRAME.assign(bank="x").itertuples(False)
    ]
    assert find_cycle(edges, edge_color="bank") is None
    with pytest.raises(InputError, match="has no colour"):
        find_cycle(edges, edge_color="bnak")
    dated = [(u, v, date(2020, month, 1)) for month, (u, v, _) in enumerate(edges, 1)]
    assert find_cycle(dated, edge_color="day") == RING
    with pytest.raises(InputError, match="cannot be both"):
        lightest_cycle([(0, 1, 5), (1, 2, 6), (2, 0, 7)], edge_color="bank", weight="cost")


@pytest.mark.parametrize(
    "graph",
    [
        *(PLAIN.to_dict(way) for way in ("list", "dict", "series", "index")),
        PLAIN.replace("a", "bank").to_dict("list"),
        PLAIN.to_records(),
        PLAIN[["payer", "payee"]].to_records(),
        pd.Series({"a": ["b", "d"], "b": ["c", "d"], "c": ["a", "d"]}),
        pd.Series([[1, 3], [2, 3], [0, 3]]),
    ],
)
def test_a_table_that_also_reads_as_something_else_is_refused(graph):
    with pytest.raises(InputError, match=r"ends=|to_dict"):
        find_cycle(graph, lambda v: v)


def test_a_series_of_neighbours_or_of_edges_is_read_where_it_is_plain():
    assert find_cycle(pd.Series({"a": ["b"], "b": ["c"], "c": ["a"]}), lambda v: v) == RING
    assert find_cycle(pd.Series([(0, 1), (1, 2), (2, 0)]), lambda v: v) == [0, 1, 2]
    assert find_cycle({"a": ["x", "y"], "b": ["x", "y"]}, str, directed=False)


def test_a_stored_zero_is_not_dropped_in_silence():
    matrix = csr_array(([0, 1, 2], ([0, 1, 2], [1, 2, 0])))
    with pytest.raises(InputError, match=r"entry \[0, 1\] of the matrix is a stored 0"):
        find_cycle(matrix, edge_color="bank")
    with pytest.raises(InputError, match="stored 0"):
        lightest_cycle(matrix, str)
    with pytest.warns(UserWarning, match="stored 0"):
        find_cycle(matrix, str)


@pytest.mark.parametrize(("colors", "cycle"), [([1, 1, 1], None), ([1, 2, 3], [0, 1])])
def test_repeated_entries_are_parallel_edges(colors, cycle):
    matrix = coo_array((colors, ([0, 0, 1], [1, 1, 0])))
    assert find_cycle(matrix, edge_color="bank") == cycle
    with pytest.warns(UserWarning, match="sum_duplicates"):
        assert lightest_cycle(matrix, str).weight == colors[0] + colors[2]


@pytest.mark.parametrize("kind", [rx.PyDiGraph, rx.PyGraph])
def test_rustworkx_goes_by_index_after_removals(kind):
    graph = kind()
    graph.add_nodes_from([{"team": team} for team in "xyzw"])
    lines = [(0, 1, "r"), (0, 2, "r"), (2, 3, "g"), (3, 0, "r"), (3, 0, "b")]
    graph.add_edges_from([(u, v, {"line": line, "weight": -1}) for u, v, line in lines])
    graph.remove_node(1)
    assert find_cycle(graph, "team") == [0, 2, 3]
    assert find_cycle(graph, {0: 1, 2: 1, 3: 2}) is None
    best = lightest_cycle(graph, "team", edge_color="line", through=2)
    assert sorted(index for *_, index in best.edges) == [1, 2, 4] and best.vertices[0] == 2


def test_the_payloads_of_rustworkx_are_its_names():
    graph = rx.networkx_converter(nx.DiGraph([(3, 0), (0, 1), (1, 2), (2, 0)]))
    part = {0: "a", 1: "b", 2: "c", 3: "b"}
    assert sorted(find_cycle(graph, part, by="name")) == [0, 1, 2]
    with pytest.warns(UserWarning, match='by="name"'):
        find_cycle(graph, part)


def test_the_best_round_trip_names_its_parallel_edge_in_each_librarys_way():
    offers = [(0, 1, "A", 0.90), (0, 1, "B", 0.95), (1, 0, "C", 1.08)]
    edges = [(u, v, {"venue": venue, "cost": -np.log(rate)}) for u, v, venue, rate in offers]
    keyed = nx.MultiDiGraph([(u, v, data["venue"], data) for u, v, data in edges])
    indexed = igraph.Graph.DictList(
        None, [{"source": u, "target": v} | d for u, v, d in edges], True
    )
    for graph, keys in ((edges, [1, 2]), (keyed, ["B", "C"]), (indexed, [1, 2])):
        best = lightest_cycle(graph, edge_color="venue", weight="cost")
        assert best.colors == ["B", "C"] and [edge[2] for edge in best.edges] == keys


def test_the_default_name_of_the_parts_is_not_ignored_in_silence():
    graph = nx.from_pandas_edgelist(FRAME, *ENDS, ["bank"], create_using=nx.DiGraph)
    nx.set_node_attributes(graph, 0, "part")
    assert find_cycle(graph, edge_color="bank") == RING
    assert find_cycle(graph, dict(graph.nodes(data="part")), edge_color="bank") is None
    with pytest.warns(UserWarning, match="to require both"):
        assert find_cycle(graph, part="part", edge_color="bank") == RING


@pytest.mark.parametrize("library", [pd, pl])
def test_a_whole_table_as_the_parts_is_refused_with_the_cure(library):
    with pytest.raises(InputError, match=r"give dict\(zip"):
        find_cycle([("a", "b")], library.DataFrame({"id": ["a", "b"], "team": [1, 2]}))
