"""Did the service's own calls slow down by as much as it did, so that it only waits?"""

from collections import defaultdict
from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import CONVINCING
from rootward.model import Role


def check(context: Context) -> Iterator[Finding]:
    outbound = defaultdict(list)
    for kpi, baseline in context.detection.baselines.items():
        if baseline.signal.is_outbound:
            outbound[kpi.service].append(baseline)
    for candidate in context.candidates:
        own = context.graph.lead(candidate.origin)
        if own.role is not Role.LATENCY or own.kpi.caller or not own.level > own.expected:
            continue
        means = (baseline.means(own.span) for baseline in outbound[candidate.service])
        waiting = max(
            (level - expected for expected, level in means if level > expected), default=0
        )
        if (share := min(waiting / (own.level - own.expected), 1)) >= CONVINCING:
            text = "Its own calls slowed by about as much, so it may only be waiting"
            yield Finding(candidate, "outbound", share, text)
