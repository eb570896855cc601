import json

import pytest

from rainbow import (
    InputError,
    find_rainbow_number,
    find_witness,
    pack_search,
    unpack_search,
    verify_search,
)
from tests.rainbow.search.test_checks import SPLIT
from tests.rainbow.search.test_resume import stamps
from tests.rainbow.search.test_search_commands import run
from tests.rainbow.search.test_verify import SAMPLES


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
    before = stamps(tmp_path / "run")
    assert before.keys() == stamps(half_done / "run").keys()
    assert find_witness(**SPLIT, out=tmp_path / "run", check=True).status == "none"
    assert before.items() < stamps(tmp_path / "run").items()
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


def test_a_stored_pack_of_version_1_still_verifies():
    assert verify_search(SAMPLES / "rainbow-pack-1.json", workers=1)


@pytest.mark.parametrize("key", ["version", "encoding"])
@pytest.mark.parametrize("value", [99, "1", None])
def test_an_unknown_version_or_encoding_is_shown(half_done, tmp_path, key, value):
    document = json.loads((half_done / "run.json").read_text())
    (tmp_path / "run.json").write_text(json.dumps(document | {key: value}))
    with pytest.raises(InputError, match=f"{key}.*, not {value!r}"):
        unpack_search(tmp_path / "run.json", tmp_path / "run")
