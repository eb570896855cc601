"""Taking over what earlier runs left in a folder."""

import gzip
import zlib
from dataclasses import replace
from itertools import chain

from rainbow.errors import InputError, RainbowError
from rainbow.search.folder import CaseOutcome, Folder, SearchHeader, digest, walk
from rainbow.search.formulas.breaking import case_formula
from rainbow.search.formulas.cases import Case
from rainbow.search.runs.agenda import Agenda
from rainbow.search.runs.attempt import Method, Task
from rainbow.solvers import lookahead


def replay(
    agenda: Agenda, folder: Folder, header: SearchHeader, method: Method
) -> dict[Case, Task]:
    """Close the stored cases. A refutation that lacks a wanted proof or check stays open.

    If it has one of the two, it is returned with a task that keeps that and adds the other.
    """
    redone, compared = {}, False
    for case, outcome in walk(header, folder.outcome):
        if outcome is None:
            continue
        if outcome.formula_digest and not compared:
            # One formula shows whether this release builds them as the earlier run did.
            _require_same_formula(folder, case, outcome)
            compared = True
        if outcome.status == "none" and not _suffices(folder, case, outcome, method):
            proof, check = folder.has_proof(case), outcome.checked_by is not None
            if outcome.proof_digest and (proof or check):
                both = replace(method, proof=method.proof or proof, check=method.check or check)
                redone[case] = Task(case, both, outcome)
            continue
        try:
            agenda.record(case, outcome)
        except RainbowError as error:
            record = folder.file(case, ".json")
            raise InputError(f"{record}: {error}; delete it to have its case redone") from None
    store_witness(agenda, folder)
    return redone


def store_witness(agenda: Agenda, folder: Folder) -> None:
    if agenda.witness is not None:
        from rainbow.formats import write_graph

        write_graph(agenda.witness, folder.witness)


def _require_same_formula(folder: Folder, case: Case, outcome: CaseOutcome) -> None:
    if digest(case_formula(case).dimacs()) != outcome.formula_digest:
        raise InputError(
            f"{folder.file(case, '.json')} was made for another formula than this release "
            "builds; go on with the release that began the search, or in an empty folder"
        )


def _suffices(folder: Folder, case: Case, outcome: CaseOutcome, method: Method) -> bool:
    if method.check and not (outcome.proof_digest and outcome.checked_by):
        return False
    if not method.proof:
        return True
    if not (outcome.proof_digest and folder.has_proof(case)):
        return False
    if outcome.proved_by is None:
        # Release 1.0 stored a proof that a full disk had cut off as if it were whole.
        if not _is_whole(folder, case):
            return False
        folder.store(case, replace(outcome, proved_by="CaDiCaL 1.9.5"))
    return True


def _is_whole(folder: Folder, case: Case) -> bool:
    """Whether the proof's last step, the empty clause, follows from the others."""
    formula = case_formula(case)
    try:
        with gzip.open(folder.file(case, ".drat.gz"), "rt") as proof:
            steps = (tuple(map(int, line.split()[:-1])) for line in proof if line[0] != "d")
            return lookahead.refutes(chain(formula.cnf(), filter(None, steps)))
    except (OSError, EOFError, ValueError, OverflowError, zlib.error):
        return False
