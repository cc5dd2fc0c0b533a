"""Is the anomaly confined to one replica, version, zone, route, database or queue?"""

from collections.abc import Iterator

from rootward.diagnosis.checks.mechanisms import CONFIRMED
from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.graph.causal_graph import HARM

METHOD = "labels"

_REPLICAS = ("pod", "instance")


def check(context: Context) -> Iterator[Finding]:
    words = context.words
    for candidate in context.candidates:
        slices = context.graph.affected_slices(candidate.vertices)
        # A proxy and the service itself may each name the same replica.
        replica = next((key for key in _REPLICAS if key in slices), None)
        for key, (part, level, others, siblings) in slices.items():
            if not siblings or (key in _REPLICAS and key != replica):
                continue
            name, signal = part.kpi.signal, context.snapshot.signal(part.kpi.signal)
            noun = "replica" if key == "instance" else key
            span = next(a.span for a in context.anomalies_of(candidate) if a.kpi == part.kpi)
            period = words.period(range(span.start, span.stop))
            text = (
                f"Only {noun} {part.value} is affected: {period},"
                f" {words.subject(part.kpi)} averaged {words.amount(level, name)} there, and at"
                f" {'least' if signal.bad == 'low' else 'most'} {words.amount(others, name)}"
                f" in any other {noun}"
            )
            # A new version on one replica is the release's fault.
            if key == replica and signal.role in HARM and "version" not in slices:
                yield Finding(candidate, CONFIRMED, 1, text, "bad_replica", series=part)
            else:
                yield Finding(candidate, sentence=text, series=part)
