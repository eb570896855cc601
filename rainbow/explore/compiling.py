"""Compiling a kernel with numba."""

from collections.abc import Callable
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    try:
        dispatcher = numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:
        # numba found no folder that it may write its cache to.
        return cast(Function, numba.njit(nogil=True)(function))
    compile_or_load = dispatcher.compile

    def compile_despite_damage(signature: Any) -> Any:
        try:
            return compile_or_load(signature)
        except (EOFError, UnpicklingError):
            # A crash or a full disk has cut a file of the cache short. This empties the cache.
            dispatcher.recompile()
            return compile_or_load(signature)

    dispatcher.compile = compile_despite_damage
    return cast(Function, dispatcher)
