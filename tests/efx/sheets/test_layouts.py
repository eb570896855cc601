"""The rule for every sheet: it is read rightly, or the doubt is named with what settles it."""

from pathlib import Path

import pytest

import efx

from .collection import samples
from .dress import ID_HEADINGS, SCALES, dressed_table, plain_table, values_of
from .owners import answered

SAMPLES = [*samples(Path(__file__).with_name("sheets.txt"))]
WORDS = {word: level for scale in SCALES for level, word in enumerate(scale)}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_a_sheet_is_read_as_meant_or_its_own_answers_lead_there(sample):
    assert answered(sample.content, sample.options, sample.is_meant) is not None


def test_a_dressed_instance_is_read_back_exactly_or_warned_about():
    right = settled = 0
    for seed in range(200):
        dressed = dressed_table(seed)
        truth = values_of(dressed.truth)
        sheet = efx.read_sheet(dressed.content, **dressed.options)
        if sheet.reading and values_of(sheet.reading.instance) == truth:
            right += 1
            continue
        assert sheet.doubts, (seed, dressed.dresses)

        def is_meant(instance, truth=dressed.truth, as_order="ranks" in dressed.dresses):
            return values_of(instance, as_order) == values_of(truth, as_order)

        settled += answered(dressed.content, dressed.options, is_meant, WORDS, most=20) is not None
    # A reader that doubted everything, or named the wrong doubts, would fail here.
    print(f"{right} read rightly, {settled} after their answers")
    assert right > 100
    assert right + settled > 190


def identifiers(sheet):
    return [cell for row in sheet.grid[:3] for cell in row if cell in ID_HEADINGS]


def test_a_spoiled_cell_is_named():
    for seed in range(200):
        dressed = dressed_table(seed, spoil=True)
        options = dressed.options | {"transpose": "down" in dressed.dresses}
        if "words" in dressed.dresses:
            options["words"] = WORDS
        sheet = efx.read_sheet(dressed.content, **options)
        if "identifiers" in dressed.dresses and "ranks" in dressed.dresses:  # they hide the ranks
            sheet = efx.read_sheet(dressed.content, **options, ignore=identifiers(sheet))
        named = {cell for doubt in sheet.doubts for cell in doubt.cells}
        if "choices" in dressed.dresses and sheet.reading:
            # A good that is named once or twice has no usual spelling.
            assert named or len(sheet.reading.instance.goods) == len(dressed.truth.goods), seed
        else:
            assert dressed.spoiled in named, (seed, dressed.dresses)


def test_a_column_under_an_unknown_heading_is_harmless_or_named():
    for seed in range(200):
        dressed = dressed_table(seed, add=True)
        options = dressed.options | {"transpose": "down" in dressed.dresses, "words": WORDS}
        if "choices" in dressed.dresses:
            del options["words"]
        sheet = efx.read_sheet(dressed.content, **options)
        (role,) = (role for role in sheet.columns if role.place == dressed.added)
        is_harmless = "unknown identifiers" in dressed.dresses and role.kind == "aside"
        named = {line for doubt in sheet.doubts for line in doubt.lines}
        assert is_harmless or dressed.added in named, (seed, dressed.dresses)


@pytest.mark.parametrize("goods_down", [False, True])
def test_at_most_one_plain_table_in_fifty_gets_a_warning(goods_down):
    warned = 0
    for seed in range(500):
        content, truth = plain_table(seed, goods_down=goods_down)
        reading = efx.read_sheet(content, transpose=goods_down).reading
        assert reading.instance == truth, seed
        warned += bool(reading.warnings)
    print(f"{warned} of 500 warned about")
    assert warned <= 10


@pytest.mark.parametrize("sample", SAMPLES[::4], ids=lambda sample: sample.name)
def test_every_line_of_a_sheet_that_is_read_has_a_role_and_a_reason(sample):
    sheet = efx.read_sheet(sample.content, **sample.options)
    assert (len(sheet.rows), len(sheet.columns)) == (len(sheet.grid), len(sheet.grid[0]))
    roles = [*sheet.rows, *sheet.columns]
    assert all(role.reason for role in roles)
    assert sheet.error or "unknown" not in {role.kind for role in roles}


def test_where_nothing_tells_the_direction_is_said(read):
    reading = read(",P,Q\nR,30,40\nS,50,20")
    assert "Each row is an agent" in reading.understood[1]
    assert "--transpose" in reading.understood[1]
    assert not reading.warnings


def test_a_column_of_minimums_is_no_good(read):
    reading = read("Student,Bees,Maps,Min courses\nAnn,9,5,1\nBo,3,7,2")
    assert reading.instance.goods == ("Bees", "Maps")
    assert "Not honoured: the minimums in column D" in reading.warnings[0]


@pytest.mark.parametrize(
    "table",
    [
        "Name,Choice 1,Points 1,Choice 2,Points 2\nAnn,Bees,70,Tides,30\nBo,Maps,55,Bees,45",
        "Name,1st choice,2nd choice,Please not\nAnn,Bees,Tides,Maps\nBo,Tides,Maps,Bees",
        "Name,Fall choice 1,Fall choice 2,Spring choice 1\nAnn,Bees,Maps,Art\nBo,Maps,Bees,Law",
    ],
)
def test_a_column_that_bears_on_the_choices_is_not_dropped_silently(read, table):
    assert "Not honoured: column" in read(table).warnings[0]


def test_bids_in_two_currencies_get_a_warning(read):
    reading = read("bidder,lot,amount,currency\nAnn,a,900,EUR\nAnn,b,500,DKK\nBo,a,400,EUR")
    assert "the currencies in column D" in reading.warnings[0]


@pytest.mark.parametrize("header", ["Name,car,Capacity,Seats", "Name,car,Choice 1,cup"])
def test_an_odd_heading_gets_a_warning_and_no_refusal(read, header):
    reading = read(f"{header}\nAnn,12,3,1\nBo,7,2,2")
    assert "car" in reading.instance.goods
    assert reading.warnings


def test_a_misspelt_name_to_ignore_is_refused(read):
    with pytest.raises(efx.InputError, match='is it "Badge"'):
        read("Name,Badge,Bees\nAnn,4471,9\nBo,4502,3", ignore="Bagde")
