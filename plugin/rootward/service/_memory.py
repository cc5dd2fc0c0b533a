"""Keeps a long-lived process with many threads from sitting on memory that it no longer uses."""

import ctypes
import gc
from contextlib import suppress

_M_ARENA_MAX = -8
_libc = ctypes.CDLL(None)


def share_one_heap() -> None:
    """glibc gives each thread a heap, and each stays as large as its largest job."""
    with suppress(AttributeError):  # Other C libraries have neither the habit nor the functions.
        _libc.mallopt(_M_ARENA_MAX, 1)


def settle() -> None:
    """Call after the warm-up, or each full collection walks through every library."""
    gc.collect()
    gc.freeze()


def give_back() -> None:
    """Charts and graphs are cycles with large buffers, which Python is slow to free."""
    gc.collect()
    with suppress(AttributeError):
        _libc.malloc_trim(0)
