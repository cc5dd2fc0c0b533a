"""Was the component anomalous throughout the incident, or only for a moment?"""

from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding, log_of


def check(context: Context) -> Iterator[Finding]:
    graph, window = context.graph, context.detection.window
    start = min(map(graph.onset, graph.symptoms), default=window.recent)
    stop = max(min(window.stop, window.horizon), start + 1)
    for candidate in context.candidates:
        anomalies = [each for vertex in candidate.origins for each in graph.anomalies[vertex]]
        covered = max(
            (min(each.span.stop, stop) - max(each.span.start, start)) * each.strength
            for each in anomalies
        )
        yield Finding(candidate, "duration", log_of((max(covered, 0) + 1) / (stop - start + 1)))
