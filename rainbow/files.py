"""Writing files so that a crash leaves either the old content or the new."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from rainbow.errors import InputError, TimeLimitError

StrPath = str | os.PathLike[str]


@contextmanager
def atomic_writer(path: StrPath) -> Iterator[BinaryIO]:
    """Yield a stream whose content replaces `path` only when the block ends without an error."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or a pipe must be written to, never replaced.
            with Path(path).open("wb") as stream:
                yield stream
            return
        target = Path(path).resolve()
        draft = target.with_name(f".{os.urandom(8).hex()}.part")
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except TimeLimitError:  # an OSError by descent, but no fault of the file
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error


@contextmanager
def atomic_folder(path: Path) -> Iterator[Path]:
    """Yield a hidden folder that becomes the new folder `path` once the block ends well."""
    if path.exists():
        raise InputError(f"cannot make the folder {path}: it exists")
    draft = path.with_name(f".{os.urandom(8).hex()}.part")
    try:
        draft.mkdir(parents=True)
        yield draft
        draft.rename(path)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def write_atomically(path: StrPath, content: str | bytes) -> None:
    """Replace `path` by `content`; text is stored as UTF-8."""
    with atomic_writer(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)
