"""Did the component's trouble begin only after the alert had fired?"""

from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding


def check(context: Context) -> Iterator[Finding]:
    graph = context.graph
    # The first sample after the alert also covers time before it, unless the symptom shows sooner.
    began = max(map(graph.onset, graph.symptoms), default=graph.window.latest + 1)
    last = max(graph.window.latest, min(began, graph.window.latest + 1))
    for candidate in context.candidates:
        if min(map(graph.onset, candidate.vertices)) > last:
            yield Finding(candidate, "after_alert", 1, "It began only after the alert had fired")
