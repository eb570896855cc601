"""Compiling the proofs and the extracted checker, and asking Coq what the theorems rest on."""

import re
import subprocess
from pathlib import Path

from coq.driver.checker import CADICAL, CheckError, file_digest

SOURCES = Path(__file__).resolve().parents[1]

_OPTIONS = ("-R", ".", "Rainbow")
_QUIET = "-notation-overridden,-ambiguous-paths"
_OCAML_SOURCES = ("proved.mli", "proved.ml", "search/lrat_file.ml", "search/leaf_checker.ml")
# The modules of Coq's library that declare machine integers and arrays.
_PRIMITIVES = ("PrimInt63.", "Uint63.", "PArray.")


class Build:
    """A copy of the sources in `folder`, where only what has changed is compiled again."""

    def __init__(self, folder: Path, jobs: int) -> None:
        self.folder = folder
        self._jobs = jobs
        wanted = {
            path.relative_to(SOURCES): path.read_bytes()
            for pattern in ("*.v", "search/*.v", "search/*.ml")
            for path in SOURCES.glob(pattern)
        }
        for name, content in wanted.items():
            self.put(name, content)
        self._proofs = sorted(str(name) for name in wanted if name.suffix == ".v")

    def put(self, name: Path, content: bytes) -> None:
        copy = self.folder / name
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)

    def compile(self, source: str, *generated: str) -> None:
        """Have Coq check `source`, and all that it imports."""
        files = [*self._proofs, *generated]
        self._run("coq_makefile", *_OPTIONS, "-arg", f"-w {_QUIET}", *files, "-o", "Makefile")
        # make would keep the dependencies that it found for another list of files.
        (self.folder / ".Makefile.d").unlink(missing_ok=True)
        self._run("make", f"-j{self._jobs}", f"{source}o")

    def extracted_checker(self) -> Path:
        self.compile("search/Extract.v")
        options = ["-rectypes", "-thread", "-package", "coq-core.kernel", "-linkpkg", "-w", "-a"]
        self._run("ocamlfind", "ocamlopt", *options, "-I", "search", *_OCAML_SOURCES, "-o", "draft")
        # A rename, since another run may be using the old program.
        return (self.folder / "draft").replace(self.folder / "leaf_checker")

    def tools(self) -> str:
        """The programs that a check of a leaf involves."""
        coq, ocaml = self._run("coqc", "--print-version").split()
        solver = self._run(CADICAL, "--version").strip()
        extracted = file_digest(self.folder / "proved.ml")[:16]
        return f"Coq {coq}, OCaml {ocaml}, CaDiCaL {solver}, proved.ml {extracted}"

    def assumptions(self, source: str) -> dict[str, list[str]]:
        """For each theorem of the compiled `source`, the axioms and admitted facts beneath it."""
        text = (self.folder / source).read_text()
        theorems = re.findall(r"^Theorem (\w+)", text, re.MULTILINE)
        if not theorems:
            raise CheckError(f"{source} states no theorem")
        module = Path(source).stem
        probe = [f"From Rainbow Require {module}."]
        probe += [f'Redirect "{name}" Print Assumptions {module}.{name}.' for name in theorems]
        self.put(Path("Probe.v"), "\n".join(probe).encode())
        self._run("coqc", *_OPTIONS, "Probe.v")
        return {name: _entries((self.folder / f"{name}.out").read_text()) for name in theorems}

    def _run(self, *command: str) -> str:
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if done.returncode:
            raise CheckError(f"{command[0]} failed in {self.folder}:\n{done.stderr.strip()}")
        return done.stdout


def _entries(report: str) -> list[str]:
    """The first word of each entry that Print Assumptions lists."""
    headings = ("Axioms:", "Closed under the global context")
    lines = [line for line in report.splitlines() if line[:1].strip() and line not in headings]
    return [line.split()[0] for line in lines]


def verdict(theorem: str, assumptions: list[str], primitives_allowed: bool) -> str:
    """Say what a theorem rests on, and refuse it if that is more than it may."""
    allowed = _PRIMITIVES if primitives_allowed else ()
    if foreign := [name for name in assumptions if not name.startswith(allowed)]:
        raise CheckError(f"{theorem} assumes {', '.join(foreign)}")
    return f"{theorem}: " + ("Coq's machine integers and arrays" if assumptions else "no axiom")
