"""The folder of a search for fans: the outcome of each case, and its formula and proof."""

import gzip
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rainbow.errors import InputError, brief
from rainbow.fans.cases import FanCase
from rainbow.fans.results import MOST_PARTS, FanBound, FanOutcome
from rainbow.files import write_atomically
from rainbow.formats import graph_from_document, graph_to_document
from rainbow.records import read_record, require_fresh, write_record

FORMAT = "rainbow-fans"
RECORD_NAME = "fans.json"
# The second adds the cases with hubs or injectivity, which an older release would take for h's.
_ORDINARY_ENCODING, _HUB_ENCODING = 1, 2


def bound_to_document(bound: FanBound) -> dict[str, Any]:
    return {**vars(bound), "fan": graph_to_document(bound.fan)}


class FanFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.record = path / RECORD_NAME

    def begin(self) -> dict[FanCase, FanOutcome]:
        """Start an empty folder, or read what earlier runs decided."""
        if not self.record.exists():
            require_fresh(self.record)
            self.store({})
        return self.outcomes()

    def outcomes(self) -> dict[FanCase, FanOutcome]:
        document = read_record(self.record, FORMAT)
        if document is None:
            raise InputError(f"{self.path} is not a search for fans: there is no {self.record}")
        if (encoding := document.get("encoding")) not in (_ORDINARY_ENCODING, _HUB_ENCODING):
            raise InputError(
                f"{self.record}: this release knows encodings 1 and 2, not {brief.repr(encoding)}"
            )
        try:
            return dict(map(_case, document["cases"]))
        except InputError as error:
            raise InputError(f"{self.record}: {error}") from None
        except (KeyError, TypeError, ValueError, OverflowError):
            raise InputError(f'{self.record}: "cases" is missing or malformed') from None

    def store(self, outcomes: Mapping[FanCase, FanOutcome]) -> None:
        cases = [
            case._asdict() | vars(outcome) | {"fan": outcome.fan and graph_to_document(outcome.fan)}
            for case, outcome in outcomes.items()
        ]
        ordinary = all(case.is_ordinary for case in outcomes)
        encoding = _ORDINARY_ENCODING if ordinary else _HUB_ENCODING
        write_record(self.record, FORMAT, {"encoding": encoding, "cases": cases})

    def file(self, case: FanCase, suffix: str) -> Path:
        return self.path / f"{case}{suffix}"

    def store_proof(self, case: FanCase, dimacs: str, proof: str) -> None:
        for suffix, text in ((".cnf.gz", dimacs), (".drat.gz", proof)):
            write_atomically(self.file(case, suffix), gzip.compress(text.encode(), 3, mtime=0))


def _case(entry: dict[str, Any]) -> tuple[FanCase, FanOutcome]:
    sizes = tuple(entry["sizes"])
    hubs, permutation = entry.get("hubs", 0), entry.get("permutation", False)
    if not (type(hubs) is int and 0 <= hubs < len(sizes) and type(permutation) is bool):
        raise ValueError("no such kind")
    whole = all(type(size) is int and size >= (0 if hubs else 1) for size in sizes)
    if not (whole and len(sizes) <= MOST_PARTS and sum(sizes) <= len(sizes) ** 2):
        raise ValueError("no such sizes")
    fan = None if entry["fan"] is None else graph_from_document(entry["fan"])
    if (fan is None) != isinstance(entry["proof_digest"], str):
        raise ValueError("a case has either a fan or a proof")
    return FanCase(sizes, hubs, permutation), FanOutcome(
        fan, entry["proof_digest"], int(entry["conflicts"]), float(entry["seconds"])
    )
