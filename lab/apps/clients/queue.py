"""RabbitMQ: a channel to one queue, and a publisher that threads can share."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pika
from pika.adapters.blocking_connection import BlockingChannel


def open_channel(url: str, queue: str) -> BlockingChannel:
    # A blocking connection sends no heartbeats while its thread does other work.
    opened = pika.BlockingConnection(pika.URLParameters(f"{url}?heartbeat=0")).channel()
    opened.queue_declare(queue, durable=True)
    return opened


@contextmanager
def channel(url: str, queue: str) -> Iterator[BlockingChannel]:
    opened = open_channel(url, queue)
    with opened.connection:
        yield opened


class Publisher:
    def __init__(self, url: str, queue: str) -> None:
        self._url, self._queue = url, queue
        self._channel: BlockingChannel | None = None
        self._lock = threading.Lock()

    def publish(self, item: int) -> None:
        """Wait for the broker's confirmation. After a failure, the next call connects again."""
        with self._lock:
            if self._channel is None or not self._channel.is_open:
                self._channel = open_channel(self._url, self._queue)
                self._channel.confirm_delivery()
            self._channel.basic_publish("", self._queue, str(item))
