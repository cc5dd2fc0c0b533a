"""A small shop's metrics, for tests that break it by hand."""

from dataclasses import replace

import numpy as np

from rootward.diagnosis import diagnose
from rootward.model import Kpi, Service, Snapshot, Symptom
from rootward.model.signals import with_units

CALLS = [("web", "cart"), ("web", "checkout"), ("checkout", "payments"), ("checkout", "email")]
LATENCIES = {"web": 0.2, "cart": 0.03, "checkout": 0.12, "payments": 0.06, "email": 0.02}
UNITS = {"latency": "seconds", "errors": "ratio", "cpu": "cores", "traffic": "per_second"}
START = 1_767_614_400  # 2026-01-05, 12:00 UTC.
ONSET, ALERT, LENGTH = 122, 126, 130  # 14:02 and 14:06.


def kpi(name):
    """From "service/signal" or "caller->service/signal"."""
    owner, _, signal = name.rpartition("/")
    caller, _, service = owner.rpartition("->")
    return Kpi(Service(service), signal, Service(caller) if caller else None)


class Scene:
    def __init__(self, calls=CALLS, alert="web/latency"):
        self._rng = np.random.default_rng(0)
        self.times = START + 60.0 * np.arange(LENGTH)
        self.calls, self.alert, self.series = calls, kpi(alert), {}
        for service, latency in LATENCIES.items():
            usual = {"latency": latency, "errors": 0, "traffic": 20, "cpu": 0.2, "memory": 1e8}
            for signal, level in usual.items():
                self.add(f"{service}/{signal}", level)

    def noisy(self, level):
        return level * self._rng.lognormal(0, 0.04, LENGTH)

    def add(self, name, level):
        self.series[kpi(name)] = self.noisy(level)
        return self

    def raise_by(self, amount, *names, since=ONSET):
        for name in names:
            self.series[kpi(name)][since:] += self.noisy(amount)[since:]
        return self

    def slow(self, seconds, *services, since=ONSET):
        return self.raise_by(seconds, *(f"{each}/latency" for each in services), since=since)

    def kill(self, service):
        for key, values in self.series.items():
            if key.service.name == service:
                values[ONSET:] = 0 if key.signal == "up" else np.nan
        return self

    def snapshot(self, units=UNITS, signals=None, **fields):
        calls = tuple((Service(caller), Service(callee)) for caller, callee in self.calls)
        symptom = Symptom(self.times[ALERT], self.alert.service, self.alert.signal)
        whole = Snapshot(
            self.times, self.series, (symptom,), signals=with_units(signals or {}, units)
        )
        return replace(whole, **fields).with_calls("file" if calls else "none", calls)

    def report(self, **fields):
        return diagnose(self.snapshot(**fields))


def causes(report):
    """The suspects that the report is sure of."""
    sure = [suspect.service for suspect in report.suspects if suspect.confidence >= 0.6]
    assert bool(sure) == (report.verdict == "cause")
    return sure


def evidence(report):
    return " ".join(each.text for each in report.suspects[0].evidence)
