"""The requests and results that pass between the service and its worker process."""

from typing import NamedTuple, Protocol

from rootward.model import Alert, Report, Snapshot, snapshot_to_bytes


class Question(NamedTuple):
    incident_id: str
    alerts: tuple[Alert, ...]
    now: float
    gaps: tuple[str, ...] = ()


class Finding(NamedTuple):
    report: Report
    snapshot: bytes
    crashed: bool = False


class Examining(Protocol):
    def wait_until_ready(self) -> None: ...

    def examine(self, question: Question) -> Finding:
        """Never raises: a failure is a finding too."""


def crashed(how: str, snapshot: bytes | None = None) -> Finding:
    report = Report(
        verdict="no_data",
        summary="No diagnosis: Rootward itself failed while examining this alert.",
        gaps=(f"Rootward {how}. Its log has the details.",),
    )
    return Finding(report, snapshot or snapshot_to_bytes(Snapshot()), crashed=True)
