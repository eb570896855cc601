"""A time limit that long loops look at, and waiting for work that cannot look at one."""

import math
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module
from itertools import chain, islice
from numbers import Real
from time import monotonic
from types import ModuleType
from typing import Any, Generic, TypeVar

from rainbow.errors import InputError, TimeLimitError

T = TypeVar("T")

BACKGROUND_THREAD = "rainbow"
_BATCH = 4096
_POLL_SECONDS = 0.02
_LONGEST_LOAD_SECONDS = 120


class Deadline:
    """The moment `time_limit` seconds from now; with None, never."""

    def __init__(self, time_limit: float | None = None) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
            raise InputError(f"time_limit must be a number of seconds or None, not {time_limit!r}")
        self._seconds = math.inf if time_limit is None else float(time_limit)
        self._end = monotonic() + self._seconds

    @property
    def is_unlimited(self) -> bool:
        return self._end == math.inf

    def remaining(self) -> float:
        return max(0.0, self._end - monotonic())

    def check(self) -> None:
        if monotonic() >= self._end:
            raise self.error()

    def paced(self, items: Iterable[T]) -> Iterator[T]:
        """The same items, with a check every few thousand, and no Python code run between."""
        rest = iter(items)
        if self.is_unlimited:
            return rest

        def batches() -> Iterator[Iterable[T]]:
            for first in rest:
                self.check()
                yield (first,)
                yield islice(rest, _BATCH)

        return chain.from_iterable(batches())

    def error(self) -> TimeLimitError:
        return TimeLimitError(f"the time limit of {self._seconds:g} s ran out")


NEVER = Deadline()


class BackgroundJob(Generic[T]):
    """A job in a thread of its own, so that the caller can stop waiting for it.

    Python raises KeyboardInterrupt only between two steps of its main thread, and only that thread
    can set signal handlers. So native code that runs here neither delays Ctrl-C nor takes it over.
    """

    def __init__(self, job: Callable[[], T], *, loads_code: bool = False) -> None:
        """A fork waits for a job that `loads_code`, whose locks the child could never take."""
        self._ended = threading.Event()
        self.error: BaseException | None = None
        self._thread = threading.Thread(target=self._run, args=[job], name=BACKGROUND_THREAD)
        if loads_code:
            _prepare_to_load()
            _loading.add(self)
        try:
            self._thread.start()
        except RuntimeError:
            # Some Pythons start no thread once the main script has ended.
            self._run(job)

    def _run(self, job: Callable[[], T]) -> None:
        try:
            self._value = job()
        except BaseException as error:
            self.error = error
        finally:
            self._ended.set()
            _loading.discard(self)

    def wait(self, seconds: float) -> bool:
        """Whether the job has ended within this time."""
        end = monotonic() + seconds
        # In the child of a fork, the thread is gone without having ended.
        while self._thread.is_alive() and not self._ended.is_set():
            if (left := end - monotonic()) <= 0:
                return False
            self._ended.wait(min(left, _POLL_SECONDS))
        return True

    def result(self, deadline: Deadline = NEVER) -> T:
        """What the job returns or raises."""
        if not self.wait(deadline.remaining()):
            raise deadline.error()
        if self.error is not None:
            raise self.error
        return self._value


_loading: set[BackgroundJob[Any]] = set()


def load_module(name: str, deadline: Deadline) -> ModuleType:
    """An import that the deadline and Ctrl-C need not wait for."""
    return BackgroundJob(lambda: import_module(name), loads_code=True).result(deadline)


def _prepare_to_load() -> None:
    _make_forks_wait()
    if not threading.main_thread().is_alive() and "concurrent.futures.thread" not in sys.modules:
        # Libraries import these, which refuse to load once it is too late for their exit hooks.
        register = getattr(threading, "_register_atexit", None)
        vars(threading)["_register_atexit"] = lambda *_: None
        try:
            import_module("concurrent.futures.thread")
            import_module("concurrent.futures.process")
        finally:
            vars(threading)["_register_atexit"] = register


@cache
def _make_forks_wait() -> None:
    def wait() -> None:
        for job in _loading.copy():
            if job._thread is not threading.current_thread():
                job.wait(_LONGEST_LOAD_SECONDS)

    # The latest hook runs first. That of logging takes a lock which an import may need.
    import_module("logging")
    with suppress(AttributeError):  # Windows has no fork
        os.register_at_fork(before=wait)
