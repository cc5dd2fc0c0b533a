"""Alerts, the incidents that they make up, and what an alert says of itself."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Literal

from pydantic import AwareDatetime, BaseModel, Field, field_validator

from rootward.credentials import REDACTED, all_without_credentials, without_credentials

Status = Literal["firing", "resolved"]

# The most specific first.
_NAMING_LABELS = (
    *("mountpoint", "persistentvolumeclaim", "queue", "topic", "consumergroup", "url", "target"),
    *("database", "datname", "route", "handler", "path", "backend", "host", "device", "pod"),
    *("deployment", "statefulset", "daemonset", "job_name", "horizontalpodautoscaler"),
    *("poddisruptionbudget", "resourcequota", "node", "instance"),
)
_MOST_NAMING_LABELS = 3
_OF_OBJECTS = "kube-state-metrics"
NODE_AGENT = re.compile(r"kubelet|cadvisor|node[-_]?exporter|kubernetes-nodes")
_REPORTER = re.compile(
    rf"{NODE_AGENT.pattern}|kube-state-metrics|exporter|blackbox|pushgateway|telegraf|statsd"
    r"|o(tel|pentelemetry)-?col|grafana-agent|\balloy\b"
)


class Alert(BaseModel, frozen=True):
    """One episode of one alert, known by its `fingerprint` and `starts_at`."""

    fingerprint: str
    status: Status
    labels: dict[str, str]
    annotations: dict[str, str] = {}
    starts_at: AwareDatetime
    ends_at: AwareDatetime | None = None
    generator_url: str = ""

    _hide_credentials = field_validator("labels", "annotations")(all_without_credentials)

    @field_validator("generator_url")
    @classmethod
    def _link_without_credentials(cls, url: str) -> str:
        """With no user at all, the link still opens, and the browser asks for one."""
        return without_credentials(url).replace(f"://{REDACTED}@", "://", 1)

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

    _hide_credentials = field_validator("group_labels")(all_without_credentials)


class PastIncident(BaseModel, frozen=True):
    """An earlier incident. `feedback` is what a responder said of it, in words, or empty."""

    id: str
    opened_at: AwareDatetime
    feedback: str = ""


class RelatedIncident(BaseModel, frozen=True):
    """One that was merged into an incident, or that had one of its alerts before or after it."""

    id: str
    opened_at: AwareDatetime
    relation: Literal["merged", "earlier", "later"]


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
    # Likewise, for destinations: when the diagnoses that were scheduled at its opening are over.
    final_at: AwareDatetime | None = Field(default=None, exclude=True, repr=False)


def alert_summary(alert: Alert) -> str:
    texts = (alert.annotations.get(key, "") for key in ("summary", "message", "description"))
    return next(filter(None, map(str.strip, texts)), "")


def alert_runbook(alert: Alert) -> str:
    """As the rule's author wrote it, so it need not be a web address."""
    fields = alert.labels | alert.annotations
    return (fields.get("runbook_url") or fields.get("runbook") or "").strip()


def naming_labels(alert: Alert) -> dict[str, str]:
    """The few labels that name what the alert is about, or else its service or job."""
    own = subject_labels(alert)
    found = [key for key in _NAMING_LABELS if own.get(key)][:_MOST_NAMING_LABELS]
    found = found or [key for key in ("service", "job") if alert.labels.get(key)][:1]
    return {key: alert.labels[key] for key in found}


def subject_labels(alert: Alert) -> dict[str, str]:
    """Without those that only name the exporter that reported it."""
    target = ("job", "service", "app", "pod")
    reporters = {key for key in target if is_reporter(alert.labels.get(key, ""))}
    if _OF_OBJECTS in alert.labels.get("job", ""):
        # Another exporter's instance is what it reports on. This one reports on their pods too.
        reporters.add("instance")
        reporters -= set() if _OF_OBJECTS in alert.labels.get("pod", "") else {"pod"}
    return {key: value for key, value in alert.labels.items() if key not in reporters}


def is_reporter(name: str) -> bool:
    """Whether a job or a pod of this name reports on something other than itself."""
    return bool(_REPORTER.search(name))


def last_pause(alerts: Iterable[Alert]) -> tuple[datetime, datetime] | None:
    """When all the alerts had last ended, and when one then fired again."""
    pause = ended = None
    for alert in sorted(alerts, key=lambda alert: (alert.starts_at, alert.fingerprint)):
        if ended and alert.starts_at >= ended:
            pause = ended.astimezone(UTC), alert.starts_at.astimezone(UTC)
        if alert.status == "firing" or not alert.ends_at:
            break
        ended = max(ended or alert.ends_at, alert.ends_at)
    return pause


def latest_episodes(alerts: Iterable[Alert]) -> list[Alert]:
    """Each alert once, however often it flapped. Those that fire come first, then the earliest."""
    by_start = sorted(alerts, key=lambda alert: (alert.starts_at, alert.fingerprint))
    latest = {alert.fingerprint: alert for alert in by_start}
    return sorted(latest.values(), key=lambda alert: alert.status != "firing")
