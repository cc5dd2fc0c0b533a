"""Is anything wrong at all, and how much of the system could Rootward see?"""

from collections.abc import Iterator
from math import log, log1p

from rootward.diagnosis.context import INDIRECT, Answer, Context, Feature, Finding
from rootward.model import GapKind

METHOD = "sac-dtw"
NOTHING = Feature("nothing", 0.0)
SYMPTOM = Feature("symptom", -1.0)
PRECEDENTED = Feature("precedented", 1.0)
OVER = Feature("over", 1.0)
UNKNOWN = Feature("unknown", -1.0)
# No recording shows all that can go wrong.
UNSEEN = Feature("unseen", log(0.97), "doubt", at_most=log(0.97))

# The cause may be among the series that are missing, or in another cluster.
_BLINDING = (GapKind.UNANSWERED, GapKind.PARTIAL, GapKind.MIXED_SCOPES)


def check(context: Context) -> Iterator[Finding]:
    graph, window = context.graph, context.detection.window
    yield Finding(Answer.NOTHING, NOTHING)
    yield Finding(Answer.UNKNOWN, UNKNOWN)
    yield Finding(Answer.UNKNOWN, UNSEEN)
    yield Finding(Answer.UNKNOWN, INDIRECT, any(map(context.snapshot.has_gap, _BLINDING)))
    if anomalies := [each for vertex in graph.symptoms for each in graph.anomalies[vertex]]:
        largest = max(anomalies, key=lambda anomaly: anomaly.size)
        is_over = all(each.span.stop < min(window.stop, window.horizon) - 1 for each in anomalies)
        yield Finding(Answer.NOTHING, SYMPTOM, log1p(largest.size))
        yield Finding(Answer.NOTHING, PRECEDENTED, 1 - largest.new_share)
        yield Finding(Answer.NOTHING, OVER, is_over)
