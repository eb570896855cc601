"""Figures as LaTeX source. Only the last test needs LaTeX, and is skipped without it."""

import re
import shutil
import subprocess

import pytest
from click.testing import CliRunner

from rainbow import InputError, PartiteDigraph, draw_graph, find_cycle, generate_graph, write_graph
from rainbow.cli import main

AWKWARD = PartiteDigraph(
    {"50%": ["\\input{x}", "$a_b^c$"], "none": [], "[&]": ['#~"<|>', "--\n"]},
    [("\\input{x}", "--\n")],
)
ROUTES = [("a", "b", "bus"), ("b", "c", "tram"), ("c", "a", "_x"), ("a", "b", "tram")]


def arcs(source, style):
    pattern = rf"\\draw\[{style}[],].*\(v(\d+)\) .* \(v(\d+)\);"
    return sorted((int(tail), int(head)) for tail, head in re.findall(pattern, source))


@pytest.mark.parametrize("seed", range(3))
def test_the_picture_has_each_edge_and_the_cycle(seed):
    graph = generate_graph("hard", 3, seed=seed)
    cycle = find_cycle(graph)
    source = draw_graph(graph, cycle=cycle).tex()
    number = {(i, x): 3 * i + x for i in range(4) for x in range(3)}
    assert arcs(source, "arc") == sorted((number[u], number[v]) for u, v in graph.edges)
    steps = [(number[cycle[at - 1]], number[v]) for at, v in enumerate(cycle)]
    assert arcs(source, "cycle arc") == sorted(steps)
    nodes = re.findall(r"\\node\[vertex, part(\d)(, on cycle)?\] \(v(\d+)\)", source)
    assert nodes == [(str(v[0]), ", on cycle" * (v in cycle), str(n)) for v, n in number.items()]


@pytest.mark.parametrize("directed", [False, True])
def test_coloured_edges_have_a_legend_and_arrows_only_if_directed(directed):
    drawing = draw_graph(ROUTES, cycle=list("abc"), edge_color="color", directed=directed)
    source = drawing.tex()
    assert ("-latex" in source) == directed and r"{\textbf{\_x}}" in source
    assert re.findall(r"cycle arc, colour(\d)", source) == (list("012" if directed else "021"))


def test_the_table_shows_each_edge_in_its_cell():
    edges = map(tuple, ["ax", "xa", "bx", "yb", "ab"])
    graph = PartiteDigraph({"P": ["a", "b"], "E": [], "Q": ["x", "y"]}, edges)
    source = re.sub(
        r"\\textbf{(.*?)}", r"\1", draw_graph(graph, None, ["a", "x"], table=True).tex()
    )
    assert r"\begin{tabular}{r|cc|c|cc}" in source
    assert [line for line in source.splitlines() if line.startswith("from")] == [
        r"from P &  & a &  & \fbox{a, b} & -- \\",
        r"from E & -- & -- &  & -- & -- \\",
        r"from Q & \fbox{x} & y &  &  &  \\",
    ]


@pytest.mark.parametrize("table", [False, True])
def test_names_stay_text(table):
    source = draw_graph(AWKWARD, table=table, title="a&b").tex()
    for text in (r"\textbackslash{}input\{x\}", r"\$a\_b\textasciicircum{}c\$", r"50\%", r"a\&b"):
        assert text in source
    assert r"\input" not in source


def test_the_command_writes_what_the_drawing_holds(tmp_path):
    graph = generate_graph("cyclic", 3)
    write_graph(graph, tmp_path / "g.json")
    words = ["draw", str(tmp_path / "g.json"), "--no-title", "-o", str(tmp_path / "g.TikZ")]
    assert CliRunner().invoke(main, words).exit_code == 0
    assert (tmp_path / "g.TikZ").read_text() == draw_graph(graph).tex()


def test_what_tex_cannot_hold_is_refused():
    with pytest.raises(InputError, match="at most 250"):
        draw_graph(generate_graph("cyclic", 125, 2)).tex()


def test_latex_compiles_every_kind_of_figure(tmp_path):
    finder = shutil.which("kpsewhich")
    if not (finder and shutil.which("pdflatex")) or subprocess.run([finder, "tikz.sty"]).returncode:
        pytest.skip("needs pdflatex and TikZ")
    drawings = [
        draw_graph(generate_graph("cyclic", 1, 7), cycle=[(0, 0), (1, 0)]),
        draw_graph(ROUTES, cycle=list("abc"), edge_color="color", directed=True),
        draw_graph(generate_graph("cyclic", 124, 2), table=True, title="The widest"),
        *(draw_graph(AWKWARD, table=table) for table in (False, True)),
    ]
    preamble = r"\documentclass{article}\usepackage{tikz}\usetikzlibrary{shapes.geometric}"
    body = "\n".join(drawing.tex() for drawing in drawings)
    (tmp_path / "main.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    words = ["pdflatex", "-draftmode", "-interaction=nonstopmode", "main"]
    run = subprocess.run(words, cwd=tmp_path, capture_output=True)
    assert run.returncode == 0, run.stdout[-2000:]
