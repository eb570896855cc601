import json
import shutil
import tracemalloc

import pytest

from rainbow import (
    InputError,
    find_rainbow_number,
    find_witness,
    pack_search,
    unpack_search,
    verify_search,
)
from rainbow.search.folder import Folder
from tests.rainbow.search.test_checks import SPLIT, leaf_records
from tests.rainbow.search.test_resume import write_times
from tests.rainbow.search.test_search_commands import run
from tests.rainbow.search.test_verify import SAMPLES, edit


class EnoughError(Exception):
    pass


def stop_after_five(result):
    if result.cases_done >= 5:
        raise EnoughError


@pytest.fixture(scope="module")
def half_done(tmp_path_factory):
    home = tmp_path_factory.mktemp("pack")
    with pytest.raises(EnoughError):
        find_witness(**SPLIT, out=home / "run", check=True, progress=stop_after_five)
    pack_search(home / "run", home / "run.json")
    return home


def test_a_search_goes_on_from_its_pack_and_redoes_nothing(half_done, tmp_path):
    assert "is missing" in verify_search(half_done / "run.json").reason
    assert run("unpack", half_done / "run.json", tmp_path / "run").exit_code == 0
    before = write_times(tmp_path / "run")
    assert before.keys() == write_times(half_done / "run").keys()
    assert find_witness(**SPLIT, out=tmp_path / "run", check=True).status == "none"
    assert before.items() < write_times(tmp_path / "run").items()
    assert run("pack", tmp_path / "run", tmp_path / "run.json").exit_code == 0
    assert verify_search(tmp_path / "run.json", workers=1)


def test_a_climb_packs_with_its_witness(tmp_path):
    first = find_rainbow_number(2, out=tmp_path / "run", check=True)
    pack_search(tmp_path / "run", tmp_path / "run.json")
    unpack_search(tmp_path / "run.json", tmp_path / "copy")
    for path in (tmp_path / "run.json", tmp_path / "copy"):
        assert [finding.exists for finding in verify_search(path).findings] == [True, False]
    again = find_rainbow_number(2, out=tmp_path / "copy", check=True, time_limit=0)
    assert (again.upper, again.graph) == (2, first.graph)


@pytest.mark.parametrize(
    "damage",
    [
        lambda search: search["cases"]["0"][4].reverse(),
        lambda search: search["cases"].pop("0"),
        lambda search: search["cases"].update({"7": search["cases"]["0"]}),
        lambda search: search["cases"]["0"].pop(2),
        lambda search: search["cases"]["0"].__setitem__(1, -1),
        lambda search: search["problem"].update(permutation=False),
        lambda search: search.update(cases=[]),
        lambda search: search.update(encoding=99),
    ],
)
def test_a_changed_pack_is_refused(half_done, tmp_path, damage):
    document = json.loads((half_done / "run.json").read_text())
    damage(document["searches"][0])
    (tmp_path / "run.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=r"run\.json: "):
        unpack_search(tmp_path / "run.json", tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_nothing_else_is_overwritten(half_done, tmp_path):
    with pytest.raises(InputError, match="holds a search already"):
        unpack_search(half_done / "run.json", half_done / "run")
    with pytest.raises(InputError, match="not a pack of this search"):
        pack_search(half_done / "run", half_done / "run/search.json")
    find_witness([2, 2], out=tmp_path)
    with pytest.raises(InputError, match="not a pack of this search"):
        pack_search(tmp_path, half_done / "run.json")
    pack_search(half_done / "run", half_done / "run.json")


@pytest.mark.parametrize("loss", ["case", "check", "step"])
def test_a_pack_is_never_replaced_by_one_that_holds_less(tmp_path, loss):
    folder, file = tmp_path / "run", tmp_path / "run.json"
    find_rainbow_number(2, out=folder, check=True, workers=1)
    pack_search(folder, file)
    whole = file.read_bytes()
    if loss == "case":
        (folder / "k3/cases/0.json").unlink()
    elif loss == "check":
        edit(folder / "k3/cases/0.json", checked_by=None)
    else:
        shutil.rmtree(folder / "k3")
    result = run("pack", folder, file)
    assert (result.exit_code, file.read_bytes()) == (2, whole)
    assert "that the folder lacks" in result.stderr


def test_a_fuller_pack_replaces_an_earlier_one(half_done, tmp_path):
    file = shutil.copy(half_done / "run.json", tmp_path)
    unpack_search(file, tmp_path / "run")
    find_witness(**SPLIT, out=tmp_path / "run", check=True)
    pack_search(tmp_path / "run", file)
    assert verify_search(file, sample=0).recorded == len(leaf_records(tmp_path / "run"))


@pytest.mark.parametrize("climb", [False, True])
def test_an_unpack_that_is_cut_short_is_not_taken_for_whole(tmp_path, monkeypatch, climb):
    file, copy, line = tmp_path / "run.json", tmp_path / "copy", f"-d 3 {'-k 4' * (not climb)}"
    run(f"search {line} --workers 1 --out", tmp_path / "run")
    pack_search(tmp_path / "run", file)
    store = Folder.store

    def store_a_few(folder, case, outcome):
        if case.name == "3":
            raise EnoughError
        store(folder, case, outcome)

    with monkeypatch.context() as patch, pytest.raises(EnoughError):
        patch.setattr(Folder, "store", store_a_few)
        unpack_search(file, copy)
    for result in (
        run("pack", copy, tmp_path / "new.json"),
        run("verify", copy),
        run(f"search {line} --out", copy),
    ):
        assert result.exit_code == 2 and "unpacked only in part" in result.stderr
    unpack_search(file, copy)
    pack_search(copy, tmp_path / "new.json")
    assert (tmp_path / "new.json").read_bytes() == file.read_bytes()


def test_an_export_that_is_cut_short_leaves_no_cases(tmp_path, monkeypatch):
    def write_a_few(case):
        if case.name == "3":
            raise KeyboardInterrupt
        return "p cnf 0 0\n"

    monkeypatch.setattr("rainbow.cli.export.case_dimacs", write_a_few)
    assert run("export -d 3 -k 4 --cases", tmp_path / "cases").exit_code == 3
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("text", ["\ud800", "", "0" * 63, 7])
def test_a_digest_that_is_none_is_named(tmp_path, text):
    document = json.loads((SAMPLES / "rainbow-pack-2.json").read_text())
    document["searches"][0]["cases"]["0"][4] = text
    (tmp_path / "run.json").write_text(json.dumps(document))
    result = run("verify", tmp_path / "run.json")
    assert result.exit_code == 2 and "case 0 is damaged" in result.stderr


def test_a_huge_file_that_is_no_pack_is_not_read(half_done, tmp_path):
    with (tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(2**30)
    tracemalloc.start()
    try:
        results = [
            run("verify", tmp_path / "huge"),
            run("unpack", tmp_path / "huge", tmp_path / "run"),
            run("pack", half_done / "run", tmp_path / "huge"),
        ]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert [result.exit_code for result in results] == [2, 2, 2]
    assert peak < 2**27


def test_a_large_pack_is_read_whole(half_done, monkeypatch, tmp_path):
    monkeypatch.setattr("rainbow.records._UNQUESTIONED", 100)
    unpack_search(half_done / "run.json", tmp_path)
    assert write_times(tmp_path).keys() == write_times(half_done / "run").keys()


def test_a_stored_pack_of_version_1_still_verifies():
    assert verify_search(SAMPLES / "rainbow-pack-1.json", workers=1)


@pytest.mark.parametrize("key", ["version", "encoding"])
@pytest.mark.parametrize("value", [99, "1", None])
def test_an_unknown_version_or_encoding_is_shown(half_done, tmp_path, key, value):
    document = json.loads((half_done / "run.json").read_text())
    (tmp_path / "run.json").write_text(json.dumps(document | {key: value}))
    with pytest.raises(InputError, match=f"{key}.*, not {value!r}"):
        unpack_search(tmp_path / "run.json", tmp_path / "run")


def test_the_pack_of_a_search_with_stored_proofs_is_proved_afresh(tmp_path):
    find_witness([2, 2, 3], out=tmp_path / "run", proof=True)
    pack_search(tmp_path / "run", tmp_path / "run.json")
    result = verify_search(tmp_path / "run.json", workers=1)
    assert result and "fresh" in result.reason and "accepted" not in result.reason
    assert not verify_search(tmp_path / "run.json", sample=0)


def test_the_folder_of_such_a_pack_says_where_its_proofs_went(tmp_path):
    find_witness([2, 2, 3], out=tmp_path / "run", proof=True)
    pack_search(tmp_path / "run", tmp_path / "run.json")
    unpack_search(tmp_path / "run.json", tmp_path / "copy")
    result = verify_search(tmp_path / "copy", workers=1)
    assert not result and "left behind by a pack" in result.reason
    find_witness([2, 2, 3], out=tmp_path / "copy", proof=True)
    assert verify_search(tmp_path / "copy", workers=1)
