"""Stores a webhook's alerts and enqueues the jobs that follow, in one transaction."""

import time
from dataclasses import dataclass

from rootward.model import Notification
from rootward.prometheus.scope import ScopeLabels
from rootward.service.incidents._diagnosing import DiagnosisJob
from rootward.service.incidents._grouping import assign_to_incidents
from rootward.service.incidents._recovery import still_firing_in
from rootward.service.incidents._scopes import split_by_rule_and_scope
from rootward.service.publishing import Publisher
from rootward.service.store import Database


@dataclass(frozen=True)
class Ingester:
    database: Database
    diagnosis_job: DiagnosisJob
    publisher: Publisher
    shadow: bool = False
    scope_labels: tuple[str, ...] | None = None

    def receive(self, notification: Notification) -> list[str]:
        """Store the alerts and enqueue their jobs. Return their incidents' ids."""
        parts = split_by_rule_and_scope(notification, ScopeLabels(self.scope_labels))
        return sorted({incident_id for part in parts for incident_id in self._receive(part)})

    def _receive(self, notification: Notification) -> list[str]:
        with self.database.writing() as connection:
            grouped = assign_to_incidents(connection, notification, time.time(), shadow=self.shadow)
            # When some alerts end, the cause may have recovered, or the rest may have another.
            for incident_id in {*grouped.grown, *still_firing_in(connection, grouped.changed)}:
                self.diagnosis_job.request(connection, incident_id)
            # Until its new alerts are diagnosed, a root could look resolved, so it waits for that.
            for incident_id in grouped.changed - {*grouped.grown.values()}:
                self.publisher.request(connection, incident_id)
        return grouped.incident_ids
