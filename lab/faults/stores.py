"""Faults that any data store can have, and those of the cache and the queue."""

import itertools
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from redis import Redis

from lab.apps.clients.cache import Cache
from lab.apps.clients.queue import channel
from lab.faults.background import repeating
from lab.stack import Stack

_BULK_VALUE = bytes(32 << 10)


def stopped(stack: Stack, name: str) -> AbstractContextManager[None]:
    """The server shuts down, and its exporter keeps running."""
    return stack.stores[name].server.stopped()


def frozen(stack: Stack, name: str) -> AbstractContextManager[None]:
    """The server is suspended: it accepts connections, and answers nothing."""
    return stack.stores[name].server.frozen()


@contextmanager
def evictions(stack: Stack, name: str) -> Iterator[None]:
    """A bulk job fills Redis to its limit, which evicts the apps' pages."""
    url, numbers = stack.stores[name].admin_url, itertools.count()
    with Redis.from_url(url) as cache:

        def write_batch() -> None:
            cache.mset({f"export:{next(numbers)}": _BULK_VALUE for _ in range(20)})

        try:
            with repeating(write_batch, 0.2):
                yield
        finally:
            cache.flushall()
            Cache(url).warm()


@contextmanager
def message_flood(stack: Stack, name: str) -> Iterator[None]:
    """A producer without metrics sends 50 messages a second to a worker that can handle 20."""
    assert stack.wiring.worker
    queue = stack.wiring.worker.queue
    with channel(stack.stores[name].admin_url, queue) as broker:

        def publish_batch() -> None:
            for _ in range(10):
                broker.basic_publish("", queue, "campaign")

        try:
            with repeating(publish_batch, 0.2):
                yield
        finally:
            broker.queue_purge(queue)
