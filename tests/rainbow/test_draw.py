"""Pictures."""

from xml.etree import ElementTree

import numpy as np
import pytest
from click.testing import CliRunner

from rainbow import (
    InputError,
    PartiteDigraph,
    draw_graph,
    find_cycle,
    generate_graph,
    lightest_cycle,
    write_graph,
)
from rainbow.cli import main
from rainbow.convert import as_colored
from rainbow.draw.strokes import cycle_strokes, strokes_of
from rainbow.draw.style import part_colours


def texts(path, weight=""):
    elements = ElementTree.parse(path).iterfind(".//{*}text")
    return sorted(element.text for element in elements if weight in element.get("style"))


def test_parts_are_titled_and_the_cycle_stands_out(tmp_path):
    ann, bo, cy = ("piano", "Ann"), ("car", "Bo"), ("car", "Cy")
    graph = PartiteDigraph([[ann], [bo, cy]], [(ann, bo), (bo, ann), (cy, cy)])
    draw_graph(graph, tmp_path / "g.svg", find_cycle(graph))
    assert texts(tmp_path / "g.svg") == ["Ann", "Bo", "Cy", "car", "piano"]
    assert texts(tmp_path / "g.svg", weight="700") == ["Ann", "Bo", "car", "piano"]


def test_names_stay_text(tmp_path):
    graph = PartiteDigraph({"<script>": ["$\\x$", "a\x1b\n"], "部": [], 7: ["&"]}, [])
    draw_graph(graph, tmp_path / "g.svg")
    assert texts(tmp_path / "g.svg") == ["$\\x$", "&", "<script>", "a\\x1b\\n", "part 7", "部"]


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("SVG", b"<")]
)
def test_the_same_graph_gives_the_same_file(tmp_path, suffix, start):
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for path in paths:
        draw_graph(generate_graph("hard", 2), path)
    first, second = (path.read_bytes() for path in paths)
    assert first == second and first.startswith(start) and b"rainbow-drawing version 1" in first


def test_an_empty_graph_is_drawn(tmp_path):
    draw_graph(PartiteDigraph([], []), tmp_path / "g.svg", title="Nothing")
    assert texts(tmp_path / "g.svg") == ["Nothing"]


def test_too_many_edges_are_left_out_and_the_title_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("rainbow.draw.picture.MAX_EDGES", 3)
    draw_graph(generate_graph("cyclic", 2), tmp_path / "g.svg")
    assert "(4 edges, too many to show)" in texts(tmp_path / "g.svg")


def test_what_cannot_be_drawn_is_refused(tmp_path):
    with pytest.raises(InputError, match="must end in"):
        draw_graph(generate_graph("cyclic", 2), tmp_path / "g.txt")
    with pytest.raises(InputError, match="at most"):
        draw_graph(generate_graph("cyclic", 50), tmp_path / "g.svg")
    with pytest.raises(InputError, match="not an edge"):
        draw_graph(generate_graph("cyclic", 2), tmp_path / "g.svg", [(0, 0), (1, 0)])
    with pytest.raises(InputError, match="5,000 cells"):
        draw_graph(generate_graph("cyclic", 18), tmp_path / "g.svg", table=True)
    assert not list(tmp_path.iterdir())


def table_rows(path):
    rows = {}
    for element in ElementTree.parse(path).iterfind(".//{*}text"):
        bold = "*" * ("700" in element.get("style"))
        cell = float(element.get("x")), bold + element.text
        rows.setdefault(round(float(element.get("y")) / 18), []).append(cell)
    return [[text for _, text in sorted(rows[y])] for y in sorted(rows)]


def test_the_table_shows_each_edge_in_its_cell(tmp_path):
    edges = ["ax", "xa", "bx", "yb", "ab"]
    graph = PartiteDigraph({"P": ["a", "b"], "Q": ["x", "y"]}, map(tuple, edges))
    draw_graph(graph, tmp_path / "g.svg", ["a", "x"], table=True)
    assert table_rows(tmp_path / "g.svg") == [
        ["*P", "*Q"],
        ["*a", "*b", "*x", "*y"],
        ["*from P", "a", "*a, b", "–"],
        ["*from Q", "*x", "y"],
    ]


@pytest.mark.parametrize("parts", [[], [[]], [["$x"], []]])
def test_a_table_may_be_empty(tmp_path, parts):
    draw_graph(PartiteDigraph(parts, []), tmp_path / "g.svg", table=True, title="Nothing")
    assert "Nothing" in texts(tmp_path / "g.svg")


@pytest.mark.parametrize(
    ("flags", "title"), [([], ["No rainbow cycle"]), (["--no-title"], []), (["--title=No"], ["No"])]
)
def test_the_title_is_optional(tmp_path, flags, title):
    write_graph(generate_graph("cyclic", 2), tmp_path / "g.json")
    words = ["draw", str(tmp_path / "g.json"), "-o", str(tmp_path / "g.svg"), "--table", *flags]
    assert CliRunner().invoke(main, words).exit_code == 0
    assert [text for text in texts(tmp_path / "g.svg") if text.startswith("No")] == title
    assert CliRunner().invoke(main, [*words, "--title=A", "--no-title"]).exit_code == 2


def test_a_pdf_has_no_type_3_font(tmp_path):
    draw_graph(generate_graph("cyclic", 2), tmp_path / "g.pdf")
    assert b"/Type3" not in (tmp_path / "g.pdf").read_bytes()


@pytest.mark.parametrize("red_share", [0.11, 0.29])
def test_colours_stay_apart_when_red_and_green_merge(red_share):
    red, green, blue, _ = part_colours(8).T ** 2.2
    seen = np.stack([red_share * red + (1 - red_share) * green, blue], axis=1) ** (1 / 2.2)
    gaps = np.linalg.norm(seen[:, None] - seen, axis=2) + np.eye(8)
    assert gaps.min() > 0.07


def edge_styles(path, colour):
    styles = (
        element.get("style", "") for element in ElementTree.parse(path).iterfind(".//{*}path")
    )
    return [style for style in styles if f"stroke: {colour}" in style and "fill: none" in style]


def test_coloured_edges_have_a_legend_in_which_the_cycle_s_colours_stand_out(tmp_path):
    edges = [("a", "b", "_x"), ("a", "b", "$y$"), ("b", "a", "_x"), ("b", "c", "<z>")]
    draw_graph(edges, tmp_path / "g.svg", ["a", "b"], edge_color="color", directed=True)
    assert texts(tmp_path / "g.svg") == ["$y$", "<z>", "_x", "a", "b", "c"]
    assert texts(tmp_path / "g.svg", weight="700") == ["$y$", "_x", "a", "b"]
    with pytest.raises(InputError, match="not rainbow"):
        draw_graph(edges[::2], tmp_path / "g.svg", ["a", "b"], edge_color="color", directed=True)


def test_the_cycle_is_marked_on_the_parallel_edges_that_it_uses():
    edges = [("a", "b", "x"), ("a", "b", "y"), ("b", "a", "y"), ("b", "c", "x"), ("c", "a", "z")]
    graph = as_colored(edges, edge_color="color", directed=False)
    assert sorted(zip(*strokes_of(graph), strict=True)) == [
        (0, 1, 0, 0),
        (0, 1, 1, 1),
        (0, 2, 2, 0),
        (1, 2, 0, 0),
    ]
    marked = cycle_strokes(graph, [0, 1, 2], [1, 0, 2])
    assert sorted(zip(*marked, strict=True)) == [(0, 1, 1, 1), (0, 2, 2, 0), (1, 2, 0, 0)]


def test_an_edge_called_red_is_red_and_colours_differ_in_their_dashes(tmp_path):
    draw_graph([(1, 2, "red"), (2, 3, "blue")], tmp_path / "g.svg", edge_color="color")
    red, blue = (edge_styles(tmp_path / "g.svg", colour) for colour in ("#ff0000", "#0000ff"))
    assert {"dasharray" in style for style in red} == {False}
    assert {"dasharray" in style for style in blue} == {True}


def test_of_many_colours_the_legend_names_those_of_the_cycle(tmp_path):
    edges = [(v, v + 1, f"c{v}") for v in range(30)] + [(2, 0, "back")]
    draw_graph(edges, tmp_path / "g.svg", [0, 1, 2], edge_color="color")
    named = [text for text in texts(tmp_path / "g.svg") if not text.isdigit()]
    assert named == ["3 of 31 colours", "back", "c0", "c1"]


def test_an_undirected_edge_is_drawn_once_and_may_be_walked_either_way(tmp_path):
    graph = {"a": ["b", "c"], "b": ["a", "c"], "c": []}
    draw_graph(graph, tmp_path / "g.svg", ["c", "b", "a"], part=str.upper, directed=False)
    assert len(edge_styles(tmp_path / "g.svg", "#595959")) == 3
    assert len(edge_styles(tmp_path / "g.svg", "#1a1a1a")) == 3
    with pytest.raises(InputError, match="undirected"):
        draw_graph(graph, tmp_path / "g.svg", part=str.upper, directed=False, table=True)


def test_the_command_draws_coloured_edges_with_a_cycle_through_a_vertex(tmp_path):
    (tmp_path / "g.csv").write_text("source,target,line\na,b,bus\nb,c,tram\nc,a,boat\nc,d,bus\n")
    words = ["draw", str(tmp_path / "g.csv"), "-o", str(tmp_path / "g.svg"), "--undirected"]
    for vertex, title in (("b", "A rainbow cycle of 3 vertices"), ("d", "No rainbow cycle")):
        result = CliRunner().invoke(main, [*words, "--edge-color=line", "--through", vertex])
        assert result.exit_code == 0 and f"{title} through {vertex}" in texts(tmp_path / "g.svg")


def test_a_weighted_cycle_is_drawn_by_its_vertices():
    graph = generate_graph("hard", 2)
    lightest = lightest_cycle(graph, weight=lambda u, v: 1)
    with pytest.raises(InputError, match=r"\.vertices"):
        draw_graph(graph, cycle=lightest)
    assert "<svg" in draw_graph(graph, cycle=lightest.vertices).svg()
