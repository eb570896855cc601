"""A search folder: the problem, the outcome of each case, and any witness and proofs."""

import hashlib
import re
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Literal

from rainbow.errors import InputError, brief
from rainbow.files import write_atomically
from rainbow.records import read_record, require_fresh, write_record
from rainbow.search.formulas.cases import Case, Cube, first_cases
from rainbow.search.formulas.encoding import require_tractable
from rainbow.search.formulas.problem import Problem
from rainbow.search.formulas.roots import ENCODINGS

SEARCH_FORMAT = "rainbow-search"
CASE_FORMAT = "rainbow-case"
WITNESS_NAME = "witness.json"


@dataclass(frozen=True)
class SearchHeader:
    """What a search asks. That of a climb names its first problem."""

    encoding: int
    problem: Problem
    climb: bool = False

    def document(self) -> dict[str, Any]:
        return {"encoding": self.encoding, "problem": self.problem.document(), "climb": self.climb}

    @property
    def version(self) -> int:
        """The first version of the format that can state it."""
        return 2 if self.problem.conditions or "[" in (self.problem.group or "") else 1

    def steps(self) -> Iterator[Problem]:
        """The problem and, without end for a climb, those with one part more each time."""
        problem = self.problem
        yield problem
        while self.climb:
            problem = Problem([*problem.sizes, problem.sizes[0]], problem.permutation)
            yield problem


@dataclass(frozen=True)
class CaseOutcome:
    """A case has the witness `edges`, or has none, or is split by `cubes`."""

    status: Literal["found", "none", "split"]
    solver: str
    conflicts: int
    seconds: float = 0.0
    edges: Cube = ()
    cubes: tuple[Cube, ...] = ()
    proof_digest: str | None = None
    """The SHA-256 of the DRAT text, if a proof was made."""
    proved_by: str | None = None
    """The solver that made it, with its version. Release 1.0 did not say."""
    checked_by: str | None = None
    """The checker that accepted it then, with its version."""
    formula_digest: str | None = None
    """The SHA-256 of the case's DIMACS, if a solver was given it. Release 1.1 did not say."""


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True)
class Certificate:
    """A formula and its refutation, as gzipped DIMACS and DRAT."""

    dimacs: bytes
    drat: bytes


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.header = path / "search.json"
        self.witness = path / WITNESS_NAME
        self.unfinished_header = path / "unpacking.json"
        """An unpack keeps the header under this name until all cases are written."""

    def begin(self, header: SearchHeader) -> SearchHeader:
        """Start an empty folder, or make sure that it holds this search, in whichever encoding."""
        if not (self.header.exists() or self.unfinished_header.exists()):
            require_fresh(self.header)
            write_record(self.header, SEARCH_FORMAT, header.document(), header.version)
        held = self.read_header()
        if (held.problem, held.climb) != (header.problem, header.climb):
            kind = "a climb from " if held.climb else ""
            raise InputError(f"{self.path} belongs to another problem: {kind}{held.problem}")
        return held

    def step(self, k: int) -> Path:
        """Where a climb keeps its search with k parts."""
        return self.path / f"k{k}"

    def read_header(self) -> SearchHeader:
        document = read_record(self.header, SEARCH_FORMAT, newest=2)
        if document is None and self.unfinished_header.exists():
            raise InputError(f"{self.path} was unpacked only in part; run the same unpack again")
        if document is None:
            raise InputError(f"{self.path} is not a search folder: there is no {self.header}")
        return parse_header(document, self.header)

    def file(self, case: Case, suffix: str) -> Path:
        return self.path / "cases" / f"{case.name}{suffix}"

    def has_proof(self, case: Case) -> bool:
        return all(self.file(case, suffix).is_file() for suffix in (".cnf.gz", ".drat.gz"))

    def store(
        self, case: Case, outcome: CaseOutcome, certificate: Certificate | None = None
    ) -> None:
        """A proof counts only beside its formula, which goes last: so a crash leaves no misfit."""
        try:
            self.file(case, "").parent.mkdir(exist_ok=True)
            earlier = certificate and self.outcome(case)
            if certificate and not (earlier and earlier.proof_digest == outcome.proof_digest):
                self.file(case, ".cnf.gz").unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"cannot write in {self.path}: {error.strerror}") from error
        if certificate is not None:
            write_atomically(self.file(case, ".drat.gz"), certificate.drat)
        write_record(self.file(case, ".json"), CASE_FORMAT, {"key": case.key, **asdict(outcome)})
        if certificate is not None:
            write_atomically(self.file(case, ".cnf.gz"), certificate.dimacs)

    def outcome(self, case: Case) -> CaseOutcome | None:
        """The stored outcome. A record that was written for another case does not count."""
        path = self.file(case, ".json")
        try:
            document = read_record(path, CASE_FORMAT)
            if document is None or document["key"] != case.key:
                return None
            return parse_outcome(document, case.problem)
        except InputError as error:
            raise InputError(f"{error}; delete the file to have its case redone") from None
        except MALFORMED:
            raise InputError(f"{path} is damaged; delete it to have its case redone") from None


def walk(
    header: SearchHeader, outcome_of: Callable[[Case], CaseOutcome | None]
) -> Iterator[tuple[Case, CaseOutcome | None]]:
    """Every case, each before its children. Those that were not split cover the problem."""
    stack = first_cases(header.problem, header.encoding)[::-1]
    while stack:
        case = stack.pop()
        outcome = outcome_of(case)
        yield case, outcome
        if outcome is not None and outcome.status == "split":
            stack += case.children(outcome.cubes)[::-1]


def parse_header(document: dict[str, Any], path: Path) -> SearchHeader:
    encoding = document.get("encoding")
    if type(encoding) is not int or encoding not in ENCODINGS:
        raise InputError(
            f"{path}: this release knows the encodings 1 to {ENCODINGS[-1]}, "
            f"not {brief.repr(encoding)}"
        )
    try:
        problem = Problem.from_document(document["problem"])
        require_tractable(problem)
    except (KeyError, TypeError):
        raise InputError(f'{path}: "problem" is missing or malformed') from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return SearchHeader(encoding, problem, document.get("climb") is True)


MALFORMED = (KeyError, TypeError, ValueError, OverflowError)
"""What `parse_outcome` raises."""

_DIGEST, _NAME = "[0-9a-f]{64}", "(?s).+"
_PROOF_FIELDS = {
    "proof_digest": _DIGEST,
    "formula_digest": _DIGEST,
    "proved_by": _NAME,
    "checked_by": _NAME,
}


def parse_outcome(document: dict[str, Any], problem: Problem) -> CaseOutcome:
    part_of = dict(enumerate(index for index, part in enumerate(problem.parts) for _ in part))

    def edges(pairs: Any) -> Cube:
        if any(part_of[tail] == part_of[head] for tail, head in pairs):
            raise ValueError("an edge inside a part")
        return tuple((int(tail), int(head)) for tail, head in pairs)

    seconds = float(document["seconds"])
    if document["status"] not in ("found", "none", "split") or not 0 <= seconds < 1e12:
        raise ValueError("no such outcome")
    for evidence, status in (("edges", "found"), ("cubes", "split")):
        if document[evidence] and document["status"] != status:
            raise ValueError("the status does not fit the evidence")
    proof = {key: document.get(key) for key in _PROOF_FIELDS}
    for key, text in proof.items():
        if text is not None and not re.fullmatch(_PROOF_FIELDS[key], text):
            raise ValueError("no digest, or no name")
    return CaseOutcome(
        status=document["status"],
        solver=str(document["solver"]),
        conflicts=int(document["conflicts"]),
        seconds=seconds,
        edges=edges(document["edges"]),
        cubes=tuple(map(edges, document["cubes"])),
        **proof,
    )
