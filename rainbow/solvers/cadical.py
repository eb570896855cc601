"""CaDiCaL, through PySAT."""

import os
from collections.abc import Callable
from tempfile import gettempdir
from typing import Any

from rainbow.errors import RainbowError
from rainbow.solvers.formula import Formula, SolverReply

# PySAT cannot interrupt CaDiCaL and holds the interpreter while it runs, so it runs in slices.
_SLICE = 5000
_SATISFIABLE, _UNSATISFIABLE = 1, -1

LEAVE_SIGNALS = 0
"""For the last argument of PySAT's compiled calls. Its own methods pass 1, and then Ctrl-C jumps
out of the solver with a foreign error and leaves SIGINT blocked."""

SURVEY = 10_000
"""The first conflicts of a run, from which `SolverReply.uses` is counted."""


def version() -> str:
    """The solver and its wrapper, for the record."""
    import pysat

    return f"CaDiCaL 1.9.5 (python-sat {pysat.__version__})"


def solve(
    formula: Formula, budget: int | None, stop: Callable[[], bool], proof: bool = False
) -> SolverReply:
    """Solve within `budget` conflicts, giving up early once `stop()` is true."""
    import pysolvers
    from pysat.solvers import Cadical195

    try:
        solver = Cadical195(with_proof=proof or budget is not None)
    except OSError as error:
        raise _no_room() from error
    with solver:
        for clause in formula.cnf():
            solver.add_clause(clause)
        conflicts = surveyed = 0
        while (budget is None or conflicts < budget) and not stop():
            in_survey = conflicts < SURVEY
            # A survey takes the same steps under any larger budget, and so counts the same.
            if budget is None or (in_survey and budget >= SURVEY):
                solver.conf_budget(_SLICE)
            else:
                solver.conf_budget(min(_SLICE, budget - conflicts))
            verdict = pysolvers.cadical195_solve_lim(solver.cadical, [], LEAVE_SIGNALS)
            conflicts = solver.accum_stats()["conflicts"]
            if verdict == _SATISFIABLE:
                model = pysolvers.cadical195_model(solver.cadical) or ()
                return SolverReply("found", conflicts, frozenset(x for x in model if x > 0))
            if verdict == _UNSATISFIABLE:
                return SolverReply(
                    "none", conflicts, proof=_proof(solver, formula) if proof else None
                )
            if in_survey and budget is not None:
                surveyed = _flush(solver)
        if not surveyed:
            return SolverReply("unknown", conflicts)
        from rainbow.solvers.trace import variable_uses

        uses = variable_uses(_read(solver, surveyed), len(formula.variables))
        return SolverReply("unknown", conflicts, uses=uses)


def _proof(solver: Any, formula: Formula) -> str:
    from rainbow.solvers.trace import refutation_text

    if () in formula.cnf():
        return "0\n"  # CaDiCaL derives nothing when the input holds the empty clause
    # CaDiCaL ignores a failed write, so only the trace itself can tell.
    text = refutation_text(_read(solver, _flush(solver)), len(formula.variables))
    if text is None:
        raise _no_room()
    return text


def _flush(solver: Any) -> int:
    """The bytes of trace so far. PySAT's own `get_proof` takes as long as the solving."""
    import pysolvers

    pysolvers.flushpr(solver.prfp)
    return os.fstat(solver.prfile.fileno()).st_size


def _read(solver: Any, size: int) -> bytes:
    """This moves the position at which CaDiCaL writes, so it ends the solver's use."""
    _flush(solver)
    solver.prfile.seek(0)
    return bytes(solver.prfile.read(size))


def _no_room() -> RainbowError:
    return RainbowError(
        f"the solver could not write all of its proof in {gettempdir()}; "
        "free some space there, or set TMPDIR to another folder"
    )
