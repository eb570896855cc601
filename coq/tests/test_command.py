import shutil
import signal
import subprocess
import sys

import pytest

from coq.driver.__main__ import OUR_RECORD, main, summary
from coq.driver.build import SOURCES
from coq.driver.record import Record, hold

pytestmark = pytest.mark.usefixtures("program")


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT, signal.SIGTERM])
def test_a_stopped_run_keeps_what_it_reported(tmp_path, monkeypatch, stop):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    path = tmp_path / "record.json"
    arguments = ["--leaf", "0", "41", "--jobs", "1", "--record", path]
    with subprocess.Popen(
        [sys.executable, "-m", "coq.driver", *arguments],
        cwd=SOURCES.parent,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        assert any("leaf 0: accepted" in line for line in run.stdout)
        run.send_signal(stop)
        errors = run.stderr.read()
    if stop != signal.SIGKILL:
        assert (run.returncode, errors) == (3, "Stopped.\n")
        assert not list(tmp_path.glob("leaf-*"))
    assert main(["--leaf", "1", "--record", str(path)]) == 0
    assert list(Record.read(path, 5).accepted) == ["0", "1"]


def test_a_record_that_lacks_one_leaf_proves_nothing(splits):
    leaves = [leaf for case in range(62) for leaf in splits.leaves(case)]
    record = Record(5)
    for leaf in leaves[1:]:
        record.add(leaf.name, "typed by hand", 0, "")
    record.add("no such leaf", "typed by hand", 0, "")
    assert summary(leaves, 0, record).endswith("The theorem still needs 1.")
    record.add(leaves[0].name, "typed by hand", 0, "")
    assert summary(leaves, 1, record).endswith(
        "5,759 more, which were not checked again.\n"
        "If that record is true, every leaf is accepted, and R(5) = 5."
    )


def test_our_record_is_whole_and_of_today_s_formulas(tmp_path, capsys):
    assert len(Record.read(OUR_RECORD, 5).accepted) == 5760  # or else the next call takes hours
    assert main(["--all", "--record", str(shutil.copy(OUR_RECORD, tmp_path))]) == 0
    assert capsys.readouterr().out.endswith("every leaf is accepted, and R(5) = 5.\n")


def test_a_record_of_another_formula_does_not_count(tmp_path, capsys):
    record = Record(5, fingerprints={"0": "0" * 64})
    record.add("0", "typed by hand", 0, "")
    record.write(path := tmp_path / "record.json")
    before = path.read_bytes()
    assert main(["--leaf", "1", "--record", str(path)]) == 1
    assert "case 0: the record is of another formula" in capsys.readouterr().err
    assert path.read_bytes() == before


@pytest.mark.parametrize("content", [b"", b"[]", b"\xff\xfe\x00", OUR_RECORD.read_bytes()[:200]])
def test_a_file_that_is_no_record_is_left_alone(tmp_path, capsys, content):
    (path := tmp_path / "notes.json").write_bytes(content)
    assert main(["--all", "--record", str(path)]) == 2
    assert f"{path} is not a whole rainbow-leaves file" in capsys.readouterr().err
    assert path.read_bytes() == content


def test_two_runs_cannot_share_a_record(tmp_path, capsys):
    with hold(path := tmp_path / "record.json"):
        assert main(["--all", "--record", str(path)]) == 2
    assert "in use by another run" in capsys.readouterr().err


def test_a_case_that_is_split_is_no_leaf(capsys):
    assert main(["--leaf", "42"]) == 2
    assert "'42' is no leaf" in capsys.readouterr().err
