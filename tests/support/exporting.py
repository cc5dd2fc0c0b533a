"""Incidents and reports to hand to an exporter."""

import json
from datetime import UTC, datetime, timedelta

from rootward.model import Alert, Evidence, Incident, Report, Snapshot, Suspect

ONSET = datetime(2026, 1, 5, 14, 2, tzinfo=UTC)
FIRED = ONSET + timedelta(minutes=3)
RESOLVED = FIRED + timedelta(minutes=12)
SUMMARY = "payments is short of CPU since 14:02 UTC; checkout and frontend wait on it."
# Markup, separators, control characters, and letters of one to four bytes.
AWKWARD = "aZ9 \t\n\0<>&;|*_~`'\"!@#:,{}%\\é漢🔥\u202e\u2028"
VERDICTS = ("cause", "unclear", "normal", "no_data")


def alert(name="SlowFrontend", fingerprint="0", **labels):
    labels = {"alertname": name, **labels}
    return Alert(fingerprint=fingerprint, status="firing", labels=labels, starts_at=FIRED)


def incident(*, resolved=False, **changes):
    state = {"status": "resolved", "resolved_at": RESOLVED} if resolved else {"status": "firing"}
    return Incident(**{"id": "a1", "alerts": [alert()], "opened_at": FIRED, **state, **changes})


def suspect(service="payments", **changes):
    usual = {
        "namespace": "shop",
        "signal": "cpu",
        "onset": ONSET,
        "confidence": 0.91,
        "kpi_cluster": "daily-3",
        "evidence": [Evidence(method="easyrca", text="None of its dependencies is anomalous.")],
    }
    return Suspect(service=service, **usual | changes)


def report(verdict="cause", **changes):
    usual = {"summary": SUMMARY}
    if verdict in ("cause", "unclear"):
        usual |= {"suspects": [suspect()], "path": ["payments", "checkout", "frontend"]}
    return Report(verdict=verdict, **usual | changes)


def filled_with(text, verdict="cause", *, count=2):
    """An incident and its report with `text` in every place that takes any."""
    evidence = [Evidence(method=text, text=text)] * count
    names = dict.fromkeys(("namespace", "signal", "kpi_cluster"), text)
    slices = {f"{text}{number}": text for number in range(count)}
    suspects = [suspect(text, slice=slices, evidence=evidence, **names)] * count
    many = [text] * count
    return (
        incident(alerts=[alert(text, team=text)]),
        report(verdict, summary=text, suspects=suspects, path=many, gaps=many),
    )


def publish(exporter, incident, report, previous=None):
    """Publish as the service does, which keeps the receipt as JSON."""
    return json.loads(json.dumps(exporter.publish(incident, Snapshot(), report, previous)))
