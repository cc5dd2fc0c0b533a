"""The two calls that the service makes in its worker process."""

from typing import TYPE_CHECKING

from rootward.config import Settings
from rootward.service.process import set_up_logging, settle_garbage_collector
from rootward.service.worker._messages import DiagnosisRequest, DiagnosisResult

if TYPE_CHECKING:
    from rootward.service.worker._diagnoser import LocalDiagnoser

_diagnoser: "LocalDiagnoser"


def load(settings: Settings) -> None:
    # Imported late: the service imports this module too, and must not load the numeric code.
    from rootward.service.worker._diagnoser import LocalDiagnoser
    from rootward.service.worker._warm_up import warm_up

    global _diagnoser
    set_up_logging(settings)
    _diagnoser = LocalDiagnoser(settings)
    warm_up(_diagnoser.fits)
    settle_garbage_collector()


def diagnose(request: DiagnosisRequest) -> DiagnosisResult:
    return _diagnoser.diagnose(request)
