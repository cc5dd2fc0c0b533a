"""The demo's shop, with the further kinds of call and fault that `record` needs.

leak     megabytes a second never freed
network  seconds that each request spends on its way to the service
surge    factor on the users' requests; it is injected into the users' process
"""

import asyncio
from dataclasses import dataclass, replace
from pathlib import Path

from rootward.demo.shop import processes
from rootward.demo.shop.service import ShopService, main
from rootward.demo.shop.topology import ServiceSpec, ShopCall

_MAX_LEAK_MB = 250
# A real leak slows its service through paging. That is simulated, to spare the machine's memory.
_STALL_PER_LEAKED_MB = 0.006


@dataclass(frozen=True)
class Call(ShopCall):
    retries: int = 0
    background: bool = False  # the caller neither waits for it nor fails with it
    monitored: bool = True


@dataclass(frozen=True)
class Spec(ServiceSpec):
    parallel: bool = False


def open_shop(topology, folder, *, seed=0, unmonitored=()):
    """Run the shop under load. No caller's metric mentions a service that is `unmonitored`."""

    def marked(call):
        return Call(**vars(call) | {"monitored": call.callee not in unmonitored})

    services = {
        name: replace(spec, calls=tuple(map(marked, spec.calls)))
        for name, spec in topology.services.items()
    }
    topology = replace(topology, services=services)
    return processes.open_shop(topology, folder, seed=seed, program=[str(Path(__file__))])


class RecordedService(ShopService):
    Spec, Call = Spec, Call

    def inject(self, kind, strength):
        super().inject(kind, strength)
        if kind == "leak":
            self.spawn(self._leak(strength))
        elif kind == "surge":
            self._rate *= strength

    async def respond(self, path, headers):
        if path == "/":
            await self._pause(self._faults["network"])
        return await super().respond(path, headers)

    async def _make_calls(self):
        awaited = []
        for call in self._chosen_calls():
            if call.background:
                self.spawn(self._call(call))
            else:
                awaited.append(call)
        if self._spec.parallel:
            return all(await asyncio.gather(*map(self._call, awaited)))
        return await self._call_in_turn(awaited)

    async def _call(self, call):
        for _ in range(1 + call.retries):
            once = super()._call(call) if call.monitored else self._clients[call.callee].succeeds()
            if await once:
                return True
        return False

    async def _leak(self, megabytes_a_second):
        self._leaked = []
        while len(self._leaked) < _MAX_LEAK_MB:
            self._leaked.append(self._random.randbytes(1 << 10) * (1 << 10))
            self._faults["delay"] += _STALL_PER_LEAKED_MB
            await asyncio.sleep(1 / megabytes_a_second)


if __name__ == "__main__":
    main(RecordedService)
