"""Did another alert, of a kind that names a fault, begin just before this one?"""

from collections.abc import Iterator
from dataclasses import replace

from rootward.diagnosis.checks.measures import HARM, alert_times
from rootward.diagnosis.context import Context, Finding
from rootward.model import OtherAlert, Role

# An alert that began longer before the onset has been lived with.
_JUST_BEFORE = 300.0
# These alerts say that a component suffers, as every victim does.
_SYMPTOMS = (*HARM, Role.TRAFFIC)


def check(context: Context) -> Iterator[Finding]:
    snapshot, graph = context.snapshot, context.graph
    if not snapshot.other_alerts or not snapshot.symptoms or not context.detection.baselines:
        return
    onset, fired = alert_times(context)
    earliest = max(onset - _JUST_BEFORE, snapshot.times[0] + snapshot.step)
    candidates = {each.service: each for each in context.candidates if not each.is_surge}
    alerted = candidates.get(graph.symptoms[0].service) if graph.symptoms else None
    measured, seen = graph.topology.measured, set()
    for alert in sorted(snapshot.other_alerts, key=lambda each: each.since):
        role = snapshot.signal(alert.signal or "").role
        if role in _SYMPTOMS or alert.service in seen or not earliest <= alert.since <= fired:
            continue
        seen.add(alert.service)
        text = _sentence(alert, fired, context)
        if candidate := candidates.get(alert.service):
            yield Finding(candidate, "other_alert", 1, text)
        elif alerted and alert.service not in measured:
            is_down = role is Role.AVAILABILITY
            stranger = replace(alerted, service=alert.service)
            yield Finding(stranger, "only_other_alert", is_down, text, "down" if is_down else None)


def _sentence(alert: OtherAlert, fired: float, context: Context) -> str:
    ahead = context.words.seconds(fired - alert.since)
    name = context.words.name(alert.service)
    return (
        f"the condition of the alert {alert.name} on {name} was met {ahead} before this one fired"
    )
