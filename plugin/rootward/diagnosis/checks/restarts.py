"""Does the service keep restarting?"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rootward.diagnosis.checks.recent_changes import START_UP
from rootward.diagnosis.context import Context, Finding
from rootward.model import Change

# Kubernetes waits up to five minutes between two starts.
_RECENT = 900.0
_FEWEST_SINCE_ONSET, _FEWEST_RECENT = 2, 3
# A change takes this long to reach the last replica.
_AFTER_CHANGE = 600.0


def check(context: Context) -> Iterator[Finding]:
    snapshot, changes = context.snapshot, defaultdict(list)
    for change in snapshot.changes:
        is_known = any(start <= change.at <= end for start, end in snapshot.incidents)
        if not is_known:
            changes[change.service].append(change)
    alerted = {symptom.service for symptom in snapshot.symptoms}
    for candidate in context.candidates:
        if candidate.is_surge or not (times := _unplanned(changes[candidate.service])):
            continue
        onset = min(map(context.graph.onset, candidate.vertices))
        began = snapshot.times[max(onset - context.detection.window.tolerance, 0)]
        recent = [at for at in times if at >= min(began, snapshot.times[-1] - _RECENT)]
        since = [at for at in recent if at >= began]
        if len(since) >= _FEWEST_SINCE_ONSET or (since and len(recent) >= _FEWEST_RECENT):
            span = context.words.seconds(max(snapshot.times[-1] - recent[0], snapshot.step))
            name = context.words.name(candidate.service)
            text = f"{name} restarted {len(recent)} times in the last {span}"
            # What does not reach the alert may be broken, but is not its cause.
            is_linked = candidate.route.symptom or candidate.service in alerted
            value = 1 if is_linked else candidate.reach
            yield Finding(candidate, "crash_loop", value, text, "crash_loop")


def _unplanned(changes: Sequence[Change]) -> list[float]:
    """When it restarted, but for the one restart of each replica that a change may bring."""
    planned: set[Change] = set()
    for at in (each.at for each in changes if each.kind in ("rollout", "config")):
        near = (
            each
            for each in changes
            if each.kind == "restart" and -START_UP <= each.at - at <= _AFTER_CHANGE
        )
        nearest_last = sorted(near, key=lambda each: -abs(each.at - at))
        planned.update({each.detail: each for each in nearest_last}.values())
    restarts = Counter(each for each in changes if each.is_restart) - Counter(planned)
    return sorted(each.at for each in restarts.elements())
