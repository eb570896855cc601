import gzip
import hashlib
import json
import shutil
import sys
from pathlib import Path

import pytest

from rainbow import (
    InputError,
    MissingExtraError,
    TimeLimitError,
    find_rainbow_number,
    find_witness,
    generate_graph,
    verify_search,
    write_graph,
)
from rainbow.search.formulas.breaking import case_formula
from rainbow.search.formulas.cases import first_cases
from rainbow.search.formulas.problem import Problem

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """A proof with splits in it."""
    path = tmp_path_factory.mktemp("proof")
    assert find_witness([4] * 5, permutation=True, budget=60, out=path, proof=True).cases_done > 9
    return path


@pytest.fixture
def folder(original, tmp_path):
    return Path(shutil.copytree(original, tmp_path / "copy"))


def edit(path, **changes):
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def longest_proof(folder):
    path = max(folder.glob("cases/*.drat.gz"), key=lambda path: path.stat().st_size)
    return path, path.with_name(path.name.replace(".drat.gz", ".json"))


def fault(folder):
    result = verify_search(folder, workers=1)
    assert not result
    assert result.findings == ()
    return result.reason


def test_the_proof_that_r4_is_4_verifies(tmp_path):
    find_rainbow_number(4, out=tmp_path, proof=True)
    result = verify_search(tmp_path)
    assert result
    assert [(f.sizes, f.exists) for f in result.findings] == [((4,) * 4, True), ((4,) * 5, False)]
    (tmp_path / "k5/cases/20.json").unlink()
    assert "case 20 is missing" in fault(tmp_path)
    shutil.rmtree(tmp_path / "k5")
    assert "does not hold this search" in fault(tmp_path)


def test_a_split_proof_verifies(original):
    assert verify_search(original)


def test_a_changed_proof_fails(folder):
    path, _ = longest_proof(folder)
    path.write_bytes(gzip.compress(b"d 1 2 0\n" + gzip.decompress(path.read_bytes())))
    assert "not the one that the search wrote" in fault(folder)
    path.write_bytes(path.read_bytes()[:-30])
    assert "damaged" in fault(folder)


@pytest.mark.parametrize("forged", [b"0\n", b"", b"1 x 0\n", b"\xff", b"99999999999999 0\n0\n"])
def test_the_checker_rejects_a_forged_proof_whose_digest_fits(folder, forged):
    path, record = longest_proof(folder)
    path.write_bytes(gzip.compress(forged))
    edit(record, proof_digest=hashlib.sha256(forged).hexdigest())
    assert "the proof fails" in fault(folder)


def test_a_changed_formula_fails(folder):
    (folder / "cases/0-1.cnf.gz").write_bytes(gzip.compress(b"p cnf 1 1\n0\n"))
    assert "not the one that the problem gives" in fault(folder)


@pytest.mark.parametrize("name", ["0.json", "0-0.json", "0-2.json", "0-0.drat.gz"])
def test_a_missing_case_fails_until_the_search_redoes_it(folder, name):
    (folder / "cases" / name).unlink()
    assert f"case {name.split('.')[0]} " in fault(folder)
    find_witness([4] * 5, permutation=True, budget=60, out=folder, proof=True)
    assert verify_search(folder)


def test_a_dropped_cube_fails(folder):
    record = folder / "cases/0.json"
    edit(record, cubes=json.loads(record.read_text())["cubes"][:-1])
    assert "case 0-0 is missing" in fault(folder)


@pytest.mark.parametrize("change", [{"permutation": False}, {"sizes": [4] * 4}, {"sizes": [5] * 5}])
def test_a_changed_problem_fails_even_with_fitting_keys(folder, change, monkeypatch):
    header = folder / "search.json"
    edit(header, problem=json.loads(header.read_text())["problem"] | change)
    assert "another problem" in fault(folder)
    for record in folder.glob("cases/*.json"):
        edit(record, key="")
    monkeypatch.setattr("rainbow.search.formulas.cases.Case.key", "")
    assert fault(folder)


def test_a_none_without_proofs_is_not_verified(tmp_path):
    find_witness([3] * 4, out=tmp_path, solver="cpsat")
    assert "--proof" in fault(tmp_path)
    find_witness([3] * 4, out=tmp_path, proof=True)
    assert verify_search(tmp_path)


def test_a_none_under_a_symmetry_is_no_finding(tmp_path):
    find_witness([3] * 4, group="Z3", out=tmp_path, proof=True)
    result = verify_search(tmp_path)
    assert result
    assert result.findings == ()


@pytest.mark.parametrize(
    ("options", "graph", "message"),
    [
        ({}, generate_graph("cyclic", 3, 2), "sizes"),
        ({}, generate_graph("random", 3, 3), "rainbow cycle"),
        ({"permutation": True}, None, "bijection"),
        ({"symmetry": "1:3,1:3,1:3"}, None, "symmetry"),
    ],
)
def test_a_wrong_witness_fails(tmp_path, options, graph, message):
    find_witness([3] * 3, out=tmp_path, **options)
    assert verify_search(tmp_path)
    write_graph(graph or find_witness([3] * 3, solver="cadical").graph, tmp_path / "witness.json")
    assert message in fault(tmp_path)


@pytest.mark.parametrize(("verdict", "verified"), [("s VERIFIED", True), ("s NOT VERIFIED", False)])
def test_an_executable_checker_is_judged_by_its_verdict(tmp_path, verdict, verified):
    checker = tmp_path / "checker"
    checker.write_text(
        f"#!{sys.executable}\nimport sys\nformula, proof = (open(p).read() for p in sys.argv[1:])\n"
        f"assert formula.startswith('p cnf') and proof.endswith('0\\n')\nprint({verdict!r})\n"
    )
    checker.chmod(0o755)
    find_witness([2, 2, 3], out=tmp_path / "run", proof=True)
    assert verify_search(tmp_path / "run", checker=str(checker)).verified == verified


def test_what_prevents_a_check_is_an_error_and_no_verdict(original, tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"search\.json"):
        verify_search(tmp_path)
    with pytest.raises(InputError, match="not an executable"):
        verify_search(original, checker=str(tmp_path / "absent"))
    with pytest.raises(TimeLimitError):
        verify_search(original, time_limit=0)
    monkeypatch.setitem(sys.modules, "dratify", None)
    with pytest.raises(MissingExtraError, match=r'pip install ".\[proof\]"'):
        verify_search(original)


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("rainbow-search-1/*")), ids=lambda p: p.name)
def test_stored_folders_of_version_1_still_verify(sample):
    assert verify_search(sample, workers=1)


def test_a_stored_folder_of_version_1_goes_on_with_nothing_left_to_do(tmp_path):
    shutil.copytree(SAMPLES / "rainbow-search-1/unequal", tmp_path, dirs_exist_ok=True)
    assert find_witness([2, 3, 2], out=tmp_path, proof=True, time_limit=0).status == "none"


@pytest.mark.parametrize(
    ("problem", "count", "digest"),
    [
        (Problem([4] * 5), 21, "0a40846818ea2489"),
        (Problem([5] * 6), 57, "c40759be8e20f0a5"),
        (Problem([5] * 6, True), 1, "e39007bccfb292f7"),
        (Problem([2, 12, 8, 8]), 105, "c1fe491b6d1ef05a"),
        (Problem([2] * 10), 1, "76ed86088113a221"),
        (Problem([5] * 6, symmetry="2,2:3,1:2+2"), 1, "1e4169e067c7a7bc"),
        (Problem([8] * 4, group="Q8"), 1, "af79b0bacc8845bc"),
    ],
)
def test_encoding_1_keeps_its_bytes(problem, count, digest):
    """Users' certificates, too large to keep as samples, verify only while this holds."""
    cases = first_cases(problem)
    dimacs = case_formula(cases[-1]).dimacs()
    assert (len(cases), hashlib.sha256(dimacs.encode()).hexdigest()[:16]) == (count, digest)


@pytest.mark.parametrize(
    ("problem", "count", "position", "digest"),
    [
        (Problem([5] * 6), 62, 49, "0555bc38b3acd9b9"),
        (Problem([5] * 6), 62, 50, "f5d6fcef4da5b3dd"),
        (Problem([5] * 6), 62, 61, "8248df432d20de21"),
        (Problem([5] * 6, True), 1, 0, "0d78baefd975792b"),
        (Problem([3, 4, 4, 5, 5]), 110, 100, "e49403530e39492d"),
    ],
)
def test_encoding_2_keeps_its_bytes(problem, count, position, digest):
    cases = first_cases(problem, 2)
    dimacs = case_formula(cases[position]).dimacs()
    assert (len(cases), hashlib.sha256(dimacs.encode()).hexdigest()[:16]) == (count, digest)
