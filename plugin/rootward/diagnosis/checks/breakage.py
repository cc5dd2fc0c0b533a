"""Does the component show a fault of its own: an outage, a used-up resource or a surge?

Latency and errors may be passed on from elsewhere. These seldom are.
"""

from collections import defaultdict
from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.model import Role


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        found: dict[str, float] = defaultdict(float)
        for vertex, originality in candidate.origins.items():
            for anomaly in context.graph.anomalies[vertex]:
                if feature := _feature(anomaly):
                    found[feature] = max(found[feature], anomaly.strength * originality)
        # What does not reach the alert may be broken, but is not its cause.
        yield from (
            Finding(candidate, name, belief * candidate.reach) for name, belief in found.items()
        )


def _feature(anomaly: Anomaly) -> str | None:
    if anomaly.limit is not None:
        return "exhausted"
    match anomaly.role:
        case Role.AVAILABILITY if not anomaly.is_silence:
            return "outage"
        case Role.SATURATION if anomaly.mechanism not in (None, "cpu", "memory"):
            return "saturation"
        case Role.BACKLOG:
            return "backlog"
        case Role.TRAFFIC:
            return "surge"
    return None
