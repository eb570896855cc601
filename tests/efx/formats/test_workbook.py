import datetime
import io
import random
import zipfile
from itertools import chain
from pathlib import Path

import openpyxl
import pytest

import efx
from efx import InputError, Instance

EXAMPLES = Path(__file__).resolve().parents[3] / "data" / "examples"
TABLE = [["Name", "a", "b"], ["Ann", 1.234, 2], ["Bo", 3]]
EXPECTED = Instance({"Ann": {"a": 1.234, "b": 2}, "Bo": {"a": 3}})


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def edited(content, old, new):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return stream.getvalue()


def test_the_three_forms_of_the_example_agree():
    first, *others = (efx.read_valuations(path) for path in EXAMPLES.glob("estate.*"))
    assert others == [first, first]
    assert first.instance.value("Bo", ["car"]) == 17000


def test_stored_numbers_are_never_ambiguous(read):
    assert read(workbook(S=TABLE)).instance == EXPECTED
    mixed = read(workbook(S=[TABLE[0], ["Ann", 1.234, "2,5"], ["Bo", 0.1 + 0.7, 0]])).instance
    assert mixed == Instance([[1.234, 2.5], [0.8, 0]], ["Ann", "Bo"], "ab")


def test_the_sheet_with_the_table_is_chosen(read):
    reading = read(workbook(Notes=[["Read me"]], Data=TABLE))
    assert reading.instance == EXPECTED
    assert 'Used the sheet "Data".' in reading.notes
    two = workbook(Old=[["x", "y"], [1, 2]], New=TABLE)
    with pytest.raises(InputError, match=r'"Old" and "New".*--sheet'):
        read(two)
    assert read(two, sheet="New").instance == EXPECTED
    with pytest.raises(InputError, match='no sheet "Newer"'):
        read(two, sheet="Newer")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("#DIV/0!", "not a number"),
        (True, "not a number"),
        (datetime.date(2024, 1, 2), "not a number"),
        ("=1+1", "no saved result"),
        ("1.234", "two ways"),
    ],
)
def test_a_cell_without_a_number_is_not_taken_for_blank(read, cell, message):
    with pytest.raises(InputError, match=f"row 3, column C.*{message}"):
        read(workbook(S=[*TABLE[:2], ["Bo", 3, cell]]))


def test_a_formula_gives_its_saved_result(read):
    content = workbook(S=[TABLE[0], [], ["Ann", 1.234, "=1+1"], TABLE[2]])
    assert read(edited(content, b"<v />", b"<v>2</v>")).instance == EXPECTED


def test_a_wrong_declared_size_loses_nothing(read):
    assert read(edited(workbook(S=TABLE), b'"A1:C3"', b'"A1:B2"')).instance == EXPECTED


def test_damage_and_excess_are_refused(read):
    content = workbook(S=TABLE)
    with pytest.raises(InputError, match="not a readable"):
        read(content[:500])
    with pytest.raises(InputError, match="limit"):
        read(edited(content, b"<sheetData>", b"<sheetData>" + b" " * 30_000_000))
    with pytest.raises(InputError, match="limit"):
        read(edited(content, b'<row r="3"', b'<row r="3000000000"'))


def test_entities_do_not_expand_into_a_huge_name(read):
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(5))
    declaration = f'<!DOCTYPE worksheet [<!ENTITY e0 "{"x" * 50}">{levels}]><worksheet'
    content = edited(workbook(S=[*TABLE, ["Cy", 1, 77]]), b"<worksheet", declaration.encode())
    content = edited(content, b't="n"><v>77</v>', b't="str"><v>&e5;</v>')
    with pytest.raises(InputError, match="XML entities"):
        read(content)


def test_a_large_sheet_gives_every_number_as_a_small_one_does(read):
    rng = random.Random(0)
    cells = [7, 0, 1234567, 0.25, 1e-7, 123456.789, None, "12"]
    values = [rng.choices(cells, [60, 9, 9, 9, 1, 1, 1, 1], k=300) for _ in range(40)]
    agents, goods = [f"a{n}" for n in range(40)], [f"g{n}" for n in range(300)]
    rows = [["Name", *goods], *([agent, *row] for agent, row in zip(agents, values, strict=True))]
    numbers = [[float(cell or 0) for cell in row] for row in values]
    assert read(workbook(S=rows)).instance == Instance(numbers, agents, goods)
    assert read(workbook(S=rows[:4])).instance == Instance(numbers[:3], agents[:3], goods)
    rows[9][9] = datetime.date(2024, 1, 2)
    with pytest.raises(InputError, match=r"row 10, column J.*not a number"):
        read(workbook(S=rows))


def test_a_wide_row_of_floats_keeps_its_blanks_and_digits(read):
    values, goods = [0.1 + 0.7, None, 1e-7, 1234.5, 7] * 8, [f"g{n}" for n in range(40)]
    expected = Instance([[0.8, 0, 1e-7, 1234.5, 7] * 8], ["Ann"], goods)
    assert read(workbook(S=[["Name", *goods], ["Ann", *values]])).instance == expected


def test_xls_gives_values_hidden_rows_and_errors():
    path = Path(__file__).with_name("three_sheets.xls")
    assert efx.read_valuations(path, sheet="Plain").instance == EXPECTED
    (doubt,) = efx.read_valuations(path, sheet="Hidden").doubts
    assert (doubt.kind, doubt.lines) == ("hidden", ("row 3",))
    assert "--ignore Bo" in doubt.message
    with pytest.raises(InputError, match=r"row 3, column C.*#DIV/0!"):
        efx.read_valuations(path, sheet="Error")


def test_an_xls_formula_that_was_never_calculated_is_no_zero():
    with pytest.raises(InputError, match=r"row 3, column C.*no saved result"):
        efx.read_valuations(Path(__file__).with_name("uncalculated.xls"))


def ods_cell(value):
    kind = "string" if isinstance(value, str) else "float"
    return (
        f'<table:table-cell office:value-type="{kind}" office:value="{value}">'
        f"<text:p>{value}</text:p></table:table-cell>"
    ).replace('"string" office:value', '"string" office:string-value')


def ods(last_cell="", last_row=""):
    rows = ["".join(map(ods_cell, row)) for row in TABLE]
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows[:2])
    return ods_of(f"{table}<table:table-row {last_row}>{rows[2]}{last_cell}</table:table-row>")


def ods_of(table):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            '<office:document-content><office:body><office:spreadsheet><table:table table:name="S">'
            f"{table}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


def test_ods_gives_values_and_hidden_rows(read):
    assert (
        read(ods('<table:table-cell table:number-columns-repeated="1000"/>')).instance == EXPECTED
    )
    assert "hidden" in read(ods(last_row='table:visibility="collapse"')).warnings[0]


def test_ods_refuses_a_bare_formula_and_endless_repeats(read):
    with pytest.raises(InputError, match=r"row 3, column C.*no saved result"):
        read(ods('<table:table-cell table:formula="of:=4000+5000"/>'))
    with pytest.raises(InputError, match="limit"):
        read(ods(last_row='table:number-rows-repeated="900000000"'))
    long_text = ods_cell("x" * 30_000).replace(" ", ' table:number-columns-repeated="9000" ', 1)
    with pytest.raises(InputError, match="limit of 1 GiB"):
        read(ods(long_text, last_row='table:number-rows-repeated="9"'))


@pytest.mark.parametrize("seed", range(8))
def test_long_runs_of_ods_numbers_keep_their_places_among_other_cells(read, seed):
    rng, width = random.Random(seed), [40, 2500][seed % 2]

    def draw():
        value = rng.choice([rng.randrange(10_000), rng.randrange(10**6) / 1000])
        plain = ods_cell(value)
        usual = [
            (plain, [value]),
            (plain.replace('">', '" calcext:value-type="float">', 1), [value]),
            (plain.replace(" ", ' table:style-name="ce2" ', 1), [value]),
            (plain.replace(f">{value}<", ">9,99 €<"), [value]),
        ]
        rare = [
            ("<table:table-cell/>", [0]),
            (plain.replace(" ", ' table:number-columns-repeated="3" ', 1), [value] * 3),
            (plain.replace(" ", ' table:number-columns-repeated="100" ', 1), [value] * 100),
            (plain.replace(f">{value}<", '>office:value="7"<'), [value]),
            (ods_cell(0.1 + 0.2), [0.3]),
        ]
        return rng.choice(rare if rng.random() < 2 / width else usual)

    goods, truth = [f"g{n}" for n in range(width + 500)], {}
    rows = ["".join(map(ods_cell, ["Name", *goods]))]
    for agent in ("Ann", "Bo", "Cy"):
        cells, values = zip(*(draw() for _ in range(width)), strict=True)
        rows.append(ods_cell(agent) + "".join(cells))
        truth[agent] = dict.fromkeys(goods, 0) | dict(zip(goods, chain(*values), strict=False))
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    assert read(ods_of(table)).instance == Instance(truth)


def test_the_sheets_are_listed_and_one_is_shown_even_where_none_is_chosen():
    sheet = efx.read_sheet(workbook(Old=[["x", "y"], [1, 2]], New=TABLE))
    assert (sheet.reading, sheet.sheets, sheet.sheet) == (None, ("Old", "New"), "Old")
    assert (sheet.grid[0], sheet.choices[-1].options) == (("x", "y"), {"sheet": "New"})


def test_a_number_under_a_merged_xlsx_cell_does_not_count(read):
    merge = b'</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>'
    reading = read(edited(workbook(S=TABLE), b"</sheetData>", merge))
    assert reading.instance.value("Bo", ["a"]) == 0
    assert "does not count: B3" in reading.warnings[1]
