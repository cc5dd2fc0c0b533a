"""Did the component move when the alerted series did? (SAC-DTW)"""

from collections.abc import Iterator

from rootward.diagnosis.checks.measures import is_alert_measured
from rootward.diagnosis.context import Context, Finding, log_of
from rootward.diagnosis.detect.anomaly import CONVINCING
from rootward.diagnosis.graph.candidates import Candidate


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        fit = candidate.alignment.fit(candidate.key.role)
        yield Finding(candidate, "timing", log_of(fit), _relation(candidate, context))


def _relation(candidate: Candidate, context: Context) -> str:
    graph, words, alignment = context.graph, context.words, candidate.alignment
    if not graph.symptoms:
        is_measured = is_alert_measured(context)
        return "The alerted series itself shows no clear change" if is_measured else ""
    symptom = candidate.route.symptom or graph.symptoms[0]
    if symptom in candidate.vertices:
        return ""
    # The very series that the alert watches, which is also the one on the chart.
    named = {each.kpi for each in context.snapshot.symptoms}
    alerted = max(graph.anomalies[symptom], key=lambda anomaly: anomaly.kpi in named)
    # Between the two onsets that the reader sees, and not between the aligned shapes.
    change, lead = words.change(alerted), alerted.onset - graph.lead(candidate.origin).onset
    if graph.window.since:
        return change  # Its onset may be the work of an earlier cause.
    if abs(lead) > graph.window.tolerance:
        order = "after" if lead > 0 else "before"
        return f"{change}; that began {words.duration(abs(lead))} {order} this suspect's trouble"
    if not alignment.lead and (alignment.is_together or alignment.likeness >= CONVINCING):
        return f"{change}, in step with it"
    return f"{change}, but on a different course"
