"""Checking the folder of a search for fans without trusting the run that wrote it."""

import gzip
import hashlib
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from rainbow.clock import Deadline
from rainbow.fans.cases import FanCase, FanKind, Floors
from rainbow.fans.folder import FanFolder
from rainbow.fans.graphs import fan_fault, plain_sizes
from rainbow.fans.hub_encoding import encode
from rainbow.fans.results import FanBound, FanOutcome, bound_from, floors_from
from rainbow.files import StrPath
from rainbow.notebook import ShownAsTable
from rainbow.solvers.drat import find_checker, proof_fault


@dataclass(frozen=True)
class FanVerification(ShownAsTable):
    """Whether each case in a folder holds, as `verify_fans` returns it. True if so.

    Examples:
        >>> bool(FanVerification(False, "case 2,2,2: the proof fails"))
        False
    """

    verified: bool
    reason: str
    """What is proved, or the first fault."""
    bounds: tuple[FanBound, ...] = ()
    """The bounds that the cases prove, in the order of `search_fans`; the injective ones last."""

    def __bool__(self) -> bool:
        return self.verified


def verify_fans(
    folder: StrPath,
    *,
    checker: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[tuple[int, ...]], None] | None = None,
) -> FanVerification:
    """Check every fan and proof that `search_fans` left in `folder`, and derive the bounds anew.

    Each formula is rebuilt, from smaller values that this folder has proved. Checking takes a few
    times as long as the search did.

    Args:
        folder: The `out` of a search for fans.
        checker: A DRAT checker's executable, to use in place of the `proof` extra, as in
            `verify_search`.
        time_limit: Seconds after which to raise TimeLimitError. It is looked at between cases.
        progress: Called with the part sizes of each case as it begins.

    Raises:
        InputError: `folder` holds no search for fans, or `checker` is no executable.
        MissingExtraError: There is neither a `checker` nor the `proof` extra.
        RainbowError: The checker ended without a verdict.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from rainbow import search_fans
        >>> with TemporaryDirectory() as folder:
        ...     _ = search_fans(3, out=folder)
        ...     verify_fans(folder).bounds[-1].lower
        7
    """
    deadline = Deadline(time_limit)
    home = FanFolder(Path(folder))
    outcomes = home.outcomes()
    executable = find_checker(checker)
    searched = {case.kind for case in outcomes} or {FanKind(1)}
    kinds = searched.union(*(kind.rests_on() for kind in searched))
    bounds: dict[FanKind, FanBound] = {}
    for kind in sorted(kinds, key=lambda kind: (kind.permutation, kind)):
        for used in kind.rests_on():
            if bounds[used].lower != bounds[used].upper:
                return FanVerification(False, f"later cases rest on {used}, but {bounds[used]}")
        floors = floors_from(bounds.values())
        for case in (case for case in outcomes if case.kind == kind):
            deadline.check()
            if progress is not None:
                progress(case.sizes)
            if fault := _fault(home, case, outcomes[case], floors, executable):
                return FanVerification(False, f"case {case}: {fault}")
        bounds[kind] = bound_from(kind, floors, outcomes)
    return FanVerification(True, "\n".join(map(str, bounds.values())), tuple(bounds.values()))


def _fault(
    folder: FanFolder, case: FanCase, outcome: FanOutcome, floors: Floors, checker: str | None
) -> str | None:
    if outcome.fan is not None:
        fits = plain_sizes(outcome.fan, case.hubs) == case.sizes
        return fan_fault(outcome.fan, case.kind) if fits else "its sizes differ"
    dimacs = encode(case, floors).formula.dimacs()
    try:
        with gzip.open(folder.file(case, ".cnf.gz")) as stored:
            if stored.read(len(dimacs) + 1) != dimacs.encode():
                return "the stored formula is not the one that the sizes give"
        with gzip.open(folder.file(case, ".drat.gz")) as stored:
            proof = stored.read()
    except (OSError, EOFError, zlib.error) as error:
        return f"its files are missing or damaged ({error})"
    if hashlib.sha256(proof).hexdigest() != outcome.proof_digest:
        return "the proof is not the one that the search wrote"
    fault = proof_fault(dimacs, proof.decode(errors="replace"), checker)
    return fault and f"the proof fails: {fault}"
