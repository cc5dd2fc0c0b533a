"""Does the service keep restarting?"""

from collections import defaultdict
from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding

# Kubernetes waits up to five minutes between two starts.
_RECENT = 900.0
_FEWEST_SINCE_ONSET, _FEWEST_RECENT = 2, 3


def check(context: Context) -> Iterator[Finding]:
    snapshot, restarts = context.snapshot, defaultdict(list)
    for change in snapshot.changes:
        is_known = any(start <= change.at <= end for start, end in snapshot.incidents)
        if change.kind != "rollout" and not is_known:
            restarts[change.service].append(change.at)
    # A rollout restarts every replica.
    rolled_out = {c.service for c in snapshot.changes if c.kind == "rollout"}
    for candidate in context.candidates:
        if candidate.is_surge or not (times := sorted(restarts[candidate.service])):
            continue
        onset = min(map(context.graph.onset, candidate.vertices))
        began = snapshot.times[max(onset - context.detection.window.tolerance, 0)]
        recent = [at for at in times if at >= min(began, snapshot.times[-1] - _RECENT)]
        since = [at for at in recent if at >= began]
        fewest = _FEWEST_RECENT if candidate.service in rolled_out else _FEWEST_SINCE_ONSET
        if len(since) >= fewest or (since and len(recent) >= _FEWEST_RECENT):
            span = context.words.seconds(max(snapshot.times[-1] - recent[0], snapshot.step))
            name = context.words.name(candidate.service)
            text = f"{name} restarted {len(recent)} times in the last {span}"
            yield Finding(candidate, "crash_loop", 1, text, "crash_loop")
