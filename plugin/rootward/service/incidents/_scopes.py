"""Splits a webhook by rule and by cluster, since each needs its own diagnosis."""

import json
from collections import defaultdict

from rootward.model import Alert, Notification
from rootward.prometheus.scope import ScopeLabels


def split_by_rule_and_scope(notification: Notification, names: ScopeLabels) -> list[Notification]:
    """One notification for each, as if the sender had grouped by those labels too."""
    by_scope: dict[tuple[tuple[str, str], ...], list[Alert]] = defaultdict(list)
    for alert in notification.alerts:
        labels = {**names.of(alert.labels), "alertname": alert.name}
        own = labels.items() - notification.group_labels.items()
        by_scope[tuple(sorted(own))].append(alert)
    return [
        notification.model_copy(
            update={
                "group_key": notification.group_key + (json.dumps(scope) if scope else ""),
                "alerts": tuple(alerts),
            }
        )
        for scope, alerts in by_scope.items()
    ]
