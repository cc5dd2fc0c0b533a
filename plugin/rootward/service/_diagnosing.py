"""Diagnoses an incident when alerts join it, and again as samples arrive."""

import logging
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import sqlalchemy as sa

from rootward.model import Alert, Kpi, Report, Snapshot, snapshot_to_bytes
from rootward.service import _store as store
from rootward.service._database import Database
from rootward.service._jobs import Enqueue, Job, Worker
from rootward.service._metrics import Metrics
from rootward.service._publishing import Publisher

_log = logging.getLogger(__name__)

_QUEUE = "diagnose"


@dataclass(frozen=True)
class Diagnostician:
    database: Database
    enqueue: Enqueue
    publisher: Publisher
    metrics: Metrics
    collect: Callable[[Sequence[Alert], float], Snapshot]
    diagnose: Callable[[Snapshot], Report]
    cluster_tags: Callable[[], Mapping[Kpi, str]]
    rediagnose_after: Sequence[float]

    def workers(self) -> dict[str, Worker]:
        return {_QUEUE: Worker(self.examine, threads=4)}

    def request(self, connection: sa.Connection, incident_id: str, size: int) -> None:
        """Plan the diagnoses of an incident that has just grown to `size` alerts."""
        for delay in (0, *self.rediagnose_after):
            arguments = {"incident_id": incident_id, "size": size, "again": delay > 0}
            self.enqueue(connection, Job(_QUEUE, incident_id, arguments, delay))

    def examine(self, incident_id: str, size: int, again: bool) -> None:
        with self.database.reading() as connection:
            record = store.find(connection, incident_id)
        if record is None or not _is_due(record, size, again):
            return
        tags = self.cluster_tags()
        with self.metrics.diagnosis_seconds.time():
            packed, report = self._diagnose(record, tags)
        self.metrics.diagnoses.labels(report.verdict).inc()
        _log.info("Incident %s: %s, %r", incident_id, report.verdict, report.summary)
        with self.database.writing() as connection:
            store.mark_diagnosed(connection, record.incident)
            # Prometheus often fails in the very outage that it has already explained.
            if report.verdict != "no_data" or not _has_answer(record):
                store.save_report(connection, incident_id, report, packed)
                self.publisher.request(connection, incident_id)

    def _diagnose(self, record: store.Record, tags: Mapping[Kpi, str]) -> tuple[bytes, Report]:
        packed = None
        try:
            snapshot = self._snapshot(record, tags)
            packed = snapshot_to_bytes(snapshot)
            return packed, self.diagnose(snapshot)
        except Exception as error:
            _log.exception("The diagnosis of incident %s crashed", record.incident.id)
            self.metrics.crashes.inc()
            return packed or snapshot_to_bytes(Snapshot()), Report(
                verdict="no_data",
                summary="No diagnosis: Rootward itself failed while examining this alert.",
                gaps=(f"Rootward crashed with {type(error).__name__}. Its log has the details.",),
            )

    def _snapshot(self, record: store.Record, tags: Mapping[Kpi, str]) -> Snapshot:
        incident, now = record.incident, time.time()
        if incident.resolved_at:
            now = min(now, incident.resolved_at.timestamp())
        snapshot = self.collect(incident.alerts, now)
        gaps = snapshot.gaps
        if record.truncated:
            gaps += (f"The sender's max_alerts left out {record.truncated} of the alerts.",)
        clusters = {kpi: tags[kpi] for kpi in snapshot.series if kpi in tags}
        return replace(snapshot, gaps=gaps, kpi_clusters=clusters)


def _is_due(record: store.Record, size: int, again: bool) -> bool:
    if record.alerts_diagnosed < size:
        return True
    if not again or len(record.incident.alerts) > size:
        return False  # These alerts are done, or newer ones have brought their own schedule.
    return record.incident.status == "firing" or not _has_answer(record)


def _has_answer(record: store.Record) -> bool:
    return record.report is not None and record.report.verdict != "no_data"
