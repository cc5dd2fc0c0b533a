"""Faults that any data store can have."""

from collections.abc import Iterator
from contextlib import contextmanager

from lab.stack import Stack


@contextmanager
def stopped(stack: Stack, name: str) -> Iterator[None]:
    """The server shuts down, and its exporter keeps running."""
    server = stack.stores[name].server
    server.stop()
    try:
        yield
    finally:
        server.start()
