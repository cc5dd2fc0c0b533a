"""Private: the checks. Each measures one thing and returns findings, and none touches a score."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding
from rootward.diagnosis.checks import (
    _aftermath,
    _anomalies,
    _breakage,
    _certificates,
    _changes,
    _clusters,
    _colocation,
    _depth,
    _duration,
    _exporters,
    _harm,
    _link,
    _locks,
    _logs,
    _network,
    _origin,
    _other_alerts,
    _outbound,
    _queues,
    _quiet_changes,
    _reach,
    _resources,
    _restarts,
    _shocks,
    _slices,
    _symptom,
    _timing,
    _unmeasured,
)


class Check(NamedTuple):
    """`method` is what the report credits its sentences to."""

    name: str
    method: str
    run: Callable[[Context], Iterable[Finding]]


# In the order in which their sentences are shown.
CHECKS = (
    Check("locks", "database", _locks.check),
    Check("restarts", "process", _restarts.check),
    Check("certificates", "probe", _certificates.check),
    Check("queues", "queue", _queues.check),
    Check("exporters", "labels", _exporters.check),
    Check("colocation", "labels", _colocation.check),
    Check("slices", "labels", _slices.check),
    Check("anomalies", "sac-dtw", _anomalies.check),
    Check("changes", "changes", _changes.check),
    Check("quiet_changes", "changes", _quiet_changes.check),
    Check("logs", "logs", _logs.check),
    Check("network", "sac-dtw", _network.check),
    Check("other_alerts", "alerts", _other_alerts.check),
    Check("origin", "easyrca", _origin.check),
    Check("outbound", "labels", _outbound.check),
    Check("unmeasured", "labels", _unmeasured.check),
    Check("aftermath", "sac-dtw", _aftermath.check),
    Check("timing", "sac-dtw", _timing.check),
    Check("shocks", "aerca", _shocks.check),
    Check("clusters", "rocka", _clusters.check),
    Check("breakage", "sac-dtw", _breakage.check),
    Check("resources", "sac-dtw", _resources.check),
    Check("harm", "easyrca", _harm.check),
    Check("depth", "easyrca", _depth.check),
    Check("reach", "easyrca", _reach.check),
    Check("link", "easyrca", _link.check),
    Check("duration", "sac-dtw", _duration.check),
    Check("symptom", "sac-dtw", _symptom.check),
)
