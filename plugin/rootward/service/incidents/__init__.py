"""Private: an incident's life cycle: ingest, grouping, diagnosis, merging, expiry and deletion."""

from rootward.service.incidents._diagnosing import MOST_ATTEMPTS, DiagnosisJob
from rootward.service.incidents._episodes import FLAP_WITHIN_SECONDS
from rootward.service.incidents._grouping import (
    FLAP_FOR_SECONDS,
    JOIN_WITHIN_SECONDS,
    assign_to_incidents,
)
from rootward.service.incidents._housekeeping import HousekeepingJob
from rootward.service.incidents._ingest import Ingester
from rootward.service.incidents._outages import OutagePart, find_outages

__all__ = [
    "FLAP_FOR_SECONDS",
    "FLAP_WITHIN_SECONDS",
    "JOIN_WITHIN_SECONDS",
    "MOST_ATTEMPTS",
    "DiagnosisJob",
    "HousekeepingJob",
    "Ingester",
    "OutagePart",
    "assign_to_incidents",
    "find_outages",
]
