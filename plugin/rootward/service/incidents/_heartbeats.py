"""Alerts that report no trouble, and so get no incident."""

from rootward.model import Alert

# These fire to prove that alerting works, or only to inhibit other alerts.
_NAMES = frozenset({"watchdog", "deadmansswitch", "deadmanswitch", "infoinhibitor"})


def is_heartbeat(alert: Alert) -> bool:
    return alert.name.lower() in _NAMES or alert.labels.get("severity", "").lower() == "none"
