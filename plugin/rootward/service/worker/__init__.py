"""Private: the worker process in which diagnoses run, and its supervisor in the service."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.service.worker._messages import Examining, Finding, Question, crashed
from rootward.service.worker._supervisor import Examiner

if TYPE_CHECKING:
    from rootward.service.worker._diagnoser import Examination
else:
    # Only the worker process may load the numerical libraries.
    __getattr__ = late_names(__name__, Examination="_diagnoser")

__all__ = ["Examination", "Examiner", "Examining", "Finding", "Question", "crashed"]
