"""What a destination implements, and what it is given."""

from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from rootward.errors import Receipt
from rootward.model.alert import Incident
from rootward.model.report import Report
from rootward.model.snapshot import Snapshot


@dataclass(frozen=True)
class ExporterContext:
    """The settings that all exporters share, passed to each exporter's factory as `context`.

    `templates` is the folder of the user's template overrides, `public_url` is Rootward's address
    in a browser, and `grafana_url` is Grafana's. Each is None when it is not configured.
    """

    templates: Path | None = None
    public_url: str | None = None
    grafana_url: str | None = None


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
