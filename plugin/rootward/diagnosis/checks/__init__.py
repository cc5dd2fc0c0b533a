"""Private: the checks. Each measures one thing and returns findings, and none touches a score."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding
from rootward.diagnosis.checks import (
    _anomalies,
    _changes,
    _clusters,
    _colocation,
    _depth,
    _exporters,
    _locks,
    _network,
    _origin,
    _reach,
    _shocks,
    _slices,
    _timing,
)


class Check(NamedTuple):
    """`method` is what the report credits its sentences to."""

    name: str
    method: str
    run: Callable[[Context], Iterable[Finding]]


# In the order in which their sentences are shown.
CHECKS = (
    Check("locks", "database", _locks.check),
    Check("exporters", "labels", _exporters.check),
    Check("colocation", "labels", _colocation.check),
    Check("anomalies", "sac-dtw", _anomalies.check),
    Check("changes", "changes", _changes.check),
    Check("network", "sac-dtw", _network.check),
    Check("slices", "labels", _slices.check),
    Check("origin", "easyrca", _origin.check),
    Check("depth", "easyrca", _depth.check),
    Check("reach", "easyrca", _reach.check),
    Check("timing", "sac-dtw", _timing.check),
    Check("shocks", "aerca", _shocks.check),
    Check("clusters", "rocka", _clusters.check),
)
