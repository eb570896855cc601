"""Edge lists as they are published, and the questions that `rainbow find` asks of them."""

import gzip
import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from rainbow import InputError, generate_graph, read_graph, write_graph
from rainbow.cli import main
from rainbow.formats import choice
from tests.rainbow.formats.test_foreign_files import CASES, found, run

TRADES = "sell,buy,venue,cost\nUSD,EUR,A,0.3\nUSD,EUR,B,0.1\nEUR,USD,C,0.2\nEUR,USD,B,0\n"
COLORED = ("--ends", "sell,buy", "--edge-color", "venue")


def refusal(content, *words):
    result = run(content, *words)
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_published_lists_are_read_gzipped_or_not(pack, tmp_path):
    edges, labels, kidney = (
        pack((CASES / name).read_bytes())
        for name in ("snap_edges.txt", "snap_labels.txt", "kidney.wmd")
    )
    (nodes := tmp_path / "labels.txt.gz").write_bytes(labels)
    assert found(edges, "--nodes", str(nodes)) == (["0", "1", "2"], "")
    nodes.write_bytes(pack(b"# node and its label\n0 7\n1 8\n2 7\n"))
    assert found(edges, "--nodes", str(nodes)) == (None, "")
    cycle, notes = found(kidney)
    assert cycle == ["1", "2", "3"] and "a part of its own" in notes


@pytest.mark.parametrize(
    "content",
    [
        "0 1\n1   2\r\n\n2\t0",
        "# edges from payer to payee\n0 1 # first\n1 2\n% more\n2 0\n",
        "0, 1, x\n1, 2, y\n2, 0, z\n",
        '"0";"1"\n"1";"2"\n"2";"0"\n',
        "0 1 {'weight': 1, 'a': 2}\n1 2 {}\n2 0 {}\n",
        "# made today\nsource target\n0 1\n1 2\n2 0\n",
        "# source target\n# made today\n0 1\n1 2\n2 0\n",
    ],
)
def test_a_plain_list_may_be_spelled_in_many_ways(content, tmp_path):
    (tmp_path / "nodes").write_text("0 x\n1 y\n2 z\n")
    assert found(content, "--nodes", str(tmp_path / "nodes"))[0] == ["0", "1", "2"]


def test_a_plain_list_is_directed_as_it_says_and_else_with_a_note():
    edges = "0 1 r\n1 2 g\n0 2 b\n"
    assert found("# Undirected graph: x.txt\n" + edges, "--edge-color", "3") == (
        ["0", "1", "2"],
        "",
    )
    cycle, notes = found(edges, "--edge-color", "3")
    assert cycle is None and "--undirected" in notes
    assert found("r 0 1\ng 1 0\n", "--ends", "2,3", "--edge-color", "1")[0] == ["0", "1"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("payer,payee\na,b\nb,a\n", "--ends A,B"),
        ("3 3\n0 1\n1 2\n2 0\n", "may count the vertices"),
        ("0 1 0\n0 0 1\n1 0 0\n", "may be a matrix"),
        ("0 1 2\n1 2\n2 0\n", "line 2 has 2 cells"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2\n1 2\n", "Matrix Market"),
        (gzip.compress(b"0 1\n1 0\n", mtime=0)[:-9], "damaged"),
    ],
)
def test_what_only_looks_like_a_plain_list_is_refused(content, message):
    assert message in refusal(content)


def test_a_name_between_tabs_may_hold_a_space():
    assert found("0\t1\tred car\n1\t0\tred bus\n", "--edge-color", "3")[0] == ["0", "1"]


def test_an_archive_may_not_grow_past_the_limit(monkeypatch):
    monkeypatch.setattr(choice, "MAX_BYTES", 1000)
    assert "limited to" in refusal(gzip.compress(b"0 1\n" * 1000))


def test_the_ends_may_have_any_headings():
    payments = CASES / "payments.csv"
    assert found(payments.read_text(), "--ends", "payer,payee", "--edge-color", "bank")[0] == [
        "a",
        "b",
    ]
    assert read_graph(payments, ends=("payee", "payer"), edge_color="bank").has_edge("b", "a")
    assert "'payor' and 'payee'" in refusal(payments.read_text(), "--ends", "payor,payee")
    both = "sell,buy,sell_team,buy_team,venue\na,b,x,{0},A\nb,a,{0},x,B\n"
    assert found(both.format("y"), *COLORED, "--part", "team")[0] == ["a", "b"]
    assert found(both.format("x"), *COLORED, "--part", "team")[0] is None


def test_pairs_as_a_solver_prints_them_are_a_witness():
    pairs = (CASES / "pairs.txt").read_text()
    assert run(pairs, "--sizes", "2,2", command="check").stdout.startswith("A witness")
    assert "--sizes" in refusal(pairs) and "names vertex 3" in refusal(pairs, "--sizes", "1,2")
    assert "line 2" in refusal(pairs + "[(0,1 2)]", "--sizes", "20,20")


def test_an_escaped_control_character_keeps_two_parts_apart():
    assert found((CASES / "escapes.gml").read_text())[0] == ["a", "b"]


def test_a_mixed_gexf_goes_by_the_type_of_each_edge():
    gexf = (
        '<gexf><graph defaultedgetype="mixed"><nodes><node id="a" label="x"/><node id="b" '
        'label="y"/></nodes><edges><edge source="a" target="b" {0}/><edge source="b" target="a" '
        "{0}/></edges></graph></gexf>"
    )
    assert found(gexf.format('type="directed"'), "--part", "label") == (["a", "b"], "")
    assert found(gexf.format('type="undirected"'), "--part", "label") == (None, "")
    assert found(gexf.format(""), "--part", "label", "--directed") == (["a", "b"], "")


@pytest.mark.parametrize("suffix", [".gml", ".gexf", ".dot", ".json.gz"])
def test_a_suffix_that_promises_another_format_is_refused(suffix, tmp_path):
    path = tmp_path / f"w{suffix}"
    result = CliRunner().invoke(main, ["generate", "cyclic", "-d", "3", "-o", str(path)])
    with pytest.raises(InputError, match="is not written"):
        write_graph(generate_graph("cyclic", 3), path)
    assert result.exit_code == 2 and not path.exists()


@pytest.mark.parametrize("content", [TRADES, TRADES.replace(",", ";").replace(".", ",")])
def test_the_lightest_cycle_adds_decimals_exactly(content):
    cheaper = content.replace("3", "4")
    assert "weighs 0.3:" in run(cheaper, *COLORED, "--weight", "cost").stdout
    answer = json.loads(run(cheaper, *COLORED, "--weight", "cost", "--json").stdout)
    assert answer["edges"] == [["USD", "EUR", 1], ["EUR", "USD", 2]]
    assert (answer["colors"], answer["weight"]) == (["B", "C"], 0.3)


@pytest.mark.parametrize("cell", ["", "free", '"1,234"', "nan", "1e99999"])
def test_a_weight_in_doubt_is_named_with_its_line(cell):
    assert "line 3" in refusal(TRADES.replace("0.1", cell), *COLORED, "--weight", "cost")


def test_all_and_count_agree_on_a_graph_with_both_kinds_of_edge():
    header = "source,target,source_part,target_part,type\n"
    mixed = header + "a,b,a,b,undirected\nb,c,b,c,directed\nc,a,c,a,directed\nc,b,c,b,directed\n"
    for more in ("", "d,e,d,e,directed\n"):
        assert sorted(run(mixed + more, "--all").stdout.splitlines()) == [
            "a -> b -> c -> a",
            "b -> c -> b",
        ]
        assert run(mixed + more, "--count").stdout == "2\n"
    assert run(mixed, "--count", "--length-bound", "2", "--json").stdout == '{"count": 1}\n'
    assert "not both" in refusal(mixed, "--all", "--count")


def test_a_listing_ends_when_its_reader_has_gone(tmp_path):
    write_graph(generate_graph("cyclic", 1, 20), tmp_path / "endless.json")
    words = [sys.executable, "-m", "rainbow", "find", str(tmp_path / "endless.json"), "--all"]
    with subprocess.Popen([*words, "--time-limit", "60"], stdout=subprocess.PIPE) as listing:
        assert b"->" in listing.stdout.readline()
        listing.stdout.close()
        assert listing.wait() == 0


@pytest.mark.parametrize(
    ("table", "part"),
    [
        ("service,team\na,x\nb,y\n", "team"),
        ("Team;Service\nx;a\ny;b\n", "team"),
        ("service,part\na,x\nb,y\n", "part"),
        ("a 2\nb 3\n", "2"),
    ],
)
def test_beside_the_parts_an_only_other_column_holds_the_vertices(table, part, tmp_path):
    (edges := tmp_path / "edges.csv").write_text("from,to\na,b\nb,a\n")
    (nodes := tmp_path / "nodes.csv").write_text(table)
    assert read_graph(edges, part=part, nodes=nodes).parts == (("a",), ("b",))


@pytest.mark.parametrize("stem", ["9" * 150, "9" * 5000, "1e99999"], ids=len)
def test_huge_numbers_in_gml_stay_apart(stem):
    nodes = "".join(f"node [ id {i} part {stem}{i} ] " for i in (1, 2))
    edges = "edge [ source 1 target 2 ] edge [ source 2 target 1 ]"
    assert len(found(f"graph [ directed 1 {nodes}{edges} ]")[0]) == 2
