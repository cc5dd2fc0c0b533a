"""Keeps the KPI clusters fresh: at start, and then daily."""

import logging
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime

from apscheduler.schedulers.background import BackgroundScheduler

from rootward.fleet import KpiClusters, cluster_kpis
from rootward.model import Kpi, Snapshot
from rootward.service import _store as store
from rootward.service._database import Database
from rootward.service._jobs import Enqueue, Job, Worker
from rootward.service._metrics import Metrics

_log = logging.getLogger(__name__)

_QUEUE = "cluster"
_MODEL = "kpi_clusters"
# Rootward often starts together with Prometheus, and a day is long to go without tags.
_RETRY_AFTER = (60, 600, 3600)


@dataclass(frozen=True)
class Clusterer:
    database: Database
    enqueue: Enqueue
    metrics: Metrics
    history: Callable[[float], Snapshot]

    def workers(self) -> dict[str, Worker]:
        return {_QUEUE: Worker(self.cluster, threads=1)}

    @contextmanager
    def scheduled(self) -> Iterator[None]:
        scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        scheduler.add_job(self._request, args=["%Y-%m-%dT%H:%M:%S"])
        scheduler.add_job(self._request, "cron", hour=0, args=["%Y-%m-%d"])
        scheduler.start()
        try:
            yield
        finally:
            scheduler.shutdown()

    def tags(self) -> Mapping[Kpi, str]:
        clusters = self._stored()
        return clusters.tags if clusters else {}

    def cluster(self, retry: int) -> None:
        outcome = self._fit()
        self.metrics.clusterings.labels(outcome).inc()
        if outcome == "no_data" and retry < len(_RETRY_AFTER):
            with self.database.writing() as connection:
                job = Job(_QUEUE, _MODEL, {"retry": retry + 1}, _RETRY_AFTER[retry])
                self.enqueue(connection, job)

    def _request(self, slot: str) -> None:
        # The id names the time slot, so that whoever else asks for it adds no second job.
        job = Job(_QUEUE, _MODEL, {"retry": 0}, id=f"{_QUEUE}-{datetime.now(UTC):{slot}}")
        with self.database.writing() as connection:
            self.enqueue(connection, job)

    def _fit(self) -> str:
        now, previous = time.time(), self._stored()
        try:
            history = self.history(now)
            if not history.series:
                _log.info("No KPIs to cluster. %s", " ".join(history.gaps))
                return "no_data"
            clusters = cluster_kpis(history.series, history.times, previous)
            packed = clusters.to_bytes()
        except Exception:
            _log.exception("Clustering the KPIs crashed; the earlier clusters stay")
            return "failed"
        with self.database.writing() as connection:
            store.save_model(connection, _MODEL, packed, now)
        _log.info("%d of %d KPIs belong to a cluster.", len(clusters.tags), len(history.series))
        return "done"

    def _stored(self) -> KpiClusters | None:
        with self.database.reading() as connection:
            packed = store.packed_model(connection, _MODEL)
        try:
            return KpiClusters.from_bytes(packed) if packed else None
        except Exception:
            # Tags are a nicety: a diagnosis goes ahead without them.
            _log.exception("The stored KPI clusters cannot be read")
            return None
