"""The checks. Each measures one thing and returns findings, and none touches a score."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from rootward.diagnosis.checks import (
    aftermath,
    anomalies,
    breakage,
    certificates,
    changes,
    clusters,
    colocation,
    depth,
    duration,
    exporters,
    harm,
    link,
    locks,
    logs,
    network,
    origin,
    other_alerts,
    outbound,
    queues,
    quiet_changes,
    reach,
    resources,
    restarts,
    shocks,
    slices,
    symptom,
    timing,
    unmeasured,
)
from rootward.diagnosis.context import Context, Finding


class Check(NamedTuple):
    """`method` is what the report credits its sentences to."""

    name: str
    method: str
    run: Callable[[Context], Iterable[Finding]]


# In the order in which their sentences are shown.
CHECKS = (
    Check("locks", "database", locks.check),
    Check("restarts", "process", restarts.check),
    Check("certificates", "probe", certificates.check),
    Check("queues", "queue", queues.check),
    Check("exporters", "labels", exporters.check),
    Check("colocation", "labels", colocation.check),
    Check("slices", "labels", slices.check),
    Check("anomalies", "sac-dtw", anomalies.check),
    Check("changes", "changes", changes.check),
    Check("quiet_changes", "changes", quiet_changes.check),
    Check("logs", "logs", logs.check),
    Check("network", "sac-dtw", network.check),
    Check("other_alerts", "alerts", other_alerts.check),
    Check("origin", "easyrca", origin.check),
    Check("outbound", "labels", outbound.check),
    Check("unmeasured", "labels", unmeasured.check),
    Check("aftermath", "sac-dtw", aftermath.check),
    Check("timing", "sac-dtw", timing.check),
    Check("shocks", "aerca", shocks.check),
    Check("clusters", "rocka", clusters.check),
    Check("breakage", "sac-dtw", breakage.check),
    Check("resources", "sac-dtw", resources.check),
    Check("harm", "easyrca", harm.check),
    Check("depth", "easyrca", depth.check),
    Check("reach", "easyrca", reach.check),
    Check("link", "easyrca", link.check),
    Check("duration", "sac-dtw", duration.check),
    Check("symptom", "sac-dtw", symptom.check),
)
