"""Private: an incident's life cycle: ingest, grouping, diagnosis, merging, expiry and deletion."""

from rootward.service.incidents._diagnosing import DiagnosisJob
from rootward.service.incidents._grouping import assign_to_incidents
from rootward.service.incidents._housekeeping import HousekeepingJob
from rootward.service.incidents._ingest import Ingester
from rootward.service.incidents._outages import OutagePart, find_outages
from rootward.service.incidents._recovery import RecoveryJob

__all__ = [
    "DiagnosisJob",
    "HousekeepingJob",
    "Ingester",
    "OutagePart",
    "RecoveryJob",
    "assign_to_incidents",
    "find_outages",
]
