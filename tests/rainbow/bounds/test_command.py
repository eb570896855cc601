import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from rainbow import find_witness
from rainbow.cli import main


def run(*words):
    return CliRunner().invoke(main, ["bounds", *map(str, words)])


def test_each_bound_is_printed_with_its_reason():
    lines = run(2, 6).stdout.splitlines()
    assert (lines[0], lines[3]) == ("R(2) = 2", "6 ≤ R(6) ≤ 7")
    assert lines[5].startswith("  upper: meeting in the middle, checked in Coq, with h(3) ≥ 7")


def test_json_lists_the_bounds_in_the_order_asked():
    rows = json.loads(run("9-10", 6, "--permutation", "--json").stdout)["bounds"]
    assert [(row["d"], row["lower"], row["upper"]) for row in rows] == [
        (9, 9, 11),
        (10, 10, 12),
        (6, 6, 6),
    ]
    assert "the fan inequality" in rows[0]["upper_reason"] and not rows[0]["upper_cited"]


@pytest.mark.parametrize("word", ["0", "x", "5-3", "2.5", "1000000001", "9" * 5000, "1-1001", ""])
def test_a_bad_d_exits_with_2_and_prints_no_bound(word):
    result = run(word)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "Error" in result.stderr


@pytest.mark.parametrize("words", [["5"], ["1-12"], ["2", "1000", "1000000000"]])
def test_plot_is_svg_and_repeatable(words, tmp_path):
    paths = [tmp_path / "a.svg", tmp_path / "b.SVG"]
    assert [run(*words, "--plot", path).exit_code for path in paths] == [0, 0]
    assert ElementTree.parse(paths[0]).getroot().tag.endswith("svg")
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_the_legend_names_the_published_bounds(tmp_path):
    assert run("1-12", "--permutation", "--plot", tmp_path / "a.svg").exit_code == 0
    drawn = (tmp_path / "a.svg").read_text("utf-8")
    for name in ("Chaudhury", "Akrami", "Sivashankar", "Chashm Jahan", "this project"):
        assert name in drawn


def test_plot_is_png(tmp_path):
    assert run("1-5", "--plot", tmp_path / "a.png").exit_code == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "cause"), [("a.txt", ".svg, .png or .pdf"), ("no/a.svg", "write")]
)
def test_a_bad_plot_path_is_named_and_leaves_no_file(name, cause, tmp_path):
    result = run(5, "--plot", tmp_path / name)
    assert result.exit_code == 2 and cause in result.stderr
    assert not list(tmp_path.iterdir())


def test_nothing_heavy_is_loaded():
    code = (
        "import sys; from rainbow.cli import main; main(['bounds', '5'], standalone_mode=False);"
        "assert not {'matplotlib', 'ortools', 'pysat', 'numba'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_a_search_folder_counts_only_if_it_verifies(tmp_path):
    find_witness([2] * 3, out=tmp_path)
    refused = run(2, "--from", tmp_path)
    assert refused.exit_code == 2 and "does not verify" in refused.stderr
    find_witness([2] * 3, out=tmp_path, proof=True)
    assert (
        f"no witness with k = 3, d = 2 (verified in {tmp_path})"
        in run(2, "--from", tmp_path).stdout
    )


def test_a_none_under_a_symmetry_moves_no_bound(tmp_path, monkeypatch):
    monkeypatch.setattr("rainbow.bounds.known.ledger_findings", tuple)
    find_witness([5] * 6, symmetry="5", out=tmp_path, proof=True)
    result = run(5, "--from", tmp_path)
    assert "5 ≤ R(5) ≤ 6" in result.stdout and "moves no bound" in result.stderr
