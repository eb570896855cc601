"""Checking DRAT proofs with programs that share no code with the solver."""

import hashlib
import shutil
import subprocess
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from rainbow.errors import InputError, UndecidedError, missing_extra

_LINES_SHOWN = 3


def find_checker(executable: str | None) -> str | None:
    """The full path of `executable`; for None, make sure that the `proof` extra is there."""
    if executable is None:
        if find_spec("dratify") is None:
            raise missing_extra("proof", "checking a proof")
        return None
    path = shutil.which(executable)
    if path is None:
        raise InputError(f"the checker {executable} is not an executable, or not on the PATH")
    return str(Path(path).absolute())


@cache
def checker_name(executable: str | None) -> str:
    """A found checker with its version. drat-trim states none, so a digest stands for it."""
    from importlib.metadata import PackageNotFoundError, version

    if executable is not None:
        digest = hashlib.sha256(Path(executable).read_bytes()).hexdigest()
        return f"{Path(executable).name} (sha256 {digest[:16]})"
    name = f"dratify {version('dratify')}"
    with suppress(PackageNotFoundError):
        name += f" (cdclkit-native {version('cdclkit-native')})"
    return name


def proof_fault(
    dimacs: str, proof: str, executable: str | None, scratch: str | None = None
) -> str | None:
    """Why `proof` does not refute the formula, or None if it does. Files go under `scratch`.

    A checker that ends with no verdict raises UndecidedError.
    """
    if executable is None:
        return _dratify_fault(dimacs, proof)
    return _executable_fault(dimacs, proof, executable, scratch)


def _dratify_fault(dimacs: str, proof: str) -> str | None:
    import dratify

    with suppress(ImportError):
        import cdclkit_native

        dratify.register_native(cdclkit_native)
    try:
        result = dratify.check_proof(dratify.parse_dimacs(dimacs), proof)
    except ValueError as error:
        return str(error)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the native code is no Exception
        raise UndecidedError(f"the checker dratify gave no verdict: {error!r}") from None
    return None if result.ok and result.reached_empty else str(result.reason)


def _executable_fault(dimacs: str, proof: str, executable: str, scratch: str | None) -> str | None:
    try:
        with TemporaryDirectory(dir=scratch) as folder:
            files = {Path(folder, "case.cnf"): dimacs, Path(folder, "case.drat"): proof}
            for path, text in files.items():
                path.write_bytes(text.encode())
            run = _run(executable, list(files))
    except OSError as error:
        raise UndecidedError(f"cannot write the checker's files: {error.strerror}") from error
    # Some checkers exit with 0 on a false proof or when memory runs out, so the verdict decides.
    lines = [line.strip() for line in run.stdout.decode(errors="replace").splitlines()]
    if "s NOT VERIFIED" in lines:
        return f'{executable} printed "s NOT VERIFIED"'
    if "s VERIFIED" in lines:
        return None
    raise no_verdict(f"the checker {executable}", run.returncode, lines)


def no_verdict(program: str, status: int, lines: list[str]) -> UndecidedError:
    ending = f"signal {-status}" if status < 0 else f"status {status}"
    last_words = " / ".join(line[:200] for line in [*filter(None, lines)][-_LINES_SHOWN:])
    return UndecidedError(
        f"{program} ended with {ending} and no verdict: {last_words or 'no output'}"
    )


def _run(executable: str, files: list[Path]) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(
            [executable, *files],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
    except OSError as error:
        raise InputError(f"cannot run the checker {executable}: {error.strerror}") from error
