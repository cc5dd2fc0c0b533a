"""Keeps a long-lived process with many threads from sitting on memory that it no longer uses."""

import ctypes
import gc
import threading
import time
from contextlib import suppress

_GIVE_BACK_SECONDS = 20
_M_ARENA_MAX = -8
_libc = ctypes.CDLL(None)


def share_one_heap() -> None:
    """glibc gives each thread a heap, and each stays as large as its largest job."""
    with suppress(AttributeError):  # Other C libraries have neither the habit nor the functions.
        _libc.mallopt(_M_ARENA_MAX, 1)


def settle() -> None:
    """Call after the warm-up. From then on, what is no longer used goes back to the system."""
    gc.collect()
    gc.freeze()  # Or each full collection walks through every library.
    threading.Thread(target=_keep_giving_back, daemon=True).start()


def _keep_giving_back() -> None:
    while True:
        time.sleep(_GIVE_BACK_SECONDS)
        gc.collect()  # Charts and graphs are cycles with large buffers.
        with suppress(AttributeError):
            _libc.malloc_trim(0)
