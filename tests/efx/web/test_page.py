"""The page in a real browser."""

import json
import random
from pathlib import Path

from playwright.sync_api import expect

from efx.web.guard import MAX_FILE_BYTES
from tests.efx import brute_force as brute

CASES = Path(__file__).resolve().parents[1] / "sheets" / "cases"
CELLS = "Name\tpiano\tcar\tring\nAnn\t900\t400\t200\nBo\t500\t800\t300\n"


def random_sheet(people, things):
    draw = random.Random(0)
    rows = [[draw.randint(1, 1000) for _ in range(things)] for _ in range(people)]
    lines = [["Name", *(f"lot {j}" for j in range(things))]]
    lines += [[f"heir {i}", *map(str, row)] for i, row in enumerate(rows)]
    return rows, "\n".join(map(",".join, lines))


def test_an_upload_of_ranks_is_mended_by_one_click(visitor):
    visitor.upload(CASES / "ranks_wide.csv")
    visitor.sees("Are the numbers ranks?")
    visitor.click("They are ranks: 1 is best")
    visitor.go_on()
    visitor.divide()
    expect(visitor.report).to_contain_text("Tides")
    assert visitor.command() == (
        "efx allocate ranks_wide.csv --scoring borda --prefer envy-free --html report.html"
    )
    bundles = visitor.result_that_the_command_confirms()["bundles"]
    assert bundles == {"Ann": ["Bees"], "Bo": ["Tides"], "Cy": ["Maps"]}
    assert b"Tides" in visitor.save("Save as a spreadsheet")


def test_a_dropped_table_with_the_goods_down_is_turned_by_one_click(visitor):
    source = CASES / "goods_down_blank_corner.csv"
    (visitor.folder / source.name).write_text(source.read_text())
    visitor.drop(source.name, source.read_text())
    expect(visitor.people()).to_have_text(["piano", "car", "ring", "clock"])
    visitor.click("Each row is a thing")
    expect(visitor.people()).to_have_text(["Ann", "Bo", "Cy"])
    expect(visitor.page.locator("thead .role")).to_contain_text(["Names", *["Person"] * 3])
    visitor.go_on()
    visitor.divide()
    bundles = visitor.result_that_the_command_confirms()["bundles"]
    assert bundles == {"Ann": ["piano"], "Bo": ["car"], "Cy": ["ring", "clock"]}


def test_pasted_cells_lose_a_column_by_one_click_and_take_cash(visitor):
    visitor.paste(CELLS)
    visitor.click("Set aside column D")
    visitor.sees("2 things")
    visitor.click("Undo: Set aside column D")
    visitor.sees("3 things")
    visitor.click("Set aside column C")
    visitor.go_on()
    visitor.page.get_by_label("Even it out with cash").check()
    visitor.divide()
    result = visitor.result_that_the_command_confirms()
    assert result["bundles"] == {"Ann": ["piano"], "Bo": ["ring"]}
    # Bo lacks 200 by his own values, and Ann can spare 700 by hers.
    assert 100 <= result["payments"]["Bo"] == -result["payments"]["Ann"] <= 350


def test_a_grid_is_typed_and_divided_by_the_keyboard_alone(visitor):
    page, keys = visitor.page, visitor.page.keyboard
    visitor.tab_to(page.get_by_label("Open a file"))
    keys.press("ArrowRight")
    keys.press("ArrowRight")
    visitor.tab_to(page.get_by_label("Thing 1", exact=True))
    for cell in ["piano", "car", "ring", "", "Ann", "9", "4", "2", "", "Bo", "5", "8", "3"]:
        keys.type(cell)
        keys.press("Tab")
    visitor.press("Check the table")
    expect(visitor.people()).to_have_text(["Ann", "Bo"])
    visitor.press("Yes, go on")
    visitor.sees("What matters most?")
    visitor.tab_to(page.get_by_label("At most so many each"))
    keys.press("Space")
    visitor.press("Divide")
    visitor.sees("Here is your split")
    with page.expect_download():
        visitor.press("Save the report")
    result = visitor.result_that_the_command_confirms()
    assert (result["bundles"], result["unallocated"]) == (
        {"Ann": ["piano"], "Bo": ["car"]},
        ["ring"],
    )


def test_words_get_their_values_on_the_page(visitor):
    visitor.upload(CASES / "long_word_bids.csv")
    expect(visitor.button("Yes, go on")).to_be_disabled()
    visitor.page.get_by_label("yes", exact=True).fill("2")
    visitor.page.get_by_label("maybe", exact=True).fill("1")
    visitor.click("Use these values")
    visitor.go_on()
    visitor.divide()
    assert "--words yes=2,maybe=1" in visitor.command()
    assert visitor.result_that_the_command_confirms()["efx"]


def test_names_stay_text_on_the_page_and_in_the_command(visitor):
    names = ["<img src=x onerror=alert(1)>", "</td><b>Bo</b> $(echo) 'x'"]
    visitor.page.on("dialog", lambda dialog: dialog.dismiss() or names.append("a script ran"))
    content = f"Name,<i>piano</i>,car\n{names[0]},9,4\n{names[1]},5,8\n"
    (visitor.folder / "-it's <u>.csv").write_text(content)
    visitor.drop("-it's <u>.csv", content)
    expect(visitor.people()).to_have_text(names)
    expect(visitor.page.locator("#table :is(img, b, i), #understood :is(img, b, i)")).to_have_count(
        0
    )
    visitor.go_on()
    visitor.divide()
    expect(visitor.report).to_contain_text(names[0])
    assert list(visitor.result_that_the_command_confirms()["bundles"]) == names


def test_a_reload_loses_nothing_on_any_step(visitor):
    page = visitor.page
    page.get_by_label("Type it in").check()
    page.get_by_label("Person 1", exact=True).fill("Zoë")
    page.reload()
    expect(page.get_by_label("Person 1", exact=True)).to_have_value("Zoë")
    visitor.paste(CELLS)
    visitor.click("Set aside column D")
    page.reload()
    visitor.sees("2 things")
    visitor.go_on()
    page.get_by_label("Best for the group").check()
    page.reload()
    expect(page.get_by_label("Best for the group")).to_be_checked()
    visitor.divide()
    command = visitor.command()
    page.reload()
    expect(visitor.report).to_contain_text("piano")
    assert visitor.command() == command and "--prefer welfare" in command


def test_an_error_loses_nothing_and_an_old_result_is_not_shown_for_new_cells(visitor):
    page, box = visitor.page, visitor.page.get_by_label("Select the cells")
    visitor.paste(CELLS.replace("800", "8oo"))
    expect(page.locator(".doubt").first).to_contain_text('"8oo" is not a number')
    page.get_by_role("link", name="Go back and change the table").click()
    expect(box).to_have_value(CELLS.replace("800", "8oo"))

    box.fill(CELLS)
    page.route("**/review", lambda route: route.abort(), times=1)
    visitor.click("Check the table")
    expect(page.get_by_role("alert")).to_contain_text("cannot reach efx")
    visitor.click("Check the table")
    visitor.go_on()
    visitor.divide()

    page.get_by_role("link", name="Enter").click()
    box.fill(CELLS.replace("900", "1"))
    page.evaluate("location.hash = 'result'")
    visitor.sees("What matters most?")


def test_a_file_too_large_for_the_tab_does_not_take_the_pasted_cells_with_it(visitor):
    page, warnings = visitor.page, []
    page.on("dialog", lambda dialog: warnings.append(dialog.type) or dialog.accept())
    visitor.paste(CELLS)
    visitor.drop("large.json", "}", copies=4_000_000)
    visitor.sees("This cannot be read as it is")
    page.reload()
    expect(page.get_by_text("large.json was too large for the tab to keep")).to_be_visible()
    page.get_by_label("Paste cells").check()
    expect(page.get_by_label("Select the cells")).to_have_value(CELLS)
    assert warnings == ["beforeunload"]


def test_an_oversized_file_is_refused_before_it_is_sent(visitor):
    posts = []
    visitor.page.on("request", lambda request: request.method == "POST" and posts.append(request))
    visitor.drop("huge.csv", "1", copies=MAX_FILE_BYTES + 1)
    expect(visitor.page.get_by_role("alert")).to_contain_text("huge.csv: This is more than the 10")
    assert posts == []


def test_a_sheet_of_200_by_200_is_paged_mended_and_divided(visitor):
    page = visitor.page
    rows, text = random_sheet(200, 200)
    visitor.drop("large.csv", text)
    visitor.sees("200 people")
    assert page.locator(".sheet td").count() < 1500
    page.get_by_label("Rows", exact=True).select_option("200")
    expect(page.locator(".sheet")).to_contain_text("heir 199")
    page.get_by_label("Columns", exact=True).select_option("200")
    expect(page.locator(".sheet tbody tr").last.locator("td")).to_have_text(
        ["heir 199", str(rows[199][199])]
    )
    visitor.click("Set aside column GS")
    visitor.sees("199 things")
    visitor.go_on()
    visitor.divide()
    expect(page.locator("iframe")).to_be_visible()
    link = visitor.report.locator("a[href^='#']:visible").last
    link.click()
    expect(visitor.report.locator(link.get_attribute("href"))).to_be_in_viewport()
    assert visitor.save("Save as a spreadsheet").count(b"lot ") == 199


def test_long_work_shows_progress_and_stops_with_a_fair_split(visitor):
    rows, text = random_sheet(30, 100)
    visitor.drop("long.csv", text)
    visitor.go_on()
    visitor.page.get_by_label("Search for longer").check()
    visitor.click("Divide")
    expect(visitor.page.locator("#so-far")).to_contain_text("100 of 100 things placed")
    visitor.click("Stop, and show the best so far")
    expect(visitor.page.get_by_text("The search was stopped before its end")).to_be_visible()
    saved = json.loads(visitor.save("Save as JSON"))["bundles"]
    bundles = {i: [int(lot[4:]) for lot in saved[f"heir {i}"]] for i in range(30)}
    assert sum(map(len, bundles.values())) == 100 and brute.is_efx(rows, bundles, 0)


def test_no_step_is_wider_than_a_narrow_screen(visitor):
    def assert_it_fits():
        assert visitor.page.evaluate("document.documentElement.scrollWidth") <= 320

    visitor.page.set_viewport_size({"width": 320, "height": 640})
    visitor.page.get_by_label("Type it in").check()
    visitor.click("Fill in an example")
    assert_it_fits()
    visitor.click("Check the table")
    visitor.sees("Your table")
    assert_it_fits()
    visitor.go_on()
    assert_it_fits()
    visitor.divide()
    expect(visitor.report).to_contain_text("cottage")
    assert_it_fits()
    assert visitor.report.evaluate("body => body.parentNode.scrollWidth") <= 320
