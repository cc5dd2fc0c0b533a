"""The series that `/metrics` exposes."""

import collections
import time
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import sqlalchemy as sa
from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from rootward.model.report import VERDICTS
from rootward.service.store.database import UNAVAILABLE, Database
from rootward.service.store.records import failed_deliveries
from rootward.service.store.schema import incidents

_FIRING = incidents.c.resolved_at.is_(None) & incidents.c.merged_into.is_(None)


class ServiceMetrics:
    def __init__(self, exporters: Iterable[str] = ()) -> None:
        self.registry = CollectorRegistry()
        ProcessCollector(registry=self.registry)
        self.webhooks = self._counter(
            "webhooks",
            "Webhooks, by what became of them.",
            "outcome",
            ["stored", "invalid", "unauthorized", "failed"],
        )
        self.diagnoses = self._counter("diagnoses", "Diagnoses, by verdict.", "verdict", VERDICTS)
        self.clusterings = self._counter(
            "clusterings",
            "Runs of the KPI clustering, by outcome.",
            "outcome",
            ["done", "no_data", "failed"],
        )
        self.learnings = self._counter(
            "learnings",
            "Runs of the learning of calls, by outcome.",
            "outcome",
            ["done", "not_needed", "no_data", "failed"],
        )
        self.crashes = Counter(
            "rootward_diagnosis_crashes", "Diagnoses that crashed or hung.", registry=self.registry
        )
        self.diagnosis_seconds = Histogram(
            "rootward_diagnosis_duration_seconds",
            "Time to read Prometheus and diagnose.",
            buckets=(0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120),
            registry=self.registry,
        )
        self.job_failures = self._counter(
            "job_failures", "Jobs that were dropped, because every try crashed.", "queue", []
        )
        self.takeovers = Counter(
            "rootward_takeovers", "Replicas found dead by this one.", registry=self.registry
        )
        self.deliveries = Counter(
            "rootward_deliveries",
            "Attempts to publish, by exporter and outcome.",
            ["exporter", "outcome"],
            registry=self.registry,
        )
        for exporter in exporters:
            for outcome in ("delivered", "retrying", "failed"):
                self.deliveries.labels(exporter, outcome)

    def _counter(self, name: str, help_text: str, label: str, values: Iterable[str]) -> Counter:
        counter = Counter(f"rootward_{name}", help_text, [label], registry=self.registry)
        for value in values:
            counter.labels(value)  # Start at zero, or `increase` misses the first event.
        return counter


@dataclass(frozen=True, eq=False)
class BacklogMetrics(Collector):
    database: Database
    exporters: Collection[str]

    def collect(self) -> Iterator[GaugeMetricFamily]:
        try:
            with self.database.reading() as connection:
                gauges = list(self._gauges(connection))
        except UNAVAILABLE:
            gauges = []  # The other metrics matter most when the database is down.
        yield from gauges
        is_up = bool(gauges) and not (self.database.is_failing or self.database.is_damaged)
        yield _gauge("database_up", "Whether the database answers, and took the last write.", is_up)

    def _gauges(self, connection: sa.Connection) -> Iterator[GaugeMetricFamily]:
        firing = connection.execute(sa.select(sa.func.count()).where(_FIRING)).scalar_one()
        yield _gauge(
            "incidents_firing", "Incidents that are not resolved, expired or merged.", firing
        )

        since = incidents.c.waiting_since
        query = sa.select(sa.func.count(), sa.func.min(since)).where(since.is_not(None))
        waiting, oldest = connection.execute(query).one()
        yield _gauge("diagnoses_waiting", "Incidents whose new alerts await a diagnosis.", waiting)
        wait = max(0, time.time() - oldest) if waiting else 0
        yield _gauge("diagnosis_wait_seconds", "How long the first of them has waited.", wait)

        failed = failed_deliveries(connection, list(self.exporters))
        counts = collections.Counter(
            (name, "retrying" if retry else "failed") for name, _, retry in failed
        )
        undelivered = GaugeMetricFamily(
            "rootward_incidents_undelivered",
            "Incidents whose last attempt to publish failed.",
            labels=["exporter", "status"],
        )
        for name in self.exporters:
            for status in ("retrying", "failed"):
                undelivered.add_metric([name, status], counts[name, status])
        yield undelivered


def _gauge(name: str, help_text: str, value: float) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"rootward_{name}", help_text, value)
