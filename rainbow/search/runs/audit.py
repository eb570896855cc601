"""Running a verification: the steps of a climb, the workers, and proofs that must be made anew."""

import random
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice
from numbers import Integral
from pathlib import Path
from tempfile import TemporaryDirectory

from rainbow.bounds import Finding
from rainbow.clock import Deadline
from rainbow.errors import InputError, UndecidedError
from rainbow.files import StrPath
from rainbow.formats import read_graph
from rainbow.graph import PartiteDigraph
from rainbow.notebook import ShownAsTable
from rainbow.search.answers import graph_of, witness_fault
from rainbow.search.folder import CaseOutcome, Folder, SearchHeader, digest, walk
from rainbow.search.formulas.breaking import case_formula
from rainbow.search.formulas.cases import Case
from rainbow.search.pack import read_pack
from rainbow.search.runs.pools import open_pool
from rainbow.search.verify import Leaf, UnprovedError, leaves, require_refuted, stored_proof
from rainbow.solvers import cadical
from rainbow.solvers.drat import find_checker


@dataclass(frozen=True)
class Verification(ShownAsTable):
    """Whether a search proves its answer. True if it does."""

    verified: bool
    reason: str
    """What is proved, or the first fault."""
    findings: tuple[Finding, ...] = ()
    """What `known_bounds` may draw on. An answer that bounds nothing is left out."""
    proof_digest: str | None = None
    """For a "none": the SHA-256 of the SHA-256s that the search noted for its proofs, in order."""
    sampled: int | None = None
    """If only some of the leaves were proved, and all of those held: how many."""
    recorded: int = 0
    """The leaves that had no proof stored, but only a record of one."""
    differing: tuple[str, ...] = ()
    """The cases whose fresh proof holds, but is not the one whose digest was recorded."""

    def __bool__(self) -> bool:
        return self.verified


@dataclass(frozen=True)
class _StoredSearch:
    header: SearchHeader
    outcome_of: Callable[[Case], CaseOutcome | None]
    folder: Folder | None


def verify_search(
    folder: StrPath,
    *,
    checker: str | None = None,
    sample: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Verification:
    """Check the witness of a search, or else its proof that there is none.

    Each case and its formula are rebuilt from the problem. Stored proofs take a few times as long
    to check as they took to find. A leaf that has only a record, as in a pack or after
    `check`, is solved again first.

    Args:
        folder: The `out` of a search, or the file that `pack_search` made of it.
        checker: An executable to use in place of the `proof` extra. It is given a DIMACS and a
            DRAT file, and must print "s VERIFIED" or "s NOT VERIFIED".
        sample: Prove only this many leaves, drawn at random. Unless those are all, the result is
            not `verified`, and `sampled` says that they held. With 0 no proof is checked, and a
            made-up record shows no fault.
        seed: Decides which leaves the sample has.
        workers: The number of processes; by default one a core.
        time_limit: Seconds after which to raise TimeLimitError.
        progress: Called with the number of proofs checked and their total.

    Raises:
        InputError: `folder` holds no search, or `checker` is no executable.
        MissingExtraError: There is neither a `checker` nor the `proof` extra.
        RainbowError: The checker or a worker ended without a verdict.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from rainbow import find_witness
        >>> with TemporaryDirectory() as folder:
        ...     _ = find_witness([2, 2, 2], out=folder, proof=True)
        ...     verify_search(folder).reason
        'd = 2, k = 3: no witness; the proof holds'
    """
    deadline = Deadline(time_limit)
    if sample is not None and (not isinstance(sample, Integral) or sample < 0):
        raise InputError(f"sample must be a number of leaves, not {sample!r}")
    path = Path(folder)
    steps: list[Verification] = []
    header, searches = _searches(path)
    for problem in header.steps():
        search = next(searches)
        source = f"verified in {search.folder.path if search and search.folder else path}"
        try:
            if search is None or (search.header.problem, search.header.climb) != (problem, False):
                raise UnprovedError(f"{path} does not hold this search")
            if (graph := _witness(search)) is not None:
                if fault := witness_fault(problem, graph):
                    raise UnprovedError(f"the stored graph is no witness: {fault}")
                finding = Finding(problem.sizes, problem.permutation, True, source)
                findings = () if problem.conditions.length_bound else (finding,)
                kind = "witness" if findings else "graph"
                steps.append(Verification(True, f"{problem}: the {kind} holds", findings))
                continue
            every = leaves(search.header, search.outcome_of, search.folder)
            chosen = every
            if sample is not None and sample < len(every):
                chosen = random.Random(seed).sample(every, sample)
            differing = []
            if chosen:
                differing = _prove(chosen, find_checker(checker), workers, deadline, progress)
        except UnprovedError as fault:
            return Verification(False, f"{problem}: {fault}")
        steps.append(_refutation(every, len(chosen), differing, source))
        break
    return replace(
        steps[-1],
        reason="\n".join(step.reason for step in steps),
        findings=tuple(finding for step in steps for finding in step.findings),
    )


def _searches(path: Path) -> tuple[SearchHeader, Iterator[_StoredSearch | None]]:
    """What is asked, and what is stored for each of its steps."""
    if path.is_file():
        header, packed = read_pack(path)
        return header, iter(
            [*(_StoredSearch(p.header, p.outcomes.get, None) for p in packed), None]
        )
    top = Folder(path)
    header = top.read_header()
    homes = (Folder(top.step(len(step.sizes))) if header.climb else top for step in header.steps())
    return header, (
        _StoredSearch(home.read_header(), home.outcome, home) if home.header.exists() else None
        for home in homes
    )


def _witness(search: _StoredSearch) -> PartiteDigraph | None:
    try:
        if search.folder is not None and search.folder.witness.exists():
            return read_graph(search.folder.witness)
        for _, outcome in walk(search.header, search.outcome_of):
            if outcome is not None and outcome.status == "found":
                return graph_of(search.header.problem, outcome.edges)
    except InputError as error:
        raise UnprovedError(error) from None
    return None


def _refutation(every: list[Leaf], proved: int, differing: list[Leaf], source: str) -> Verification:
    problem, total = every[0].case.problem, len(every)
    proof_digest = digest("".join(str(leaf.outcome.proof_digest) for leaf in every))
    recorded = [leaf.outcome for leaf in every if leaf.folder is None]
    lines = []
    if checked := [outcome for outcome in recorded if outcome.checked_by]:
        checkers = " and ".join(sorted({str(outcome.checked_by) for outcome in checked}))
        hours = sum(outcome.seconds for outcome in checked) / 3600
        lines.append(
            f"{problem}: this is a record of checks, not the proofs. It says that {checkers} "
            f"accepted proofs for {len(checked):,} of the {total:,} cases, "
            f"which took {hours:,.2f} core-hours."
        )
    elif recorded:
        lines.append(f"{problem}: this is a record of proofs, which stayed in the search's folder.")
    if differing:
        lines.append(f"{problem}: {_difference(differing)}")
    names = tuple(leaf.case.name for leaf in differing)
    result = Verification(False, "", (), proof_digest, proved, len(recorded), names)
    if proved < total:
        held = f"a sample of {proved:,} is proved" if proved else "none of them was proved here"
        lines.append(f"{problem}: the {total:,} cases cover the problem, and {held}")
        return replace(result, reason="\n".join(lines))
    proofs = f"proofs of all {total:,} cases hold" if total > 1 else "proof holds"
    absent = "no such graph" if problem.conditions else "no witness"
    lines.append(f"{problem}: {absent}; the {'fresh ' if recorded else ''}{proofs}")
    finding = Finding(problem.sizes, problem.permutation, False, source)
    findings = () if problem.restricted else (finding,)
    return replace(result, verified=True, reason="\n".join(lines), findings=findings, sampled=None)


def _difference(differing: list[Leaf]) -> str:
    makers = " and ".join(sorted({str(leaf.outcome.proved_by) for leaf in differing}))
    return (
        f"in {len(differing):,} of the cases, such as {differing[0].case.name}, the fresh proof "
        f"holds but differs from the recorded digest. The record names {makers}, and the fresh "
        f"proofs are by {cadical.version()}."
    )


def _prove(
    chosen: list[Leaf],
    checker: str | None,
    workers: int | None,
    deadline: Deadline,
    progress: Callable[[int, int], None] | None,
) -> list[Leaf]:
    """Those of the leaves whose proof holds, but has another digest than was recorded."""
    waiting, checked, differing = iter(chosen), 0, []
    running: dict[Future[str], Leaf] = {}
    # The scratch folder is ours, since a worker that is ended cannot clear up.
    with TemporaryDirectory() as scratch, closing(open_pool(workers)) as pool:
        while checked < len(chosen):
            deadline.check()
            if progress is not None:
                progress(checked, len(chosen))
            for leaf in islice(waiting, pool.capacity() - len(running)):
                running[pool.submit(_prove_leaf, (leaf, checker, scratch))] = leaf
            for future in wait(running, min(1.0, deadline.remaining()), FIRST_COMPLETED).done:
                leaf = running.pop(future)
                try:
                    if future.result() != leaf.outcome.proof_digest:
                        differing.append(leaf)
                except (UnprovedError, UndecidedError) as error:
                    raise type(error)(f"case {leaf.case.name}: {error}") from None
                checked += 1
    return sorted(differing, key=lambda leaf: leaf.case.path)


def _prove_leaf(task: tuple[Leaf, str | None, str], stop: Callable[[], bool]) -> str:
    """The digest of the proof that held."""
    leaf, checker, scratch = task
    if leaf.folder is not None:
        proof: str | None = stored_proof(leaf, leaf.folder)
    else:
        proof = cadical.solve(case_formula(leaf.case), None, stop, proof=True).proof
    if proof is None:
        raise UnprovedError("the record is false, since the solver finds a witness in this case")
    require_refuted(leaf, proof, checker, scratch)
    return digest(proof)
