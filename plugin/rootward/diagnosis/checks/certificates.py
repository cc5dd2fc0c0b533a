"""Did a probe begin to fail when its certificate ran out?"""

from collections.abc import Iterator

import numpy as np

from rootward.diagnosis.context import Context, Finding
from rootward.model import Kpi

# A probe's last sight of the certificate may be this much older than its first failure.
_SLACK = 120.0


def check(context: Context) -> Iterator[Finding]:
    snapshot = context.snapshot
    for candidate in context.candidates:
        ends = snapshot.series.get(Kpi(candidate.service, "certificate_expiry"), np.empty(0))
        if candidate.is_surge or not len(ends := ends[np.isfinite(ends) & (ends > 0)]):
            continue
        onset = snapshot.times[context.graph.onset(candidate.origin)]
        # One that had run out before the history began has been put up with.
        if ends[0] > snapshot.times[0] and ends[-1] <= min(onset + _SLACK, snapshot.times[-1]):
            ago = context.words.seconds(snapshot.times[-1] - ends[-1])
            text = f"the certificate of {context.words.name(candidate.service)} expired {ago} ago"
            yield Finding(candidate, "certificate", 1, text, "certificate")
