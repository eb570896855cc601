import csv
import io
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import efx
from efx import InputError, Instance

CLEAN = "Heir,piano,car\nAnn,1200,80.5\nZoë,3,0\n"
VALUES = [[1200, 80.5], [3, 0]]
EXPECTED = Instance(VALUES, ["Ann", "Zoë"], ["piano", "car"])

RESAVED = {
    "clean": CLEAN,
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "decomposed": CLEAN.replace("ë", "e\u0308"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "  "),
    "padded": CLEAN.replace(",", " , "),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal comma": "Heir;piano;car\nAnn;1.200;80,5\nZoë;3;0\n",
    "euros": "Heir;piano;car\nAnn;1\xa0200,00 €;80,50 €\nZoë;3,- €;-   €\n",
    "dollars": 'Heir,piano,car\nAnn,"$1,200",$80.50\nZoë,$3, $-  \n',
    "francs": "Heir;piano;car\nAnn;CHF 1’200;CHF 80.5\nZoë;CHF 3.-;0\n",
    "exponents": "Heir,piano,car\nAnn,1.2E+3,805e-1\nZoë,3.0,0e5\n",
    "title": "Our estate\n\n" + CLEAN,
    "padded title": "Our estate,,\nExported,2024,\n,,\n" + CLEAN,
    "title with a semicolon": "Estate; draft\n" + CLEAN,
    "empty rows and columns": "\n,Heir,,piano,car,\n,,,,,\n,Ann,,1200,80.5,\n \n,Zoë,,3,0,\n",
    "trailing separators": "Heir,piano,car\nAnn,1200,80.5,\nZoë,3,0,\n",
    "no corner": ",piano,car\nAnn,1200,80.5\nZoë,3,0\n",
    "totals": "Heir,piano,car,Total\nAnn,1200,80.5,1280.5\nZoë,3,0,3\nSum:,1203,80.5,1283.5\n",
    "unnamed totals": CLEAN + ",1203,80.5\n",
    "names last": "piano,car,Heir\n1200,80.5,Ann\n3,0,Zoë\n",
    "index column": ",Name,piano,car\n0,Ann,1200,80.5\n1,Zoë,3,0\n",
    "a form's export": "Timestamp,Name,piano,car,Notes\n1/2/24,Ann,1200,80.5,\n1/3/24,Zoë,3,0,hi\n",
    "long": "agent,good,value\nAnn,piano,1200\nAnn,car,80.5\nZoë,piano,3\n",
    "long, reordered": "Title\nItem;Points;Name\npiano;1200;Ann\ncar;80,5;Ann\npiano;3;Zoë\n",
    "long, no header": "Ann,piano,1200\nAnn,car,80.5\nZoë,piano,3\nZoë,car,0\n",
}


@pytest.mark.parametrize("form", RESAVED)
def test_a_resaved_table_gives_the_clean_values(read, form):
    reading = read(RESAVED[form])
    assert reading.instance == EXPECTED
    assert not reading.warnings


@pytest.mark.parametrize(
    ("text", "agents", "goods", "options"),
    [
        ("piano,car\n1200,80.5\n3,0", ["Agent 1", "Agent 2"], ["piano", "car"], {}),
        ("paper,pen\n1200,80.5\n3,0", ["Agent 1", "Agent 2"], ["paper", "pen"], {}),
        ("Ann,1200,80.5\nNan,3,0", ["Ann", "Nan"], ["Good 1", "Good 2"], {}),
        ("1200,80.5\n3,0", ["Agent 1", "Agent 2"], ["Good 1", "Good 2"], {}),
        ("Title\n1200,80.5\n3,0", ["Agent 1", "Agent 2"], ["Good 1", "Good 2"], {}),
        (",0,1\n0,1200,80.5\n1,3,0", ["0", "1"], ["0", "1"], {}),
        ("Student ID,7,9\n41,1200,80.5\n17,3,0", ["41", "17"], ["7", "9"], {}),
        ("5,7,9\n41,1200,80.5\n17,3,0", ["41", "17"], ["7", "9"], {"header": True, "names": True}),
        ("Item,A,B\nx,1200,3\ny,80.5,0", ["A", "B"], ["x", "y"], {"transpose": True}),
        ('[bold],"a;b","c\nd"\n"=1,2",1200,80.5\n<b>,3,0', ["=1,2", "<b>"], ["a;b", "c\nd"], {}),
    ],
)
def test_names_are_found_with_or_without_a_header(read, text, agents, goods, options):
    assert read(text, **options).instance == Instance(VALUES, agents, goods)


def test_only_a_long_table_may_be_very_tall(read):
    with pytest.raises(InputError, match="row 110100 is past the limit"):
        read("1,2\n" * 1_000_000)
    rows = (f"a{agent},g{good},1\n" for agent in range(120) for good in range(1000))
    assert read("".join(rows)).instance.scaled.shape == (120, 1000)


def test_the_short_header_that_r_writes(read):
    assert read(CLEAN.removeprefix("Heir,")).instance == EXPECTED


def test_a_single_good_and_a_single_agent(read):
    assert read("Name,car\nAnn,2\nBo,3").instance == Instance({"Ann": {"car": 2}, "Bo": {"car": 3}})
    assert read("car\n2\n3").instance.scaled.tolist() == [[2], [3]]
    assert read("Name,car,cup\nAnn,2,3").instance == Instance({"Ann": {"car": 2, "cup": 3}})


def test_blanks_are_counted(read):
    reading = read("Name,a,b,c\nAnn,,1,\nBo,$2,-,3\n")
    assert reading.instance.scaled.tolist() == [[0, 1, 0], [2, 0, 3]]
    assert "3 blank cells counted as 0." in reading.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name,a,b\nAnn,1,-2", r'row 2, column C \("b"\): "-2" is negative.*chore'),
        ("Name,a,b\nAnn,1,($2.00)", "row 2, column C.*negative"),
        ("Name,a,b\nAnn,1,NaN", "row 2, column C.*not a number.*blank"),
        ("Name,a,b\nAnn,1,2\n\nBo,lots,2", 'row 4, column B.*"lots" is not a number'),
        ("Name,a,b\nAnn,lots,1\nBo,some,2", 'row 2, column B.*"lots" is not a number'),
        ("a,b\n1,2\nn/a,3", "row 3, column A.*not a number"),
        ("Ann,lots,1,2\nBo,3,4,5", "row 1, column B.*--header"),
        ("Name,a,b\nAnn,1,1_000", "not a number"),
        ("Name,a,b\nAnn,1,2²", "not a number"),
        ("Name,a,b\nAnn,1,.", "not a number"),
        ("Name,a,b\nAnn,1,1.2.3", "not a number"),
        ("Name,a,b\nAnn,1,2 3", "not a number"),
        ("Name,a,b\nAnn,1,2\nAnn ,3,4", 'row 3, column A.*"Ann" is repeated from row 2'),
        ("Name,a,a\nAnn,1,2", 'row 1, column C.*"a" is repeated'),
        ("Name,a,b\nAnn,1,2\n,3,4", "row 3, column A.*no name"),
        ("Name,a,b\nAnn,1\nBo,1,2", "row 2, column C: the row has 2 cells, but row 1 has 3"),
        ("Name,a,b\nAnn,1,2\nBo,1,200,5", "row 3, column D: the row has 4 cells"),
        ("Name,a,b\nAnn,1,2\nBo,1,200,", "row 3, column D: the row has 4 cells"),
        ("Name;a;b\nAnn;1.200;3", "row 2, column B.*two ways.*point if it is 1.2.*comma.*1200"),
        ("Name\ta\tb\nAnn\t1,200\t3", "two ways"),
        ('Name,a,b\nAnn,"1,200",3', "row 2, column B.*two ways.*point if it is 1200.*comma.*1.2"),
        ('Name,a,b\nAnn,1.200,"1,200"', "row 2, column C.*two ways"),
        ('agent,good,value\nAnn,a,"1,200"', "row 2, column C.*two ways"),
        ("Name,a,b\nAnn,1.200 €,3 €", "two ways"),
        ("Name;a;b\nAnn;1,5;2.5", 'column C.*does not fit the decimal mark of "1,5"'),
        ("Name,a,b\nAnn,$1,€2", "column C.*one unit"),
        ("Name,a,b\nAnn,25%,0.75", "column B.*percentage"),
        ("Name,a,b\nAnn,1,2\nBo,3,4\nTotal,2,3", "row 4.*summary"),
        ("Name,a,b\nAnn,1,1e999999999", "column C.*limit of 100 digits"),
        ("Name,a,b\nAnn,1,1e-999999999", "limit of 100 digits"),
        ("Name,a,b\nAnn,1," + "9" * 5000, "limit of 100 digits"),
        ('Name,a,b\nAnn,"1,2\nBo,3,4', "row 2.*quotation mark"),
        ("Name,a,b\n", "no row of values"),
        (" \n", "empty"),
        ("agent,good,value\nAnn,a,1\nBo,a,1\nAnn,a,2", 'row 4.*"Ann" already values "a" in row 2'),
        ("agent,good,value\nAnn,a,1\nBo,a,x", "row 3, column C.*not a number"),
        ("Ann,a,x\nAnn,b,1\nBo,a,1\nBo,b,1", "row 1, column C.*not a number"),
        ("1,2\n" * 10_001, "10,001 agents are more than the limit"),
        ("agent,good,value\n" + "".join(f"a{i},g{i},1\n" for i in range(8000)), "limit"),
        ("Name,é,b\nZoë,1,2\nBo".encode() + b"\xe9,3,4", "line 3 is not valid utf-8.*--encoding"),
        (b"\xd0\xcf\x11\xe0 old", "save it as .xlsx"),
    ],
    ids=lambda value: ascii(value[:40]),
)
def test_a_fault_is_named_with_its_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (CLEAN.encode("cp1252"), 'cp1252, which gives "Zoë"'),
        ("Erbin,a\nAnn,1,5\nBo,2,5", "one cell shorter"),
        ("agent,good,value\nAnn,car,1\nＡｎｎ.,cup,2", "were read as two agents"),
        ("Item,Ann,Bo\ncar,1,2", "add --transpose"),
        ("Who knows,1,2,3\nAnn,5,1,1", "add --header"),
        ("Zeile,a,b\n1,5,5\n2,5,5\n3,5,6", "add --names"),
        (CLEAN + "Source: the notary,,", "no values in row 4"),
        (CLEAN + "Both,1203,80.5", "sums of the others"),
        (CLEAN + "Price,1000,50", 'agents include "Price"'),
        ("agent,good,value\nAnn,car,1\nBo,Car,2", '"car" and "Car" were read as two goods'),
    ],
)
def test_a_guess_gets_a_warning(read, text, warning):
    assert warning in " ".join(read(text).warnings)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", ["Анна Петрова", "Борис Иванов"]), ("cp932", ["さくら", "たろうさん"])],
)
def test_a_code_page_is_doubted_and_its_flag_gives_the_names(read, encoding, names):
    content = f"Name,a\n{names[0]},1\n{names[1]},2\n".encode(encoding)
    assert "--encoding" in read(content).warnings[0]
    assert list(read(content, encoding=encoding).instance.agents) == names


def test_options_settle_doubt_and_are_never_ignored(read):
    text = "Name;a\nAnn;1.200"
    assert read(text, decimal="comma").instance.value("Ann", ["a"]) == 1200
    assert read(text, decimal="point").instance.value("Ann", ["a"]) == Decimal("1.2")
    assert "was read as 1.2," in read("Name,a\nAnn,1.200").notes[0]
    assert read('Name,a\nAnn,"1,200"', decimal="point").instance.value("Ann", ["a"]) == 1200
    for options in ({"sheet": "A"}, {"scoring": "borda"}, {"decimal": "."}, {"encoding": "none"}):
        with pytest.raises(InputError, match=next(iter(options))):
            read(CLEAN, **options)


decimals = st.builds(
    lambda digits, places: Decimal(f"{digits}e-{places}"),
    st.integers(0, 999) | st.integers(10**17, 10**19) | st.integers(0, 10**30),
    st.sampled_from([0, 0, 1, 3, 20]),
)


@given(
    st.lists(st.lists(decimals, min_size=3, max_size=3), min_size=1, max_size=3),
    st.sampled_from(",;\t"),
    st.sampled_from(["point", "comma"]),
    st.sampled_from(["{:f}", "{:,f}", "{:e}", "€{:,f}"]),
)
def test_no_digit_is_lost(tmp_path_factory, rows, delimiter, mark, pattern):
    swap = str.maketrans(".,", ",." if mark == "comma" else ".,")
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter)
    writer.writerow(["", *"abc"])
    for name, row in zip("XYZ", rows, strict=False):
        writer.writerow([name, *(pattern.format(value).translate(swap) for value in row)])
    path = tmp_path_factory.getbasetemp() / "digits.csv"
    path.write_bytes(stream.getvalue().encode())
    expected = Instance(rows, "XYZ"[: len(rows)], "abc")
    assert efx.read_valuations(path, decimal=mark).instance == expected


def test_numbers_above_the_header_get_a_warning(read):
    reading = read("Ann,5,\nBo,unsure,lots\nCy,3,4\nDi,3,5")
    assert "the numbers in row 1 were skipped" in reading.warnings[0]


def test_a_reading_is_taken_wherever_valuations_are(read):
    reading = read(CLEAN)
    result = efx.allocate(reading)
    assert result.values == {"Ann": Decimal("80.5"), "Zoë": 3}
    assert efx.efx_violations(reading, result) == []
