"""What a person does on the page, by the words that she sees there."""

import json
import random
import shlex
import shutil
from contextlib import chdir
from pathlib import Path

from click.testing import CliRunner
from playwright.sync_api import expect

from efx.cli import main

CASES = Path(__file__).resolve().parents[1] / "sheets" / "cases"
CELLS = "Name\tpiano\tcar\tring\nAnn\t900\t400\t200\nBo\t500\t800\t300\n"


def random_sheet(people, things):
    draw = random.Random(0)
    rows = [[draw.randint(1, 1000) for _ in range(things)] for _ in range(people)]
    lines = [["Name", *(f"lot {j}" for j in range(things))]]
    lines += [[f"heir {i}", *map(str, row)] for i, row in enumerate(rows)]
    return rows, "\n".join(map(",".join, lines))


class Visitor:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        self.report = page.frame_locator("iframe").locator("body")
        self.people = page.locator("#understood li.agent")
        self.things = page.locator("#understood li.good")
        self.doubts = page.locator(".doubt")
        self.told = page.locator("#told")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def cell(self, name):
        return self.page.locator(f"[data-cell={name}] textarea")

    def marked(self, kind):
        cells = self.page.locator(f"td.{kind}")
        return cells.evaluate_all("cells => cells.map(cell => cell.dataset.cell)")

    def waits(self):
        self.page.wait_for_selector("[aria-busy=true], main [inert]", state="detached")

    def click(self, name):
        self.button(name).click()
        self.waits()

    def type(self, **cells):
        for name, text in cells.items():
            self.cell(name).fill(text)
        self.waits()

    def sees(self, heading):
        expect(self.page.get_by_role("heading", name=heading, exact=True)).to_be_visible()

    def has_open(self, name):
        expect(self.page.locator("#opened")).to_have_text(name)
        self.waits()

    def upload(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.button("Open a file").click()
        chooser.value.set_files(
            path if path.parent == self.folder else shutil.copy(path, self.folder)
        )
        self.has_open(path.name)

    def paste(self, text, at=None):
        """Through the browser's own clipboard, into a cell or else as a new table."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        (self.cell(at) if at else self.page.locator("[data-step=table] h1")).click()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("ControlOrMeta+V")
        self.waits() if at else self.has_open("Pasted cells")

    def drop(self, name, content, copies=1):
        carried = self.page.evaluate_handle(
            """([name, content, copies]) => {
                const carried = new DataTransfer();
                carried.items.add(new File([content.repeat(copies)], name));
                return carried;
            }""",
            [name, content, copies],
        )
        self.page.dispatch_event(".drop", "drop", {"dataTransfer": carried})

    def open(self, name, content):
        (self.folder / name).write_text(content)
        self.drop(name, content)
        self.has_open(name)

    def read_another_way(self, label):
        ways = self.page.locator("#other-ways")
        if ways.get_attribute("open") is None:
            ways.locator("summary").click()
        ways.get_by_role("button", name=label).click()
        self.waits()

    def tab_to(self, target):
        for _ in range(80):
            if target.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {target}")

    def press(self, name):
        self.tab_to(self.button(name))
        self.page.keyboard.press("Enter")

    def step(self, name):
        return self.page.locator("nav a", has_text=name)

    def go_back(self):
        self.step("Table").click()
        self.sees("What is each thing worth to each person?")
        self.waits()

    def go_on(self):
        self.click("Go on")
        self.sees("What matters most?")

    def tick(self, label, ticked=True):
        box = self.page.get_by_label(label)
        if not box.is_visible():
            self.page.locator("#wishes > details", has=box).locator("summary").first.click()
        box.set_checked(ticked)

    def divide(self):
        self.click("Divide")
        self.sees("Here is your split")

    def save(self, button):
        with self.page.expect_download() as download:
            self.button(button).click()
        path = self.folder / download.value.suggested_filename
        download.value.save_as(path)
        return path.read_bytes()

    def command(self):
        return self.page.locator("#command").text_content()

    def result(self):
        """The saved allocation. The line that the page shows must give the very same."""
        if not self.button("Copy").is_visible():
            self.page.get_by_text("The same split from a terminal").click()
        for button in ("Save your table", "Save the terms"):
            if self.button(button).is_visible():
                self.save(button)
        allocation = self.save("Save as JSON")
        with chdir(self.folder):
            program, *words = shlex.split(self.command())
            run = CliRunner().invoke(main, [*words, "-o", "again.json"], catch_exceptions=False)
        assert (program, run.exit_code) == ("efx", 0), run.output
        assert (self.folder / "again.json").read_bytes() == allocation
        return json.loads(allocation)
