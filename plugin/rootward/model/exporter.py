"""What a destination implements."""

from typing import Protocol

from rootward.errors import Receipt
from rootward.model.alert import Incident
from rootward.model.report import Report
from rootward.model.snapshot import Snapshot


class Exporter(Protocol):
    """An exporter may also have a method `warm_up()`, which the service calls once at start."""

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        """Make the outside show this state of the incident, and return what an edit will need.

        `previous` is what the last successful call for this incident returned. A call may be
        repeated after a crash, so without a receipt, look for an earlier write before making one.
        Raise `DeliveryError` rather than sleep or retry: the service does both.
        """
