"""The template values that an incident's page shares with the page of a saved case."""

from collections.abc import Sequence
from datetime import UTC, datetime

from rootward.model import Alert, Incident, Report, Snapshot, past_summary
from rootward.pages._alerts_view import build_alerts_view
from rootward.pages._live import SCRIPT
from rootward.pages._report_view import build_report_view
from rootward.pages._timeline import timeline


def incident_values(
    alerts: Sequence[Alert],
    snapshot: Snapshot,
    report: Report | None,
    incident: Incident | None = None,
    next_diagnosis: datetime | None = None,
) -> dict[str, object]:
    """Without an `incident`, they are those of a saved case, which never changes."""
    is_resolved = bool(incident and incident.status == "resolved")
    is_merged = bool(incident and incident.merged_into)
    may_change = bool(not is_resolved or report is None or next_diagnosis)
    is_past = is_resolved or bool(report and report.recovered_at)
    times = snapshot.times
    if report:
        report = report.model_copy(update={"suspects": report.contenders})
        headline = past_summary(report) if is_past else report.summary
    else:
        headline = "It has no diagnosis of its own." if is_merged else "The diagnosis is under way."
    return {
        "incident": incident,
        "alerts": alerts,
        "report": report,
        "headline": headline,
        "view": report and build_report_view(report, snapshot),
        "timeline": timeline(alerts, snapshot, report, incident),
        "alerts_view": build_alerts_view(alerts),
        "is_resolved": is_resolved,
        "is_past": is_past,
        "is_live": incident is not None and may_change and not is_merged,
        "script": SCRIPT,
        "now": datetime.now(UTC),
        "fired_at": min((a.starts_at for a in alerts), default=incident and incident.opened_at),
        "measured_until": datetime.fromtimestamp(times[-1], UTC) if len(times) else None,
        "next_diagnosis": next_diagnosis,
    }
