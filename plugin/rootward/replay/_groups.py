"""Groups past alerts into the incidents that Alertmanager and the service would have made."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rootward.model import Alert

# Alertmanager's default `group_interval`: it sends no notification of a shorter pause.
_PAUSE = 300.0
# As in the service, an alert that fires for days does not draw in all later alerts.
_JOIN_WITHIN = 3600.0


@dataclass
class AlertGroup:
    """Episodes that share a diagnosis, the oldest first. `end` is infinite while one fires."""

    alerts: list[Alert] = field(default_factory=list)
    end: float = -math.inf

    @classmethod
    def of(cls, alerts: Iterable[Alert]) -> "AlertGroup":
        group = cls()
        for alert in sorted(alerts, key=lambda alert: alert.starts_at):
            group.add(alert)
        return group

    def add(self, alert: Alert) -> None:
        self.alerts.append(alert)
        self.end = max(self.end, _end(alert))

    @property
    def start(self) -> float:
        return self.alerts[0].starts_at.timestamp()

    @property
    def folder_name(self) -> str:
        """The same in every run, so that a truth.json put there is found again."""
        first = self.alerts[0]
        name = re.sub(r"[^\w-]", "_", f"{first.name[:60]}-{first.fingerprint[:6]}", flags=re.ASCII)
        return f"{first.starts_at:%Y%m%dT%H%M%SZ}-{name}"


def group_alerts(alerts: Iterable[Alert], by: Sequence[str]) -> list[AlertGroup]:
    """`alerts` come oldest first, and so do the groups. `by` is Alertmanager's `group_by`."""
    groups: list[AlertGroup] = []
    newest: dict[tuple[str, ...], AlertGroup] = {}
    previous: dict[str, tuple[AlertGroup, float]] = {}
    for alert in alerts:
        start, key = alert.starts_at.timestamp(), tuple(alert.labels.get(name, "") for name in by)
        group, ended = previous.get(alert.fingerprint, (None, -math.inf))
        if group is None or start - ended > _PAUSE:
            group = newest.get(key)
            if group is None or start > min(group.end + _PAUSE, group.start + _JOIN_WITHIN):
                group = newest[key] = AlertGroup()
                groups.append(group)
        group.add(alert)
        previous[alert.fingerprint] = group, _end(alert)
    return groups


def nearest(groups: Sequence[AlertGroup], moment: float) -> AlertGroup:
    """The latest group that was firing at `moment`, or else the one least far from it."""
    return min(
        groups, key=lambda group: (max(group.start - moment, moment - group.end, 0), -group.start)
    )


def _end(alert: Alert) -> float:
    return alert.ends_at.timestamp() if alert.ends_at else math.inf
