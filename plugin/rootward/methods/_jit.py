"""Compile kernels on first use, so that importing a method does not import numba."""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

_P = ParamSpec("_P")
_R = TypeVar("_R")


def kernel(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Run the function as machine code, cached on disk if any cache folder can be written.

    A kernel releases the GIL, and cannot call another kernel.
    """

    @functools.cache
    def compiled() -> Callable[_P, _R]:
        import numba

        try:
            dispatcher = numba.njit(function, nogil=True, cache=True)
        except RuntimeError:  # the install and the home folder are both read-only
            dispatcher = numba.njit(function, nogil=True)
        return cast("Callable[_P, _R]", dispatcher)

    @functools.wraps(function)
    def run(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        return compiled()(*args, **kwargs)

    return run
