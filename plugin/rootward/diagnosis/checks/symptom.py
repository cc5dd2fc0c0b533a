"""How clearly did the alerted series move, and among how many components must a cause be found?"""

from collections.abc import Iterator
from math import log, log1p

from rootward.diagnosis.checks.measures import new_share
from rootward.diagnosis.context import Answer, Context, Finding


def check(context: Context) -> Iterator[Finding]:
    graph = context.graph
    sizes = (each.size for vertex in graph.symptoms for each in graph.anomalies[vertex])
    yield Finding(Answer.NOTHING, "nothing", 1)
    yield Finding(Answer.NOTHING, "symptom", log1p(max(sizes, default=0.0)))
    if graph.symptoms:
        lead = max(map(graph.lead, graph.symptoms), key=lambda anomaly: anomaly.size)
        yield Finding(Answer.NOTHING, "precedented", 1 - new_share(lead))
        window = context.detection.window
        is_over = all(
            a.span.stop < min(window.stop, window.horizon) - 1
            for v in graph.symptoms
            for a in graph.anomalies[v]
        )
        yield Finding(Answer.NOTHING, "over", is_over)
    yield Finding(Answer.UNMEASURED, "unmeasured", 1)
    yield Finding(Answer.UNMEASURED, "no_topology", not graph.topology.is_complete)
    # Among many noisy components, one always looks odd.
    crowd = log(max(len(context.candidates), 1))
    alerted = {symptom.service for symptom in context.snapshot.symptoms}
    for candidate in context.candidates:
        yield Finding(candidate, "crowd", crowd)
        yield Finding(candidate, "alerted", candidate.service in alerted and not candidate.is_surge)
