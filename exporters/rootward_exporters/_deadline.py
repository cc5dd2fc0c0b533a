"""A limit on a whole call. A socket's timeout misses a slow look-up and an answer that drips."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

SECONDS = 10.0
THREAD = "exporter-call"

_Result = TypeVar("_Result")


def in_time(call: Callable[[], _Result]) -> _Result:
    """What `call` returns or raises, or else `TimeoutError`."""
    outcome: Future[_Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    # Not an executor: its threads would keep the process from ending.
    threading.Thread(target=run, name=THREAD, daemon=True).start()
    return outcome.result(SECONDS)
