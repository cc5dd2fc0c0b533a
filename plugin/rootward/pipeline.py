"""Private: from alerts to the snapshot of their diagnosis, alike for live and past alerts."""

from collections.abc import Callable, Iterable, Sequence

from rootward.diagnosis import diagnose
from rootward.model import Alert, Service, Snapshot
from rootward.prometheus import Collector

# Adds what a model knows of the snapshot's series.
Fit = Callable[[Snapshot], Snapshot]

_DRILLED_SUSPECTS = 3


def gather(
    collector: Collector, alerts: Sequence[Alert], now: float, fits: Iterable[Fit] = ()
) -> Snapshot:
    """Collects, fits, and then looks closer at whom a first diagnosis suspects."""
    examination = collector.examine(alerts, now)
    snapshot = examination.snapshot
    for fit in fits:
        snapshot = fit(snapshot)
    return examination.drill_down(snapshot, _first_suspects(snapshot))


def _first_suspects(snapshot: Snapshot) -> list[Service]:
    try:
        suspects = diagnose(snapshot).suspects
    except Exception:
        # The caller's own diagnosis will crash alike, and it can keep the snapshot that did it.
        return []
    services = (Service(suspect.service, suspect.namespace or "") for suspect in suspects)
    return list(dict.fromkeys(services))[:_DRILLED_SUSPECTS]
