"""Private: the worker process in which diagnoses run, and its supervisor in the service."""

from rootward.service.worker._messages import Diagnoser, DiagnosisRequest, DiagnosisResult, crashed
from rootward.service.worker._recovery import blamed, last_recovery, with_recovery
from rootward.service.worker._supervisor import WorkerSupervisor

__all__ = [
    "Diagnoser",
    "DiagnosisRequest",
    "DiagnosisResult",
    "WorkerSupervisor",
    "blamed",
    "crashed",
    "last_recovery",
    "with_recovery",
]
