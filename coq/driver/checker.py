"""One process of the extracted checker, and the SAT solver that finds proofs for it."""

import hashlib
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from coq.driver.splits import Leaf, Splits

CACHE = Path(__file__).resolve().parents[2] / ".coq_cache"
_INSTALLED = CACHE / "cadical" / "bin" / "cadical"
CADICAL = str(_INSTALLED) if _INSTALLED.exists() else "cadical"
# The checker takes unit propagation alone, and factoring would add new variables.
_OPTIONS = ("-q", "--lrat", "--factor=false")
_UNSATISFIABLE, _SATISFIABLE = 20, 10


class CheckError(Exception):
    """Something was not proved. The message says what."""


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


class Checker:
    """Checks leaves of the search for d + 1 parts of d vertices, fastest case after case."""

    def __init__(self, program: Path, d: int, splits: Splits) -> None:
        self._splits = splits
        self._scratch = TemporaryDirectory(prefix="leaf-")
        self.formula = Path(self._scratch.name, "formula.cnf")
        self.proof = Path(self._scratch.name, "proof.lrat")
        self._program = subprocess.Popen(
            [program, str(d), str(d + 1)], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        self._solver: subprocess.Popen[bytes] | None = None
        self._case: int | None = None
        self.cases = int(self._reply())

    def fingerprint(self, case: int) -> str:
        """A digest of the case's formula, and of the clauses that each of its leaves adds."""
        self._take(case)
        self._write(f"describe {self.formula}")
        return file_digest(self.formula)

    def write_formula(self, leaf: Leaf) -> None:
        self._take(leaf.case)
        self._write(f"write {leaf.position} {self.formula}")

    def find_proof(self, leaf: Leaf, *options: str) -> None:
        """Have the solver refute `self.formula` into `self.proof`."""
        command = [CADICAL, *_OPTIONS, *options, str(self.formula), str(self.proof)]
        self._solver = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        if (status := self._solver.wait()) == _SATISFIABLE:
            raise CheckError(f"leaf {leaf.name}: CaDiCaL finds its formula satisfiable")
        if status != _UNSATISFIABLE:
            raise CheckError(f"leaf {leaf.name}: CaDiCaL ended with the status {status}")

    def accepts(self, leaf: Leaf) -> bool:
        """Whether `self.proof` refutes the leaf. The checker builds the formula for itself."""
        self._take(leaf.case)
        return self._ask(f"check {leaf.position} {self.proof}") == "accepted"

    def interrupt(self) -> None:
        """Make the call that another thread is in fail soon."""
        self._program.kill()
        if self._solver is not None:
            self._solver.kill()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.interrupt()
        if self._solver is not None:
            self._solver.wait()
        with suppress(BrokenPipeError):
            self._program.communicate()
        self._scratch.cleanup()

    def _take(self, case: int) -> None:
        if case != self._case:
            proved = int(self._ask(f"case {case} {self._splits.tree(str(case))}"))
            named = {leaf.name: leaf.position for leaf in self._splits.leaves(case)}
            if list(named.values()) != list(range(proved)):
                raise CheckError(f"case {case} has {proved} leaves, but {len(named)} are named")
            self._case = case

    def _write(self, command: str) -> None:
        if (reply := self._ask(command)) != "written":
            raise CheckError(f"case {self._case}: {reply}")

    def _ask(self, command: str) -> str:
        # If the checker has died, the missing reply says so.
        with suppress(BrokenPipeError):
            print(command, file=self._program.stdin, flush=True)
        return self._reply()

    def _reply(self) -> str:
        assert self._program.stdout is not None
        if line := self._program.stdout.readline():
            return line.strip()
        raise CheckError(f"the extracted checker ended with the status {self._program.wait()}")
