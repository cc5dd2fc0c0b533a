"""The process in which diagnoses run: the calls that it takes, and what passes in them.

`supervisor` and `recovery` are light. The other modules load the numeric code.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, Protocol

from rootward.config.settings import Settings
from rootward.model import Alert, Gap, InputError, Recovery, Report, Snapshot
from rootward.model.codec import snapshot_to_bytes
from rootward.question import Question
from rootward.service.process import set_up_logging, settle_garbage_collector

if TYPE_CHECKING:
    from rootward.service.worker.diagnoser import LocalDiagnoser

_diagnoser: "LocalDiagnoser"

# Answers a question, or raises `InputError` with the reason.
Ask = Callable[[Question], tuple[Snapshot, Report]]


class BusyError(InputError):
    """The question is fine, but must be asked again later."""


class DiagnosisRequest(NamedTuple):
    incident_id: str
    alerts: tuple[Alert, ...]
    now: float
    gaps: tuple[Gap, ...] = ()
    is_first: bool = False  # Nobody has an answer yet, so it must not wait for logs.
    # What was blamed and is over. The diagnosis then finds what has kept the alerts firing since.
    earlier_cause: Recovery | None = None
    # In place of a diagnosis, read only the series that tell whether this report still holds.
    only_check: Report | None = None


class DiagnosisResult(NamedTuple):
    """A report and its encoded snapshot. `crashed` means that Rootward itself failed."""

    report: Report
    snapshot: bytes
    crashed: bool = False


class Diagnoser(Protocol):
    def wait_until_ready(self) -> None: ...

    def diagnose(self, request: DiagnosisRequest) -> DiagnosisResult:
        """A failure gives a result with `crashed` set.

        Only the death of the process raises `SubprocessError`. Any diagnosis in it may be to
        blame, so each one's job is retried.
        """


def crashed(how: str, snapshot: bytes | None = None) -> DiagnosisResult:
    report = Report(
        verdict="no_data",
        summary="No diagnosis: Rootward itself failed while examining this alert.",
        gaps=(f"Rootward {how}. Its log has the details.",),
    )
    return DiagnosisResult(report, snapshot or snapshot_to_bytes(Snapshot()), crashed=True)


def load(settings: Settings) -> bool:
    """Return whether it compiled kernels, which the next process will find on disk."""
    # Imported late: the service imports this module too, and must not load the numeric code.
    from rootward.methods.kernels import has_cached_new
    from rootward.service.worker.diagnoser import LocalDiagnoser, warm_up

    global _diagnoser
    set_up_logging(settings)
    _diagnoser = LocalDiagnoser(settings)
    warm_up(_diagnoser.fits)
    settle_garbage_collector()
    _diagnoser.start_surveying()
    return has_cached_new()


def diagnose(request: DiagnosisRequest) -> DiagnosisResult:
    return _diagnoser.diagnose(request)


def ask(question: Question) -> DiagnosisResult | InputError:
    """The error is returned, since one that is raised loses its text on the way."""
    return _diagnoser.ask(question)
