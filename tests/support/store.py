"""A traced online store: web calls orders, which calls billing and stock; billing calls ledger.

search and its index are apart from the rest, and healthy.
"""

import numpy as np

from tests.support.history import History

CALLS = {
    "web": ("orders",),
    "orders": ("billing", "stock"),
    "billing": ("ledger",),
    "search": ("index",),
}
SERVICES = ("web", "orders", "billing", "stock", "ledger", "search", "index")
_BOUNDS = (0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5)
STATE = {"job": "kube-state-metrics", "instance": "10.1.0.9:8443", "namespace": "shop"}


def pod_of(service):
    return f"{service}-5d8f7c9b6d-x2x7q"


class Store:
    """The `slow` service and the `dead` one are so for the last `seconds`."""

    def __init__(self, end, *, slow=None, dead=None, seconds=420):
        self.history = History.ending(end, seconds=7200, every=60)
        self.fault = self.history.switch(end - seconds, 0.0, 1.0)
        # A series that exists only during the fault.
        self.flag = np.where(self.fault, 1, np.nan)
        self._slow, self._dead, self._rng = slow, dead, np.random.default_rng(3)
        self.latency = {}
        for entry in ("web", "search"):
            self._call("user", entry)

    def _call(self, client, server):
        """Gives the call's latency and share of errors."""
        noise = self._rng.lognormal(0, 0.03, (2, len(self.fault)))
        callees = [self._call(server, each) for each in CALLS.get(server, ())]
        is_dead = self.fault * (server == self._dead)
        latency = 0.02 * noise[0] + 0.6 * self.fault * (server == self._slow)
        latency = self.latency[server] = latency + sum(each for each, _ in callees)
        errors = np.max([is_dead, *(each for _, each in callees)], axis=0)
        self.history.traced_call(
            client, server, traffic=10 * noise[1], latency=latency, errors=errors, bounds=_BOUNDS
        )
        target = {"job": server, "namespace": "shop", "pod": pod_of(server)}
        self.history.gauge("up", target | {"instance": f"{server}-ip:80"}, 1 - is_dead)
        node = f"node-{SERVICES.index(server) % 3}"
        self.history.gauge("kube_pod_info", STATE | {"pod": pod_of(server), "node": node}, 1)
        return latency, errors
