"""The daily job that learns KPI clusters and seasonality, and the loading of its result."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import sqlalchemy as sa
from prometheus_client import Counter

from rootward.model import InputError, Snapshot
from rootward.prometheus import PrometheusSettings
from rootward.service import store
from rootward.service.daily._job import DAY, DailyJob, TrainingResult
from rootward.service.store import Database, models

if TYPE_CHECKING:
    from rootward.learning.clusters import KpiClusters

_log = logging.getLogger(__name__)

_MODEL = "kpi_clusters"


def last_week(settings: PrometheusSettings, now: float) -> Snapshot:
    from rootward.prometheus import Collector

    return Collector(settings).fleet_history(now, span=7 * DAY)


@dataclass(frozen=True)
class ClusteringJob(DailyJob):
    """Learns and stores the clusters. `history` runs in a subprocess, so it must be picklable."""

    queue = "cluster"
    model = _MODEL

    history: Callable[[float], Snapshot]

    def _runs(self) -> Counter:
        return self.metrics.clusterings

    def _train(self, now: float) -> str:
        with self.database.reading() as connection:
            previous = store.packed_model(connection, _MODEL)
        learn = partial(_learn, self.history, now, previous)
        return self._learn_and_store("Clustering the KPIs", learn, now)


class StoredClusters:
    """The latest stored clusters, decoded once for each version."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._decoded: tuple[float, KpiClusters | None] | None = None

    def apply(self, snapshot: Snapshot) -> Snapshot:
        """A `pipeline.FitStep`. If it fails, the diagnosis goes ahead without clusters."""
        try:
            clusters = self._current()
            return clusters.apply(snapshot) if clusters else snapshot
        except Exception:
            _log.exception("The stored KPI clusters cannot be used")
            return snapshot

    def _current(self) -> "KpiClusters | None":
        from rootward.learning.clusters import KpiClusters

        with self._database.reading() as connection:
            query = sa.select(models.c.fitted_at).where(models.c.name == _MODEL)
            if (fitted_at := connection.scalar(query)) is None:
                return None
            if (decoded := self._decoded) and decoded[0] == fitted_at:
                return decoded[1]
            packed = store.packed_model(connection, _MODEL)
        try:
            clusters = KpiClusters.from_bytes(packed or b"")
        except InputError as error:
            _log.warning("%s", error)
            clusters = None
        self._decoded = fitted_at, clusters
        return clusters


def _learn(read: Callable[[float], Snapshot], now: float, stored: bytes | None) -> TrainingResult:
    from rootward.learning.clusters import KpiClusters, learn_clusters

    history = read(now)
    if not history.series:
        return TrainingResult(None, " ".join(["No KPIs to cluster.", *history.gaps]))
    remarks = list(history.gaps)
    try:
        previous = KpiClusters.from_bytes(stored) if stored else None
    except InputError:
        previous = None
        remarks.append("The earlier clusters could not be read, so the tags start afresh.")
    clusters = learn_clusters(history, previous)
    counts = (
        f"Of {len(history.series)} KPIs, {len(clusters.tags)} belong to a cluster"
        f" and {len(clusters.seasonalities)} are seasonal."
    )
    return TrainingResult(clusters.to_bytes(), " ".join([counts, *remarks]))
