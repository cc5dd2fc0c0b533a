"""Diagnoses one past incident."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rootward.cases import read_truth, write_case
from rootward.loki import LogCollector
from rootward.model import InputError, Report, Truth
from rootward.pipeline import FitStep, investigate
from rootward.prometheus import Collector
from rootward.replay._feedback import StoredFeedback
from rootward.replay._groups import AlertGroup


@dataclass(frozen=True)
class ReplayResult:
    """One replayed incident. `case` is its saved folder, and `errors` any failure to use that."""

    group: AlertGroup
    report: Report
    truth: Truth | None = None
    case: Path | None = None
    errors: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Replayer:
    """Diagnoses each incident as of `after` seconds from its start, or of its end if sooner."""

    collector: Collector
    after: float
    fits: Sequence[FitStep] = ()
    feedback: StoredFeedback = field(default_factory=StoredFeedback)
    save_in: Path | None = None
    logs: LogCollector | None = None

    def replay(self, group: AlertGroup) -> ReplayResult:
        now = min(group.start + self.after, max(group.end, group.start), time.time())
        known = [alert for alert in group.alerts if alert.starts_at.timestamp() <= now]
        known = known or group.alerts[:1]
        snapshot, report = investigate(self.collector, known, now, self.fits, self.logs)
        truth = self.feedback.of(group)
        if self.save_in is None:
            return ReplayResult(group, report, truth)
        folder = self.save_in / group.folder_name
        try:
            marked, warnings = read_truth(folder)
            truth = marked or truth
            # An earlier run's case is kept, so one that Prometheus failed to fill is not written.
            if not folder.is_dir() and snapshot.series:
                write_case(folder, snapshot, known, truth)
            case = folder if folder.is_dir() else None
            return ReplayResult(group, report, truth, case, warnings=warnings)
        except InputError as error:
            return ReplayResult(group, report, truth, errors=(str(error),))
