"""Tunes malloc and the garbage collector, so that a long-lived process releases unused memory."""

import ctypes
import gc
import threading
import time
from contextlib import suppress

_RELEASE_SECONDS = 20
_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8
_LARGE_BYTES = 4 << 20
# A diagnosis makes objects by the hundred thousand and few cycles, so the default 700 is slow.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_libc = ctypes.CDLL(None)


def limit_malloc_arenas() -> None:
    """Limit glibc to one arena: each thread's own would stay as large as its peak use."""
    with suppress(AttributeError):  # Other C libraries have no `mallopt`, and need none.
        _libc.mallopt(_M_ARENA_MAX, 1)
        _libc.mallopt(_M_MMAP_THRESHOLD, _LARGE_BYTES)


def start_releasing_memory() -> None:
    """Call after the warm-up: freeze the loaded objects, and release free memory periodically."""
    gc.collect()
    gc.freeze()  # Or each full collection walks through every library.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    threading.Thread(target=_release_periodically, daemon=True).start()


def _release_periodically() -> None:
    while True:
        time.sleep(_RELEASE_SECONDS)
        gc.collect()  # Charts and graphs are cycles with large buffers.
        with suppress(AttributeError):
            _libc.malloc_trim(0)
