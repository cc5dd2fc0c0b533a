"""Loads the exporters, and delivers incidents to them with retries."""

import json
import logging
import random
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import partial
from importlib.metadata import EntryPoint, entry_points
from weakref import WeakValueDictionary

import sqlalchemy as sa

from rootward.config.settings import Settings
from rootward.model import DeliveryError, Exporter, InputError, Snapshot
from rootward.model.codec import snapshot_from_bytes
from rootward.service.jobs import Enqueue, Job, JobHandler
from rootward.service.metrics import ServiceMetrics
from rootward.service.store.database import Database
from rootward.service.store.incidents import find_incident, packed_snapshot, with_seen_before
from rootward.service.store.records import Delivery, deliveries_of, failed_deliveries, save_delivery
from rootward.service.store.schema import incidents
from rootward_exporters import BUILT_IN
from rootward_exporters.delivery import NotDueError, PostponedError
from rootward_exporters.destinations import build_destinations

_log = logging.getLogger(__name__)

_LONGEST_BACKOFF = 60
# A message that lost its turn a few times must not wait for minutes beside an idle channel.
_LONGEST_IN_LINE = 8
_LONGEST_RETRY_AFTER = 86_400
_RETRIES = 1440  # A day or more.
_RETRIES_OF_A_BUG = 3
# What has no retry left waits for a person to mend it, so it is tried slowly, a few at a time.
_REDELIVER = "redeliver"
_REDELIVER_SECONDS = 300
_MOST_REDELIVERED = 100
# The schedule counts only the waits between diagnoses, which take time too.
_SCHEDULE_MARGIN = 1.1

_IS_PUBLIC = sa.select(incidents.c.muted.is_(None) & incidents.c.report.is_not(None)).where(
    incidents.c.id == sa.bindparam("incident")
)


def load_exporters(settings: Settings) -> dict[str, Exporter]:
    """The built-in destinations and those of other packages, as far as they are configured."""
    context = settings.exporter_context
    exporters = build_destinations(settings.sections(BUILT_IN), context)
    for name, point in find_exporters(settings).items():
        if (exporter := point.load()(settings.exporters.get(name, {}), context)) is not None:
            exporters[name] = exporter
    return dict(sorted(exporters.items()))


def find_exporters(settings: Settings) -> dict[str, EntryPoint]:
    """Those of other packages. Raises `InputError` if a section under `exporters` matches none."""
    points = entry_points(group="rootward.exporters")
    installed = {point.name: point for point in points if point.name not in BUILT_IN}
    for name in settings.exporters:
        if name in BUILT_IN:
            raise InputError(f"Move the settings under exporters.{name} to the top-level {name}.")
        if name not in installed:
            raise InputError(
                f"exporters.{name} is set, but no such exporter is installed."
                f" Installed: {', '.join(sorted(installed)) or 'none'}."
            )
    return installed


class _SnapshotCache:
    """Shares a decoded snapshot among exporters that run at once, since decoding is costly."""

    def __init__(self) -> None:
        self._in_use: WeakValueDictionary[bytes, Snapshot] = WeakValueDictionary()
        self._lock = threading.Lock()

    def decode(self, packed: bytes, exporter: str) -> Snapshot:
        if exporter not in BUILT_IN:
            return snapshot_from_bytes(packed)  # It might change what it is given.
        with self._lock:
            if (snapshot := self._in_use.get(packed)) is None:
                snapshot = self._in_use[packed] = snapshot_from_bytes(packed)
        return snapshot


@dataclass(frozen=True)
class Publisher:
    database: Database
    enqueue: Enqueue
    exporters: Mapping[str, Exporter]
    metrics: ServiceMetrics
    redact: Callable[[str], str] = str
    rediagnose_after: Sequence[float] = ()
    _snapshots: _SnapshotCache = field(default_factory=_SnapshotCache)

    def handlers(self) -> dict[str, JobHandler]:
        """A queue for each exporter, so that one that hangs holds up no other."""
        own = {_queue(name): JobHandler(partial(self.publish, name), 4) for name in self.exporters}
        return own | {_REDELIVER: JobHandler(self.redeliver, threads=1, every=_REDELIVER_SECONDS)}

    def note_start(self) -> None:
        """Have every failed delivery tried again, since the settings may have been mended."""
        with self.database.writing() as connection:
            self.enqueue(connection, Job(_REDELIVER, _REDELIVER, {"everything": True}))

    def redeliver(self, everything: bool = False) -> None:
        with self.database.reading() as connection:
            failed = failed_deliveries(connection, list(self.exporters))
        jobs = [_job(name, each, retry) for name, each, retry in failed if everything or not retry]
        for job in jobs if everything else jobs[:_MOST_REDELIVERED]:
            with self.database.writing() as connection:
                if connection.scalar(_IS_PUBLIC, {"incident": job.subject}):
                    self.enqueue(connection, job)

    def request(self, connection: sa.Connection, incident_id: str, delay: float = 0) -> None:
        if self.exporters and connection.scalar(_IS_PUBLIC, {"incident": incident_id}):
            for name in self.exporters:
                self.enqueue(connection, _job(name, incident_id, delay=delay))

    def publish(self, name: str, incident_id: str, retry: int) -> None:
        """Publish the incident as it is now, whatever it was when the job was made."""
        with self.database.reading() as connection:
            record = find_incident(connection, incident_id)
            last = deliveries_of(connection, incident_id).get(name, Delivery())
            if record is None or record.report is None or last.revision == record.revision:
                return
            if not (retry or last.error):
                last = replace(last, retry=0)  # It was only postponed, and may be urgent by now.
            if retry != last.retry:
                return  # A retry is queued, and will carry this change too.
            packed = packed_snapshot(connection, incident_id)
            incident = with_seen_before(connection, record)
        schedule = timedelta(seconds=max(self.rediagnose_after, default=0) * _SCHEDULE_MARGIN)
        incident = incident.model_copy(update={"final_at": incident.opened_at + schedule})
        try:
            receipt = self.exporters[name].publish(
                incident, self._snapshots.decode(packed, name), record.report, last.receipt
            )
            json.dumps(receipt)  # A receipt that cannot be stored is the exporter's bug.
        except Exception as error:
            self._record_failure(name, incident_id, last, error)
            return
        delivery = Delivery(record.revision, receipt)
        self.database.write_with_retry(
            lambda writing: self._record(writing, name, incident_id, delivery)
        )
        self.metrics.deliveries.labels(name, "delivered").inc()

    def _record(
        self,
        connection: sa.Connection,
        name: str,
        incident_id: str,
        delivery: Delivery,
        wait: float | None = None,
    ) -> None:
        save_delivery(connection, incident_id, name, delivery)
        if wait is not None:
            self.enqueue(connection, _job(name, incident_id, delivery.retry, wait))

    def _record_failure(
        self, name: str, incident_id: str, last: Delivery, error: Exception
    ) -> None:
        expected = isinstance(error, DeliveryError)
        # The text of an unforeseen error may hold a secret, so it stays out of the API.
        crash = f"The exporter crashed with {type(error).__name__}."
        reason = self.redact(str(error)) if expected else crash
        wait = wait_before_retry(error, last.retry)
        # Waiting for its turn is no failure, and does not clear an earlier one either.
        is_postponed = isinstance(error, PostponedError) and wait is not None
        retry = 0 if wait is None else last.retry + 1
        earlier = None if isinstance(error, NotDueError) else last.error
        failed = replace(last, retry=retry, error=earlier if is_postponed else reason)
        if isinstance(error, DeliveryError) and error.receipt is not None:
            failed = replace(failed, receipt=error.receipt)
        self.database.write_with_retry(
            lambda writing: self._record(writing, name, incident_id, failed, wait)
        )
        if is_postponed:
            return
        self.metrics.deliveries.labels(name, "failed" if wait is None else "retrying").inc()
        _log.warning(
            "Incident %s did not reach %s; next try %s. %s",
            incident_id,
            name,
            "in some minutes" if wait is None else f"in {wait:.0f} s",
            reason,
            exc_info=None if expected else error,
        )


def wait_before_retry(error: Exception, retries_so_far: int) -> float | None:
    """Seconds until the next try, or None to leave it to `Publisher.redeliver`."""
    limit, asked = _RETRIES_OF_A_BUG, 0.0
    if isinstance(error, DeliveryError):
        limit, asked = _RETRIES if error.retryable else 0, error.retry_after or 0.0
    if retries_so_far >= limit:
        return None
    is_in_line = isinstance(error, PostponedError) and not isinstance(error, NotDueError)
    longest = _LONGEST_IN_LINE if is_in_line else _LONGEST_BACKOFF
    backoff = min(1 << retries_so_far, longest) * random.uniform(1, 1.25)
    return max(backoff, min(asked, _LONGEST_RETRY_AFTER))


def _queue(exporter: str) -> str:
    return f"publish-{exporter}"


def _job(exporter: str, incident_id: str, retry: int = 0, delay: float = 0) -> Job:
    return Job(_queue(exporter), incident_id, {"incident_id": incident_id, "retry": retry}, delay)
