"""A consumer of one queue, with a counter and a histogram from prometheus_client."""

import logging
import random
import time
from pathlib import Path

from pika.adapters.blocking_connection import BlockingChannel
from pika.exceptions import AMQPError
from pika.spec import Basic
from prometheus_client import Counter, Histogram, start_http_server

from lab.apps.clients.queue import channel
from lab.apps.settings import Settings

_log = logging.getLogger(__name__)


def consume(settings_file: Path, host: str) -> None:
    settings = Settings.read(settings_file)
    processed = Counter("jobs_processed", "Messages handled.")
    durations = Histogram("job_duration_seconds", "Time to handle a message.")

    def handle(broker: BlockingChannel, delivery: Basic.Deliver, *_: object) -> None:
        extra = Settings.read(settings_file).behaviour.extra_seconds_per_message
        with durations.time():
            time.sleep(settings.work * random.lognormvariate(0, 0.3) + extra)
        broker.basic_ack(delivery.delivery_tag or 0)
        processed.inc()

    start_http_server(settings.port, host)
    while True:
        try:
            with channel(settings.stores["rabbitmq"], settings.queue) as broker:
                broker.basic_qos(prefetch_count=1)
                broker.basic_consume(settings.queue, handle)
                broker.start_consuming()
        except (AMQPError, OSError) as error:
            _log.error("Lost the broker: %r", error)
            time.sleep(1)
