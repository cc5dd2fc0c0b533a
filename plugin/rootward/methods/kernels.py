"""Compiles numerical loops. Only the methods that have any import this, since numba is heavy."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

from numba import njit

_P = ParamSpec("_P")
_R = TypeVar("_R")


def kernel(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Compile on first use, without the GIL, and cache on disk if any folder can be written."""
    try:
        compiled = njit(function, nogil=True, cache=True)
    except RuntimeError:  # the install and the home folder are both read-only
        compiled = njit(function, nogil=True)
    return cast("Callable[_P, _R]", compiled)
