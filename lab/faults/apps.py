"""Faults of the apps and the worker."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from lab.apps.settings import Behaviour
from lab.faults.background import repeating
from lab.stack import Stack

_SECONDS_BETWEEN_STARTS = 2.0
_SECONDS_ALIVE = 3.0


def killed(stack: Stack, name: str) -> AbstractContextManager[None]:
    """The app's first replica is killed, and stays dead."""
    return stack.apps[name][0].process.stopped()


@contextmanager
def crash_loop(stack: Stack, name: str) -> Iterator[None]:
    """The app is killed 3 s after each start, and started again 2 s later."""
    process = stack.apps[name][0].process

    def live_briefly() -> None:
        process.start()
        time.sleep(_SECONDS_ALIVE)
        process.kill()

    with process.stopped(), repeating(live_briefly, _SECONDS_BETWEEN_STARTS):
        yield


def bad_replica(stack: Stack, name: str) -> AbstractContextManager[None]:
    """One replica fails 70% of its requests, and still passes the proxy's health check."""
    return stack.apps[name][-1].behaving(Behaviour(failing_share=0.7))


def pool_exhausted(stack: Stack, name: str) -> AbstractContextManager[None]:
    """The app stops returning connections to its pool. The database has plenty left."""
    return stack.apps[name][0].behaving(Behaviour(leaks_connections=True))


def slow_consumer(stack: Stack, name: str) -> AbstractContextManager[None]:
    """The worker takes 3 s more for each message, while the producers go on as before."""
    return stack.apps[name][0].behaving(Behaviour(extra_seconds_per_message=3))
