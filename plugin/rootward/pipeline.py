"""Private: from alerts to their report, alike for live and past alerts."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from rootward.diagnosis._diagnose import Diagnosis
from rootward.model import Alert, Report, Service, Snapshot
from rootward.prometheus import Collector

# Adds what is known of the snapshot from elsewhere, such as a model of its series.
Fit = Callable[[Snapshot], Snapshot]

_DRILLED_SUSPECTS = 3
_LARGE_SAMPLES = 250_000
# The one whose turn it is may be waiting for a Prometheus that is in trouble.
_LONGEST_WAIT_FOR_TURN = 10
_turn = threading.Lock()


class Outcome(NamedTuple):
    """`report` is what `diagnose` gives for `snapshot`."""

    snapshot: Snapshot
    report: Report


class DiagnosisError(Exception):
    """A bug, which is this error's cause, and the snapshot that shows it."""

    def __init__(self, snapshot: Snapshot) -> None:
        super().__init__("The diagnosis crashed.")
        self.snapshot = snapshot


def investigate(
    collector: Collector, alerts: Sequence[Alert], now: float, fits: Iterable[Fit] = ()
) -> Outcome:
    """Collects, fits, diagnoses, and looks closer at whom that suspects."""
    first_pass = collector.first_pass(alerts, now)
    snapshot = first_pass.snapshot
    for fit in fits:
        snapshot = fit(snapshot)
    with _in_turn(snapshot):
        try:
            diagnosis = Diagnosis(snapshot)
            snapshot = first_pass.drill_down(snapshot, _first_suspects(diagnosis.report()))
            return Outcome(snapshot, diagnosis.report_on(snapshot))
        except Exception as error:
            raise DiagnosisError(snapshot) from error


@contextmanager
def _in_turn(snapshot: Snapshot) -> Iterator[None]:
    """Threads share one interpreter, so large diagnoses side by side only take more memory."""
    is_large = len(snapshot.series) * len(snapshot.times) > _LARGE_SAMPLES
    has_turn = is_large and _turn.acquire(timeout=_LONGEST_WAIT_FOR_TURN)
    try:
        yield
    finally:
        if has_turn:
            _turn.release()


def _first_suspects(report: Report) -> list[Service]:
    services = (Service(suspect.service, suspect.namespace or "") for suspect in report.suspects)
    return list(dict.fromkeys(services))[:_DRILLED_SUSPECTS]
