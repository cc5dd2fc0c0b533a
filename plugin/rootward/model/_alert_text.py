"""What an alert says of itself: its summary, its runbook, and the labels that name its subject."""

from collections.abc import Iterable

from rootward.model._alert import Alert

# The most specific first.
_NAMING_LABELS = (
    *("mountpoint", "persistentvolumeclaim", "queue", "topic", "consumergroup", "url", "target"),
    *("database", "datname", "route", "handler", "path", "backend", "host", "device", "pod"),
    *("deployment", "statefulset", "daemonset", "job_name", "node", "instance"),
)
_MOST_NAMING_LABELS = 3


def alert_summary(alert: Alert) -> str:
    texts = (alert.annotations.get(key, "") for key in ("summary", "message", "description"))
    return next(filter(None, map(str.strip, texts)), "")


def alert_runbook(alert: Alert) -> str:
    """As the rule's author wrote it, so it need not be a web address."""
    fields = alert.labels | alert.annotations
    return (fields.get("runbook_url") or fields.get("runbook") or "").strip()


def naming_labels(alert: Alert) -> dict[str, str]:
    """The few labels that name what the alert is about, or else its service or job."""
    found = [key for key in _NAMING_LABELS if alert.labels.get(key)][:_MOST_NAMING_LABELS]
    found = found or [key for key in ("service", "job") if alert.labels.get(key)][:1]
    return {key: alert.labels[key] for key in found}


def latest_episodes(alerts: Iterable[Alert]) -> list[Alert]:
    """Each alert once, however often it flapped. Those that fire come first, then the earliest."""
    by_start = sorted(alerts, key=lambda alert: (alert.starts_at, alert.fingerprint))
    latest = {alert.fingerprint: alert for alert in by_start}
    return sorted(latest.values(), key=lambda alert: alert.status != "firing")
