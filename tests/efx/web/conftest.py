import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.efx.web.visitor import Visitor

# scripts/check_install names the command of an installed wheel here.
EFX = os.environ.get("EFX_UNDER_TEST") or str(Path(sys.executable).with_name("efx"))
PATIENCE_MS = 90_000  # for a busy machine


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen
    address: str
    home: Path

    @property
    def port(self):
        return urlsplit(self.address).port


@contextmanager
def serving(home):
    """Run `efx serve` with `home` as every folder that it might write to, and end it by Ctrl-C."""
    with subprocess.Popen(
        [EFX, "serve", "--port", "0", "--no-browser"],
        cwd=home,
        env=os.environ | {"HOME": str(home), "TMPDIR": str(home)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        # A test run in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        try:
            greeting = process.stdout.readline()
            assert greeting.startswith("efx is at http://127.0.0.1:"), greeting
            yield Server(process, greeting.split()[-1], home)
            process.send_signal(signal.SIGINT)
            printed = process.communicate(timeout=60)[0]
            assert process.returncode == 0 and "Traceback" not in printed, printed
            assert list(home.iterdir()) == [], "the server left files on the disk"
        finally:
            process.kill()


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("home")) as running:
        yield running


@pytest.fixture(scope="package")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visitor(browser, server, tmp_path):
    """A new tab on the page. It must raise no error, and ask nothing of any other server."""
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE_MS)
        page, errors, asked = context.new_page(), [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: asked.append(request.url.removeprefix("blob:")))
        page.goto(server.address)
        yield Visitor(page, tmp_path)
        assert errors == []
        assert [url for url in asked if not url.startswith((server.address, "data:"))] == []
