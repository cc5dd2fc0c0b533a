"""How a demo ends early: with an error, or with a signal that unwinds its `with` blocks."""

import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


class DemoError(Exception):
    """A program could not be installed, started or reached. The message says which, and why."""


class Interrupted(BaseException):
    def __init__(self, signal_number: int) -> None:
        self.status = 128 + signal_number


@contextmanager
def interruptible() -> Iterator[None]:
    """The first signal raises `Interrupted`. Later ones are ignored, to let the clean-up finish."""
    received: list[int] = []
    previous_hook = sys.unraisablehook

    def on_signal(number: int, _frame: object) -> None:
        received.append(number)
        if len(received) == 1 or number == signal.SIGALRM:
            raise Interrupted(received[0])

    def on_unraisable(event: "sys.UnraisableHookArgs") -> None:
        # Python drops an exception that lands in a finalizer, so raise it again a moment later.
        if isinstance(event.exc_value, Interrupted):
            signal.setitimer(signal.ITIMER_REAL, 0.001)
        else:
            previous_hook(event)

    with ExitStack() as stack:
        for each in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM):
            stack.callback(signal.signal, each, signal.signal(each, on_signal))
        stack.callback(signal.setitimer, signal.ITIMER_REAL, 0)
        stack.callback(setattr, sys, "unraisablehook", previous_hook)
        sys.unraisablehook = on_unraisable
        try:
            yield
        finally:
            if received:  # Ctrl-C ends the servers too, and their end is then no error
                raise Interrupted(received[0])
