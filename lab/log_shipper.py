"""Feeds what the apps write to the stand-in for Loki, a line at a time, as a log shipper does."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from lab.faults.background import repeating
from lab.stack import Stack
from tests.support.standins.loki import LokiStandIn

_SECONDS_BETWEEN_READS = 0.2


@contextmanager
def shipping_logs(stack: Stack, loki: LokiStandIn) -> Iterator[None]:
    with ExitStack() as exits:
        files = [
            (
                {"job": name, "instance": each.address},
                exits.enter_context(each.log.open("rb")),
            )
            for name, replicas in stack.apps.items()
            for each in (replica.process for replica in replicas)
        ]

        def ship() -> None:
            for labels, file in files:
                *lines, unfinished = file.read().split(b"\n")
                file.seek(-len(unfinished), 1)
                for line in lines:
                    loki.push(labels, time.time(), line.decode(errors="replace"))

        exits.enter_context(repeating(ship, _SECONDS_BETWEEN_READS))
        yield
