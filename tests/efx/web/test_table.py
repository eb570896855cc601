"""The table in a real browser: entering, mending and answering."""

import re

import openpyxl
import pytest
from playwright.sync_api import expect

from efx.web.guard import MAX_FILE_BYTES
from tests.efx.web.visitor import CASES, CELLS, random_sheet

RANKS = "Student,Bees,Tides,Maps,Kites\nAnn,1,2,3,4\nBo,3,1,2,4\nCy,2,3,1,4\n"


def test_answers_outlast_edits_of_an_upload_and_a_dropped_one_is_told(visitor):
    visitor.open("ranks.csv", RANKS + "Di,4,3,2,1\n")
    visitor.click("They are ranks: 1 is best")
    visitor.click("Set aside column E")
    visitor.click("Set aside row 5")
    visitor.go_on()
    visitor.go_back()
    visitor.type(B3="2", D3="3", E1="Gliders")
    expect(visitor.things).to_have_text(["Bees", "Tides", "Maps"])
    expect(visitor.told).to_be_empty()
    visitor.type(A5="", B5="", C5="", D5="", E5="")
    expect(visitor.told).to_contain_text("“Set aside row 5” is dropped")
    visitor.go_on()
    visitor.divide()
    assert visitor.result()["bundles"] == {"Ann": ["Bees"], "Bo": ["Tides"], "Cy": ["Maps"]}
    assert b"Tides" in visitor.save("Save as a spreadsheet")

    visitor.page.on("dialog", lambda dialog: dialog.accept())
    visitor.open("ranks.csv", RANKS)
    expect(visitor.told).to_contain_text("is dropped: “They are ranks: 1 is best”")
    visitor.sees("Are the numbers ranks?")


def test_an_answer_to_a_question_stays_with_its_column_under_a_new_heading(visitor):
    visitor.open("will.csv", "Heir,Share,piano,car,ring\nAnn,50,900,400,200\nBo,25,500,800,300")
    visitor.click("It gives the shares")
    visitor.type(B1="Part")
    expect(visitor.things).to_have_text(["piano", "car", "ring"])
    visitor.go_on()
    visitor.divide()
    expect(visitor.report).to_contain_text("shares of 2/3 for Ann and 1/3 for Bo")
    visitor.result()


def test_wrong_and_blank_cells_of_a_file_are_marked_and_mended_in_place(visitor):
    visitor.open("estate.csv", "Name,piano,car\n\nAnn,900,\nBo,5oo,800\nAnn,300,600\n")
    assert set(visitor.marked("wrong")) >= {"A5"}
    visitor.type(A5="Cy")
    assert (visitor.marked("wrong"), visitor.marked("blank")) == (["B4"], ["C3"])
    visitor.click("Go on")
    visitor.click("Go to B4")
    visitor.page.keyboard.type("500")
    expect(visitor.people).to_have_text(["Ann", "Bo", "Cy"])
    expect(visitor.cell("B4")).to_be_focused()
    assert visitor.marked("wrong") == []
    visitor.click("Set aside row 5")
    visitor.go_on()
    visitor.divide()
    assert visitor.result()["values"] == {"Ann": 900, "Bo": 800}


@pytest.mark.parametrize("mended", ["$4,800", "4800"])
def test_a_mended_word_leaves_a_table_of_dollars_money(visitor, mended):
    visitor.paste("Heir\tpiano\tcar\nAnn\t$5,200\t$900\nBo\t$3,000\task Cy\n")
    visitor.type(C3=mended)
    visitor.go_on()
    visitor.divide()
    expect(visitor.report.locator(".card .value")).to_have_text(["$5,200", "$4,800"])


def test_answers_and_edits_belong_to_their_sheet(visitor):
    book = openpyxl.Workbook()
    book.active.title = "House"
    for sheet, things in ((book.active, ["piano", "bed"]), (book.create_sheet("Barn"), "xy")):
        for row in (["Name", *things], ["Ann", 90, 40], ["Bo", 50, 80], ["Cy", 30, 70]):
            sheet.append(row)
    book.save(path := visitor.folder / "two.xlsx")
    visitor.upload(path)
    tabs = visitor.page.locator("#sheets")
    visitor.type(A4="Di")
    visitor.doubts.get_by_role("button", name="House").click()
    visitor.click("Set aside row 3")
    tabs.get_by_text("Barn").click()
    expect(visitor.things).to_have_text(["x", "y"])
    expect(visitor.people).to_have_text(["Ann", "Bo", "Cy"])
    tabs.get_by_text("House").click()
    expect(visitor.people).to_have_text(["Ann", "Di"])
    visitor.go_on()
    visitor.divide()
    assert visitor.result()["bundles"] == {"Ann": ["piano"], "Di": ["bed"]}


def test_a_double_click_gives_one_answer(visitor):
    mouse = visitor.page.mouse
    visitor.open("two.csv", "Name,Age,Year,piano,car\nAnn,31,1990,900,400\nBo,45,1976,500,800")
    expect(visitor.doubts).to_have_count(2)
    button = visitor.button("Set it aside").first
    button.hover()
    box = button.bounding_box()
    mouse.click(box["x"] + 9, box["y"] + 9)
    visitor.waits()  # however slow the hand, and however quick the server
    button.hover()
    mouse.down(click_count=2)
    mouse.up(click_count=2)
    visitor.waits()
    expect(visitor.doubts).to_have_count(1)
    expect(visitor.page.locator("#answers li")).to_have_count(1)


# Excel ends every row with CR LF. Google Sheets parts them with LF, and puts none at the end.
# Both copy cells as they are shown, and quote only one that holds a line break.
@pytest.mark.parametrize(
    "copied",
    [
        '\t"oak\n""Tudor"" desk"\t12" globe\r\n"Big" Al\t $1,200.00 \t $-   \r\n'
        '"Bo\t $300.00 \t $450.50 \r\n',
        '\t"oak\n""Tudor"" desk"\t12" globe\n"Big" Al\t$1,200.00\t\n"Bo\t$300.00\t$450.50',
    ],
    ids=["Excel", "Google Sheets"],
)
@pytest.mark.parametrize("at", [None, "A2"], ids=["as a table", "into cells"])
def test_cells_are_pasted_as_spreadsheets_copy_them(visitor, copied, at):
    if at:
        visitor.type(A1="")
    visitor.paste(copied, at)
    expect(visitor.people).to_have_text(['"Big" Al', '"Bo'])
    expect(visitor.things).to_have_text(['oak "Tudor" desk', '12" globe'])
    visitor.go_on()
    visitor.divide()
    assert visitor.result()["values"] == {'"Big" Al': 1200, '"Bo': 450.5}


def test_a_last_row_of_totals_has_one_story(visitor):
    visitor.paste("Item\tAnn\tBo\npiano\t900\t500\ncar\t400\t800\nEstate total\t1300\t1300\n")
    visitor.click("Each row is a thing")
    expect(visitor.things).to_have_text(["piano", "car"])
    expect(visitor.page.locator("tbody .role").last).to_contain_text("Set aside")
    expect(visitor.doubts).to_have_count(0)


def test_headings_that_say_1_is_best_raise_no_question(visitor):
    topics = (f"Rank the topics (1 is best) [{topic}]" for topic in ("Bees", "Tides", "Maps"))
    visitor.open("form.csv", f"Name,{','.join(topics)}\nAnn,1,2,3\nBo,3,1,2\nCy,2,3,1")
    expect(visitor.things).to_have_text(["Bees", "Tides", "Maps"])
    expect(visitor.doubts).to_have_count(0)
    expect(visitor.page.locator("#understood")).to_contain_text("The numbers are ranks")


def test_a_reading_that_was_not_suspected_can_be_chosen(visitor):
    visitor.paste("Name\tBees\tTides\tMaps\nAnn\t2\t2\t3\nBo\t3\t3\t2\n")
    expect(visitor.doubts).to_have_count(0)
    visitor.read_another_way("They are ranks")
    expect(visitor.page.locator("#understood")).to_contain_text("The numbers are ranks")
    visitor.read_another_way("They are values")
    expect(visitor.page.locator("#answers li")).to_have_count(1)
    visitor.page.get_by_label("that gives the shares").select_option("column D: Maps")
    expect(visitor.things).to_have_text(["Bees", "Tides"])


def test_words_get_their_values_on_the_page(visitor):
    visitor.upload(CASES / "long_word_bids.csv")
    visitor.page.get_by_label("yes", exact=True).fill("2")
    visitor.page.get_by_label("maybe", exact=True).fill("1")
    visitor.click("Use these values")
    visitor.go_on()
    visitor.divide()
    assert "--words yes=2,maybe=1" in visitor.command()
    assert visitor.result()["efx"]


def test_a_table_is_typed_trimmed_and_divided_by_the_keyboard_alone(visitor):
    page, keys = visitor.page, visitor.page.keyboard
    visitor.tab_to(visitor.cell("A2"))
    keys.type("Ann\nBo")
    for column in ("piano 90 50", "car 40 80", "ring 20 30", "lamp 70 10"):
        for key in ("ArrowRight", "ArrowUp", "ArrowUp"):
            keys.press(key)
        keys.type(column.replace(" ", "\n"))
    expect(visitor.things).to_have_text(["piano", "car", "ring", "lamp"])
    visitor.waits()
    visitor.press("Set aside column E")
    expect(visitor.things).to_have_count(3)
    expect(visitor.button("Keep column E")).to_be_focused()
    visitor.tab_to(visitor.cell("A2"))
    keys.press("Escape")
    expect(page.locator("#findings")).to_be_focused()
    visitor.press("Go on")
    visitor.sees("What matters most?")
    for control in (page.get_by_text("For a class"), page.get_by_label("At most so many each")):
        visitor.tab_to(control)
        keys.press("Space")
    visitor.press("Divide")
    visitor.sees("Here is your split")
    with page.expect_download():
        visitor.press("Save the report")
    result = visitor.result()
    assert result["bundles"] == {"Ann": ["piano"], "Bo": ["car"]}
    assert result["unallocated"] == ["ring"]


def test_on_a_phone_headings_are_whole_names_stay_in_view_and_every_step_fits(visitor):
    page = visitor.page

    def assert_it_fits():
        assert page.evaluate("document.documentElement.scrollWidth") <= 320

    page.set_viewport_size({"width": 320, "height": 640})
    visitor.click("Fill in an example")
    visitor.has_open("An example")
    visitor.type(G1="Grandmother's walnut writing desk", G3="$6500")
    is_whole = "f => f.scrollWidth <= f.clientWidth && f.scrollHeight <= f.clientHeight + 1"
    assert visitor.cell("G1").evaluate(is_whole)
    assert page.locator(".sheet").evaluate("sheet => sheet.scrollLeft") > 200
    expect(visitor.cell("A3")).to_be_in_viewport(ratio=0.9)
    assert_it_fits()
    visitor.go_on()
    for term in ("Unequal shares", "Places for several", "Promised things"):
        visitor.tick(term)
        assert_it_fits()
        visitor.tick(term, False)
    visitor.divide()
    expect(visitor.report).to_contain_text("cottage")
    assert_it_fits()
    assert visitor.report.evaluate("body => body.parentNode.scrollWidth") <= 320


def test_names_stay_text_on_the_page_and_in_the_command(visitor):
    names = ["<img src=x onerror=alert(1)>", "</td><b>Bo</b> $(echo) 'x'"]
    visitor.page.on("dialog", lambda dialog: dialog.dismiss() or names.append("a script ran"))
    visitor.open("-it's <u>.csv", f"Name,<i>piano</i>,car\n{names[0]},9,4\n{names[1]},5,8\n")
    expect(visitor.people).to_have_text(names)
    visitor.go_on()
    visitor.tick("Unequal shares")
    for name in names:
        visitor.page.get_by_label(f"Share of {name}").fill("1")
    visitor.divide()
    expect(visitor.page.locator("main :is(img, i, u)")).to_have_count(0)
    expect(visitor.report).to_contain_text(names[0])
    assert list(visitor.result()["bundles"]) == names


def test_a_reload_or_a_lost_server_loses_nothing_on_any_step(visitor):
    page = visitor.page
    page.on("dialog", lambda dialog: dialog.accept())
    visitor.type(A2="Zoë")
    page.reload()
    expect(visitor.cell("A2")).to_have_value("Zoë")
    visitor.paste(CELLS)
    visitor.click("Set aside column D")
    page.route("**/review", lambda route: route.abort(), times=1)
    visitor.type(B1="organ")
    expect(page.get_by_role("alert")).to_contain_text("cannot reach efx")
    page.reload()
    expect(visitor.things).to_have_text(["organ", "car"])
    visitor.go_on()
    visitor.tick("Best for the group")
    page.reload()
    expect(page.get_by_label("Best for the group")).to_be_checked()
    visitor.divide()
    command = visitor.command()
    page.reload()
    expect(visitor.report).to_contain_text("organ")
    assert visitor.command() == command and "--prefer welfare" in command


def test_a_file_too_large_for_the_tab_is_asked_for_again(visitor):
    page, warnings = visitor.page, []
    page.on("dialog", lambda dialog: warnings.append(dialog.type) or dialog.accept())
    visitor.drop("large.json", "}", copies=4_000_000)
    visitor.sees("This needs mending")
    page.reload()
    expect(page.get_by_text("large.json was too large for the tab to keep")).to_be_visible()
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
    visitor.open("large.csv", re.sub(r"\d+$", "oops", text))
    assert page.locator("#grid td").count() < 1500
    page.locator(".doubt").get_by_text("Go to GS201").click()
    expect(visitor.cell("GS201")).to_be_focused()
    expect(visitor.cell("A201")).to_have_value("heir 199")
    visitor.type(GS201="7")
    page.get_by_label("Columns", exact=True).select_option("175")
    expect(visitor.cell("GR201")).to_have_value(str(rows[199][198]))
    visitor.click("Set aside column GR")
    visitor.sees("199 things")
    visitor.go_on()
    visitor.divide()
    expect(page.locator("iframe")).to_be_visible()
    link = visitor.report.locator("a[href^='#']").last
    link.click()
    expect(visitor.report.locator(link.get_attribute("href"))).to_be_in_viewport()
    assert visitor.save("Save as a spreadsheet").count(b"lot ") == 199
