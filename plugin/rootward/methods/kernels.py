"""Compiles numerical loops. Only the methods that have any import this, since numba is heavy."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

from numba import njit

_P = ParamSpec("_P")
_R = TypeVar("_R")

_cached: list[Any] = []


def kernel(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Compile on first use, without the GIL, and cache on disk if any folder can be written."""
    try:
        compiled = njit(function, nogil=True, cache=True)
        _cached.append(compiled)
    except RuntimeError:  # the install and the home folder are both read-only
        compiled = njit(function, nogil=True)
    return cast("Callable[_P, _R]", compiled)


def has_cached_new() -> bool:
    """Whether this process has compiled a kernel for the cache on disk."""
    return any(each.stats.cache_misses for each in _cached)
