"""Proofs that are checked as they are made, and what can go wrong with proofs and checkers."""

import gzip
import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from rainbow import RainbowError, find_witness, verify_search
from rainbow.errors import UndecidedError
from tests.rainbow.search.test_search_commands import run
from tests.rainbow.search.test_verify import SAMPLES, edit, fault

SPLIT = {"sizes": [4] * 5, "permutation": True, "budget": 150, "workers": 1}


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    path = tmp_path_factory.mktemp("record")
    assert find_witness(**SPLIT, out=path, check=True).cases_done > 9
    return path


def leaf_records(folder):
    records = (json.loads(path.read_text()) for path in folder.glob("cases/*.json"))
    return [record for record in records if record["status"] == "none"]


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


def test_a_check_keeps_a_digest_and_the_tools_but_no_proof(record):
    assert not list(record.glob("cases/*.gz"))
    for leaf in leaf_records(record):
        assert len(leaf["proof_digest"]) == 64
        assert leaf["proved_by"].startswith("CaDiCaL 1.9.5")
        assert leaf["checked_by"].startswith("dratify 0.")


def test_a_full_pass_proves_a_record_afresh_and_says_what_it_is(record):
    result = verify_search(record, workers=1)
    assert result
    assert "a record of checks, not the proofs" in result.reason
    assert (result.recorded, result.sampled) == (len(leaf_records(record)), None)
    assert [finding.exists for finding in result.findings] == [False]


@pytest.mark.parametrize("size", [0, 2])
def test_a_sample_finds_no_fault_but_proves_no_bound(record, size):
    seen = []
    result = verify_search(record, sample=size, progress=lambda _, total: seen.append(total))
    assert (result.verified, result.sampled, result.findings) == (False, size, ())
    assert set(seen) <= {size}
    printed = run(f"verify --sample {size}", record)
    assert printed.exit_code == 0
    assert ("nothing is proved" in printed.stdout) == (size == 0)
    assert "verified" not in printed.stdout


def test_a_forged_record_of_a_check_fails(tmp_path):
    find_witness([3] * 3, permutation=True, out=tmp_path)
    (tmp_path / "witness.json").unlink()
    forged = {"status": "none", "edges": [], "proof_digest": "0" * 64, "checked_by": "dratify"}
    edit(tmp_path / "cases/0.json", **forged)
    assert "the solver finds a witness" in fault(tmp_path)
    assert "nothing is proved" in run("verify --sample 0", tmp_path).stdout
    assert run("verify --sample 1", tmp_path).exit_code == 1


def test_check_redoes_the_leaves_that_were_not_checked(tmp_path):
    find_witness([3] * 4, out=tmp_path, proof=True)
    assert not any(leaf["checked_by"] for leaf in leaf_records(tmp_path))
    find_witness([3] * 4, out=tmp_path, check=True)
    assert all(leaf["checked_by"] for leaf in leaf_records(tmp_path))
    assert verify_search(tmp_path).recorded == 0


@pytest.mark.parametrize("flags", [("check", "proof"), ("proof", "check")], ids="-".join)
def test_adding_a_proof_or_a_check_keeps_the_other(tmp_path, flags):
    """The second budget would split the cases, whose pieces have no record."""
    asked = {"sizes": [4] * 5, "permutation": True, "out": tmp_path, "workers": 1}
    find_witness(**asked, **{flags[0]: True})
    (before,) = leaf_records(tmp_path)
    find_witness(**asked, **{flags[1]: True}, budget=20)
    (after,) = leaf_records(tmp_path)
    assert after["checked_by"] and after["proof_digest"] == before["proof_digest"]
    result = verify_search(tmp_path, workers=1)
    assert result and not result.recorded


@pytest.mark.parametrize("same_proof", [True, False])
def test_a_check_carries_over_only_to_the_proof_that_it_accepted(tmp_path, same_proof):
    find_witness([2] * 3, out=tmp_path, check=True)
    other = {} if same_proof else {"proof_digest": "0" * 64}
    edit(tmp_path / "cases/0.json", checked_by="another checker", **other)
    find_witness([2] * 3, out=tmp_path, proof=True)
    (leaf,) = leaf_records(tmp_path)
    assert leaf["checked_by"].startswith("another checker" if same_proof else "dratify")


@pytest.mark.parametrize("same_proof", [True, False])
@pytest.mark.parametrize("last", [".drat.gz", ".cnf.gz"])
def test_a_crash_while_a_proof_is_replaced_leaves_no_misfit(
    tmp_path, monkeypatch, same_proof, last
):
    def crash_at_last(path, content):
        if path.name.endswith(last):
            raise KeyboardInterrupt
        path.write_bytes(content)

    find_witness([2] * 3, out=tmp_path, proof=True)
    if not same_proof:
        proof = b"d 1 2 0\n" + gzip.decompress((tmp_path / "cases/0.drat.gz").read_bytes())
        (tmp_path / "cases/0.drat.gz").write_bytes(gzip.compress(proof))
        edit(tmp_path / "cases/0.json", proof_digest=hashlib.sha256(proof).hexdigest())
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("rainbow.search.folder.write_atomically", crash_at_last)
        find_witness([2] * 3, out=tmp_path, check=True)
    assert (tmp_path / "cases/0.cnf.gz").exists() == same_proof
    find_witness([2] * 3, out=tmp_path, proof=True)
    result = verify_search(tmp_path, workers=1)
    assert result and not result.recorded


def test_a_fresh_proof_with_another_digest_is_reported(record, tmp_path):
    folder = Path(shutil.copytree(record, tmp_path / "copy"))
    edit(folder / "cases/0-0.json", proof_digest="0" * 64)
    result = verify_search(folder, workers=1)
    assert (result.verified, result.differing) == (True, ("0-0",))
    assert "such as 0-0, the fresh proof holds but differs" in result.reason


def test_a_record_is_tied_to_its_formula(tmp_path):
    find_witness([2] * 3, out=tmp_path, proof=True)
    dimacs = gzip.decompress((tmp_path / "cases/0.cnf.gz").read_bytes())
    assert leaf_records(tmp_path)[0]["formula_digest"] == hashlib.sha256(dimacs).hexdigest()
    edit(tmp_path / "cases/0.json", formula_digest="0" * 64)
    assert "another formula" in fault(tmp_path)
    with pytest.raises(RainbowError, match="another formula"):
        find_witness([2] * 3, out=tmp_path)


def test_splits_name_their_formulas_too(record):
    cases = [json.loads(path.read_text()) for path in record.glob("cases/*.json")]
    assert "split" in {case["status"] for case in cases}
    assert len({case["formula_digest"] for case in cases} - {None}) == len(cases)


def test_a_rejected_proof_is_not_recorded(tmp_path):
    checker = script(tmp_path / "checker", "echo s NOT VERIFIED")
    with pytest.raises(UndecidedError, match="case 0: the solver's proof was rejected"):
        find_witness([2] * 3, out=tmp_path / "run", check=True, checker=checker)
    assert not leaf_records(tmp_path / "run")


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ("kill -SEGV $$", "signal 11"),
        ("echo c MEMOUT: reallocation failed", "MEMOUT"),
        ("echo s TIMEOUT", "s TIMEOUT"),
        ("echo no such library >&2; exit 127", "status 127 and no verdict: no such library"),
    ],
)
def test_a_checker_with_no_verdict_leaves_the_question_undecided(tmp_path, body, shown):
    checker = script(tmp_path / "checker", body)
    find_witness([2] * 3, out=tmp_path / "run", proof=True)
    for line in (f"verify {tmp_path / 'run'}", "search -d 2 -k 3 --check"):
        result = run(f"{line} --checker", checker)
        assert (result.exit_code, result.stdout) == (3, "")
        assert shown in result.stderr


@pytest.mark.parametrize("error", [MemoryError(), BaseException("panicked")], ids=repr)
def test_a_crash_in_dratify_is_no_verdict(monkeypatch, error):
    from rainbow.solvers.drat import proof_fault

    def crash(*_):
        raise error

    monkeypatch.setattr("dratify.check_proof", crash)
    with pytest.raises(RainbowError, match="no verdict"):
        proof_fault("p cnf 1 1\n0\n", "0\n", None)


def test_a_full_disk_stops_the_search_and_the_next_run_finishes_it(tmp_path):
    """The limit leaves room for each formula, but not for the longer proofs."""
    command = f"'{sys.executable}' -m rainbow search -d 4 -k 5 --workers 1 --proof --out ."
    settings = {"shell": True, "cwd": tmp_path, "capture_output": True}
    cramped = subprocess.run(f"ulimit -f 150; {command}", **settings)
    assert (cramped.returncode, cramped.stdout) == (2, b"")
    assert b"could not write all of its proof" in cramped.stderr
    subprocess.run(command, check=True, **settings)
    assert verify_search(tmp_path)


def test_a_cut_off_proof_from_the_first_release_is_made_again(tmp_path):
    folder = Path(shutil.copytree(SAMPLES / "rainbow-search-1/group", tmp_path / "run"))
    problem = json.loads((folder / "search.json").read_text())["problem"]
    first_step = gzip.decompress((folder / "cases/0.drat.gz").read_bytes()).splitlines()[0]
    cut = first_step + b"\n0\n"
    (folder / "cases/0.drat.gz").write_bytes(gzip.compress(cut))
    edit(folder / "cases/0.json", proof_digest=hashlib.sha256(cut).hexdigest())
    assert "the proof fails" in fault(folder)
    assert find_witness(**problem, out=folder, proof=True, time_limit=0).status == "unknown"
    assert find_witness(**problem, out=folder, proof=True).status == "none"
    assert verify_search(folder)
