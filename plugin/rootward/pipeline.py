"""Private: from alerts to the snapshot of their diagnosis, alike for live and past alerts."""

from collections.abc import Callable, Iterable, Sequence

from rootward.model import Alert, Snapshot
from rootward.prometheus import Collector

# Adds what a model knows of the snapshot's series.
Fit = Callable[[Snapshot], Snapshot]


def gather(
    collector: Collector, alerts: Sequence[Alert], now: float, fits: Iterable[Fit] = ()
) -> Snapshot:
    snapshot = collector.collect(alerts, now)
    for fit in fits:
        snapshot = fit(snapshot)
    return snapshot
