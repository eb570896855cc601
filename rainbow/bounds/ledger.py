"""What data/ledger.json, the record of this project's own searches, says about the bounds."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from rainbow.bounds.contraction import BLOCK, FanTable
from rainbow.bounds.findings import Finding

_SOURCE = "computed and checked, in this project's ledger"
_CLASSIFIED = "computed by exhaustive classification with no certificate, in this project's ledger"
# The refutations that coq/search proves from the definition, by their sizes.
_COQ_THEOREMS = {
    (3,) * 4: "R_of_3",
    (4,) * 5: "R_of_4",
    (5,) * 6: "R_of_5, whose extracted checker accepted every leaf: see "
    "data/searches/d5-k6-coq.json. That trusts Coq's kernel and its axioms for integers and "
    "arrays, its extraction, OCaml, and our driver's report. The leaves' proofs are made afresh "
    "and not stored",
}
_HERE = Path(__file__).resolve().parent
_INSTALLED = _HERE / "ledger.json"
_IN_CHECKOUT = _HERE.parents[1] / "data" / "ledger.json"


@cache
def _ledger() -> Any:
    return json.loads((_INSTALLED if _INSTALLED.exists() else _IN_CHECKOUT).read_bytes())


@cache
def ledger_findings() -> tuple[Finding, ...]:
    """Each witness, and each "none" that holds without a symmetry or a group."""
    findings = []
    for entry in _ledger()["entries"]:
        exists = entry["status"] == "found"
        restricted = entry["symmetry"] or entry["group"]
        if exists or (entry["status"] == "none" and not restricted):
            findings.append(Finding(entry["sizes"], entry["permutation"], exists, _source(entry)))
    return tuple(findings)


def _source(entry: dict[str, Any]) -> str:
    source = _CLASSIFIED if "stages" in entry else _SOURCE
    if record := entry.get("record") or entry.get("output"):
        source += f", from {record}"
    if theorem := _COQ_THEOREMS.get(tuple(entry["sizes"])):
        source += f", and proved in Coq as {theorem}"
    return source


def fan_floors(permutation: bool = False) -> dict[int, int]:
    """For each M, the certified lower bound on h(M), or on hp(M) for permutations."""
    floors = _floors(permutation)
    return {parts: floor for (parts, hubs), floor in floors.items() if not hubs}


@cache
def fan_table(permutation: bool = False) -> FanTable:
    """The certified lower bounds on f, or on fp for permutations."""
    floors = _floors(permutation)
    return tuple(
        (*(floors[parts, hubs] for hubs in range(parts)), 0) for parts in range(1, BLOCK + 1)
    )


def _floors(permutation: bool) -> dict[tuple[int, int], int]:
    """What holds of all fans holds of the injective ones, which may be larger still."""
    floors = {(entry["parts"], 0): entry["lower"] for entry in _ledger()["fans"]}
    for entry in _ledger()["fan_table"]:
        if permutation or not entry["permutation"]:
            kind = entry["parts"], entry["hubs"]
            floors[kind] = max(entry["lower"], floors.get(kind, 0))
    return floors
