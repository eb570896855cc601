"""Files as other programs write them. No misreading may turn into an answer."""

import gzip
import json
import random
from itertools import permutations
from pathlib import Path

import igraph
import networkx as nx
import pandas as pd
import pytest
from click.testing import CliRunner

from rainbow import (
    InputError,
    PartiteDigraph,
    find_cycle,
    generate_graph,
    read_graph,
    write_graph,
)
from rainbow.cli import main
from rainbow.formats.choice import render_graph

CASES = Path(__file__).parents[2] / "samples" / "graphs"
HEADER = "source,target,source_part,target_part"
ABC = ["a", "b", "c"]


def run(content, *words, command="find"):
    return CliRunner().invoke(main, [command, "-", *words], input=content, catch_exceptions=False)


def found(content, *words):
    """The cycle, and the notes."""
    result = run(content, "--json", *words)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)["cycle"], result.stderr


def refusal(content, *words):
    result = run(content, *words)
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


def graphml(body, keys="", default="directed"):
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">'
        f'<key id="p" for="node" attr.name="part" attr.type="string"/>{keys}'
        f'<graph edgedefault="{default}">{body}</graph></graphml>'
    )


def nodes(**parts):
    return "".join(f'<node id="{v}"><data key="p">{p}</data></node>' for v, p in parts.items())


def edges(*pairs, more=""):
    return "".join(f'<edge source="{u}" target="{v}" {more}/>' for u, v in pairs)


XYZ, RING = nodes(a="x", b="y", c="z"), edges("ab", "bc", "ca")


@pytest.mark.parametrize(
    ("name", "cycle", "note"),
    [
        ("float_names.csv", ["1", "2", "3"], "were read as the same vertex"),
        ("padded_label.graphml", None, ""),
        ("undirected_column.csv", ABC, ""),
        ("unused_bad_value.graphml", ABC, ""),
        ("default_for_all.graphml", ABC, ""),
        ("yed_labels.graphml", ["Oslo", "Rome"], ""),
        ("node_link.json", ABC, ""),
        ("triangle.gml", ABC, ""),
    ],
)
def test_each_sample_gives_its_cycle(name, cycle, note):
    answer, notes = found((CASES / name).read_bytes())
    assert answer == cycle and note in notes and bool(note) == bool(notes)


@pytest.mark.parametrize(
    "content",
    [
        (CASES / "undeclared_node.graphml").read_text(),
        '<gexf><graph><nodes><node id="a"/></nodes><edges><edge source="a" target="zz"/></edges>'
        "</graph></gexf>",
        'graph [ node [ id "a" part 1 ] edge [ source "a" target "zz" ] ]',
        '{"nodes": [{"id": "a", "part": 1}], "links": [{"source": "a", "target": "zz"}]}',
    ],
)
def test_an_undeclared_node_is_named(content):
    assert "'zz', which is not declared" in refusal(content)


@pytest.mark.parametrize("spelling", ["100000.0", "100000.00", "1e+05", "1.0E+05", "100000,0"])
def test_a_whole_number_is_one_name_and_one_label_however_it_is_spelled(spelling):
    table = f"{HEADER}\n".replace(",", ";")
    cycle, notes = found(f"{table}100000;b;x;y\nb;{spelling};y;x")
    assert cycle == ["100000", "b"] and "same vertex" in notes
    for content, *words in [
        (f"{table}a;b;100000;{spelling}\nb;a;{spelling};100000",),
        (f"source;target;color\na;b;100000\nb;a;{spelling}", "--edge-color", "color"),
        (graphml(nodes(a=100000, b=spelling) + edges("ab", "ba")),),
        (f'graph [ directed 1 node [ id 0 part 100000 ] node [ id 1 part "{spelling}" ] '
         "edge [ source 0 target 1 ] edge [ source 1 target 0 ] ]",),
    ]:  # fmt: skip
        cycle, notes = found(content, *words)
        assert cycle is None and "were read as the same" in notes


@pytest.mark.parametrize(
    "pair",
    [
        *[("7", "007"), ("1.1", "1.10"), ("a b", "a  b")],
        *(("a", each) for each in ("a\u200b", "\x1b[32ma\x1b[0m", "<b>a</b>&nbsp;", "**a**")),
    ],
)
def test_names_that_may_be_meant_to_differ_are_kept_apart_with_a_note(pair):
    cycle, notes = found(f"{HEADER}\n{pair[0]},z,x,y\nz,{pair[1]},y,x")
    assert cycle is None and "look alike" in notes


def test_a_name_that_a_float_has_rounded_is_refused():
    table = f"{HEADER}\n1234567890123456789,5,x,y\n5,1.2345678901234568e+18,y,x"
    assert "last digits lost" in refusal(table)


def test_a_word_for_a_missing_part_is_pointed_out():
    assert "'NA' may stand for a missing value" in found(f"{HEADER}\na,b,x,NA\nb,a,NA,x")[1]


@pytest.mark.filterwarnings("ignore:.*(look alike|read as the same)")
def test_our_own_file_keeps_2_and_2_point_0_apart_unless_pandas_made_them(tmp_path):
    path = tmp_path / "g.csv"
    graph = PartiteDigraph({"1": ["2", "2.0"], "1.0": ["b"]}, [("2", "b"), ("b", "2.0")])
    for each in (path, tmp_path / "g.graphml"):
        write_graph(graph, each)
        assert find_cycle(read_graph(each)) is None and sorted(read_graph(each).sizes) == [1, 2]
    write_graph(PartiteDigraph([[1, 3], [2]], [(1, 2), (2, 1)]), path)
    pd.read_csv(path).to_csv(path)
    assert "2.0" in path.read_text() and find_cycle(read_graph(path)) == ["1", "2"]


@pytest.mark.parametrize(
    "column",
    ["Type=undirected", "Art=UNDIRECTED", "directed=FALSE", "is_directed=0", "Undirected?=yes"],
)
def test_a_column_can_say_that_edges_are_undirected(column):
    heading, word = column.split("=")
    rows = [f"{HEADER},{heading}", *(f"{u},{v},{u},{v},{word}" for u, v in ("ab", "bc", "ac"))]
    assert found("\n".join(rows)) == (ABC, "")
    assert found("\n".join(rows), "--directed") == (None, "")


def test_a_column_that_is_unclear_about_direction_is_not_passed_over():
    assert "line 3: 'x' under 'Type'" in refusal(f"{HEADER},Type\na,b,x,y,Undirected\nb,a,y,x,x")
    assert "not known as directions" in found(f"{HEADER},direction\na,b,x,y,reverse")[1]
    assert found(f"{HEADER},Type\na,b,x,y,friend\nb,a,y,x,foe") == (["a", "b"], "")
    assert "does not say" in found('{"nodes": [], "links": []}'.replace(
        '[], "links": []', '[{"id": 1, "part": 1}], "links": [{"source": 1, "target": 1}]'
    ))[1]  # fmt: skip


@pytest.mark.parametrize("word", ["0", "false", " false "])
def test_an_edge_can_overrule_the_default_direction(word):
    assert found(graphml(XYZ + edges("ab", "bc", "ac", more=f'directed="{word}"')))[0] == ABC
    assert (
        found(graphml(XYZ + edges("ab", "bc", "ac", more='directed="1"'), "", "undirected"))[0]
        is None
    )


def test_a_mix_of_directed_and_undirected_edges_agrees_with_brute_force():
    lengths = set()
    for seed in range(120):
        rng = random.Random(seed)
        part = {v: rng.randrange(5) for v in "abcde"}
        arcs, links = ([tuple(rng.sample("abcde", 2)) for _ in range(n)] for n in (3, 2))
        if seed % 4 == 0:
            ring = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
            arcs, links = [*ring[:2], arcs[0]], ring[2:]
        steps = {*arcs, *links, *((v, u) for u, v in links)}
        least = min(
            (
                len(cycle)
                for length in range(2, 6)
                for cycle in permutations(part, length)
                if len({part[v] for v in cycle}) == length
                and all((cycle[at - 1], v) in steps for at, v in enumerate(cycle))
                and (length > 2 or cycle in arcs)
            ),
            default=0,
        )
        content = graphml(nodes(**part) + edges(*arcs) + edges(*links, more='directed="false"'))
        assert len(found(content, "--shortest")[0] or ()) == least
        assert bool(found(content)[0]) == bool(least)
        lengths.add(least)
    assert lengths >= {0, 2, 3, 4}


@pytest.mark.parametrize(
    "content",
    [
        graphml(XYZ + RING, '<key id="w" attr.type="complex"><default>?</default></key>'),
        graphml(XYZ + RING, '<key id="w" for="edge" attr.type="int"><default/></key>'),
        graphml(XYZ + RING + '<data key="undeclared">1</data><desc>A ring</desc>'),
        graphml(f'<node id="group"><graph edgedefault="directed">{XYZ}</graph></node>{RING}'),
        graphml(RING + XYZ.replace("</node>", '<port name="west"/></node>')),
        graphml(
            nodes(a="x", b="y") + '<node id="c"/>' + RING,
            '<key id="q" attr.name="part"><default>\n z\n</default></key>',
        ),
    ],
)
def test_graphml_may_use_its_whole_schema(content):
    assert found(content) == (ABC, "")


@pytest.mark.parametrize(
    ("third", "keys", "message"),
    [
        ("", '<key id="q" for="edge" attr.name="part"><default>z</default></key>', "has no part"),
        ('<data key="p"> </data>', "", "has no part"),
        (
            '<data key="q">NaN</data>',
            '<key id="q" attr.name="part" attr.type="double"/>',
            "no part",
        ),
        ('<data key="p">z</data><data key="p">x</data>', "", "has two values"),
    ],
)
def test_a_node_gets_no_part_that_the_file_does_not_give_it(third, keys, message):
    content = graphml(nodes(a="x", b="y") + f'<node id="c">{third}</node>' + RING, keys)
    assert message in refusal(content) and "'c'" in refusal(content)


def test_nodes_with_one_label_stay_apart():
    cycle, notes = found((CASES / "yed_labels.graphml").read_text().replace("Rome", "Oslo"))
    assert cycle == ["n0", "n1"] and "go by their ids" in notes


def test_written_graphml_has_ids_that_the_schema_allows(tmp_path):
    graph = generate_graph("hard", 2)
    write_graph(graph, tmp_path / "g.graphml")
    written = nx.read_graphml(tmp_path / "g.graphml")
    assert all(node.isalnum() for node in written)
    names = written.nodes(data="name")
    assert {(names[u], names[v]) for u, v in written.edges} == {
        (str(u), str(v)) for u, v in graph.edges
    }


def write_node_link(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


def write_through_igraph(graph, path):
    other = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    other.write_gml(str(path))


@pytest.mark.parametrize("kind", [nx.MultiDiGraph, nx.MultiGraph])
@pytest.mark.parametrize(
    "write", [nx.write_graphml, nx.write_gexf, nx.write_gml, write_node_link, write_through_igraph]
)
def test_what_the_libraries_write_is_read_back(tmp_path, kind, write):
    rng, names = random.Random(1), ["Oslo", "a & <b>", 'say "x"', "n1", "7"]
    graph = kind()
    graph.add_nodes_from((v, {"team": rng.randrange(4)}) for v in names)
    graph.add_edges_from((*rng.sample(names, 2), {"line": rng.choice("rgb")}) for _ in range(9))
    write(graph, tmp_path / "g")

    def ends(u, v):
        return (u, v) if graph.is_directed() else frozenset((u, v))

    colored = read_graph(tmp_path / "g", edge_color="line")
    assert colored.is_directed() == graph.is_directed() and list(colored) == names
    assert {(ends(u, v), c) for u, v, c in colored.edges(data="line")} == {
        (ends(u, v), c) for u, v, c in graph.edges(data="line")
    }
    assert find_cycle(read_graph(tmp_path / "g", part="team")) == find_cycle(graph, "team") != None  # noqa: E711


def test_d3_may_count_its_nodes():
    members = [{"name": v, "group": v} for v in ABC]
    links = [{"source": at, "target": (at + 1) % 3} for at in range(3)]
    content = json.dumps({"nodes": members, "links": links})
    assert found(content, "--part", "group", "--directed") == (ABC, "")
    assert "--part can name one of ['name', 'group']" in refusal(content)


def test_a_table_of_nodes_goes_beside_a_table_of_edges(tmp_path):
    (tmp_path / "n.csv").write_text("My towns\nId;Label;Team\n1;Oslo;x\n2;Rome;y\n3;Bern;x\n")
    words = ["--nodes", str(tmp_path / "n.csv"), "--part", "team"]
    assert found("Source,Target\n1,2.0\n2,1.0\n2,3.0", *words)[0] == ["Oslo", "Rome"]
    assert "n.csv: line 3 names the node '9'" in refusal("Source,Target\n1,2\n2,9", *words)
    assert "--nodes" in refusal("Source,Target\n1,2\n2,1")


def test_find_tells_the_colours_of_a_cycle_through_a_vertex():
    table = "from,to,colour\na,b,red\na,b,blue\nb,c,red\nc,d,green\nd,b,blue\nd,e,red"
    result = run(table, "--undirected", "--through", "c")
    assert result.stdout.endswith(
        "c -- b -- d -- c\nIts edges have the colours red, blue, green.\n"
    )
    assert "coloured by 'colour'" in result.stderr
    assert run(table, "--through", "e").stdout == "There is no rainbow cycle through e.\n"
    assert "not a vertex" in refusal(table, "--through", "f")
    assert found(render_graph(generate_graph("hard", 2), "json"), "--through", "2,1")[0][0] == [
        2,
        1,
    ]


def test_digraph6_has_one_graph_a_line():
    graphs = [generate_graph(kind, 2, 2) for kind in ("cyclic", "random", "cyclic")]
    written = [render_graph(graph, "digraph6") for graph in graphs]
    plain = b">>digraph6<<" + b"".join(each.splitlines(True)[0] for each in written)
    for content, *words in [(plain, "--sizes", "2,2"), (b"".join(written),)]:
        lines = run(content, "--json", *words).stdout.splitlines()
        assert [json.loads(line)["cycle"] is None for line in lines] == [True, False, True]
        checked = run(content, *words, command="check")
        assert checked.exit_code == 1 and "Graph 2: Not a witness" in checked.stdout
    assert "line 4: " in run(plain + b"&C\n", "--sizes", "2,2").stderr


@pytest.mark.parametrize(
    "content",
    [HEADER, graphml(""), '{"parts": [], "edges": []}', "graph [ ]", '{"nodes": [], "links": []}'],
)
def test_an_empty_graph_is_said_to_be_empty(content):
    assert "graph is empty" in run(content).stdout and "graph is empty" in found(content)[1]
    checked = run(content, command="check")
    assert checked.exit_code == 1 and "graph is empty" in checked.stdout


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("// a ring\ndigraph G {\n a -> b; b -> a }", "Graphviz DOT"),
        ('*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2', "Pajek"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2", "Matrix Market"),
        ("c a ring\np edge 2 1\ne 1 2", "DIMACS"),
        (nx.to_graph6_bytes(nx.petersen_graph(), header=False), "graph6"),
        (nx.to_sparse6_bytes(nx.petersen_graph(), header=False), "sparse6"),
        ('<?xml version="1.0"?>\n<graph xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML"),
        (json.dumps(nx.cytoscape_data(nx.path_graph(2))), "Cytoscape JSON"),
        (json.dumps(nx.adjacency_data(nx.path_graph(2))), "networkx's adjacency JSON"),
        (
            gzip.compress(gzip.compress(b"graph [ ]", mtime=0), mtime=0),
            "a gzip archive inside another",
        ),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_format_that_is_not_read_is_named(content, name):
    assert f"looks like {name}, which is not read" in refusal(content)


def test_read_graph_refuses_a_mix_that_it_has_no_type_for(tmp_path):
    (tmp_path / "g").write_text(graphml(XYZ + edges("ab") + edges("bc", more='directed="0"')))
    with pytest.raises(InputError, match="both directed and undirected"):
        read_graph(tmp_path / "g")
