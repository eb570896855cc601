"""The main path in Firefox. Playwright cannot drive Debian's, so this speaks Marionette to it."""

import json
import os
import shutil
import socket
import subprocess
import time

import pytest

from tests.efx.web.conftest import PATIENCE_MS

PREFERENCES = {
    "marionette.port": 0,
    "network.dns.disabled": True,  # the page is all that it may reach
    "network.proxy.type": 0,
    "browser.download.folderList": 2,
}


def once(condition):
    deadline = time.monotonic() + 2 * PATIENCE_MS / 1000
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._receive()  # its greeting
        self.do("NewSession", timeouts={"implicit": PATIENCE_MS})

    def _receive(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def do(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._receive()
        assert error is None, error
        return result and result.get("value")

    def find(self, selector):
        """Wait for the element."""
        (reference,) = self.do("FindElement", using="css selector", value=selector).values()
        return reference

    def click(self, selector):
        self.do("ElementClick", id=self.find(selector))

    def type(self, selector, text):
        self.do("ElementSendKeys", id=self.find(selector), text=text)


@pytest.fixture
def firefox(tmp_path):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("firefox is not installed")
    (profile := tmp_path / "profile").mkdir()
    preferences = PREFERENCES | {"browser.download.dir": str(tmp_path)}
    lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in preferences.items())
    (profile / "user.js").write_text("\n".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", str(profile)]
    with subprocess.Popen(command, env=os.environ | {"HOME": str(tmp_path)}) as process:
        try:
            told = profile / "MarionetteActivePort"
            port = int(once(lambda: told.exists() and told.read_text()))
            with socket.create_connection(("127.0.0.1", port)) as link, link.makefile("rwb") as io:
                yield Firefox(io)
        finally:
            process.terminate()


def test_a_file_is_mended_divided_and_saved_in_firefox(firefox, server, tmp_path):
    (path := tmp_path / "ranks.csv").write_text(
        "Student,Bees,Tides,Maps\nAnn,1,2,3\nBo,3,1,2\nBo,2,3,1"
    )
    firefox.do("Navigate", url=server.address)
    firefox.find("[data-step=table]:not([hidden])")
    firefox.type("#file", str(path))
    firefox.type(".wrong[data-cell=A4] textarea", "b")
    firefox.click("[aria-busy=false] [aria-label='Are the numbers ranks?'] button")
    firefox.click("#to-choose.primary")
    firefox.click("[data-step=choose]:not([hidden]) .primary")
    firefox.do("SwitchToFrame", element=firefox.find("#outcome:not([hidden]) iframe.fitted"))
    summary = firefox.do("GetElementText", id=firefox.find("#summary"))
    assert " ".join(summary.split()).endswith("Bo Tides (1st choice) Bob Maps (1st choice)")
    firefox.do("SwitchToParentFrame")
    firefox.click("[data-save='allocation.json']")
    saved = tmp_path / "allocation.json"
    bundles = json.loads(once(lambda: saved.exists() and saved.read_text()))["bundles"]
    assert bundles == {"Ann": ["Bees"], "Bo": ["Tides"], "Bob": ["Maps"]}
