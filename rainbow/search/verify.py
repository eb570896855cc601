"""Judging a search without trusting the run that wrote it.

A "none" holds if the cases that were not split, the leaves, cover the problem, and a checker
accepts a proof for the formula of each. This module rebuilds both, and takes proofs from anywhere.
"""

import gzip
import hashlib
import zlib
from collections.abc import Callable
from dataclasses import dataclass

from rainbow.search.folder import CaseOutcome, Folder, SearchHeader, digest, walk
from rainbow.search.formulas.breaking import case_formula
from rainbow.search.formulas.cases import Case
from rainbow.solvers.drat import proof_fault


class UnprovedError(Exception):
    """The search does not show what it claims."""


@dataclass(frozen=True)
class Leaf:
    case: Case
    outcome: CaseOutcome
    folder: Folder | None
    """Where its proof is stored. With None there is only a record of it."""


def leaves(
    header: SearchHeader, outcome_of: Callable[[Case], CaseOutcome | None], folder: Folder | None
) -> list[Leaf]:
    """Cases that cover the problem, provided that each has a proof or the record of one."""
    found = []
    for case, outcome in walk(header, outcome_of):
        if outcome is None:
            raise UnprovedError(
                f"case {case.name} is missing, or was solved for another problem; "
                "if the search was stopped, run it again to finish it"
            )
        if outcome.status != "split":
            stored = folder is not None and folder.has_proof(case)
            if outcome.proof_digest is None:
                raise UnprovedError(
                    f"case {case.name} has no proof; search again with --proof or --check"
                )
            if folder is not None and not (stored or outcome.checked_by):
                raise UnprovedError(
                    f"case {case.name} has no proof: its files were lost, or left behind by a "
                    "pack; search again with --proof or --check, or verify the pack"
                )
            found.append(Leaf(case, outcome, folder if stored else None))
    return found


def stored_proof(leaf: Leaf, folder: Folder) -> str:
    dimacs = case_formula(leaf.case).dimacs()
    try:
        with gzip.open(folder.file(leaf.case, ".cnf.gz")) as stored:
            if stored.read(len(dimacs) + 1) != dimacs.encode():
                raise UnprovedError("the stored formula is not the one that the problem gives")
        with gzip.open(folder.file(leaf.case, ".drat.gz")) as stored:
            proof = stored.read()
    except (OSError, EOFError, zlib.error) as error:
        raise UnprovedError(f"its files are damaged ({error})") from None
    if hashlib.sha256(proof).hexdigest() != leaf.outcome.proof_digest:
        raise UnprovedError("the proof is not the one that the search wrote")
    return proof.decode(errors="replace")


def require_refuted(leaf: Leaf, proof: str, checker: str | None, scratch: str) -> None:
    dimacs = case_formula(leaf.case).dimacs()
    if leaf.outcome.formula_digest not in (None, digest(dimacs)):
        raise UnprovedError("the record names another formula than the problem gives")
    if fault := proof_fault(dimacs, proof, checker, scratch):
        raise UnprovedError(f"the proof fails: {fault}")
