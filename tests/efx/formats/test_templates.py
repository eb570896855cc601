import io
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import efx
from efx import InputError, Instance
from efx.cli.template import command

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
MISLEADING = [
    *("Total", "Sum", "Student ID", "Capacity", "Appraised value", "1st choice", "rank", "Notes"),
    *("agent", "good", "value", "Ann", "piano", "1", "2", "007", "1,5", "=1+1", "-", "'x", "@a"),
    *("a;b", 'say "hi"', "Rate [Bees]", "Zoë", "钢琴", "2025-01-01", "x", "TRUE"),
    *("_x0041_", "_x005F_x0041_"),
]
names = st.lists(st.sampled_from(MISLEADING), min_size=1, max_size=4, unique=True)


@settings(max_examples=120, deadline=None)
@given(names, names, st.booleans(), st.sampled_from([False, False, True]), st.randoms())
def test_a_filled_template_needs_no_guess(people, goods, transpose, xlsx, rng):
    values = [[rng.choice([1, 2, 3, 7, 20231]) for _ in goods] for _ in people]
    content = efx.template(people, goods, values=values, transpose=transpose, xlsx=xlsx)
    sheet = efx.read_sheet(content)
    assert sheet.doubts == ()
    assert sheet.reading.instance == Instance(values, people, goods)
    assert all(role.sure for role in (*sheet.rows, *sheet.columns))


def test_a_template_of_ranks_is_scored():
    content = efx.template(
        ["Ann", "Bo"], ["a", "b", "c"], values=[[1, 2, 3], [2, "", 1]], ranks=True
    )
    reading = efx.read_sheet(content).reading
    assert reading.instance.scaled.tolist() == [[2, 1, 0], [1, 0, 2]]
    assert (reading.unit, reading.warnings) == ("score", ())


def test_a_total_that_someone_added_is_set_aside():
    content = efx.template(["Ann", "Bo"], ["a", "b"], values=[[10, 25], [30, 5]])
    assert efx.read_sheet(content + b"Total,40,30").reading.instance.agents == ("Ann", "Bo")


def test_no_name_becomes_a_formula():
    book = openpyxl.load_workbook(io.BytesIO(efx.template(["=1+1"], ["@a"], xlsx=True)))
    assert {cell.data_type for row in book.active for cell in row if cell.value} == {"s"}
    assert b'"\'=1+1"' in efx.template(["=1+1"], ["a"])


@pytest.mark.parametrize("name", ["efx-values-1.csv", "efx-ranks-1.xlsx"])
def test_a_stored_template_still_opens(name):
    reading = efx.read_valuations(SAMPLES / name)
    assert reading.instance == Instance([[2, 1, 0], [0, 2, 1]], ["Ann", "Bo"], ["=a", "Total", "c"])


@pytest.mark.parametrize("corner", ["GOOD (EFX-RANKS 1)", "Good （efx-ranks 1）"])
def test_a_retyped_corner_still_counts(read, corner):
    reading = read(f"{corner},Ann\nTotal,1\ncar,2")
    assert reading.instance == Instance([[1, 0]], ["Ann"], ["Total", "car"])


def test_a_later_version_is_refused(read):
    with pytest.raises(InputError, match=r"version 2.*upgrade"):
        read("Person (efx-values 2),a\nAnn,1")


@pytest.mark.parametrize(
    ("people", "message"), [([], "at least one"), (["A", "A"], "repeated"), (["A\x1b"], "control")]
)
def test_bad_names_are_refused(people, message):
    with pytest.raises(InputError, match=message):
        efx.template(people, ["a"])


def test_the_command_never_overwrites_a_sheet(tmp_path):
    path, goods = tmp_path / "sheet.xlsx", tmp_path / "goods.txt"
    goods.write_text("piano\n\ntable, oak\n")
    arguments = ["--people", 'Ann, "Lee, Bo"', "--goods-from", goods, "-o", path]
    assert CliRunner().invoke(command, map(str, arguments)).exit_code == 0
    content = path.read_bytes()
    instance = efx.read_valuations(path).instance
    assert (instance.agents, instance.goods) == (("Ann", "Lee, Bo"), ("piano", "table, oak"))
    assert "it exists" in str(CliRunner().invoke(command, map(str, arguments)).exception)
    assert path.read_bytes() == content


@pytest.mark.parametrize("name", ["_x0041_", "_x005F_", "_x005F_x0041_x0042_"])
def test_a_name_that_looks_like_an_escape_comes_back(name):
    reading = efx.read_sheet(efx.template([name], ["a"], values=[[1]], xlsx=True)).reading
    assert reading.instance.agents == (name,)
