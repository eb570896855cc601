"""One run at a time in a folder, or on a file."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from rainbow.errors import InputError

LOCK_NAME = ".lock"


def claim(folder: Path) -> AbstractContextManager[None]:
    """Make `folder` and hold it."""
    return locked(folder, folder / LOCK_NAME, f"cannot use {folder} as a folder")


@contextmanager
def locked(subject: Path, lock_file: Path, failure: str) -> Iterator[None]:
    """Hold `subject`. The system lets go if the process dies, so no lock goes stale."""
    from filelock import FileLock, Timeout

    lock = FileLock(lock_file, blocking=False)
    try:
        lock_file.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(f"{subject} is in use by another run") from None
    except OSError as error:
        raise InputError(f"{failure}: {error.strerror}") from error
    try:
        yield
    finally:
        lock.release()
