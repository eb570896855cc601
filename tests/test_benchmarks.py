"""The benchmarks still load, and their entry point works. Nothing here is timed."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from scripts.benchmarks.__main__ import BENCHMARKS, function_of

ROOT = Path(__file__).resolve().parents[1]


def benchmark(*words):
    command = [sys.executable, "-m", "scripts.benchmarks", *words]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


@pytest.mark.parametrize("name", BENCHMARKS)
def test_each_benchmark_loads_and_is_in_the_manual(name):
    assert callable(function_of(name))
    assert f"`{name}`" in (ROOT / "docs/reference/benchmarks.md").read_text("utf-8")


def test_a_benchmark_prints_a_table_or_names_the_option_that_it_lacks(tmp_path):
    (tmp_path / "two.instance").write_text("2 2\n\n9 1\n1 9\n\n1 1\n")
    printed = benchmark("spliddit", "fairpyx", "--data", tmp_path).stdout
    assert re.search(r"\n\|---(\|--:){3}\|\n\| two \| True \| True \| [\d.]+ \|\n", printed)
    assert "Skipped, since it needs --fairpyx." in printed


@pytest.mark.parametrize("words", [["nothing"], ["--data", "no such folder"]])
def test_a_wrong_name_is_refused(words):
    run = benchmark(*words)
    assert run.returncode == 2 and words[-1] in run.stderr
