"""A timeout for a whole call. A socket's timeout misses slow DNS and a response that trickles."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

TIMEOUT_SECONDS = 10.0
THREAD_NAME = "exporter-call"

_Result = TypeVar("_Result")


def call_with_timeout(call: Callable[[], _Result], seconds: float | None = None) -> _Result:
    """What `call` returns or raises, or `TimeoutError` after `seconds` or the usual timeout."""
    outcome: Future[_Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    # Not an executor: its threads would keep the process from ending.
    threading.Thread(target=run, name=THREAD_NAME, daemon=True).start()
    return outcome.result(TIMEOUT_SECONDS if seconds is None else seconds)
