"""Reports for the service's tests, and what the outside shows of them."""

from datetime import UTC, datetime

from rootward.model import Reading, Report, Suspect
from rootward.model.report import SURE
from tests.support.webhooks import STARTED


def suspect(service, *, at=STARTED - 60, confidence=0.9, mechanism="cpu", **more):
    onset = datetime.fromtimestamp(at, UTC)
    return Suspect(
        service=service,
        signal="cpu",
        onset=onset,
        confidence=confidence,
        mechanism=mechanism,
        **more,
    )


def blame(service, *, path=None, **details):
    """A report with one suspect, which is sure of it unless its `confidence` is low."""
    first, path = suspect(service, **details), [service] if path is None else path
    alerted = path[-1] if path else "elsewhere"
    return Report(
        verdict="cause" if first.confidence >= SURE else "unclear",
        summary=f"{service} is in trouble.",
        suspects=[first],
        path=path,
        symptom=Reading(service=alerted, signal="errors", normal_low=0, normal_high=0),
    )


def shown(bench):
    """The last published state of each incident."""
    return {incident.id: incident for incident, *_ in bench.chat.published}


def messages(bench):
    """The first suspect, status and alerted services of each message that is no link."""
    last = {incident.id: (incident, report) for incident, _, report, _ in bench.chat.published}
    return [
        (
            report.suspects[0].service if report.suspects else None,
            incident.status,
            sorted(alert.labels["service"] for alert in incident.alerts),
        )
        for incident, report in last.values()
        if not incident.merged_into
    ]
