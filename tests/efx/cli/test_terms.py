"""Terms as an executor, a teacher, a programme chair and flatmates state them."""

import json
import re
import shutil
from pathlib import Path

import pytest

import efx as library
from tests.efx.cli.test_commands import efx
from tests.efx.cli.test_options import SAMPLES, cards, printed, said


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for cases in ("sheets/cases", "cli/cases"):
        shutil.copytree(Path(__file__).parents[1] / cases, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


WILL = "shares.csv --ignore Share --shares Mara=50%,Ned=25%,Oli=25%"


def test_shares_count_and_the_cash_goes_to_those_who_have_least():
    result = printed(f"allocate {WILL} --cash Cash -o out.json")
    assert result["bundles"]["Mara"] == ["house"]
    assert result["payments"] == {"Mara": 0, "Ned": 28.5, "Oli": 31.5}
    assert "EFX by the shares" in said(f"check {WILL} out.json --cash Cash")


@pytest.mark.parametrize(("file", "column"), [("shares", "Share"), ("entitlements", "Entitlement")])
def test_a_column_of_shares_is_doubted_and_then_counts(file, column):
    assert f"--shares {column}" in efx("allocate", f"{file}.csv").stderr.replace("'", "")
    text = said(f"allocate {file}.csv --shares {column}")
    assert "shares of 1/2 for Mara, 1/4 for Ned and 1/4 for Oli" in text and "Warning" not in text


def test_a_column_of_bequests_is_honoured():
    run = efx("allocate", "bequests.csv", "--transpose", "--give", "Bequeathed to", "--json")
    bundles = json.loads(run.stdout)["bundles"]
    assert "Ring" in bundles["Ned"] and "Clock" in bundles["Oli"]


def test_a_promise_holds_and_the_verdict_says_what_it_costs():
    text = said("allocate shares.csv --ignore Share --give house=Ned,car=Ned -o out.csv")
    assert "Not EFX: no EFX split keeps these terms.\nThe split is EF1" in text
    assert "within 90.96% of EFX" in text and "Fair" not in text
    broken = printed("check shares.csv out.csv --ignore Share --give car=Oli", status=1)
    assert broken["broken_limits"] == ['"car" is promised to "Oli", who does not get it.']


def test_chores_go_to_those_who_mind_them_least():
    result = printed("allocate chores_long.csv --chores")
    assert result["bundles"] == {"Ann": ["bins"], "Bo": ["dishes"]}
    assert result["chores"] and result["nash_welfare"] is None
    assert "Total cost: 21." in said("allocate chores_wide.csv --transpose --chores")
    text = said("check chores_long.csv - --chores", stdin='{"Ann": ["dishes", "bins"]}', status=1)
    assert 'Without "bins", the lightest chore, Ann bears 9: the envy remains.' in text


def test_every_empty_seat_is_named_and_fill_fills_it():
    text = said("allocate reviews.csv --limits")
    assert '3 of 8 seats are empty.\n"P3" (1 of 2 empty) and "P4" (2 of 2 empty): nobody' in text
    result = printed("allocate reviews.csv --fill")
    papers = [paper for held in result["bundles"].values() for paper in held]
    assert sorted(papers) == sorted(["P1", "P2", "P3", "P4"] * 2)
    assert result["input"]["warnings"] == result["empty_seats"] == []
    assert (
        "at most 2 goods"
        in efx(*["allocate", "reviews.csv", "--fill", "--max-goods", "2"], status=2).stderr
    )


def test_students_without_a_project_bring_the_hint_that_places_them():
    assert "add --seats 2" in said("allocate choices_need_seats.csv --max-goods 1")
    seated = "allocate choices_need_seats.csv --max-goods 1 --seats 2"
    assert all(printed(seated)["bundles"].values())
    assert "Tides 2nd choice" in cards(seated)["Cy"]


def test_limits_of_ones_own_add_to_those_of_the_file():
    reading = library.read_valuations("conflict.csv", limits=True)
    result = library.allocate(reading, limits=library.Limits(seats={"P1": 2}))
    assert "P3" not in result.bundles["Ann"] and all("P1" in x for x in result.bundles.values())


def test_a_favourite_that_is_withheld_is_told_with_the_way_to_give_it_out():
    command = "allocate favourite_withheld.csv --scoring borda --max-goods 1 --prefer"
    told = '"Robots": withheld to avoid envy. To give it out, use --prefer welfare.'
    assert told in said(f"{command} envy-free")
    assert "Robots" not in printed(f"{command} welfare")["unallocated"]


@pytest.mark.parametrize(
    ("terms", "reasons"),
    [
        ("clashes = [['a', 'b']]\nseats = { a = 2 }", {"b": "clash"}),
        ("caps = [{ goods = ['a', 'b'], most = 1 }]", {"b": "cap"}),
        ("min_group = { b = 2 }", {"b": "group"}),
        ("max_goods = 1\nseats = { a = 2 }", {"b": "no room"}),
        ("forbid = { Ann = ['b'], Bo = ['b'] }", {"b": "unwanted"}),
    ],
)
def test_an_empty_seat_has_its_reason(terms, reasons):
    Path("terms.toml").write_text(terms)
    values = json.dumps({"Ann": {"a": 5, "b": 1}, "Bo": {"a": 5, "b": 1}})
    empty = printed("allocate - --terms terms.toml", stdin=values)["empty_seats"]
    assert {each["good"]: each["reason"] for each in empty} == reasons
    assert '\n"b": ' in said("allocate - --terms terms.toml", stdin=values)


def test_the_rent_leaves_each_flatmate_the_same_gain():
    result = printed("allocate rent.csv --rent 3000 -o rooms.csv")
    assert [result["values"][a] + paid for a, paid in result["payments"].items()] == [100] * 3
    assert printed("check rent.csv rooms.csv --rent 3000")["payments"] == result["payments"]
    assert "Bo pays Ann 300.00." in said("allocate rent.csv --max-goods 1 --even-payments")


def test_the_report_opens_with_who_gets_what_and_who_pays_whom_in_money():
    table = "Heir,house,car\nAnn,$700001.00,$9.50\nBo,$600000,$20.50\n"
    said("allocate - --payments --html report.html", stdin=table)
    page = Path("report.html").read_text("utf-8")
    opening = " ".join(re.sub("<[^>]*>", " ", page[page.index('<table id="summary"') :]).split())
    assert opening.startswith("Ann house Bo car Ann pays Bo $299,989.75.")
    assert "$20.50" in page


def test_a_file_with_every_term_is_kept_and_its_saved_result_passes_the_check():
    shutil.copy(SAMPLES / "efx-terms-1.toml", "terms.toml")
    goods = ["Bees", "Tides", "Maps", "Stars", "101"]
    rows = {"Ann": [9, 5, 1, 3, 1], "Bo": [8, 7, 2, 6, 1], "Cy": [9, 1, 4, 2, 1]}
    values = {agent: dict(zip(goods, row, strict=True)) for agent, row in rows.items()}
    Path("v.json").write_text(json.dumps(values))
    for saved in ("out.json", "out.csv"):
        result = printed(f"allocate v.json --terms terms.toml -o {saved} --html report.html")
        assert {"Bees", "Maps", "101"} <= {*result["bundles"]["Cy"]}
        assert sum(result["payments"].values()) == pytest.approx(10.5)
        checked = efx(
            "check", "v.json", saved, "--terms", "terms.toml", "--json", status=1 - result["efx"]
        )
        assert json.loads(checked.stdout)["broken_limits"] == []
        assert json.loads(checked.stdout)["values"] == result["values"]


def test_the_clashes_of_a_file_hold_under_its_limits():
    stated = {"valuations": {"Ann": {"a": 2, "b": 1}}, "item_conflicts": {"a": ["b"]}}
    Path("v.json").write_text(json.dumps(stated))
    assert printed("allocate v.json --limits")["bundles"] == {"Ann": ["a"]}
    assert library.allocate(library.read_valuations("v.json", limits=True)).bundles == {
        "Ann": ["a"]
    }
    assert "item_conflicts" in printed("allocate v.json")["input"]["warnings"][0]


@pytest.mark.parametrize(
    ("flags", "terms", "message"),
    [
        ("--shares Ann=2,Ann=1", "", "is there twice"),
        ("--shares Ann=2,Bo=,Cy=1", "", "write pairs"),
        ("--shares Ann=two,Bo=1,Cy=1", "", "'two' is not a number"),
        ("--seats 2", "seats = 3", "stated twice"),
        ("--chores --method paper", "", "use the method auto"),
        ("-o terms.toml", "", "already uses it"),
        ("", "seat = 3", '"seat" is no term'),
        ("", "seats = ", "terms.toml: not valid TOML"),
        ("", "[shares]\nAnn = 1\nBo = 1\nCy = 1\nseats = 2", 'no agent "seats"'),
    ],
)
def test_wrong_terms_are_refused(flags, terms, message):
    Path("terms.toml").write_text(terms or "# none")
    arguments = ["allocate", "rent.csv", "--terms", "terms.toml", *flags.split()]
    assert message in efx(*arguments, status=2).stderr


@pytest.mark.parametrize(("rent", "is_doubted"), [(3000, True), (30, False)])
def test_rooms_scored_in_points_are_not_priced_in_silence(rent, is_doubted):
    Path("points.csv").write_text("Name,big,box\nAnn,10,5\nBo,9,2\n")
    assert ("If they are points" in said(f"allocate points.csv --rent {rent}")) is is_doubted
