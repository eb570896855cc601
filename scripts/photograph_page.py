"""Take the pictures of docs/guide/dividing.md. It needs the dev extra and Chromium."""

import shutil
import threading
from pathlib import Path

from playwright.sync_api import sync_playwright

import efx
from efx.web.server import address_of, listening

ROOT = Path(__file__).resolve().parents[1]
CELLS = b"""Heir,Share,piano,car,ring
Ann,50,$900,$4000,
Bo,25,$500,$8oo,$300
Cy,25,$700,$5000,$900"""

with listening(0) as server, sync_playwright() as playwright:
    threading.Thread(target=server.serve_forever, daemon=True).start()
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1200, "height": 860})
    page.goto(address_of(server))
    page.set_input_files("#file", {"name": "estate.csv", "mimeType": "text/csv", "buffer": CELLS})
    page.get_by_role("heading", name="This needs mending").wait_for()
    page.screenshot(path=ROOT / "docs/images/browser.png")

    estate = efx.read_valuations(ROOT / "data/examples/estate.csv")
    page = browser.new_page(viewport={"width": 1000, "height": 1000})
    page.set_content(efx.render_report(efx.allocate(estate, explain=True), estate))
    page.screenshot(path=ROOT / "docs/images/report.png")
    server.shutdown()
