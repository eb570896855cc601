"""`rainbow generate`, `find`, `check` and `draw`."""

import json
import warnings
from pathlib import Path

import pytest
from click.testing import CliRunner

from rainbow import generate_graph, read_graph
from rainbow.cli import main
from rainbow.cli.common import warnings_as_notes
from rainbow.formats.choice import FORMATS
from tests.rainbow.graphs import is_rainbow_cycle

EXAMPLES = Path(__file__).parents[2] / "data" / "graphs"


def run(words, *paths, stdin=None):
    arguments = [*words.split(), *map(str, paths)]
    return CliRunner().invoke(main, arguments, input=stdin, catch_exceptions=False)


@pytest.mark.parametrize("file_format", FORMATS)
def test_a_generated_witness_passes_the_check_through_a_pipe(file_format):
    graph = run(f"generate cyclic -d 4 --format {file_format}").stdout
    checked = run("check -", stdin=graph)
    assert checked.exit_code == 0 and "R(4) >= 4" in checked.stdout
    assert json.loads(run("find - --json", stdin=graph).stdout) == {
        "cycle": None,
        "method": "exact",
    }


@pytest.mark.parametrize("method", ["bypass", "transversal", "sampling", "exact"])
def test_find_gives_a_cycle_and_its_method(tmp_path, method):
    path = tmp_path / "g.json"
    run("generate random -d 2 -k 19 --no-two-cycles --seed 4 -o", path)
    assert read_graph(path) == generate_graph("random", 2, 19, 4, two_cycles=False)
    answer = json.loads(run(f"find --json --method {method}", path).stdout)
    assert answer["method"] == method
    assert is_rainbow_cycle(read_graph(path), [tuple(v) for v in answer["cycle"]])


def test_check_says_what_breaks_a_witness():
    uncovered = run("check --json", EXAMPLES / "trades.csv")
    assert uncovered.exit_code == 1
    assert json.loads(uncovered.stdout) == {
        "witness": False,
        "cycle": None,
        "uncovered_vertex": "mill",
        "uncovered_part": "south",
    }
    cyclic = run("check", EXAMPLES / "hard-3.graphml")
    assert cyclic.exit_code == 1 and cyclic.stdout.count("->") == 4


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("find --method bypass", 2, "too few"),
        ("find --method bypass --shortest", 2, "needs the exact finder"),
        ("find --sizes 3,3,3", 2, "is for digraph6"),
        ("find --sizes three", 2, "give numbers"),
        ("find --time-limit 0", 3, "time limit"),
        ("check --time-limit 0", 3, "time limit"),
    ],
)
def test_no_answer_is_printed_without_one(words, status, message):
    result = run(words, EXAMPLES / "witness-3.json")
    assert (result.exit_code, result.stdout) == (status, "") and message in result.stderr


def test_a_name_cannot_steer_the_terminal():
    names = ["\x1b[2J", "a\nb"]
    graph = json.dumps({"parts": [[name] for name in names], "edges": [names, names[::-1]]})
    assert run("find -", stdin=graph).stdout.endswith("\\x1b[2J -> a\\nb -> \\x1b[2J\n")


def test_a_guessed_encoding_is_noted():
    result = run("find -", stdin=(EXAMPLES / "trades.csv").read_text("utf-8").encode("cp1252"))
    assert "café" in result.stdout and "Windows-1252" in result.stderr


def test_draw_marks_the_cycle(tmp_path):
    assert run("draw", EXAMPLES / "trades.csv", "-o", tmp_path / "g.svg").exit_code == 0
    assert "A rainbow cycle of 4 vertices" in (tmp_path / "g.svg").read_text("utf-8")


def test_a_library_s_deprecation_is_no_note(capsys):
    with warnings_as_notes():
        warnings.warn("an old name", DeprecationWarning, stacklevel=1)
        warnings.warn("a doubt", stacklevel=1)
    assert capsys.readouterr().err == "Note: a doubt\n"
