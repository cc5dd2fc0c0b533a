"""Groups past alerts as Alertmanager would have, and then by the service's own code."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from rootward.model import Alert, Notification
from rootward.service import store
from rootward.service.incidents import assign_to_incidents

# Alertmanager's default `group_wait`. What happens to a group within it is one webhook.
GROUP_WAIT = 30


@dataclass(frozen=True)
class AlertGroup:
    """Episodes that share a diagnosis, the oldest first. `end` is infinite while one fires.

    Groups with one `root` are of one rule, and follow each other.
    """

    alerts: list[Alert]
    root: str = ""

    @classmethod
    def of(cls, alerts: Iterable[Alert], root: str = "") -> "AlertGroup":
        return cls(sorted(alerts, key=lambda alert: alert.starts_at), root)

    @property
    def start(self) -> float:
        return self.alerts[0].starts_at.timestamp()

    @cached_property
    def end(self) -> float:
        return max(a.ends_at.timestamp() if a.ends_at else math.inf for a in self.alerts)

    @property
    def folder_name(self) -> str:
        """The same in every run, so that a truth.json put there is found again."""
        first = self.alerts[0]
        name = re.sub(r"[^\w-]", "_", f"{first.name[:60]}-{first.fingerprint[:6]}", flags=re.ASCII)
        return f"{first.starts_at:%Y%m%dT%H%M%SZ}-{name}"


def group_alerts(alerts: Iterable[Alert], by: Sequence[str]) -> list[AlertGroup]:
    """The groups, oldest first. `by` is Alertmanager's `group_by`."""
    roots: dict[str, str] = {}
    with store.scratch_database() as connection:
        for now, notification in _webhooks(alerts, by):
            roots |= assign_to_incidents(connection, notification, now).grown
        groups = [AlertGroup.of(store.own_alerts(connection, k), root) for k, root in roots.items()]
    return sorted(groups, key=lambda group: group.start)


def _webhooks(alerts: Iterable[Alert], by: Sequence[str]) -> Iterator[tuple[float, Notification]]:
    """The start and the end of each alert, with the time at which each was sent."""
    batches = defaultdict(list)
    for alert in alerts:
        key = json.dumps([alert.labels.get(name, "") for name in ("alertname", *by)])
        firing = alert.model_copy(update={"status": "firing", "ends_at": None})
        batches[alert.starts_at.timestamp() // GROUP_WAIT, key].append(firing)
        if alert.ends_at:
            batches[alert.ends_at.timestamp() // GROUP_WAIT, key].append(alert)
    for (period, key), batch in sorted(batches.items()):
        yield (period + 1) * GROUP_WAIT, Notification(group_key=key, alerts=tuple(batch))


def nearest(groups: Sequence[AlertGroup], moment: float) -> AlertGroup:
    """The latest group that was firing at `moment`, or else the one least far from it."""
    return min(
        groups, key=lambda group: (max(group.start - moment, moment - group.end, 0), -group.start)
    )
