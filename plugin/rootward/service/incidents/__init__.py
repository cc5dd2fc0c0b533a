"""Private: an incident's life cycle: ingest, grouping, diagnosis, merging, expiry and deletion."""

from rootward.service.incidents._diagnosing import MOST_ATTEMPTS, Diagnostician
from rootward.service.incidents._episodes import FLAP_WITHIN_SECONDS
from rootward.service.incidents._grouping import FLAP_FOR_SECONDS, JOIN_WITHIN_SECONDS, file
from rootward.service.incidents._housekeeping import Housekeeper
from rootward.service.incidents._ingest import Reception

__all__ = [
    "FLAP_FOR_SECONDS",
    "FLAP_WITHIN_SECONDS",
    "JOIN_WITHIN_SECONDS",
    "MOST_ATTEMPTS",
    "Diagnostician",
    "Housekeeper",
    "Reception",
    "file",
]
