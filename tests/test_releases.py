"""What was written against a release, or stored with one, still works.

The other files in tests/samples are opened by the tests of their own readers.
"""

import json
import runpy
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import rainbow.cli
from tests.interface import facts

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests/samples"


@pytest.fixture(scope="module")
def today():
    return set(facts())


def broken(recorded, current):
    """The recorded facts that no longer hold. A call may come to require less, but not more."""
    required = {
        name: set(words.split())
        for name, mark, words in (fact.partition(" requires:") for fact in current)
        if mark
    }
    for fact in recorded:
        name, mark, words = fact.partition(" requires:")
        if fact not in current and not (mark and required.get(name, {"?"}) <= {*words.split()}):
            yield fact


@pytest.mark.parametrize("record", sorted(SAMPLES.glob("interface-*.txt")), ids=lambda p: p.stem)
def test_released_names_parameters_flags_and_json_keys_stay(record, today):
    recorded = record.read_text("utf-8").splitlines()
    assert len(recorded) > 500
    assert list(broken(recorded, today)) == []


def test_the_interface_of_this_release_is_pinned():
    release = ".".join(rainbow.__version__.split(".")[:2])
    assert (SAMPLES / f"interface-{release}.txt").exists(), "see Releasing in CONTRIBUTING.md"


def test_a_lost_name_and_a_new_required_parameter_count_as_breaks():
    recorded = ["f exists", "f requires: a", "g requires: a b", "h requires:"]
    current = {"f requires: a b", "g requires: a"}
    assert list(broken(recorded, current)) == ["f exists", "f requires: a", "h requires:"]


def test_a_ledger_of_the_first_release_opens_whole(tmp_path):
    stored = SAMPLES / "rainbow-ledger-1.json"
    copy = Path(shutil.copy(stored, tmp_path))
    with runpy.run_path(ROOT / "scripts/build_ledger.py")["edited"](copy, tmp_path):
        pass
    assert json.loads(copy.read_text()) == json.loads(stored.read_text()) | {"fans": []}


def test_dimacs_is_exported_as_in_the_first_release():
    exported = CliRunner().invoke(rainbow.cli.main, ["export", "-d", "2", "-k", "3"])
    title, rest = (SAMPLES / "rainbow-dimacs-1.cnf").read_text().split("\n", 1)
    assert exported.stdout.startswith(title)
    assert exported.stdout.split("\n", 1)[1] == rest
