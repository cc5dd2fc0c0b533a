"""One row of the list of incidents."""

from collections.abc import Sequence
from dataclasses import dataclass

from rootward.model import Alert, Incident, Report, Truth

# The labels that name what an alert is about, the most telling first.
_SUBJECT_LABELS = (
    *("service", "service_name", "app", "application", "destination_workload", "workload"),
    *("deployment", "statefulset", "daemonset", "queue", "datname", "node"),
)
# These often name the exporter that reports on it instead.
_TARGET_LABELS = ("pod", "job", "instance", "namespace")


@dataclass(frozen=True)
class IncidentListItem:
    incident: Incident
    report: Report | None
    truth: Truth | None

    @property
    def subjects(self) -> list[str]:
        """What the alerts are about, with those that still fire first."""
        alerts = sorted(self.incident.alerts, key=lambda alert: alert.status != "firing")
        symptom = self.report.symptom if self.report else None
        alerted = [symptom.service] if symptom else []
        return _named(alerts, _SUBJECT_LABELS) or alerted or _named(alerts, _TARGET_LABELS)


def _named(alerts: Sequence[Alert], labels: Sequence[str]) -> list[str]:
    names = (next(filter(None, map(alert.labels.get, labels)), "") for alert in alerts)
    return list(filter(None, dict.fromkeys(names)))
