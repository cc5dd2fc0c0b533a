"""Private: the worker process in which diagnoses run, and its supervisor in the service."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.service.worker._messages import Diagnoser, DiagnosisRequest, DiagnosisResult, crashed
from rootward.service.worker._supervisor import WorkerSupervisor

if TYPE_CHECKING:
    from rootward.service.worker._diagnoser import LocalDiagnoser
else:
    # Only the worker process may load the numerical libraries.
    __getattr__ = late_names(__name__, LocalDiagnoser="_diagnoser")

__all__ = [
    "Diagnoser",
    "DiagnosisRequest",
    "DiagnosisResult",
    "LocalDiagnoser",
    "WorkerSupervisor",
    "crashed",
]
