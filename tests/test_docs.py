"""The README and the manual are true: their examples run, and their links and names exist."""

import doctest
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("COLUMNS", "200")


@pages_with("python")
def test_python_examples(page, scratch):
    assert all(block.startswith(">>> ") for block in blocks(page, "python"))
    text = "\n".join(blocks(page, "python"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pages_with("console")
def test_console_examples(page, scratch):
    """A command must exit with 0, unless `echo $?` follows it and shows another status."""
    for step in re.split(r"^\$ (?!echo \$\?)", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, shown = step.partition("\n")
        shown, _, status = shown.partition("$ echo $?\n")
        run = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        printed = re.sub(r" +$", "", run.stdout, flags=re.M)
        pattern = re.escape(shown).replace(re.escape("...\n"), ".*").replace(re.escape("..."), ".*")
        assert re.fullmatch(pattern, printed, re.S), f"$ {command}\n{printed}"
        assert run.returncode == int(status or 0), f"$ {command}\n{printed}"
        assert "Traceback" not in printed, f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


def test_the_functions_on_the_architecture_page_exist():
    text = (ROOT / "docs/architecture.md").read_text("utf-8")
    names = re.findall(r"`((?:rainbow|efx)(?:\.\w+)+)`", text)
    assert len(names) > 15
    assert all(pkgutil.resolve_name(name) for name in names)


def test_every_page_is_within_two_links_of_the_readme():
    readme = PAGES[0].read_text("utf-8")
    listed = [page for page in PAGES[1:] if f"({page.relative_to(ROOT)})" in readme]
    texts = "".join(page.read_text("utf-8") for page in listed)
    others = [page.name for page in PAGES[1:] if page not in listed]
    assert [name for name in others if f"({name}" not in texts] == []
