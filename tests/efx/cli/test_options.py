"""Each option of `efx allocate` and `efx check`, as a user meets it."""

import html
import json
import re
import shutil
from pathlib import Path

import pytest

from tests.efx.cli.test_commands import EXAMPLES, efx

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
QUESTIONS = ("envy_free", "proportional", "maximin_share", "pareto_optimal")
WASTE = "Name,house,bike,lamp\nAnn,10,5,0\nBo,10,0,6\n"
COURSES = {
    "valuations": {
        "Ann": {"Bees": 9, "Tides": 5, "Maps": 1},
        "Bo": {"Bees": 8, "Tides": 7, "Maps": 2},
        "Cy": {"Bees": 9, "Tides": 1, "Maps": 4},
    },
    "agent_capacities": {"Ann": 1, "Bo": 2, "Cy": 1},
    "item_capacities": {"Bees": 2, "Tides": 1, "Maps": 1},
    "agent_conflicts": {"Bo": ["Bees"]},
    "item_weights": {"Tides": 2},
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copy(EXAMPLES / "estate.csv", tmp_path)
    (tmp_path / "waste.csv").write_text(WASTE)
    (tmp_path / "courses.json").write_text(json.dumps(COURSES))
    monkeypatch.chdir(tmp_path)


def said(command, **options):
    return efx(*command.split(), **options).stdout


def printed(command, **options):
    return json.loads(said(f"{command} --json", **options))


def cards(command):
    """Return the text of each agent's card in the report."""
    said(f"{command} --html report.html")
    page = Path("report.html").read_text("utf-8")
    texts = [
        " ".join(html.unescape(re.sub("<[^>]*>", " ", card)).split())
        for card in re.findall("<article.*?</article>", page, re.S)
    ]
    return {text.split()[0]: text for text in texts}


def test_the_heirs_are_told_of_the_envy_free_split_and_its_flag_gives_it():
    assert (
        "An envy-free split exists, for 0.5% less Nash welfare: 31,000 for Ann, 35,500 for Bo and "
        "31,500 for Cy. Take it with --prefer envy-free."
    ) in said("allocate estate.csv")
    result = printed("allocate estate.csv --prefer envy-free")
    assert result["values"] == {"Ann": 31000, "Bo": 35500, "Cy": 31500}
    assert [result[question] for question in QUESTIONS] == [True] * 4
    assert "In the envy-free split, Bo gets" in cards("allocate estate.csv")["Bo"]


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_an_allocation_from_the_first_release_passes_with_the_verdicts_of_a_new_one(suffix):
    shutil.copy(SAMPLES / f"efx-allocation-1.{suffix}", f"old.{suffix}")
    for result in (printed(f"check estate.csv old.{suffix}"), printed("allocate estate.csv")):
        assert result["efx"] and result["values"] == {"Ann": 31000, "Bo": 29500, "Cy": 38500}
        assert [result[question] for question in QUESTIONS] == [False, False, True, True]


def test_the_fallback_says_whether_none_exists_or_none_was_found():
    command = "allocate - --prefer envy-free"
    assert "No envy-free split exists" in said(command, stdin="[[3, 1], [3, 1]]")
    assert "No envy-free split was found" in said(f"{command} --time-limit 0", stdin=WASTE)


def test_waste_is_told_to_both_agents_and_a_weak_result_passes_the_weak_check():
    waste = '"bike" goes to Bo, who puts 0 on it, while Ann puts 5 on it.'
    assert waste in said("allocate waste.csv")
    assert all(waste in card for card in cards("allocate waste.csv").values())
    assert printed("allocate waste.csv --weak -o weak.csv")["values"] == {"Ann": 15, "Bo": 6}
    assert "It would pass with --weak" in said("check waste.csv weak.csv", status=1)
    assert "Fair (weak EFX)" in said("check waste.csv weak.csv --weak")


def test_what_nobody_wants_is_named_and_can_be_left():
    rows = "[[2, 1, 0], [1, 2, 0]]"
    assert 'Nobody wants "Good 3"' in said("allocate -", stdin=rows)
    assert printed("allocate - --leave-unwanted", stdin=rows)["unallocated"] == ["Good 3"]


def test_giving_out_nothing_is_not_called_fair():
    text = said("check estate.csv -", stdin='{"bundles": {}}')
    assert text.split("\n\n")[1].startswith("Nothing is given out.")
    assert "Fair" not in text


def test_payments_are_shown_saved_and_found_again_by_the_check():
    cash = {"Ann": -333.33, "Bo": 2166.67, "Cy": -1833.34}
    assert printed("allocate estate.csv --payments -o paid.csv")["payments"] == cash
    assert printed("check estate.csv paid.csv --payments")["payments"] == cash
    told = cards("allocate estate.csv --payments")
    assert "Receives 2,166.67 in cash" in told["Bo"] and "Pays 333.33 in cash" in told["Ann"]


def test_a_saved_file_with_cash_opens():
    shutil.copy(SAMPLES / "efx-allocation-1-cash.csv", "paid.csv")
    assert printed("check estate.csv paid.csv")["values"]["Bo"] == 29500


def test_limits_are_kept_stated_and_checked_and_the_rest_stands_beside_the_verdict():
    text = said("allocate courses.json --limits -o out.json")
    assert json.loads(Path("out.json").read_text())["bundles"] == {
        "Ann": ["Bees"],
        "Bo": ["Tides", "Maps"],
        "Cy": ["Bees"],
    }
    (verdict,) = (part for part in text.split("\n\n") if part.startswith("Fair"))
    assert "within the limits" in verdict and "1 forbidden pair" in verdict
    assert re.search("^Warning: .*item_weights", verdict, re.M)
    assert printed("check courses.json out.json --limits")["passed"]
    told = cards("allocate courses.json --limits")
    assert "Bo may hold at most 2 goods and is barred from 1 good" in told["Bo"]
    header = Path("report.html").read_text("utf-8").partition("</header>")[0]
    assert re.search('class="warning">[^<]*item_weights', header)


def test_the_check_names_each_broken_limit():
    plan = '{"bundles": {"Ann": ["Bees", "Maps"], "Bo": ["Bees"], "Cy": ["Bees"]}}'
    assert printed("check courses.json - --limits", stdin=plan, status=1)["broken_limits"] == [
        '"Ann" gets 2 goods, but may hold at most 1.',
        '"Bo" gets "Bees", but that pair is forbidden.',
        '"Bees" goes to 3 agents, but has 2 seats.',
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--max-goods 0", "--max-goods"),
        ("--max-goods 1 --method paper", "use the method auto"),
        ("--weak --method nash", "use the method auto"),
        ("--payments --start plan.json", "take no start"),
        ("--max-goods 1 --start plan.json", "the start breaks the limits"),
    ],
)
def test_options_that_clash_are_refused(options, message):
    Path("plan.json").write_text('{"bundles": {"Ann": ["ring", "clock"]}}')
    assert message in efx("allocate", "estate.csv", *options.split(), status=2).stderr
