"""Keeps a long-lived process with many threads from sitting on memory that it no longer uses."""

import ctypes
import gc
import threading
import time
from contextlib import suppress

_GIVE_BACK_SECONDS = 20
_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8
_LARGE_BYTES = 4 << 20
# A diagnosis makes objects by the hundred thousand and few cycles, so the usual 700 waste time.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_libc = ctypes.CDLL(None)


def keep_the_heap_small() -> None:
    """glibc gives each thread a heap, which stays as large as the largest buffers that it held."""
    with suppress(AttributeError):  # Other C libraries have neither the habit nor the functions.
        _libc.mallopt(_M_ARENA_MAX, 1)
        _libc.mallopt(_M_MMAP_THRESHOLD, _LARGE_BYTES)


def settle() -> None:
    """Call after the warm-up. From then on, what is no longer used goes back to the system."""
    gc.collect()
    gc.freeze()  # Or each full collection walks through every library.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    threading.Thread(target=_keep_giving_back, daemon=True).start()


def _keep_giving_back() -> None:
    while True:
        time.sleep(_GIVE_BACK_SECONDS)
        gc.collect()  # Charts and graphs are cycles with large buffers.
        with suppress(AttributeError):
            _libc.malloc_trim(0)
