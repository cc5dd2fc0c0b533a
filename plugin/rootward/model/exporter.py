"""The errors that cross from one layer to another."""

from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeAlias

from pydantic import JsonValue

from rootward.model.alert import Incident
from rootward.model.report import Report
from rootward.model.snapshot import Snapshot

Receipt: TypeAlias = dict[str, JsonValue]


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


class InputError(ValueError):
    """Something that a user supplied cannot be read. The message names the cause and the fix."""


class DeliveryError(Exception):
    """An exporter could not publish.

    `retryable` is false when only a person can help, as with a channel that does not exist.
    `retry_after` is the wait in seconds that the other side asked for. `receipt` records the
    part that did succeed, such as one channel of two; the next call gets it as `previous`.
    """

    def __init__(
        self,
        message: str,
        *,
        retryable: bool,
        retry_after: float | None = None,
        receipt: Receipt | None = None,
    ) -> None:
        super().__init__(message)
        self.retryable = retryable
        self.retry_after = retry_after
        self.receipt = receipt
