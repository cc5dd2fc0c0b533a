"""Diagnoses one past incident."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rootward.cases import write_case
from rootward.model import InputError, Report, Snapshot, Truth
from rootward.pipeline import Fit, investigate
from rootward.prometheus import Collector
from rootward.replay._feedback import Marks, truth_in
from rootward.replay._groups import Group


@dataclass(frozen=True)
class Trial:
    """`case` is the folder that holds it, and `errors` what went wrong with that folder."""

    group: Group
    report: Report
    truth: Truth | None = None
    case: Path | None = None
    errors: tuple[str, ...] = ()


@dataclass(frozen=True)
class Replayer:
    """Sees each incident as it stood `after` seconds from its start, or at its end if sooner."""

    collector: Collector
    after: float
    fits: Sequence[Fit] = ()
    marks: Marks = field(default_factory=Marks)
    save_in: Path | None = None

    def replay(self, group: Group) -> Trial:
        now = min(group.start + self.after, max(group.end, group.start), time.time())
        known = [alert for alert in group.alerts if alert.starts_at.timestamp() <= now]
        known = known or group.alerts[:1]
        snapshot, report = investigate(self.collector, known, now, self.fits)
        truth = self.marks.of(group)
        if self.save_in is None:
            return Trial(group, report, truth)
        folder = self.save_in / group.folder_name
        try:
            truth = truth_in(folder) or truth
            # An earlier run's case is kept, so one that Prometheus failed to fill is not written.
            if not folder.is_dir() and _has_data(snapshot):
                write_case(folder, snapshot, known, truth)
            return Trial(group, report, truth, folder if folder.is_dir() else None)
        except InputError as error:
            return Trial(group, report, truth, errors=(str(error),))


def _has_data(snapshot: Snapshot) -> bool:
    return bool(snapshot.series or snapshot.node_series)
