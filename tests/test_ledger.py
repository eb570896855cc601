"""data/ledger.json: its witnesses are rechecked, and its table of sizes is whole."""

import json
import runpy
import shlex
from itertools import combinations_with_replacement
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner

import rainbow
from rainbow.bounds.ledger import ledger_findings
from rainbow.cli import main
from rainbow.formats import graph_from_document
from rainbow.search.answers import witness_fault
from rainbow.search.formulas.problem import Problem

ROOT = Path(__file__).parents[1]
ENTRIES = json.loads((ROOT / "data/ledger.json").read_bytes())["entries"]


def having(key, condition=bool):
    entries = [entry for entry in ENTRIES if key in entry and condition(entry)]
    return pytest.mark.parametrize("entry", entries, ids=lambda entry: entry["command"])


def problem(entry):
    return Problem(*(entry[key] for key in ("sizes", "permutation", "symmetry", "group")))


def test_each_answer_has_its_evidence():
    for entry in ENTRIES:
        assert ("witness" in entry) == (entry["status"] == "found")
        assert ("proof_digest" in entry or "output" in entry) == (entry["status"] == "none")


@having("witness")
def test_each_witness_holds_by_our_check_and_by_networkx(entry):
    graph = graph_from_document(entry["witness"])
    assert witness_fault(problem(entry), graph) is None
    cycles = nx.simple_cycles(nx.DiGraph(graph.edges), length_bound=len(graph.sizes))
    assert all(len(set(map(graph.part_of, cycle))) < len(cycle) for cycle in cycles)


@having("best")
def test_each_near_miss_has_the_stated_cycles(entry):
    assert len(list(rainbow.all_cycles(graph_from_document(entry["best"])))) == entry["cycles"]


@having("proof_digest", lambda entry: entry["section"] == "numbers")
def test_the_command_gives_a_proof_that_verifies(entry, tmp_path):
    words = [str(tmp_path) if word == "DIR" else word for word in shlex.split(entry["command"])]
    assert CliRunner().invoke(main, words[1:]).exit_code == 0
    assert rainbow.verify_search(tmp_path).proof_digest


@pytest.mark.parametrize("section", ["records", "classes", "seven"])
def test_each_long_run_is_entered_as_its_record_has_it(section):
    builder = runpy.run_path(ROOT / "scripts/build_ledger.py")["Builder"](None, 1, 1)
    rebuilt = [{"section": section, **entry} for entry in getattr(builder, section)()]
    entered = [
        {key: e[key] for key in e.keys() - {"sample"}} for e in ENTRIES if e["section"] == section
    ]
    assert json.loads(json.dumps(rebuilt)) == entered != []


@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_the_table_of_sizes_says_one_thing_of_each_vector(k):
    table = [e for e in ENTRIES if e["section"] == "sizes" and len(e["sizes"]) == k]

    def applies(entry, sizes):
        differences = [a - b for a, b in zip(sizes, entry["sizes"], strict=True)]
        reach = {"found": min(differences) >= 0, "none": max(differences) <= 0}
        return reach.get(entry["status"], not any(differences))

    for sizes in combinations_with_replacement(range(1, 9), k):
        assert len({entry["status"] for entry in table if applies(entry, sizes)}) == 1, sizes


def test_a_none_under_a_symmetry_moves_no_bound():
    assert any(e["status"] == "none" and e["sizes"] == [6] * 7 and e["symmetry"] for e in ENTRIES)
    assert (6,) * 7 not in {f.sizes for f in ledger_findings() if not f.permutation}
    assert rainbow.known_bounds(6).upper == 7


@pytest.mark.parametrize("d", [6, 7])
def test_a_classification_settles_rp_and_says_that_it_has_no_certificate(d):
    bounds = rainbow.known_bounds(d, permutation=True)
    assert bounds.upper == d and "no certificate" in bounds.upper_reason


@pytest.mark.parametrize("d", [3, 4])
def test_a_reason_names_coq_s_theorem(d):
    assert f"Coq as R_of_{d}" in rainbow.known_bounds(d).upper_reason
    statements = (ROOT / "coq/search/SmallResults.v").read_text("utf-8")
    assert f"Theorem R_of_{d} : R_equals {d} {d}." in statements


def test_r5_names_coq_and_a_record_that_has_every_leaf():
    record = "data/searches/d5-k6-coq.json"
    shown = CliRunner().invoke(main, ["bounds", "5"]).stdout
    assert "Coq as R_of_5" in shown and record in shown and "not stored" in shown
    statements = (ROOT / "coq/search/Results.v").read_text("utf-8")
    assert "Theorem R_of_5 t : all_accepted 5 6 t -> R_equals 5 5." in statements
    [search] = json.loads((ROOT / "data/searches/d5-k6.json").read_bytes())["searches"]
    leaves = {name for name, row in search["cases"].items() if row[0] != "split"}
    assert json.loads((ROOT / record).read_bytes())["accepted"].keys() == leaves


def test_r5_is_drawn_from_a_record_whose_checked_leaves_cover_the_problem():
    record = "data/searches/d5-k6.json"
    shown = CliRunner().invoke(main, ["bounds", "5"]).stdout
    assert "R(5) = 5" in shown and record in shown
    shown = CliRunner().invoke(main, ["verify", str(ROOT / record), "--sample", "0"])
    assert shown.exit_code == 0 and "drat-trim" in shown.stdout


def test_the_pages_show_the_ledger():
    for name, tables in runpy.run_path(ROOT / "scripts/frontier_tables.py")["tables"]().items():
        page = (ROOT / "docs/mathematics" / name).read_text("utf-8")
        assert [table for table in tables if table not in page] == []


def test_a_recheck_is_noted_only_where_the_checker_accepts_the_proofs(tmp_path):
    script = runpy.run_path(ROOT / "scripts/build_ledger.py")
    entry = next(e for e in ENTRIES if e["sizes"] == [2, 2, 3])
    ledger = tmp_path / "ledger.json"

    def recheck(verdict, **changes):
        checker = tmp_path / verdict.replace(" ", "-")
        checker.write_text(f"#!/bin/sh\necho 's {verdict}'\n")
        checker.chmod(0o755)
        unchecked = {key: value for key, value in entry.items() if key != "recheck"}
        ledger.write_text(json.dumps({"entries": [unchecked | changes]}))
        script["recheck"](script["Builder"](tmp_path, 1, 1, str(checker)), ledger)
        return json.loads(ledger.read_text())["entries"][0]["recheck"]

    assert recheck("VERIFIED")["checker"].startswith("VERIFIED")
    with pytest.raises(rainbow.RainbowError, match="NOT VERIFIED"):
        recheck("NOT VERIFIED")
    with pytest.raises(SystemExit, match="no witness"):
        recheck("VERIFIED", sizes=[2, 2, 4])


def test_a_sample_is_noted_only_where_the_checker_accepts_the_proofs(tmp_path):
    script = runpy.run_path(ROOT / "scripts/build_ledger.py")
    ledger, record = tmp_path / "ledger.json", tmp_path / "record.json"
    cases = rainbow.find_witness([3] * 4, out=tmp_path / "run", check=True, workers=1).cases_done
    rainbow.pack_search(tmp_path / "run", record)
    ledger.write_text(json.dumps({"entries": [{"status": "none", "record": str(record)}]}))

    def resample(size, checker=None):
        script["resample"](script["Builder"](tmp_path, 1, 1, checker), ledger, size)
        return json.loads(ledger.read_text())["entries"][0]["sample"]

    assert resample(2)["cases"] == 2
    assert resample(cases + 1)["cases"] == cases
    refuser = tmp_path / "refuser"
    refuser.write_text("#!/bin/sh\necho 's NOT VERIFIED'\n")
    refuser.chmod(0o755)
    with pytest.raises(SystemExit, match="NOT VERIFIED"):
        resample(2, str(refuser))
    assert "dratify" in json.loads(ledger.read_text())["entries"][0]["sample"]["checker"]
