import csv
import json
from fractions import Fraction
from pathlib import Path

import pytest

import efx
from efx import Allocation, InputError, Instance

ROOT = Path(__file__).resolve().parents[3]
NAMES = ["=1+1", "+1", "-1", "@x", "'a", "'=b", "[bold]", 'a,"b";c', "a\r\nb", "Zoë", "1\u066b5", 7]
SMALL = Instance({"Ann": {"piano": 1, "car": 2}, "Bo": {}})


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_version_1_opens(suffix):
    instance = efx.read_valuations(ROOT / "data/examples/estate.csv").instance
    allocation = efx.read_allocation(ROOT / f"tests/samples/efx-allocation-1.{suffix}", instance)
    assert allocation.bundles == {
        "Ann": ["cottage"],
        "Bo": ["car", "ring", "clock"],
        "Cy": ["piano", "painting", "library", "dining set"],
    }


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_awkward_names_come_back(tmp_path, suffix):
    instance = Instance([[1] * len(NAMES)] * len(NAMES), NAMES, NAMES)
    allocation = Allocation.from_owners(instance, range(-1, len(NAMES) - 1))
    efx.write_allocation(allocation, tmp_path / f"a.{suffix}")
    assert efx.read_allocation(tmp_path / f"a.{suffix}", instance) == allocation


def test_no_cell_is_a_formula(tmp_path):
    instance = Instance([[1] * len(NAMES)] * len(NAMES), NAMES, NAMES)
    efx.write_allocation(Allocation.from_owners(instance, range(len(NAMES))), tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as stream:
        cells = [cell for row in csv.reader(stream) for cell in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_json_values_are_exact(tmp_path):
    instance = Instance([[10**30, 0.001]])
    efx.write_allocation(Allocation(instance, {0: [0, 1]}), tmp_path / "a.json")
    document = json.loads((tmp_path / "a.json").read_text(), parse_float=Fraction)
    assert document["values"] == {"0": 10**30 + Fraction(1, 1000)}


def test_a_table_of_ones_own(tmp_path):
    (tmp_path / "a.csv").write_text("Our plan\nItem;Heir\ncar;Bo\npiano;\n")
    assert efx.read_allocation(tmp_path / "a.csv", SMALL) == Allocation(SMALL, {"Bo": ["car"]})
    (tmp_path / "a.csv").write_text("agent,good\n")
    assert efx.read_allocation(tmp_path / "a.csv", SMALL) == Allocation(SMALL, {})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"bundles": {"Anne": []}}', 'no agent "Anne"; is it "Ann"'),
        ('{"bundles": {"Ann": ["boat"]}}', 'no good "boat"'),
        ('{"bundles": {"Ann": ["car"], "Bo": ["car"]}}', '"car" is given twice.*"Ann".*"Bo"'),
        ('{"bundles": {"Ann": ["car", "car"]}}', "given twice"),
        ('{"bundles": {"Ann": ["car"]}, "unallocated": ["car"]}', "given twice"),
        ('{"bundles": {"Ann": ["car"], "Ann": []}}', "repeated"),
        ('{"bundles": {"Ann": "car"}}', "must be a list"),
        ('{"bundles": {"Ann": [["car"]]}}', "must be text"),
        ('{"version": 2, "bundles": {}}', "version 2"),
        ('{"format": "rainbow-graph"}', "rainbow-graph"),
        ('{"Ann": "car"}', "looks like"),
        ("agent,good\nAnn,car\nBo,car", "row 2 and in row 3"),
        ("agent,good,format\nAnn,car,efx-allocation 2", "row 2: it is version"),
        ("Ann,car", "needs a header"),
    ],
)
def test_a_faulty_allocation_is_refused(tmp_path, text, message):
    (tmp_path / "plan").write_text(text)
    with pytest.raises(InputError, match=message):
        efx.read_allocation(tmp_path / "plan", SMALL)


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def fail(_descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.json").write_text("old")
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(InputError, match="No space"):
        efx.write_allocation(Allocation(SMALL, {}), tmp_path / "a.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
