"""Layouts that people's real files have, each with its right result."""

from pathlib import Path

import pytest

import efx
from efx import InputError, Instance

CASES = Path(__file__).with_name("cases")
HEIRS, TOPICS = ["Ann", "Bo", "Cy"], ["Bees", "Tides", "Maps"]
THINGS = ["piano", "car", "ring", "clock"]
ESTATE = Instance([[900, 500, 200, 100], [400, 800, 300, 150], [700, 600, 650, 50]], HEIRS, THINGS)
CLASS = Instance([[9, 2, 3], [3, 8, 2], [2, 3, 7]], HEIRS, TOPICS)
FURNITURE = Instance([[30, 300, 20], [40, 200, 50]], HEIRS[:2], ["chair", "table", "lamp"])
BIDS = Instance([[2, 1, 0], [1, 0, 2]], ["r1", "r2"], ["178", "224", "300"])
EMAILS = ["a@example.org", "b@example.org"]
STUDENTS, DATES = ["512001", "512377", "513940"], ["10/05/2027", "17/05/2027", "24/05/2027"]
DATE_SCORES = [[3, 2, 1, 0], [2, 3, 0, 1], [1, 0, 3, 2]]
TURNED = {"transpose": True}


def two(values, goods):
    return Instance(values, HEIRS[:2], goods)


READ = {
    "appraised_column.csv": (TURNED, ESTATE),
    "student_id.csv": ({}, CLASS),
    "goods_down_blank_corner.csv": (TURNED, ESTATE),
    "goods_down_merged.xlsx": (TURNED, ESTATE),
    "goods_down_description.csv": (TURNED, ESTATE),
    "merged_two_levels.xlsx": (TURNED, two([[900, 500, 200], [400, 800, 300]], THINGS[:3])),
    "lot_description.csv": (TURNED, FURNITURE),
    "room_column.csv": (TURNED, FURNITURE),
    "form_export.csv": ({}, two([[5, 2, 3], [3, 5, 2]], TOPICS)),
    "long_paper_first.csv": ({}, Instance([[10, 3, 3], [1, 5, 0]], EMAILS, "123")),
    "long_numeric_ids.csv": ({}, BIDS),
    "long_word_bids.csv": ({"words": "yes=2,maybe=1"}, BIDS),
    "likert.csv": (
        {"words": "Love it=2,Like it=1,Neutral=0"},
        two([[2, 0, 1], [0, 2, 1]], THINGS[:3]),
    ),
    "x_marks.csv": ({}, two([[1, 0, 1], [0, 1, 1]], THINGS[:3])),
    "hidden_row.xlsx": (
        {"ignore": "car (sold)", **TURNED},
        two([[900, 200], [400, 300]], ["piano", "ring"]),
    ),
    "escaped_return.xlsx": ({}, two([[1, 4], [5, 6]], THINGS[:2])),
    "total_then_share.csv": (
        TURNED,
        Instance([[100000, 20000], [150000, 30000], [120000, 30000]], HEIRS, ["House", "Boat"]),
    ),
    "two_header_rows.csv": (
        {},
        Instance(
            [[2, 3, 0, 1], [3, 1, 2, 0], [0, 2, 3, 1]],
            [f"900000000{n}" for n in (1, 2, 3)],
            ["101", "102", "201", "202"],
        ),
    ),
    "survey_many_columns.csv": (
        {"keep": "6_*"},
        Instance(
            [[7, 1, 4], [2, 8, 5], [3, 3, 8]],
            [f"Agent {n}" for n in (1, 2, 3)],
            ["6_1", "6_2", "6_3"],
        ),
    ),
    "choices_and_class_rank.csv": (
        {"form": "choices", "ignore": "rank"},
        Instance(
            [[3, 2, 1, 0], [1, 2, 0, 0], [1, 0, 3, 2], [3, 1, 0, 2]],
            [f"70010{n}" for n in range(4)],
            ["K1", "M0", "B2", "T0"],
        ),
    ),
    "choices_are_dates.csv": (
        {"form": "choices"},
        Instance([*DATE_SCORES, [3, 1, 0, 2]], [*STUDENTS, "514206"], ["3/05/2027", *DATES]),
    ),
    "form_dates_french.csv": (
        {"form": "choices"},
        Instance(DATE_SCORES, STUDENTS, ["03/05/2027", *DATES]),
    ),
    "second_sheet.xlsx": (
        {"sheet": "Values", "words": "high=2,medium=1,low=0"},
        Instance([[2, 0, 1], [0, 2, 1], [1, 0, 2]], HEIRS, ["Piano", "Car", "Ring"]),
    ),
    "old_preflib.soc": ({}, Instance([[2, 1, 0], [1, 0, 2]], ["Agent 1", "Agent 2"], TOPICS)),
}
FIRST_CHOICES = {
    "ranks_long.csv": ({}, TOPICS[:2]),
    "ranks_wide.csv": ({"scoring": "borda"}, TOPICS),
    "choices_named.csv": ({}, TOPICS),
    "choices_numbered.csv": ({}, ["4", "12", "7"]),
}


def case(name, **options):
    return efx.read_valuations(CASES / name, **options)


@pytest.mark.parametrize("name", READ)
def test_a_case_gives_its_instance_with_no_warning(name):
    options, instance = READ[name]
    reading = case(name, **options)
    assert (reading.instance, reading.warnings) == (instance, ())


@pytest.mark.parametrize("name", FIRST_CHOICES)
def test_everyone_gets_her_first_choice(name):
    options, firsts = FIRST_CHOICES[name]
    reading = case(name, **options)
    bundles = efx.allocate(reading).bundles
    assert all(first in bundles[agent] for agent, first in zip(HEIRS, firsts, strict=False))
    assert (reading.unit, reading.warnings) == ("score", ())


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("ranks_wide.csv", {}, ["look like ranks", "--scoring borda"]),
        ("goods_down_blank_corner.csv", {}, ["--transpose"]),
        ("goods_down_merged.xlsx", {}, ["--transpose"]),
        ("shares.csv", {}, ["--shares Share"]),
        ("entitlements.csv", {}, ["--shares Entitlement"]),
        ("bequests.csv", TURNED, ['"Ned" in E3', '--give "Bequeathed to"']),
        ("chores_long.csv", {}, ["--chores"]),
        ("chores_wide.csv", TURNED, ["--chores"]),
        ("ranks_with_ties.csv", {}, ["look like ranks"]),
        ("ranks_with_typo.csv", {}, ["look like ranks", '"33" in D3']),
        ("choices_and_class_rank.csv", {"form": "choices"}, ["--ignore rank"]),
        ("second_sheet.xlsx", {}, ["--sheet Values"]),
        ("hidden_row.xlsx", TURNED, ["hidden", '--ignore "car (sold)"']),
    ],
)
def test_a_doubt_is_named_with_its_flag(name, options, words):
    (warning,) = case(name, **options).warnings
    assert all(word in warning for word in words)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("long_extra_columns.csv", 'row 4, column G: "-3" is negative'),
        ("long_word_bids.csv", '--words "yes=N,maybe=N"'),
        ("likert.csv", '--words "(?=.*Love it=N)(?=.*Neutral=N)(?=.*Like it=N)'),
        ("survey_many_columns.csv", r'--ignore "4#1_1" --ignore "4#1_2".*--keep "6_\*"'),
        ("word_in_blank_column.csv", 'row 2, column E.*"priceless"'),
        ("formula_as_text.xlsx", "row 2, column B.*=450.2.*no saved result"),
        ("shell_text.csv", r"--words '\$\(echo x\)=N'"),
        ("uncalculated_formula.xlsx", "row 2, column B.*=4000.5000.*recalculate"),
    ],
)
def test_a_refusal_names_its_cause_and_cure(name, message):
    with pytest.raises(InputError, match=message):
        case(name)


def test_a_mistyped_rank_is_never_scored():
    with pytest.raises(InputError, match='"33" in D3 cannot be a rank'):
        case("ranks_with_typo.csv", scoring="borda")
    assert case("ranks_with_typo.csv", scoring="borda", words="33=3").warnings == ()


def test_what_a_merged_cell_covers_does_not_count():
    reading = case("merged_cell.ods")
    assert reading.instance == two([[9, 0], [5, 6]], THINGS[:2])
    assert ("C2",) in [doubt.cells for doubt in reading.doubts]


def test_once_settled_the_terms_hold():
    reading = case("shares.csv", shares="Share")
    assert (reading.shares, reading.warnings) == ({"Mara": 50, "Ned": 25, "Oli": 25}, ())
    assert "Share" not in reading.instance.goods
    reading = case("bequests.csv", give="Bequeathed to", **TURNED)
    assert (reading.promised, reading.warnings) == ({"Ring": "Ned", "Clock": "Oli"}, ())
    bundles = efx.allocate(reading).bundles
    assert ("Ring" in bundles["Ned"], "Clock" in bundles["Oli"]) == (True, True)
    reading = case("chores_long.csv", chores=True)
    assert efx.allocate(reading).bundles == {"Ann": ["bins"], "Bo": ["dishes"]}


def test_a_row_of_capacities_gives_the_seats():
    reading = case("capacity_row.csv")
    assert reading.instance == CLASS
    assert reading.limits == efx.Limits({}, {"Bees": 2, "Tides": 2, "Maps": 1})
    assert "--limits" in reading.warnings[0]
    assert case("capacity_row.csv", limits=True).instance.limits.seats["Bees"] == 2


def test_a_review_export_keeps_its_conflict():
    reading = case("long_extra_columns.csv", words="negative=0")
    assert reading.instance == Instance([[10, 0], [0, 5]], ["Ann Ax", "Bo By"], "12")
    assert reading.limits == efx.Limits(forbidden=[("Bo By", "1")])


def test_an_ods_file_is_the_same_estate():
    example = Path(__file__).resolve().parents[3] / "data" / "examples" / "estate.csv"
    assert case("estate.ods").instance == efx.read_valuations(example).instance


def test_goods_that_nobody_wants_are_named():
    assert 'Nobody values "Good 3" and "Good 4".' in case("one_each.soi").notes


def test_text_columns_are_skipped_with_a_note():
    assert 'column B ("Room")' in case("room_column.csv", **TURNED).notes[0]
    assert "Timestamp" in case("form_export.csv").notes[0]


def test_no_case_is_left_untested():
    source = Path(__file__).read_text("utf-8")
    assert [path.name for path in CASES.iterdir() if f'"{path.name}"' not in source] == []
