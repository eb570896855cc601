"""Choices, searches and the report in a real browser."""

import json
import re

from playwright.sync_api import expect

from efx.web.jobs import MOST_RUNNING
from tests.efx import brute_force as brute
from tests.efx.web.visitor import CELLS, Visitor, random_sheet

ESTATE = (
    "Heir,house,car,ring\nAnn,$350000.5,$4000,$0\nBo,$300000,$8000,$3000\nCy,$280000,$5000,$900"
)
CLASS = "Student,Bees,Tides\nAnn,1,2\nBo,1,2\nCy,1,2\nDi,2,1"


def start_a_long_search(visitor):
    rows, text = random_sheet(30, 100)
    visitor.open("long.csv", text)
    visitor.go_on()
    visitor.tick("Search for longer")
    visitor.click("Divide")
    visitor.sees("Looking for a fair split")
    return rows


def report_in_plain_words(visitor):
    text = visitor.report.inner_text()
    assert re.findall(r"(?i)\bagents?\b|nash|--\w+|efx allocate", text) == []
    return text


def test_a_stopped_search_says_so_and_its_result_is_kept_for_its_choices(visitor):
    page, rows = visitor.page, start_a_long_search(visitor)
    expect(page.locator("#so-far")).to_contain_text("100 of 100 things placed")
    visitor.click("Stop, and show the best so far")
    expect(page.locator("#stopped")).to_contain_text("You stopped it")
    expect(visitor.report).to_contain_text("You stopped it")
    assert "Time ran out" not in report_in_plain_words(visitor)
    saved = json.loads(visitor.save("Save as JSON"))["bundles"]
    bundles = {i: [int(lot[4:]) for lot in saved[f"heir {i}"]] for i in range(30)}
    assert sum(map(len, bundles.values())) == 100 and brute.is_efx(rows, bundles, 0)

    started = []
    page.on("request", lambda request: request.url.endswith("/jobs") and started.append(request))
    visitor.go_back()
    visitor.type(B2="1")
    expect(visitor.step("Result")).to_have_attribute("inert", "")
    visitor.type(B2=str(rows[0][0]))
    visitor.go_on()
    visitor.tick("Waste nothing")
    expect(visitor.step("Result")).to_have_attribute("inert", "")
    visitor.tick("Waste nothing", False)
    visitor.divide()
    assert json.loads(visitor.save("Save as JSON"))["bundles"] == saved and started == []


def test_closed_tabs_do_not_keep_others_from_dividing(visitor, server):
    jobs = []
    for _ in range(MOST_RUNNING):
        with visitor.page.context.new_page() as tab:
            tab.goto(server.address)
            with tab.expect_response("**/jobs") as reply:
                start_a_long_search(Visitor(tab, visitor.folder))
            jobs.append(f"{server.address}jobs/{reply.value.json()['job']}")
    visitor.page.bring_to_front()
    visitor.open("small.tsv", CELLS)
    visitor.go_on()
    visitor.click("Divide")
    visitor.page.wait_for_url("**/#result")
    for job in jobs[1:]:  # they would end in two minutes, and slow the other tests till then
        visitor.page.request.post(f"{job}/stop", data={})
    visitor.sees("Here is your split")
    while "outcome" not in (status := visitor.page.request.get(jobs[0]).json()):
        pass
    assert status["outcome"]["cut_short_by"] == "server"


def test_a_choice_changed_while_the_server_is_slow_never_shows_the_old_result(visitor):
    page, held = visitor.page, []
    visitor.paste(CELLS)
    visitor.go_on()
    page.route("**/jobs", lambda route: held.append(route), times=1)
    with page.expect_request("**/jobs"):
        visitor.click("Divide")
    visitor.tick("At most so many each")
    with page.expect_response("**/jobs/*"):
        held[0].continue_()
    page.evaluate("location.hash = 'result'")
    page.wait_for_url("**/#choose")
    visitor.sees("What matters most?")
    visitor.divide()
    assert visitor.result()["unallocated"] == ["ring"]


def test_an_estate_with_shares_a_promise_and_cash_is_told_as_money(visitor):
    page = visitor.page
    visitor.open("estate.csv", ESTATE)
    visitor.go_on()
    expect(page.locator("#wishes input:visible")).to_have_count(2)
    for term in ("Even it out with cash", "Unequal shares", "Promised things"):
        visitor.tick(term)
    for name, share in (("Ann", "half"), ("Bo", "25%"), ("Cy", "25%")):
        page.get_by_label(f"Share of {name}").fill(share)
    page.get_by_label("Promised thing 1").select_option("ring")
    page.get_by_label("Promised to 1").select_option("Cy")
    visitor.click("Divide")
    expect(page.get_by_role("alert")).to_contain_text('"Ann"')
    page.get_by_label("Share of Ann").fill("50%")
    visitor.divide()
    expect(visitor.report.locator("#summary td")).to_have_text(["house", "car", "ring"])
    paid = visitor.result()["payments"]
    expect(visitor.report.locator("#transfers")).to_contain_text(f"Ann pays Bo ${paid['Bo']:,.2f}")
    text = report_in_plain_words(visitor)
    assert (
        "1/2 for Ann" in text and "$350,000.50" in text and not re.search(r"\d\.\d(?![\d%])", text)
    )

    visitor.go_back()
    visitor.type(D1="brooch")
    visitor.go_on()
    expect(visitor.told).to_contain_text("The promise of ring to Cy is dropped")
    expect(page.get_by_label("Share of Ann")).to_have_value("50%")


def test_a_class_is_advised_in_the_words_of_the_page_and_told_its_choices(visitor):
    visitor.open("class.csv", CLASS)
    visitor.read_another_way("They are ranks")
    visitor.go_on()
    visitor.tick("At most so many each")
    visitor.divide()
    expect(visitor.report).to_contain_text("choose “Places for several people”")
    report_in_plain_words(visitor)
    visitor.step("Choose").click()
    visitor.sees("What matters most?")
    visitor.tick("Places for several people")
    visitor.tick("Everyone gets something")
    visitor.page.get_by_text("Some have another number").click()
    visitor.page.get_by_label("Places for Bees").fill("3")
    visitor.divide()
    expect(visitor.report.locator("#summary td")).to_have_text(
        [*["Bees (1st choice)"] * 3, "Tides (1st choice)"]
    )
    report_in_plain_words(visitor)
    visitor.result()


def test_chores_go_to_those_who_mind_them_least(visitor):
    visitor.paste("Name\tpiano\tcar\nAnn\t90\t10\nBo\t20\t80\n")
    visitor.go_on()
    visitor.tick("These are chores")
    visitor.divide()
    assert visitor.result()["bundles"] == {"Ann": ["car"], "Bo": ["piano"]}


def test_the_result_prints_as_the_saved_report_does(visitor):
    def as_printed(page):
        """The number of sheets, and then the place and size of each paragraph and cell."""
        sheets = len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        page.emulate_media(media="print")
        boxes = "all => all.map(e => [e.textContent, e.getBoundingClientRect().toJSON()])"
        return sheets, page.locator(":is(p, td, h1, h2):visible").evaluate_all(boxes)

    visitor.open("estate.csv", ESTATE)
    visitor.go_on()
    visitor.divide()
    visitor.save("Save the report")
    with visitor.page.context.new_page() as saved:
        saved.goto((visitor.folder / "report.html").as_uri())
        sheets, boxes = as_printed(saved)
    assert len(boxes) > 30 and as_printed(visitor.page) == (sheets, boxes)
