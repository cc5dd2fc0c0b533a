"""Prepares an incident's alerts for its page: what they say, and what tells them apart."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

from rootward.model import (
    Alert,
    alert_runbook,
    alert_summary,
    latest_episodes,
    left_to_right,
    naming_labels,
    shortened,
)

_MAX_ROWS = 20
_MAX_LEADS = 3
_MAX_LABELS = 3
_NAME_LIMIT = 60


@dataclass(frozen=True)
class AlertRow:
    """`key` is the row's id in the page, and `labels` are those that set it apart."""

    alert: Alert
    key: str
    labels: dict[str, str]
    summary: str
    runbook: str


@dataclass(frozen=True)
class AlertsView:
    rows: list[AlertRow]
    # The first alert of each of the first few names, with the labels that name its subject.
    leads: list[AlertRow]
    name_count: int


def build_alerts_view(alerts: Sequence[Alert]) -> AlertsView:
    ordered = sorted(alerts, key=lambda alert: (alert.status != "firing", alert.starts_at))
    by_name = defaultdict(list)
    for alert in ordered:
        by_name[alert.name].append(alert)
    shown = ordered[:_MAX_ROWS]
    varying = {name: _varying_labels(by_name[name]) for name in {alert.name for alert in shown}}
    firsts = [group[0] for group in by_name.values()][:_MAX_LEADS]
    return AlertsView(
        rows=[_row(alert, _telling_labels(alert, varying[alert.name])) for alert in shown],
        leads=[_row(alert, naming_labels(alert)) for alert in firsts],
        name_count=len(by_name),
    )


def alert_names(alerts: Sequence[Alert]) -> str:
    """Such as "HighLatency ×12 and 3 more", or "HighLatency, 10 of 2,000 firing"."""
    if not alerts:
        return "No alert"
    latest = latest_episodes(alerts)
    name, count = Counter(alert.name for alert in latest).most_common(1)[0]
    text = left_to_right(shortened(name, _NAME_LIMIT))
    firing = sum(alert.status == "firing" for alert in latest)
    if 0 < firing < len(latest):
        others = " and others" if count < len(latest) else ""
        return f"{text}{others}, {firing:,} of {len(latest):,} firing"
    text += f" ×{count:,}" if count > 1 else ""
    return f"{text} and {len(latest) - count:,} more" if len(latest) > count else text


def _row(alert: Alert, labels: dict[str, str]) -> AlertRow:
    key = sha256(ascii((alert.fingerprint, alert.starts_at.timestamp())).encode()).hexdigest()
    return AlertRow(alert, f"alert-{key[:12]}", labels, alert_summary(alert), alert_runbook(alert))


def _varying_labels(alerts: Sequence[Alert]) -> list[str]:
    """The labels in which the alerts differ, those with the most values first."""
    pairs = Counter(pair for alert in alerts for pair in alert.labels.items())
    values = Counter(key for (key, _), count in pairs.items() if count < len(alerts))
    return [key for key, _ in values.most_common()]


def _telling_labels(alert: Alert, varying: Sequence[str]) -> dict[str, str]:
    keys = [key for key in varying if key in alert.labels][:_MAX_LABELS]
    return {key: alert.labels[key] for key in keys} or naming_labels(alert)
