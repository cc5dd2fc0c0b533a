"""What the diagnosis lacked, beyond what the snapshot already says."""

from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.model import Gap, GapKind, listing


def gaps(context: Context) -> Iterator[Gap]:
    snapshot, words = context.snapshot, context.words
    if not snapshot.series:
        if not snapshot.gaps:
            yield Gap(GapKind.UNMEASURED, "There are no series to examine.")
        return
    if short := sorted(snapshot.series.keys() - context.detection.baselines.keys(), key=repr):
        subjects = listing([words.subject(kpi) for kpi in short])
        text = f"Too few samples before the alert to know what is normal for {subjects}."
        yield Gap(GapKind.SHORT_HISTORY, text)
    # A known graph has no calls to show for a service that makes none.
    if not snapshot.graph.calls and snapshot.graph.source in ("none", "learned"):
        text = "The call graph is missing, so a cause is hard to tell from its victims."
        yield Gap(GapKind.NO_TOPOLOGY, text)
    elif snapshot.graph.source == "learned":
        text = "The call graph was learned from the metrics, so it lacks some calls."
        yield Gap(GapKind.NO_TOPOLOGY, text)
    measured = {kpi.service for kpi in snapshot.series}
    if unseen := sorted({s.service for s in snapshot.symptoms if s.service} - measured):
        text = f"No metrics for {words.names(unseen)}, which the alert names."
        yield Gap(GapKind.UNMEASURED, text)
    with_series = {kpi.service for kpi in context.detection.alerted}
    if lacking := sorted((measured & {s.service for s in snapshot.symptoms}) - with_series):
        text = f"The series that the alert on {words.names(lacking)} tests is missing."
        yield Gap(GapKind.UNMEASURED, text)
    if snapshot.symptoms and len(snapshot.times):
        fired_at = min(symptom.fired_at for symptom in snapshot.symptoms)
        if fired_at > snapshot.times[-1] + 2 * snapshot.step:
            text = f"The metrics end at {words.clock(-1)}, before the alert fired."
            yield Gap(GapKind.UNMEASURED, text)
