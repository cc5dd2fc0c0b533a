"""Private: the worker process in which diagnoses run, and its supervisor in the service."""

from rootward.service.worker._messages import Diagnoser, DiagnosisRequest, DiagnosisResult, crashed
from rootward.service.worker._supervisor import WorkerSupervisor

__all__ = ["Diagnoser", "DiagnosisRequest", "DiagnosisResult", "WorkerSupervisor", "crashed"]
