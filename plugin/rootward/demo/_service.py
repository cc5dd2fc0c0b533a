"""One process of a shop: a service, or the users who visit it.

Its standard input brings its plan and then its faults, a line of JSON each. It ends with that
input, so it cannot outlive whoever started it.
"""

import asyncio
import json
import math
import random
import signal
import socket
import sys
import time
from collections import defaultdict
from collections.abc import Coroutine, Mapping
from http import HTTPStatus
from typing import Any

from rootward.demo import _http
from rootward.demo._telemetry import Telemetry
from rootward.demo._topology import USER, Call, Role

_CALL_TIMEOUT = 4.0
_WORKERS = 3
_LONGEST_QUEUE = 60
_EVERYDAY_FAILURES = 0.001
_LARGEST_LEAK_MB = 250
# A real leak slows its service through paging. Filling the machine for that would be rude.
_STALL_PER_LEAKED_MB = 0.006


class Service:
    def __init__(
        self, name: str, role: Role, ports: Mapping[str, int], unmonitored: list[str], seed: int
    ) -> None:
        self._role = role
        self._unmonitored = unmonitored
        self._clients = {
            call.callee: _http.Client(name, ports[call.callee], _CALL_TIMEOUT)
            for call in role.calls
        }
        self._random = random.Random(f"{seed} {name}")
        self._telemetry = Telemetry(name)
        self._workers = asyncio.Semaphore(_WORKERS)
        self._queued = 0
        self._faults: defaultdict[str, float] = defaultdict(float)
        self._leaked: list[bytes] = []
        self._tasks: set[asyncio.Task[object]] = set()

    def suffer(self, kind: str, strength: float) -> None:
        self._faults[kind] = strength
        if kind == "cpu":
            self.spawn(self._burn_cpu(strength))
        elif kind == "leak":
            self.spawn(self._leak(strength))

    def spawn(self, work: Coroutine[None, None, object]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)  # the loop holds only a weak reference
        task.add_done_callback(self._tasks.discard)

    async def answer(self, path: str, headers: _http.Headers) -> tuple[HTTPStatus, bytes]:
        if path == "/metrics":
            return HTTPStatus.OK, self._telemetry.exposition()
        if path != "/":
            return HTTPStatus.NOT_FOUND, b""
        await self._pause(self._faults["network"])
        began = time.perf_counter()
        status = await self._handle()
        caller = headers.get("user-agent", "")
        # A browser or curl is one more user, not a new service.
        self._telemetry.served(caller if caller.isalpha() else USER, time.perf_counter() - began)
        return status, f"{status.phrase}\n".encode()

    async def visit(self, rate: float) -> None:
        """Send requests at random, in slow waves, without waiting for the answers."""
        waves = [(self._random.uniform(17, 70), self._random.random()) for _ in range(2)]
        began = due = time.monotonic()
        while True:
            swell = sum(math.sin(math.tau * ((due - began) / period + at)) for period, at in waves)
            current = rate * (1 + 0.12 * swell) * (self._faults["surge"] or 1)
            due += self._random.expovariate(current)
            await asyncio.sleep(due - time.monotonic())
            self.spawn(self._make_calls())

    async def _handle(self) -> HTTPStatus:
        if self._queued >= _LONGEST_QUEUE:
            return HTTPStatus.SERVICE_UNAVAILABLE
        self._queued += 1
        async with self._workers:
            await self._pause(self._role.work)
        self._queued -= 1
        await self._pause(self._faults["delay"] + len(self._leaked) * _STALL_PER_LEAKED_MB)
        fails = self._random.random() < _EVERYDAY_FAILURES + self._faults["errors"]
        if fails or not await self._make_calls():
            return HTTPStatus.INTERNAL_SERVER_ERROR
        return HTTPStatus.OK

    async def _make_calls(self) -> bool:
        awaited = []
        for call in self._role.calls:
            if self._random.random() >= call.share:
                continue
            if call.background:
                self.spawn(self._call(call))
            else:
                awaited.append(call)
        if self._role.parallel:
            return all(await asyncio.gather(*map(self._call, awaited)))
        for call in awaited:
            if not await self._call(call):
                return False
        return True

    async def _call(self, call: Call) -> bool:
        for _ in range(1 + call.retries):
            began = time.perf_counter()
            ok = await self._clients[call.callee].succeeds()
            if call.callee not in self._unmonitored:
                self._telemetry.called(call.callee, time.perf_counter() - began, ok=ok)
            if ok:
                return True
        return False

    async def _pause(self, typical: float) -> None:
        if typical:
            await asyncio.sleep(typical * self._random.lognormvariate(0, 0.3))

    async def _burn_cpu(self, share: float) -> None:
        while True:
            cycle = self._random.uniform(0.4, 0.8)  # uneven, so as not to beat with the scrapes
            until = time.perf_counter() + share * cycle
            while time.perf_counter() < until:
                pass
            await asyncio.sleep((1 - share) * cycle)

    async def _leak(self, megabytes_a_second: float) -> None:
        while len(self._leaked) < _LARGEST_LEAK_MB:
            self._leaked.append(self._random.randbytes(1 << 10) * (1 << 10))
            await asyncio.sleep(1 / megabytes_a_second)


def _role(fields: dict[str, Any]) -> Role:
    return Role(**{**fields, "calls": tuple(Call(**call) for call in fields["calls"])})


async def _run() -> None:
    orders = asyncio.StreamReader()
    loop = asyncio.get_running_loop()
    await loop.connect_read_pipe(lambda: asyncio.StreamReaderProtocol(orders), sys.stdin)
    plan = json.loads(await orders.readline())
    name = plan["name"]
    service = Service(name, _role(plan["role"]), plan["ports"], plan["unmonitored"], plan["seed"])
    server = await _http.serve(socket.socket(fileno=plan["listener"]), service.answer)
    if name == USER:
        service.spawn(service.visit(plan["rate"]))
    async for line in orders:
        service.suffer(**json.loads(line))
    server.close()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    asyncio.run(_run())
