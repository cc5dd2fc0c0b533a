"""Is the anomaly confined to one pod, version, zone, route or database?"""

from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding


def check(context: Context) -> Iterator[Finding]:
    words = context.words
    for candidate in context.candidates:
        for key, (part, level, others) in context.graph.affected_slices(candidate.vertices).items():
            name = part.kpi.signal
            text = (
                f"Only {key} {part.value} is affected: its {context.snapshot.signal(name).label} is"
                f" {words.amount(level, name)}, and no other {key}'s is above"
                f" {words.amount(others, name)}"
            )
            yield Finding(candidate, "slice", 1, text)
