"""A shop on Kubernetes whose services are released, configured and scaled.

web calls orders and search; orders calls billing and stock; billing calls ledger.
"""

from datetime import UTC, datetime

import numpy as np

from rootward.model import Alert
from tests.support.history import History

CALLERS = {
    "web": "user",
    "orders": "web",
    "search": "web",
    "billing": "orders",
    "stock": "orders",
    "ledger": "billing",
}
# As scraped without honor_labels.
_STATE = {"job": "kube-state-metrics", "namespace": "ops", "exported_namespace": "shop"}


class Shop:
    """Trouble begins five minutes before `end`. Other times are in seconds before that onset."""

    def __init__(self, end):
        self.end, self.onset = end, end - 300
        self.history = History.ending(end, seconds=3600, every=30)
        self._rng = np.random.default_rng(0)
        self._errors, self._delays, self.released = {}, {}, set()

    def switch(self, ahead, before, after):
        return self.history.switch(self.onset - ahead, before, after)

    def failing(self, name):
        self._errors = dict.fromkeys(_up_from(name), 0.3)
        return self

    def slow(self, name):
        self._delays = dict.fromkeys(_up_from(name), 0.8)
        return self

    def state(self, metric, values, **labels):
        self.history.gauge(metric, _STATE | labels, values)
        return self

    def pod(self, name, pod, lives, version="v1", **labels):
        spec = f"registry.example.com/{name}:{version}"
        labels = {"exported_pod": f"{name}-{pod}", "image_spec": spec, "image": spec} | labels
        return self.state("kube_pod_container_info", lives, **labels)

    def release(self, name, ahead=60):
        self.released.add(name)
        self.pod(name, "5d8f7c9b6d-bbbbb", self.switch(ahead - 30, 1, np.nan))
        self.pod(name, "6b7c8d9f44-ccccc", self.switch(ahead, np.nan, 1), "v2")
        created = self.switch(ahead, np.nan, self.onset - ahead - 5)
        return self.state("kube_replicaset_created", created, replicaset=f"{name}-6b7c8d9f44")

    def edit(self, name, ahead=60, kind="configmap", **labels):
        version = self.switch(ahead, 1000, 73_000)
        return self.state(
            f"kube_{kind}_metadata_resource_version", version, **{kind: name}, **labels
        )

    def finished(self):
        since = self.switch(0, 0, 1)
        for name, caller in CALLERS.items():
            traffic, noise = self._rng.lognormal(0, 0.03, (2, len(since)))
            self.history.traced_call(
                caller,
                name,
                traffic=10 * traffic,
                latency=(0.2 / len(_up_from(name)) + self._delays.get(name, 0) * since) * noise,
                errors=self._errors.get(name, 0) * since,
            )
            if name not in self.released:
                self.pod(name, "5d8f7c9b6d-bbbbb", 1)
        return self.history

    @property
    def alert(self):
        labels = {"alertname": "HighErrorRate" if self._errors else "HighLatency", "service": "web"}
        starts_at = datetime.fromtimestamp(self.end - 60, UTC)
        return Alert(fingerprint="0", status="firing", labels=labels, starts_at=starts_at)


def _up_from(name):
    """The service, and all that wait on it."""
    return [name, *_up_from(CALLERS[name])] if name in CALLERS else []
