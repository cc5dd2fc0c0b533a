"""The gauges that are read from the store, and so are the same on every replica."""

import time
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import sqlalchemy as sa
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from rootward.service.store import UNAVAILABLE, Database, failed_deliveries, incidents

_FIRING = incidents.c.resolved_at.is_(None) & incidents.c.merged_into.is_(None)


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
        counts = Counter((name, "retrying" if retry else "failed") for name, _, retry in failed)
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
