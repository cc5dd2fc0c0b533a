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
        """Make the outside show this state of the incident, and return a receipt for it.

        `previous` is the latest receipt stored for this incident and this exporter, read back
        from JSON, or None if there is none. A receipt is stored when a call returns it, or raises
        a `DeliveryError` that carries it. It replaces the one before whole, so return `previous`
        to change nothing. Any other failure leaves the stored one as it is.

        `previous` may lag behind the outside: after a crash or a lost answer, the call is made
        again with the same one. So look for an earlier write before making one, where that is
        possible. States may be skipped, and the receipt may date from other settings or an
        earlier release.

        Raise `DeliveryError` rather than sleep or retry: the service does both.
        """
