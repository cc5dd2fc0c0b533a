"""The values of the top of an incident's page: its headline, its age, and its alerts."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime

from rootward.model import (
    Alert,
    Incident,
    Report,
    Snapshot,
    duration,
    left_to_right,
    past_summary,
    shortened,
)
from rootward.pages._alerts_view import build_alerts_view
from rootward.pages._live import SCRIPT

TEXT_FILTERS: dict[str, Callable[..., str]] = {
    "duration": duration,
    "left_to_right": left_to_right,
    "shortened": shortened,
}


def answer_values(
    alerts: Sequence[Alert],
    snapshot: Snapshot | None,
    report: Report | None,
    incident: Incident | None = None,
    next_diagnosis: datetime | None = None,
) -> dict[str, object]:
    """Without an `incident`, they are those of a saved case, which never changes."""
    is_resolved = bool(incident and incident.status == "resolved")
    is_merged = bool(incident and incident.merged_into)
    may_change = bool(not is_resolved or report is None or next_diagnosis)
    times = (snapshot or Snapshot()).times
    if report:
        headline = past_summary(report) if is_resolved else report.summary
    else:
        headline = "It has no diagnosis of its own." if is_merged else "The diagnosis is under way."
    return {
        "headline": headline,
        "alerts_view": build_alerts_view(alerts),
        "is_resolved": is_resolved,
        "is_live": incident is not None and may_change and not is_merged,
        "script": SCRIPT,
        "now": datetime.now(UTC),
        "fired_at": min((a.starts_at for a in alerts), default=incident and incident.opened_at),
        "measured_until": datetime.fromtimestamp(times[-1], UTC) if len(times) else None,
        "next_diagnosis": next_diagnosis,
    }
