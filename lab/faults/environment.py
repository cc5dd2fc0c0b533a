"""Faults of what surrounds the apps: the disk, the outside server and the users."""

import errno
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import timedelta

from lab.faults import databases
from lab.faults.background import repeating
from lab.stack import Stack

SURGE_FACTOR = 4.5
# Long enough for two probes to see when the certificate ends.
_LAST_VALIDITY = timedelta(seconds=5)
_BLOCK = bytes(4096)


@contextmanager
def disk_full(stack: Stack, _mountpoint: str) -> Iterator[None]:
    """A log grows by up to 4 MB a second, and takes any space that comes free."""
    assert stack.disk
    path = stack.disk / "debug.log"
    with path.open("wb", buffering=0) as log:

        def grow() -> None:
            try:
                for _ in range(200):
                    log.write(_BLOCK)
            except OSError as error:
                if error.errno != errno.ENOSPC:
                    raise

        try:
            with repeating(grow, 0.2):
                yield
        finally:
            path.unlink()


def outside_down(stack: Stack, _url: str) -> AbstractContextManager[None]:
    """The outside server refuses connections."""
    assert stack.outside
    return stack.outside.server.stopped()


@contextmanager
def certificate_expired(stack: Stack, _url: str) -> Iterator[None]:
    """The outside server gets a certificate with 5 s left. The block is entered when it ends."""
    outside = stack.outside
    assert outside
    try:
        with outside.server.stopped():
            outside.issue_certificate(_LAST_VALIDITY)
        time.sleep(_LAST_VALIDITY.total_seconds())
        yield
    finally:
        with outside.server.stopped():
            outside.issue_certificate()


@contextmanager
def surge(stack: Stack, _app: str, factor: float = SURGE_FACTOR) -> Iterator[None]:
    """Users send `factor` times as many requests."""
    stack.load.rate = factor * stack.wiring.rate
    try:
        yield
    finally:
        stack.load.rate = stack.wiring.rate


@contextmanager
def surge_with_lock(stack: Stack, database: str) -> Iterator[None]:
    """Traffic doubles, which the stack can bear, just as the rows of a database are locked."""
    with surge(stack, stack.wiring.apps[0].name, 2), databases.rows_locked(stack, database):
        yield
