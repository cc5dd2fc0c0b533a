"""Repeats an action while a fault lasts."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager


@contextmanager
def repeating(action: Callable[[], object], pause: float) -> Iterator[None]:
    """Call `action` in a thread after each `pause` seconds. What it raises is raised on exit."""
    stopping = threading.Event()

    def repeat() -> None:
        while not stopping.wait(pause):
            action()

    with ThreadPoolExecutor(1) as thread:
        repeated = thread.submit(repeat)
        try:
            yield
        finally:
            stopping.set()
        repeated.result()
