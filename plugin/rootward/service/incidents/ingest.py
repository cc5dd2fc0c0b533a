"""Stores a webhook's alerts and enqueues the jobs that follow, in one transaction."""

import json
import time
from collections import defaultdict
from dataclasses import dataclass

from rootward.model import Alert, Notification
from rootward.service.incidents.diagnosing import DiagnosisJob
from rootward.service.incidents.grouping import assign_to_incidents
from rootward.service.incidents.recovery import still_firing_in
from rootward.service.publishing import Publisher
from rootward.service.store import Database
from rootward.sources.prometheus.scope_index import ScopeLabels


def split_by_rule_and_scope(notification: Notification, names: ScopeLabels) -> list[Notification]:
    """One notification for each, as if the sender had grouped by those labels too."""
    by_scope: dict[tuple[tuple[str, str], ...], list[Alert]] = defaultdict(list)
    for alert in notification.alerts:
        labels = {**names.of(alert.labels), "alertname": alert.name}
        own = labels.items() - notification.group_labels.items()
        by_scope[tuple(sorted(own))].append(alert)
    return [
        notification.model_copy(
            update={
                "group_key": notification.group_key + (json.dumps(scope) if scope else ""),
                "alerts": tuple(alerts),
            }
        )
        for scope, alerts in by_scope.items()
    ]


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
