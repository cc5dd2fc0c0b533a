"""Private: from the alerts of one incident to its snapshot."""

from rootward.prometheus.incident._examination import Examination
from rootward.prometheus.incident._examiner import Examiner
from rootward.prometheus.incident._window import usual_step

__all__ = ["Examination", "Examiner", "usual_step"]
