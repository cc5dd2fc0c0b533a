"""One process of a shop: a service, or the load generator that acts as its users.

It reads its configuration and then its faults from standard input, a line of JSON each. It exits
when that input closes, so it cannot outlive its parent.
"""

import asyncio
import json
import math
import os
import random
import resource
import signal
import socket
import sys
import time
from collections import defaultdict
from collections.abc import Coroutine, Iterator, Mapping
from http import HTTPStatus
from pathlib import Path
from typing import Any, Protocol

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Histogram,
    Info,
    disable_created_metrics,
    generate_latest,
)
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from rootward.demo.shop import http
from rootward.demo.shop.topology import USER, ServiceSpec, ShopCall

PREFIX = "traces_service_graph_request"
_BUCKETS = (0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2.5, 5)

_CALL_TIMEOUT = 4.0
_QUERY_TIMEOUT = 2.0
_WORKERS = 3
_MAX_QUEUED = 60
_BASELINE_ERROR_RATE = 0.001


class _CalleeClient(Protocol):
    async def succeeds(self) -> bool: ...


def main(service_type: "type[ShopService]") -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    asyncio.run(_run(service_type))


async def _run(service_type: "type[ShopService]") -> None:
    lines = asyncio.StreamReader()
    loop = asyncio.get_running_loop()
    await loop.connect_read_pipe(lambda: asyncio.StreamReaderProtocol(lines), sys.stdin)
    config = json.loads(await lines.readline())
    service = service_type(config)
    await http.serve(socket.socket(fileno=config["listener"]), service.respond)
    if config["name"] == USER:
        service.spawn(service.generate_load())
    async for line in lines:
        service.inject(**json.loads(line))
    # Nothing needs saving, and asyncio would log each open connection that it cancels as an error.
    os._exit(0)


def _client(callee: str, config: Mapping[str, Any]) -> _CalleeClient:
    if conninfo := config["databases"].get(callee):
        from rootward.demo.shop.sql import OrdersClient  # psycopg is too large for every process

        return OrdersClient(config["name"], conninfo, _QUERY_TIMEOUT)
    return http.KeepAliveClient(config["name"], config["ports"][callee], _CALL_TIMEOUT)


class ShopService:
    # The benchmarks' subclass has more kinds of call.
    Spec, Call = ServiceSpec, ShopCall

    def __init__(self, config: Mapping[str, Any]) -> None:
        name, calls = config["name"], tuple(self.Call(**each) for each in config["spec"]["calls"])
        self._spec = self.Spec(**{**config["spec"], "calls": calls})
        self._clients = {call.callee: _client(call.callee, config) for call in calls}
        self._rate = config["rate"]
        self._random = random.Random(f"{config['seed']} {name}")
        self._telemetry = _Telemetry(name)
        self._workers = asyncio.Semaphore(_WORKERS)
        self._queued = 0
        self._faults: defaultdict[str, float] = defaultdict(float)
        self._tasks: set[asyncio.Task[object]] = set()

    def inject(self, kind: str, strength: float) -> None:
        self._faults[kind] = strength
        if kind == "release":
            self._telemetry.build.info({"version": "1.1.0"})
        if kind in ("release", "cpu"):
            self.spawn(self._burn_cpu(strength))

    def spawn(self, work: Coroutine[None, None, object]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)  # the loop holds only a weak reference
        task.add_done_callback(self._tasks.discard)

    async def respond(self, path: str, headers: http.Headers) -> tuple[HTTPStatus, bytes]:
        if path == "/metrics":
            return HTTPStatus.OK, self._telemetry.exposition()
        if path != "/":
            return HTTPStatus.NOT_FOUND, b""
        began = time.perf_counter()
        status = await self._handle()
        caller = headers.get("user-agent", "")
        # A browser or curl is one more user, not a new service.
        self._telemetry.record_request(
            caller if caller.isalpha() else USER, time.perf_counter() - began
        )
        return status, f"{status.phrase}\n".encode()

    async def generate_load(self) -> None:
        """Send requests at random times and a slowly varying rate, without awaiting responses."""
        waves = [(self._random.uniform(17, 70), self._random.random()) for _ in range(2)]
        began = due = time.monotonic()
        while True:
            variation = sum(
                math.sin(math.tau * ((due - began) / period + at)) for period, at in waves
            )
            due += self._random.expovariate(self._rate * (1 + 0.12 * variation))
            await asyncio.sleep(due - time.monotonic())
            self.spawn(self._make_calls())

    async def _handle(self) -> HTTPStatus:
        if self._queued >= _MAX_QUEUED:
            return HTTPStatus.SERVICE_UNAVAILABLE
        self._queued += 1
        async with self._workers:
            await self._pause(self._spec.work)
        self._queued -= 1
        await self._pause(self._faults["delay"])
        fails = self._random.random() < _BASELINE_ERROR_RATE + self._faults["errors"]
        if fails or not await self._make_calls():
            return HTTPStatus.INTERNAL_SERVER_ERROR
        return HTTPStatus.OK

    async def _make_calls(self) -> bool:
        return await self._call_in_turn(self._chosen_calls())

    def _chosen_calls(self) -> list[ShopCall]:
        return [call for call in self._spec.calls if self._random.random() < call.share]

    async def _call_in_turn(self, calls: list[ShopCall]) -> bool:
        for call in calls:
            if not await self._call(call):
                return False
        return True

    async def _call(self, call: ShopCall) -> bool:
        began = time.perf_counter()
        ok = await self._clients[call.callee].succeeds()
        self._telemetry.record_call(call.callee, time.perf_counter() - began, ok=ok)
        return ok

    async def _pause(self, typical: float) -> None:
        if typical:
            await asyncio.sleep(typical * self._random.lognormvariate(0, 0.3))

    async def _burn_cpu(self, share: float) -> None:
        while True:
            cycle = self._random.uniform(0.4, 0.8)  # uneven, to avoid aliasing with the scrapes
            until = time.perf_counter() + share * cycle
            while time.perf_counter() < until:
                pass
            await asyncio.sleep((1 - share) * cycle)


class _Telemetry:
    """The caller counts and times a call, so that calls to a dead service are seen too."""

    def __init__(self, name: str) -> None:
        disable_created_metrics()  # type: ignore[no-untyped-call]
        self._name = name
        self._registry = registry = CollectorRegistry()
        labels = ("client", "server")
        self._total = Counter(PREFIX, "Calls.", labels, registry=registry)
        self._failed = Counter(f"{PREFIX}_failed", "Failed calls.", labels, registry=registry)
        self._client, self._server = (
            Histogram(
                f"{PREFIX}_{side}_seconds",
                f"Time that a call took, as its {side} saw it.",
                labels,
                buckets=_BUCKETS,
                registry=registry,
            )
            for side in ("client", "server")
        )
        self.build = Info("shop_build", "The release that runs.", registry=registry)
        if name != USER:
            self.build.info({"version": "1.0.0"})
            registry.register(_ProcessUsage())

    def record_call(self, server: str, seconds: float, *, ok: bool) -> None:
        self._total.labels(self._name, server).inc()
        self._failed.labels(self._name, server).inc(not ok)
        self._client.labels(self._name, server).observe(seconds)

    def record_request(self, client: str, seconds: float) -> None:
        self._server.labels(client, self._name).observe(seconds)

    def exposition(self) -> bytes:
        return generate_latest(self._registry)


class _ProcessUsage(Collector):
    """The library's own collector counts CPU in ticks of 10 ms, too coarse for a 1 s scrape."""

    def collect(self) -> Iterator[Metric]:
        yield CounterMetricFamily("process_cpu_seconds", "CPU time.", time.process_time())
        yield GaugeMetricFamily("process_resident_memory_bytes", "Memory.", _resident_bytes())


def _resident_bytes() -> int:
    try:
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()
    except FileNotFoundError:  # macOS, which gives the peak, in bytes
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


if __name__ == "__main__":
    main(ShopService)
