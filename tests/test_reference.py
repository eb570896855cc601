"""What the API reference, the examples, the contributor's guide and the citation rest on."""

import inspect
import pkgutil
import re
from pathlib import Path

import pytest

import efx
import rainbow

ROOT = Path(__file__).resolve().parents[1]
EXPORTED = {
    f"{package.__name__}.{name}": getattr(package, name)
    for package in (rainbow, efx)
    for name in package.__all__
}
FUNCTIONS = [name for name, exported in EXPORTED.items() if inspect.isfunction(exported)]


def entries(docstring, heading):
    section = re.search(rf"^{heading}:\n((?: .*\n?|\n)*)", docstring, re.M)
    return set(re.findall(r"^    \**(\w+):", section[1], re.M)) if section else set()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_an_exported_function_explains_each_parameter_and_has_an_example(name):
    docstring = inspect.getdoc(EXPORTED[name])
    assert entries(docstring, "Args") == set(inspect.signature(EXPORTED[name]).parameters)
    assert "\nExamples:\n" in docstring


@pytest.mark.parametrize("name", EXPORTED)
def test_no_example_would_be_shown_as_a_quotation(name):
    exported = EXPORTED[name]
    members = vars(exported) if isinstance(exported, type) else {}
    for each in [exported, *(getattr(exported, key) for key in members if key[0] != "_")]:
        # A field's default value brings the docstring of its built-in type.
        if type(each) in (int, float):
            continue
        assert not re.search(r"^>>> ", inspect.getdoc(each) or "", re.M), each


def test_every_example_is_run_by_its_page():
    page = (ROOT / "docs/guide/examples.md").read_text("utf-8")
    run = re.findall(r"^\$ python examples/(\S+)", page, re.M)
    assert sorted(run) == sorted(path.name for path in ROOT.glob("examples/*.py"))


def test_the_files_and_names_in_the_contributors_guide_exist():
    guide = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    paths = re.findall(r"`([\w.]+/[\w./]*)`", guide)
    names = re.findall(r"`((?:rainbow|efx)(?:\.\w+)+)`", guide)
    assert len(paths) > 10 and len(names) > 3
    assert [path for path in paths if not (ROOT / path).exists()] == []
    assert all(map(pkgutil.resolve_name, names))


def test_the_citation_names_this_release():
    assert efx.__version__ == rainbow.__version__
    assert f"\nversion: {rainbow.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
