"""Running the kernels: interpreted while a search is small, and compiled once it is not.

A kernel is `function(state, fuel) -> status`. Its state is a named tuple of int64 arrays that holds
all that it knows, so it can pause when its fuel is spent, and go on in either form. The first of
its `registers` counts its steps. Both forms take the same steps, so the answer is the same.
"""

import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from time import thread_time
from typing import Any

import numpy as np

from rainbow.clock import BACKGROUND_THREAD, BackgroundJob, Deadline
from rainbow.cycles.exact import path_kernel, piece_kernels

Kernel = Callable[[Any, int], int]

INTERPRETED_SECONDS = 0.5
"""What one search may interpret: a fraction of the time that numba takes to load."""
# Many searches that each stay below that may take this many times as much in all.
_ALL_SEARCHES = 8

# The steps between two looks at the clock: some hundredths of a second.
_INTERPRETED_FUEL = 50_000
_COMPILED_FUEL = 2_000_000
# Enough to compile: a process that ends before that caches nothing, and the next begins again.
_WAITING_SECONDS = 30.0

# The kernels allocate nothing, and compile much faster without the counting of references.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}

_KERNELS: list[tuple[Kernel, Any]] = [
    (path_kernel.sweep, path_kernel.PathArrays),
    (piece_kernels.label, piece_kernels.Labelling),
    (piece_kernels.measure, piece_kernels.Levels),
]
_compiled: dict[Kernel, Kernel] = {}


class KernelRunner:
    """Runs the kernels of one search."""

    _interpreted_by_all = 0.0
    _has_waited = False

    def __init__(self, deadline: Deadline) -> None:
        self.deadline = deadline
        self._interpreted = 0.0

    def bind(self, kernel: Kernel, state: Any) -> Callable[[], int]:
        """A function that runs `kernel` on `state` until it has more to report than a pause."""
        # Compiled code is entered without a check of its types.
        arrays = state._make(np.asarray(array, dtype=np.int64, order="C") for array in state)
        views = state._make(array.data for array in arrays)

        def run() -> int:
            status = path_kernel.PAUSED
            while status == path_kernel.PAUSED:
                self.deadline.check()
                if kernel not in _compiled and self._is_compiler_due():
                    self._wait_for_compiler()
                if compiled := _compiled.get(kernel):
                    status = compiled(arrays, _COMPILED_FUEL)
                else:
                    before = thread_time()
                    status = kernel(views, _INTERPRETED_FUEL)
                    spent = thread_time() - before
                    self._interpreted += spent
                    KernelRunner._interpreted_by_all += spent
            return status

        return run

    def _is_compiler_due(self) -> bool:
        spent = max(self._interpreted, KernelRunner._interpreted_by_all / _ALL_SEARCHES)
        return spent >= INTERPRETED_SECONDS

    def _wait_for_compiler(self) -> None:
        """Wait once, for at most half of the time left. After that the interpreter goes on."""
        seconds = min(_WAITING_SECONDS, self.deadline.remaining() / 2)
        _compilation().wait(0 if KernelRunner._has_waited else seconds)
        KernelRunner._has_waited = True
        if error := _compilation().error:
            warnings.warn(f"numba failed, so the search runs slowly: {error!r}", stacklevel=1)


@cache
def _compilation() -> BackgroundJob[None]:
    return BackgroundJob(_compile, loads_code=True)


def _compile() -> None:
    import numba
    from numba.core import event
    from numba.extending import register_jitable

    class GiveUpAtExit(event.Listener):  # type: ignore[misc]
        def on_start(self, _event: object) -> None:
            if threading.current_thread() is compiler and not _is_caller_running():
                raise SystemExit

        def on_end(self, _event: object) -> None:
            pass

    compiler = threading.current_thread()
    for helper in path_kernel.HELPERS:
        register_jitable(**_OPTIONS)(helper)
    with event.install_listener("numba:run_pass", GiveUpAtExit()):
        for kernel, state in _KERNELS:
            arrays = numba.types.NamedUniTuple(numba.int64[::1], len(state._fields), state)
            _compiled[kernel] = _machine_code(kernel, (arrays, numba.int64))


def _machine_code(kernel: Kernel, signature: Any) -> Kernel:
    import numba

    def compiled(*, is_cached: bool, is_afresh: bool = False) -> Kernel:
        dispatcher = numba.njit(cache=is_cached, nogil=True, **_OPTIONS)(kernel)
        _dispatchers.append(dispatcher)
        if is_afresh:
            dispatcher.recompile()  # which empties its cache
        code: Kernel = dispatcher.compile(signature)
        return code

    # The cache may be damaged, as after a crash or on a full disk, or have no folder to be in.
    for is_afresh in (False, True):
        with suppress(Exception):
            return compiled(is_cached=True, is_afresh=is_afresh)
    return compiled(is_cached=False)


def _is_caller_running() -> bool:
    """Whether a thread of the caller's keeps the process from ending."""
    theirs = (thread for thread in threading.enumerate() if thread.name != BACKGROUND_THREAD)
    return any(thread.is_alive() and not thread.daemon for thread in theirs)


# They own the compiled code.
_dispatchers: list[Any] = []
