"""Graph files: round trips, files from elsewhere, files as people re-save them, and bad files."""

import csv
import unicodedata
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbow import InputError, PartiteDigraph, generate_graph, read_graph, write_graph
from rainbow.formats import choice, document
from rainbow.formats.choice import parse_graphs, render_graph
from rainbow.formats.description import Request
from tests.rainbow.graphs import small_graphs

SAMPLES = Path(__file__).parents[2] / "samples"
PAIR = PartiteDigraph({"x": ["Zoë"], "y": ["Bo"]}, [("Zoë", "Bo"), ("Bo", "Zoë")])
HEADER = "source,target,source_part,target_part\n"
TABLE = HEADER + "Zoë,Bo,x,y\nBo,Zoë,y,x\n"
GRAPHML = render_graph(PAIR, "graphml").decode()


def parse_graph(data, **options):
    (graph,) = parse_graphs(data, "", Request(**options))
    return graph.require_partite_digraph("this test")


def as_text(graph):
    parts = zip(graph.labels, graph.parts, strict=True)
    return (
        {str(label): set(map(str, part)) for label, part in parts},
        {(str(u), str(v)) for u, v in graph.edges},
    )


@given(small_graphs())
def test_a_graph_survives_each_format(drawn):
    graph = PartiteDigraph(*drawn)
    assert parse_graph(render_graph(graph, "json")) == graph
    assert parse_graph(render_graph(graph, "digraph6")) == graph
    assert as_text(parse_graph(render_graph(graph, "csv"))) == as_text(graph)
    if all(graph.sizes):
        assert as_text(parse_graph(render_graph(graph, "graphml"))) == as_text(graph)


@pytest.mark.filterwarnings("ignore:.*look alike")
@pytest.mark.parametrize("name", ["json", "csv", "graphml"])
@given(st.lists(st.text("ab'=\"-,;\t\n <&é\x85\ufeff"), min_size=2, max_size=3, unique=True))
def test_a_name_comes_back_or_is_refused(name, names):
    graph = PartiteDigraph({v: [v] for v in names}, [names[:2]])
    try:
        content = render_graph(graph, name)
    except InputError as error:
        assert "use JSON" in str(error)
    else:
        assert as_text(parse_graph(content)) == as_text(graph)


def test_json_keeps_the_type_of_each_name(tmp_path):
    names = [1, "1", 2.5, None, ("g", (np.int64(3), "x")), "\ud800"]
    graph = PartiteDigraph({(v,): [v] for v in names}, [names[3:5]])
    write_graph(graph, tmp_path / "graph")
    assert read_graph(tmp_path / "graph") == graph


@pytest.mark.parametrize("suffix", ["json", "csv", "graphml"])
def test_version_one_opens(suffix):
    edges = [("a0", "b0"), ("a1", "b1"), ("b0", "a1"), ("b1", "a0")]
    expected = PartiteDigraph({"a": ["a0", "a1"], "b": ["b0", "b1"]}, edges)
    assert read_graph(SAMPLES / f"rainbow-graph-1.{suffix}") == expected


def test_version_one_of_digraph6_opens():
    assert read_graph(SAMPLES / "rainbow-graph-1.d6") == generate_graph("cyclic", 2)


@pytest.mark.parametrize("count", [5, 62, 63, 130])
def test_digraph6_has_the_bits_that_its_definition_asks_for(count):
    edges = np.random.default_rng(count).integers(count, size=(40, 2)).tolist()
    graph = PartiteDigraph([range(count)], edges)
    bits = f"{count:06b}" if count < 63 else f"111111{count:018b}"
    bits += "".join(str(int([u, v] in edges)) for u in range(count) for v in range(count))
    code = "".join(
        chr(63 + int(bits[at : at + 6].ljust(6, "0"), 2)) for at in range(0, len(bits), 6)
    )
    assert render_graph(graph, "digraph6").decode().split()[0] == f"&{code}"
    plain = parse_graph(f">>digraph6<<&{code}".encode(), sizes=(count,))
    assert [(u[1], v[1]) for u, v in plain.edges] == list(graph.edges)


def test_graphml_from_other_libraries(tmp_path):
    path = tmp_path / "g.graphml"
    graph = nx.MultiDiGraph([*PAIR.edges, *PAIR.edges])
    nx.set_node_attributes(graph, {"Zoë": "x", "Bo": "y"}, "colour")
    nx.write_graphml(graph, path)
    assert read_graph(path, part="colour") == PAIR
    named = igraph.Graph.TupleList(PAIR.edges, directed=True)
    named.vs["part"] = ["x", "y"]
    named.write_graphml(str(path))
    assert read_graph(path) == PAIR


@pytest.mark.parametrize("name", ["json", "csv", "graphml"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_may_be_saved_in_any_unicode(name, encoding, newline):
    text = render_graph(PAIR, name).decode().replace("\n", newline)
    assert parse_graph(text.encode(encoding)) == PAIR


@pytest.mark.parametrize(
    "table",
    [
        TABLE.replace(",", ";"),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", " , "),
        "sep=;\nMy graph, draft 2\n\n" + TABLE.replace(",", ";") + ";;;\n\n",
        TABLE + TABLE,
        HEADER + unicodedata.normalize("NFD", "Zoë,Bo,x,y\n") + "Bo,Zoë,y,x",
        'Note,From Part,From,To Part,To\n"two\nlines",x,"Zoë",y,Bo,,\n,y,Bo,x,Zoë\n',
    ],
)
def test_an_edge_list_may_be_saved_by_a_spreadsheet(table):
    assert parse_graph(table.encode()) == PAIR


def test_guesses_come_with_a_warning():
    with pytest.warns(UnicodeWarning):
        assert parse_graph(TABLE.encode().replace("ë".encode(), b"\xeb", 1)) == PAIR
    with pytest.warns(UserWarning, match="'Bo' and 'BO' look alike"):
        assert parse_graph(f"{TABLE}BO,Zoë,y,x".encode()).sizes == (1, 2)


def test_a_name_is_never_written_as_a_formula():
    graph = PartiteDigraph({"@a": ["=1+1"], "+b": ["-2"]}, [("=1+1", "-2")])
    rows = list(csv.reader(render_graph(graph, "csv").decode().splitlines()))
    assert rows[1] == ["'=1+1", "'-2", "'@a", "'+b", ""]


BAD_FILES = [
    (" \n", "empty"),
    ("PK\x03\x04\x14\x00\x00\x00", "not a text file"),
    ('{"parts": [],\n "edges": [,]}', "line 2, column 12"),
    ('{"parts": []}', '"edges" must be a list, but is missing'),
    ('{"parts": [], "edges": [], "edges": []}', "appears twice"),
    ('{"format": "efx-allocation"}', "not .rainbow-graph"),
    ('{"version": 2}', "reads version 1"),
    ('{"parts": [[NaN]], "edges": []}', "not a name"),
    ('{"parts": [["a"], ["b"]], "edges": ["ab"]}', "must be a list"),
    ('{"parts": [[], []], "labels": [1, 1], "edges": []}', "its own label"),
    ("[" * 100_000, "nested too deeply"),
    ('{"parts": [[' + "9" * 5000 + "]]}", "too many digits"),
    ("a,b\n1,2", "If it is a header, name two"),
    ("source,target\na,b", "lacks source_part, target_part"),
    ("from," + TABLE, "more than one column"),
    (TABLE + "Bo,Cy,x,z", "line 4: vertex 'Bo' is in part 'x', but line 2 put it in part 'y'"),
    (TABLE + "Bo,Cy,y", "line 4: vertex 'Cy' has no part"),
    (TABLE + "Bo,,y,z", "line 4: the target is missing"),
    (TABLE + "Bo,Cy,Jr,y,z", "line 4 has more cells"),
    (HEADER + 'a,b,x,"y\nb,a,y,x\n', "line 2: a quote is left open"),
    (HEADER[:-1] + ",rainbow-graph version 2", "reads version 1"),
    (GRAPHML[:-20], "not valid XML"),
    (GRAPHML.replace('"directed"', '"sideways"'), "edgedefault is 'sideways'"),
    (GRAPHML.replace('id="Bo"', 'id="Zoë"'), "declared twice"),
    (GRAPHML.replace('target="Bo"', 'target="Cy"'), "'Cy', which is not declared"),
    (GRAPHML.replace(' target="Bo"', ""), "<edge> has no target"),
    (GRAPHML.replace('"string"', '"int"'), "cannot read a value"),
    (GRAPHML.replace("<edge", "<Edge", 1), "unknown element"),
    (GRAPHML.replace("</graph>", "<hyperedge/></graph>"), "hyperedge"),
    ('<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "entity"),
    ('<?xml version="1.0" encoding="hex"?><graphml/>', "unknown"),
    ("&CGS_", "give their sizes"),
    ("&CGS_\n# rainbow-graph version 1 sizes 2,2\n&CGS_", "more than one graph"),
    ("&CGS\n# rainbow-graph version 1 sizes 2,2", "need 3 characters"),
    ("&CGS~\n# rainbow-graph version 1 sizes 2,2", "past the matrix"),
    ("&CGS_\n# rainbow-graph version 1 sizes 2,3", "add up to 5"),
    ("&~~~~~~~~\n# rainbow-graph version 1 sizes 2", "limited to"),
]


@pytest.mark.parametrize(("content", "message"), BAD_FILES, ids=[case[1] for case in BAD_FILES])
def test_a_bad_file_is_named_with_its_fault(tmp_path, content, message):
    (tmp_path / "bad").write_bytes(content.encode())
    with pytest.raises(InputError, match=f"bad: .*{message}"):
        read_graph(tmp_path / "bad")


def test_an_absent_or_oversize_file_is_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="cannot read"):
        read_graph(tmp_path / "absent.json")
    monkeypatch.setattr(choice, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="limited to"):
        read_graph(SAMPLES / "rainbow-graph-1.json")


@pytest.mark.parametrize(("name", "suffix"), [(object(), "json"), ("1", "csv"), ("\0", "graphml")])
def test_a_refused_write_keeps_the_old_file(tmp_path, name, suffix):
    path = tmp_path / f"g.{suffix}"
    write_graph(PAIR, path)
    with pytest.raises(InputError, match="name"):
        write_graph(PartiteDigraph([[1], [name]], []), path)
    assert read_graph(path) == PAIR


@pytest.mark.parametrize(
    "text",
    [
        ' {"a": [1, [2, {"b": []}], "c"] , "d": {"e": [null]}, "f": []} ',
        "[[1], 2]",
        "{}",
        '{"a": [1,]}',
        '{"a": [1 2]}',
        '{"a": [[1], [2',
        '{"a": }',
        '{"a": 1, "a": 2}',
        '{"a": [{"b": 1, "b": 2}]}',
        '{"a": []} x',
    ],
)
def test_long_json_is_parsed_like_short_json(text, monkeypatch):
    def outcome():
        try:
            return document.parse_json(text)
        except InputError as error:
            return str(error)

    at_once = outcome()
    monkeypatch.setattr(document, "_LONGEST_AT_ONCE", 0)
    assert outcome() == at_once
