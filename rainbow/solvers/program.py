"""Any solver that reads DIMACS and answers as in the SAT competitions."""

import re
import shlex
import shutil
import subprocess
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from rainbow.errors import InputError, UndecidedError, brief
from rainbow.solvers import lookahead
from rainbow.solvers.drat import checker_name, no_verdict
from rainbow.solvers.formula import Formula, SolverReply

_POLL_SECONDS = 0.5
# Each verdict with the exit statuses that may come with it. A crash voids what was printed.
_VERDICTS = {"s SATISFIABLE": (0, 10), "s UNSATISFIABLE": (0, 20), "s UNKNOWN": (0,)}


def find_program(command: str) -> list[str]:
    """The words of `command`, the first as the full path of an executable."""
    words = [command]
    if not shutil.which(command):
        with suppress(ValueError):
            words = shlex.split(command) or words
    path = shutil.which(words[0])
    if path is None:
        raise InputError(
            f"solver must be auto, cadical, cpsat or an executable, not {brief.repr(command)}"
        )
    return [str(Path(path).absolute()), *words[1:]]


def version(command: str) -> str:
    """The program with its digest and its arguments, for the record."""
    executable, *arguments = find_program(command)
    return " ".join([checker_name(executable), *arguments])


def solve(
    command: str, formula: Formula, stop: Callable[[], bool], proof: bool, scratch: str | None
) -> SolverReply:
    """Run `command case.cnf`, with `case.drat` after it for a proof. Files go under `scratch`."""
    words = find_program(command)
    try:
        with TemporaryDirectory(dir=scratch) as folder:
            dimacs, drat, log = (Path(folder, f"case.{end}") for end in ("cnf", "drat", "log"))
            dimacs.write_bytes(formula.dimacs().encode())
            status = _run([*words, str(dimacs), *[str(drat)] * proof], log, stop)
            output = log.read_text("utf-8", errors="replace")
            trace = drat.read_bytes() if drat.exists() else b""
    except OSError as error:
        raise UndecidedError(f"cannot use the solver's files: {error.strerror}") from error
    if status is None:
        return SolverReply("unknown", 0)
    # CaDiCaL reports that it has reached a limit in a comment.
    lines = [re.sub("^c UNKNOWN$", "s UNKNOWN", line.strip()) for line in output.splitlines()]
    verdicts = [verdict for verdict in _VERDICTS if verdict in lines]
    if len(verdicts) != 1 or status not in _VERDICTS[verdicts[0]]:
        raise no_verdict(f"the solver {words[0]}", status, lines)
    if verdicts == ["s UNKNOWN"]:
        return SolverReply("unknown", 0)
    if verdicts == ["s SATISFIABLE"]:
        return SolverReply("found", 0, _model(words[0], formula, lines))
    return SolverReply("none", 0, proof=_proof(words[0], formula, trace) if proof else None)


def _run(words: list[str], log: Path, stop: Callable[[], bool]) -> int | None:
    """The exit status, or None if the program was stopped."""
    with log.open("wb") as output:
        try:
            process = subprocess.Popen(
                words, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT
            )
        except OSError as error:
            raise InputError(f"cannot run the solver {words[0]}: {error.strerror}") from error
    try:
        while not stop():
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_POLL_SECONDS)
        return None
    finally:
        process.kill()
        process.wait()


def _model(name: str, formula: Formula, lines: list[str]) -> frozenset[int]:
    words = (word for line in lines if line.startswith("v") for word in line.split()[1:])
    true = frozenset(int(word) for word in words if re.fullmatch("[1-9][0-9]{0,9}", word))
    if not all(any((abs(x) in true) == (x > 0) for x in clause) for clause in formula.cnf()):
        raise UndecidedError(
            f'the solver {name} says "satisfiable", but its "v" lines are no model'
        )
    return true


def _proof(name: str, formula: Formula, trace: bytes) -> str:
    """DRAT text up to the empty clause, from text or binary."""
    from rainbow.solvers.trace import largest_variable, refutation_text

    if b"\0" in trace:
        # A solver may bring in variables of its own, but each takes some bytes to define.
        most = min(largest_variable(trace), len(formula.variables) + len(trace))
        text = refutation_text(trace, most)
    else:
        end = re.search(rb"^ *0\s*$", trace, re.MULTILINE)
        text = None if end is None else trace[: end.start()].decode(errors="replace") + "0\n"
    if text is None and not lookahead.refutes(formula.cnf()):
        raise UndecidedError(
            f"the solver {name} wrote no whole DRAT proof into the file that it was given second; "
            "if the disk is full, set TMPDIR to another folder"
        )
    return text or "0\n"
