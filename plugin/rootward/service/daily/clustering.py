"""The daily job that learns KPI clusters and seasonality, and the loading of its result."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import sqlalchemy as sa
from prometheus_client import Counter

from rootward.model import InputError, Snapshot
from rootward.service import store
from rootward.service.daily.job import DAY, DailyJob, TrainingResult, model_name
from rootward.service.store import KPI_CLUSTERS, Database, models
from rootward.sources.prometheus.settings import PrometheusSettings

if TYPE_CHECKING:
    from rootward.learning.clusters.model import KpiClusters

_log = logging.getLogger(__name__)


def last_week(settings: PrometheusSettings, now: float, scope: Mapping[str, str]) -> Snapshot:
    from rootward.sources.prometheus.collector import Collector

    return Collector(settings).fleet_history(now, span=7 * DAY, scope=scope)


@dataclass(frozen=True)
class ClusteringJob(DailyJob):
    """Learns and stores the clusters. `history` runs in a subprocess, so it must be picklable."""

    queue = "cluster"
    model = KPI_CLUSTERS

    history: Callable[[float, Mapping[str, str]], Snapshot]

    def _runs(self) -> Counter:
        return self.metrics.clusterings

    def _train(self, now: float, scope: Mapping[str, str]) -> str:
        with self.database.reading() as connection:
            previous = store.packed_model(connection, model_name(KPI_CLUSTERS, scope))
        learn = partial(_learn, self.history, now, scope, previous)
        return self._learn_and_store("Clustering the KPIs", learn, now, scope)


class StoredClusters:
    """The latest stored clusters of each scope, decoded once for each version."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._decoded: dict[str, tuple[float, KpiClusters | None]] = {}

    def apply(self, snapshot: Snapshot) -> Snapshot:
        """A `pipeline.FitStep`. If it fails, the diagnosis goes ahead without clusters."""
        try:
            clusters = self._current(model_name(KPI_CLUSTERS, snapshot.scope))
            return clusters.apply(snapshot) if clusters else snapshot
        except Exception:
            _log.exception("The stored KPI clusters cannot be used")
            return snapshot

    def _current(self, name: str) -> "KpiClusters | None":
        from rootward.learning.clusters.model import KpiClusters

        with self._database.reading() as connection:
            query = sa.select(models.c.fitted_at).where(models.c.name == name)
            if (fitted_at := connection.scalar(query)) is None:
                return None
            if (decoded := self._decoded.get(name)) and decoded[0] == fitted_at:
                return decoded[1]
            packed = store.packed_model(connection, name)
        try:
            clusters = KpiClusters.from_bytes(packed or b"")
        except InputError as error:
            _log.warning("%s", error)
            clusters = None
        self._decoded[name] = fitted_at, clusters
        return clusters


def _learn(
    read: Callable[[float, Mapping[str, str]], Snapshot],
    now: float,
    scope: Mapping[str, str],
    stored: bytes | None,
) -> TrainingResult:
    from rootward.learning.clusters.clustering import learn_clusters
    from rootward.learning.clusters.model import KpiClusters

    history = read(now, scope)
    if not history.series:
        return TrainingResult(
            None, " ".join(["No KPIs to cluster.", *(gap.text for gap in history.gaps)])
        )
    remarks = [gap.text for gap in history.gaps]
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
