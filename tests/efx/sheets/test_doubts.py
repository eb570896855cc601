"""Terms, patterns, advice and the places of problems, under words that no list of ours has."""

import re
import shlex
import subprocess
from fractions import Fraction

import pytest

import efx

ESTATE = (
    "Heir,{},house,car,ring\nAnn,{},200000,9000,700\nBo,{},190000,8000,950\nCy,{},210000,9500,400"
)


def sheet(text, **options):
    return efx.read_sheet(text.encode(), **options)


def kinds(text, **options):
    return [doubt.kind for doubt in sheet(text, **options).doubts]


@pytest.mark.parametrize(
    "cells",
    [
        ("50", "25", "25"),
        ("2", "1", "1"),
        ("0.5", "0.25", "0.25"),
        ("1/2", "1/4", "¼"),
        ("50%", "25%", "25%"),
        ("1/2", "25%", "0.25"),
    ],
)
def test_shares_under_any_heading_are_doubted_and_then_read(cells):
    text = ESTATE.format("Osalus", *cells)
    assert "--shares Osalus" in sheet(text).doubts[0].message
    reading = sheet(text, shares="Osalus").reading
    shares = [share / sum(reading.shares.values()) for share in reading.shares.values()]
    assert shares == [Fraction(1, 2), Fraction(1, 4), Fraction(1, 4)]
    assert (reading.instance.goods, reading.warnings) == (("house", "car", "ring"), ())


@pytest.mark.parametrize("cell", ["", "0", "-1", "half", "25%"])
def test_a_share_that_is_unclear_is_refused_in_its_cell(cell):
    refused = sheet(ESTATE.format("Share", 50, cell, 25), shares="Share")
    assert refused.reading is None
    assert all(doubt.cells[0].startswith("B") for doubt in refused.doubts)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Item,Ann,Bo\nOsalus,2,1\nhouse,900,800\ncar,500,700", {"transpose": True}),
        ("Name,1st choice,2nd choice,Osalus\nAnn,Bees,Maps,2\nBo,Maps,Bees,1", {}),
        ("agent,good,value,Osalus\nAnn,a,9,2\nAnn,b,4,2\nBo,a,7,1\nBo,b,6,1", {}),
    ],
)
def test_shares_are_read_in_every_form(text, options):
    assert "--shares Osalus" in sheet(text, **options).doubts[0].message
    assert sheet(text, shares="Osalus", **options).reading.shares == {"Ann": 2, "Bo": 1}


@pytest.mark.parametrize(
    "text",
    [
        "Name,piano,ring\nAnn,900,300\nBo,500,700\nLubatud,,bo",
        "Name,piano,ring\nAnn,900,300\nBo,500,700\nLubatud,,Bo",
        "Name,piano,ring,Notes\nAnn,900,300,\nBo,500,700,ring",
        "agent,good,value,Notes\nAnn,piano,9,\nAnn,ring,3,Bo\nBo,piano,5,\nBo,ring,7,Bo",
    ],
)
def test_a_promise_is_doubted_and_then_read(text):
    (doubt,) = sheet(text).doubts
    assert doubt.kind == "promises"
    reading = sheet(text, **doubt.answers[0].apply({})).reading
    assert (reading.promised, reading.warnings) == ({"ring": "Bo"}, ())


def test_one_remark_that_names_an_heir_is_a_doubt_but_no_promise():
    text = "Item,Ann Lee,Bo Day,Notes\npiano,900,400,out of tune\nring,300,700,never for Bo"
    assert sheet(text, transpose=True).doubts[0].cells == ("D3",)
    assert "not the name of an agent" in sheet(text, transpose=True, give="Notes").error


@pytest.mark.parametrize(
    "text",
    [
        "who,what,vaev\nAnn,a,9\nAnn,b,4\nBo,a,7\nBo,b,6",
        "Who (how long it takes me),a,b\nAnn,9,4\nBo,7,6",
        "Name,dishes,laundry,garden\nAnn,9,4,5\nBo,7,6,8",
        "Minutes for each\nName,a,b\nAnn,9,4\nBo,7,6",
    ],
)
def test_numbers_that_may_be_costs_are_doubted_until_a_flag_says(text):
    assert kinds(text) == ["chores"]
    assert kinds(text, chores=True) == kinds(text, no_chores=True) == []


def test_negative_numbers_and_ranks_become_costs():
    text = "Name,a,b\nAnn,-9,-4\nBo,0,-6"
    assert sheet(text).doubts[0].answers[0].options == {"chores": True}
    assert "negative=0" not in sheet(text).error
    assert sheet(text, chores=True).reading.instance.scaled.tolist() == [[9, 4], [0, 6]]
    assert "same sign" in sheet(text.replace("-9", "9"), chores=True).error
    ranked = sheet("Name,a,b,c\nAnn,1,3,2\nBo,2,1,3", chores=True, scoring="borda")
    assert ranked.reading.instance.scaled.tolist() == [[1, 3, 2], [2, 1, 3]]


def test_a_least_load_names_its_flag():
    (doubt,) = sheet("Name,a,b,At least this many\nAnn,9,4,1\nBo,7,6,2").doubts
    assert "--min-goods" in doubt.message


def test_all_problems_come_in_one_run_with_their_cells():
    text = "Name,a,b,b,Kus\nAnn,x,-2,3,up\nBo,4,y,,\nAnn,1,€2,$3,\nDi,1\nEd,1,2,3,"
    refused = sheet(text)
    errors = {cell for doubt in refused.doubts if doubt.is_error for cell in doubt.cells}
    assert errors == {"C1", "D1", "A2", "B2", "C2", "C3", "A4", "D4", "C5"}
    assert [doubt.lines for doubt in refused.doubts if not doubt.is_error] == [("column E",)]
    assert refused.blanks == ("D3",)
    assert refused.error.splitlines()[0] == refused.doubts[0].message
    assert len(refused.error.splitlines()) == len(refused.doubts)


@pytest.mark.parametrize(
    ("options", "goods"),
    [
        ({"keep": "q2*"}, ("Q2 a", "Q2 b")),
        ({"ignore": "Q1*"}, ("Q2 a", "Q2 b", "ring*")),
        ({"ignore": "*", "keep": ["Name", "* a"]}, ("Q1 a", "Q2 a")),
        ({"keep": ["Q2*", "column B"]}, ("Q1 a", "Q2 a", "Q2 b")),
        ({"keep": "ring*"}, ("Q1 a", "Q1 b", "Q2 a", "Q2 b", "ring*")),
    ],
)
def test_patterns_pick_columns_and_leave_the_rows(options, goods):
    text = "Name,Q1 a,Q1 b,Q2 a,Q2 b,ring*\nQ1 fan,11,52,33,74,25\nBo,46,27,68,19,80"
    instance = sheet(text, **options).reading.instance
    assert (instance.agents, instance.goods) == (("Q1 fan", "Bo"), goods)


def test_a_pattern_that_fits_nothing_is_refused():
    assert "fits no row or column" in sheet("Name,a\nAnn,1", keep="7_*").error


@pytest.mark.parametrize(
    "text", ["$(touch x)", "`touch x`", 'a"; touch x; "', "it's!", "a;b &c", "\\"]
)
def test_an_advised_command_gives_the_shell_the_text_and_runs_nothing(text, tmp_path):
    cell = '"' + text.replace('"', '""') + '"'
    (doubt,) = sheet(f"Name,{cell},b\nAnn,{cell},1\nBo,2,3").doubts
    words, column = re.search(
        r"(--words .*); to set .*? aside, (--ignore .*); to", doubt.message
    ).groups()
    run = subprocess.run(
        f"printf '%s\\n' {words} {column}", shell=True, cwd=tmp_path, capture_output=True, text=True
    )
    assert run.stdout.splitlines() == shlex.split(f"{words} {column}")
    assert run.stdout.splitlines()[1] == f"{text}=N"
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "text",
    [
        "Name,Bees,Maps\nAnn,yes,no\nBo,no,yes",
        "Name,a,b,c\nAnn,gern,nie,nie\nBo,nie,gern,gern",
        "5,7,1\nx9,2,8\n4,6,3",
        "Ann,lots,1,2\nBo,3,4,5",
    ],
)
def test_no_hint_about_the_layout_hides_a_fault_in_the_cells(text):
    for doubt in sheet(text).doubts:
        for answer in doubt.answers:
            if answer.options.keys() & {"form", "names", "header"}:
                assert sheet(text, **answer.apply({})).doubts, answer


@pytest.mark.parametrize(
    "text",
    [
        "Name,Cap,Scarf,Coat\nAnn,5,8,30\nBo,4,9,28\nCy,6,7,31",
        "Name,Müts,Sall,Mantel\nAnn,5,8,30\nBo,4,9,28\nCy,6,7,31",
        "Name,Rank them (1 is best) [Bees],Rank them (1 is best) [Maps]\nAnn,1,2\nBo,2,1",
        'Name\tpiano\tcar\n"Big" Al\t90\t40\nBo\t50\t70',
    ],
)
def test_no_false_alarm(text):
    assert sheet(text).doubts == ()


@pytest.mark.parametrize(
    ("text", "options", "kind"),
    [
        ("Heir,Claim,house,car,piano\nMara,3,200,20,9\nNed,2,190,22,4", {}, "odd"),
        ("Item,Ann,Bo,Heir\ndesk,90,70,\nring,15,95,the youngest", {"transpose": True}, "aside"),
        ("Name,piano,car,Paper\nAnn,900,400,priceless\nBo,500,480,", {}, "aside"),
        ("How much I mind,Ann,Bo\nscrub,10,25\nweed,2,5", {"transpose": True}, "chores"),
        ("Ann,3,11,12\nBo,1,12,14\nCy,2,14,11", {"form": "choices"}, "stray choices"),
        ("9:00,10:00\n10:00,11:00\n11:00,9:00", {"form": "choices"}, "goods as labels"),
        ("S,a,b,c,d,e,f\nAnn,1,2,2,3,3,4\nBo,2,1,1,3,4,4\nCy,1,1,2,3,4,5", {}, "ranks"),
        ("S,a,b,c,d\nAnn,1,2,3,4\nBo,2,1,7,3\nCy,4,3,1,2", {"scoring": "borda"}, "high rank"),
        ("Name,a,b\nAnn,25,1O\nBo,40,7", {}, "word"),
    ],
)
def test_what_would_be_misread_is_doubted(text, options, kind):
    assert kinds(text, **options) == [kind]


def test_a_second_header_row_may_repeat_any_filler():
    text = "ID,Mail,Rate the rooms,\nn/a,n/a,101,102\n91,a@example.org,20,15\n92,b@example.org,7,30"
    assert sheet(text).reading.instance.goods == ("101", "102")


def test_a_misspelt_choice_is_named():
    text = "Name,Choice 1,Choice 2\nAnn,Robots,Maps\nBo,Maps,Robbots\nCy,Robots,Maps"
    (doubt,) = sheet(text).doubts
    assert doubt.cells == ("C3",)
    assert sheet(text, **doubt.answers[0].apply({})).doubts == ()


def test_a_mended_word_leaves_money_as_money():
    reading = sheet("Name,a,b\nAnn,$900,lots\nBo,$500,$700", words={"lots": "$4,800"}).reading
    assert (reading.unit, reading.currency) == ("value", "$")
    assert reading.instance.value("Ann", ["b"]) == 4800


def test_edits_mend_add_and_empty_cells():
    text = "Name,a,b\n\nAnn,x,40\nAnn,50,70"
    edits = {"B3": "90", "A4": "Bo", "D1": "c", "D4": "15", "A5": "Cy", "C5": "25"}
    expected = efx.Instance([[90, 40, 0], [50, 70, 15], [0, 25, 0]], ["Ann", "Bo", "Cy"], "abc")
    assert sheet(text, edits=edits).reading.instance == expected
    assert sheet("Name,a\nAnn,1,2\nBo,3", edits={"C2": ""}).reading.instance.goods == ("a",)
    for bad in ({"3B": "1"}, {"B3": 1}, ["B3"]):
        assert "edits must" in sheet(text, edits=bad).error


def test_a_file_that_cannot_be_split_still_shows_its_cells():
    refused = sheet('Name,a\n"Ann,1\nBo,2')
    assert (refused.reading, refused.grid[1]) == (None, ('"Ann', "1"))


def test_every_reading_can_be_chosen_and_taken_back():
    text = "Name,piano,car\nAnn,900,400\nBo,500,700"
    first = sheet(text)
    offered = {key for answer in first.choices for key in answer.options}
    assert offered == {"scoring", "names", "header", "transpose", "form", "chores"}
    for answer in first.choices:
        options = answer.apply({})
        ways_back = (sheet(text, **back.apply(options)) for back in sheet(text, **options).choices)
        assert any(s.reading and s.reading.instance == first.reading.instance for s in ways_back), (
            answer
        )


def test_many_like_doubts_are_one_that_names_every_column():
    (doubt,) = sheet("Name,car,cup,Ka,Ke,Ki,Ko,Ku\nAnn,90,40,p,q,r,s,t\nBo,50,70,,,,,").doubts
    assert doubt.lines == tuple(f"column {letter}" for letter in "DEFGH")
    assert doubt.answers[0].options == {"ignore": ("Ka", "Ke", "Ki", "Ko", "Ku")}


def test_a_large_table_locates_blanks_and_faults_across_its_blocks():
    rows = [[f"a{n}", *(str(11 + (n * m) % 89) for m in range(200))] for n in range(200)]
    rows[99][7], rows[170][200], rows[171][1] = "", "", "2.5"
    header = ",".join(["Name", *(f"g{m}" for m in range(200))])
    read = sheet("\n".join([header, *map(",".join, rows)]))
    assert read.blanks == ("H101", "GS172")
    expected = [[Fraction(cell or 0) * 10 for cell in row[1:]] for row in rows]
    scaled = read.reading.instance.scaled
    assert (scaled * 25 // scaled[171, 0]).tolist() == expected
    rows[100][2] = "1O"
    refused = sheet("\n".join([header, *map(",".join, rows)]))
    assert (refused.doubts[0].cells, refused.blanks) == (("C102",), read.blanks)


def test_a_kept_side_column_of_a_long_table_states_no_term():
    read = sheet("agent,good,value,Kus\nAnn,a,9,sold\nAnn,b,4,\nBo,a,7,\nBo,b,6,", keep="Kus")
    assert [doubt.kind for doubt in read.doubts] == ["not honoured"]
    assert not read.reading.limits
