"""JSON, Spliddit and PrefLib."""

from fractions import Fraction

import pytest

import efx
from efx import InputError, Instance

RANKING = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 4\n# ALTERNATIVE NAME 1: a\n"
CATEGORIES = "# DATA TYPE: cat\n# NUMBER ALTERNATIVES: 4\n# NUMBER CATEGORIES: 3\n"


@pytest.mark.parametrize(
    "text",
    [
        '{"A": {"x": 1.234}, "B": {"y": 3, "x": 2}}',
        '{"A": {"x": 1234e-3, "y": null}, "B ": {"x ": "2", "y": 3}}',
        '{"valuations": {"A": [1.234, 0], "B": [2, 3]}, "items": ["x", "y"]}',
        '{"valuations": [[1.234, 0], [2, 3]], "agents": ["A", "B"], "goods": ["x", "y"]}',
    ],
)
def test_each_form_of_json_gives_the_same_instance(read, text):
    reading = read(text, "no-suffix")
    assert reading.instance == Instance([[1.234, 0], [2, 3]], "AB", "xy")
    assert not reading.warnings


def test_json_keeps_every_digit_and_odd_shapes(read):
    instance = read(f"[[{10**30}, 0.1000000000000000000001]]").instance
    assert instance.value("Agent 1", instance.goods) == 10**30 + Fraction(10**21 + 1, 10**22)
    assert read('{"A": {}}').instance == Instance({"A": {}})
    assert read('{"valuations": {"x": 1}}').instance.agents == ("valuations",)
    assert read('{"x": {"A": 1, "B": 2}}', transpose=True).instance.agents == ("A", "B")


def test_json_names_what_it_does_not_honour(read):
    text = '{"valuations": [[1]], "agent_capacities": 0, "item_conflicts": {"a": ["b"]}, "x": null}'
    assert '"agent_capacities" and "item_conflicts"' in read(text).warnings[0]


def test_spliddit_copies_become_goods(read):
    instance = read("2 3\r\n\r\n 1\t2\t9\r\n 3\t4\t9\r\n\r\n1 2 0", "no-suffix").instance
    assert instance.goods == ("Good 1", "Good 2 (copy 1)", "Good 2 (copy 2)")
    assert instance.scaled.tolist() == [[1, 2, 2], [3, 4, 4]]


@pytest.mark.parametrize(
    ("text", "scoring", "rows"),
    [
        (RANKING + "2: 3,{1,2}\n1: 4,3,2,1", None, [[1, 1, 3, 0]] * 2 + [[0, 1, 2, 3]]),
        (RANKING + "1: 3, {1, 2}\n1: 3,{1,2}", "levels", [[1, 1, 2, 0]] * 2),
        (RANKING + "1: {3,4},1", "approval", [[0, 0, 1, 1]]),
        (CATEGORIES + "1: {},{1,2},3\n1: 4,{},{1}", None, [[1, 1, 0, 0], [0, 0, 0, 2]]),
    ],
)
def test_preflib_ranks_are_scored_as_asked_and_the_note_says_how(read, text, scoring, rows):
    reading = read(text, scoring=scoring)
    assert reading.instance.scaled.tolist() == rows
    assert (scoring or ("levels" if "cat" in text else "borda")) in reading.notes[0]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.json", '{"A": {"x": 1, "x": 2}}', '"x" is repeated'),
        ("a.json", '{"A": {"x": 1, "x ": 2}}', '"x" is repeated'),
        ("a.json", '{"A": {"x": NaN}}', 'agent "A", good "x": "NaN" is not a number'),
        ("a.json", '{"A": {"x": true}}', "not a number"),
        ("a.json", '{"A": {"x": [1]}}', "not a number"),
        ("a.json", '{"A": {"x": -0.5}}', '"-0.5" is negative'),
        ("a.json", '{"A": {"x": 1e999999999}}', "limit"),
        ("a.json", "[[" + "9" * 5000 + "]]", "limit"),
        ("a.json", "[[1, 2], [3]]", '"Agent 2" has 1 value, but the first has 2'),
        ("a.json", "[1, 2]", "write"),
        ("a.json", '{"A": {"x": 1},\n}', "line 2, column 1"),
        ("a.json", "[" * 100_000, "nested"),
        ("a.json", '{"bundles": {"A": ["x"]}}', "is an allocation"),
        ("a.instance", "999999999 999999999\n1", "limit"),
        ("a.instance", "1 1\n5\n999999999999", "limit"),
        ("a.instance", "2 2\n1 2\n3 4", "row of copies"),
        ("a.instance", "1 2\n1\n1 1", "line 2 has 1 number"),
        ("a.instance", "1 2\n1 x\n1 1", "line 2, number 2"),
        ("a.toi", RANKING + "999999999999: 1", "limit"),
        ("a.toi", "# NUMBER ALTERNATIVES: 999999999999\n1: 1", "limit"),
        ("a.toi", RANKING + "1: 1,5", "line 4: there is no alternative 5"),
        ("a.toi", RANKING + "1: 1,{2,1}", "alternative 1 is repeated"),
        ("a.toi", RANKING + "1: 1,{2,3", "line 4.*not a preference"),
        ("a.toi", RANKING + "1: 1 2", "not a preference"),
        ("a.toi", RANKING + "# NUMBER VOTERS: 3\n1: 1", "cut short"),
        ("a.soc", "# NUMBER ALTERNATIVES: 3\n1: 1,2", "ranks 2 of 3"),
        ("a.cat", CATEGORIES + "1: 1,2", "2 groups"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_fault_is_named_with_its_place(read, name, text, message):
    with pytest.raises(InputError, match=message):
        read(text, name)


def test_the_real_surveys_keep_their_shape_and_name_their_limits(shared_data):
    ariel = efx.read_valuations(shared_data / "surveys" / "ariel_5783_input.json")
    assert ariel.instance.scaled.shape == (26, 23)
    assert "item_capacities" in ariel.warnings[0]
    household = efx.read_valuations(shared_data / "surveys" / "household_items_first1000.csv")
    assert household.instance.scaled.shape == (1000, 50)


def test_preflib_files_agree_with_preflibtools(shared_data):
    from preflibtools.instances import get_parsed_instance

    paths = list((shared_data / "preflib").iterdir())
    assert paths
    for path in paths:
        theirs = get_parsed_instance(str(path))
        count = theirs.num_alternatives
        rows = []
        for levels in theirs.preferences if path.suffix == ".cat" else theirs.orders:
            rank = {good: index for index, level in enumerate(levels) for good in level}
            ranks = [rank.get(good, len(levels)) for good in range(1, count + 1)]
            below = {own: sum(other > own for other in ranks) for own in set(ranks)}
            rows += [[below[own] for own in ranks]] * theirs.multiplicity[levels]
        assert efx.read_valuations(path, scoring="borda").instance.scaled.tolist() == rows


def test_a_million_conflicts_in_one_line_keep_their_warning(read):
    text = "# NUMBER ALTERNATIVES: 1003\n# NUMBER CATEGORIES: 2\n1000: 1,2\n"
    assert "over 1,000,000 pairs" in read(text, "bids.cat").warnings[0]
