"""Sample incidents of every status and verdict, on which overrides are tested at start."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from rootward.model import Alert, Evidence, ExporterContext, Incident, Report, Suspect
from rootward_exporters.view import IncidentView, build_view


def sample_views() -> Iterator[IncidentView]:
    onset = datetime(2026, 1, 5, 14, 2, tzinfo=UTC)
    fired = onset + timedelta(minutes=3)
    alert = Alert(fingerprint="0", status="firing", labels={"alertname": "Slow"}, starts_at=fired)
    firing = Incident(id="sample", status="firing", alerts=(alert,), opened_at=fired)
    ended = fired + timedelta(minutes=12)
    resolved = firing.model_copy(update={"status": "resolved", "resolved_at": ended})
    unheard = firing.model_copy(update={"unheard_since": ended})
    suspect = Suspect(
        service="payments",
        signal="cpu",
        onset=onset,
        confidence=0.9,
        evidence=(Evidence(method="easyrca", text="None of its dependencies is anomalous."),),
    )
    path = ("payments", "frontend")
    reports = (
        Report(verdict="cause", summary="payments is slow.", suspects=(suspect,), path=path),
        Report(verdict="unclear", summary="No clear cause.", suspects=(suspect, suspect)),
        Report(verdict="normal", summary="Nothing stands out."),
        Report(verdict="no_data", summary="No metrics.", gaps=("Prometheus is down.",)),
    )
    context = ExporterContext(None, "https://rootward.example", "https://grafana.example")
    for incident in (firing, resolved, unheard):
        for report in reports:
            yield build_view(incident, report, context)
