"""Checking the folder of `find_fewest_cycles` without trusting the run that wrote it."""

from dataclasses import dataclass
from pathlib import Path

from rainbow.errors import InputError
from rainbow.explore.anneal.run import annealing_problem
from rainbow.explore.fewest import folder as stored
from rainbow.explore.fewest.encoding import FewCyclesFormula, require_small_formula
from rainbow.explore.fewest.folder import FewestCycles
from rainbow.files import StrPath
from rainbow.notebook import ShownAsTable
from rainbow.solvers.drat import find_checker, proof_fault


@dataclass(frozen=True)
class FewestVerification(ShownAsTable):
    """What `verify_fewest_cycles` returns. It is true if both bounds hold.

    Attributes:
        verified: Whether the graph and the proof passed.
        reason: What is proved, or the first fault.
        bounds: The bounds, if they are proved.
    """

    verified: bool
    reason: str
    bounds: FewestCycles | None = None

    def __bool__(self) -> bool:
        return self.verified


def verify_fewest_cycles(folder: StrPath, *, checker: str | None = None) -> FewestVerification:
    """Count the cycles of the stored graph, rebuild the formula, and check its stored refutation.

    Checking takes a few times as long as the search did.

    Args:
        folder: The `out` of `find_fewest_cycles`.
        checker: A DRAT checker's executable, to use in place of the `proof` extra.

    Raises:
        InputError: `folder` holds no such search, or `checker` is no executable.
        MissingExtraError: There is neither a `checker` nor the `proof` extra.
        RainbowError: The checker ended without a verdict.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from rainbow import find_fewest_cycles
        >>> with TemporaryDirectory() as folder:
        ...     _ = find_fewest_cycles([2, 2, 2], out=folder)
        ...     verify_fewest_cycles(folder).reason
        'd = 2, k = 3: the least number of rainbow cycles is 2'
    """
    home = Path(folder)
    if (found := stored.read_claim(home)) is None:
        raise InputError(f"{home} has no {stored.RECORD_NAME}")
    problem, lower = found
    require_small_formula(annealing_problem(problem.sizes, problem.permutation), lower)
    executable = find_checker(checker)
    try:
        bounds = stored.read_best(home, problem, lower)
        texts = (
            list(map(stored.read_packed, stored.certificate_paths(home, lower))) if lower else []
        )
    except InputError as error:
        return FewestVerification(False, str(error))
    if lower:
        dimacs, proof = texts
        if dimacs != FewCyclesFormula(problem, lower - 1).formula.dimacs():
            return FewestVerification(
                False, "the stored formula is not the one that the claim gives"
            )
        if fault := proof_fault(dimacs, proof, executable):
            return FewestVerification(False, f"the proof fails: {fault}")
    return FewestVerification(True, str(bounds), bounds)
