"""Alerts, and the incidents that own them."""

from typing import Literal

from pydantic import AwareDatetime, BaseModel, Field

Status = Literal["firing", "resolved"]


class Alert(BaseModel, frozen=True):
    """One episode of one alert, known by its `fingerprint` and `starts_at`."""

    fingerprint: str
    status: Status
    labels: dict[str, str]
    annotations: dict[str, str] = {}
    starts_at: AwareDatetime
    ends_at: AwareDatetime | None = None
    generator_url: str = ""

    @property
    def name(self) -> str:
        return self.labels.get("alertname", "alert")


class Notification(BaseModel, frozen=True):
    """One webhook: a group of alerts, of which the sender left out `truncated`."""

    group_key: str
    receiver: str = ""
    group_labels: dict[str, str] = {}
    alerts: tuple[Alert, ...]
    truncated: int = 0


class PastIncident(BaseModel, frozen=True):
    """An earlier incident. `feedback` is what a responder said of it, in words, or empty."""

    id: str
    opened_at: AwareDatetime
    feedback: str = ""


class Incident(BaseModel, frozen=True):
    """The alerts that share one diagnosis, one annotation and one message."""

    id: str
    status: Status
    alerts: tuple[Alert, ...]
    opened_at: AwareDatetime
    resolved_at: AwareDatetime | None = None
    merged_into: str | None = None
    # The last news of alerts that expired without an end, if no others fire. `status` stays firing.
    unheard_since: AwareDatetime | None = None
    # Looked up for pages and messages. It is no part of the incident's state, nor of its JSON.
    seen_before: tuple[PastIncident, ...] = Field(default=(), exclude=True, repr=False)
