"""Reads and writes alert.json, which is the body of an Alertmanager webhook."""

from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from rootward.cases.files import MEGABYTE, file_errors, quoted, read_json
from rootward.model import Alert, InputError, Service, Symptom

# A saved incident can hold the alerts of several webhooks.
_MAX_BYTES = 64 * MEGABYTE


def read_symptoms(path: Path) -> tuple[Symptom, ...]:
    """One symptom for each firing alert; if all are resolved, for each of those."""
    with file_errors(path):
        alerts = _entries(path)
        firing = [alert for alert in alerts if alert.get("status") != "resolved"]
        return tuple(dict.fromkeys(map(_symptom, firing or alerts)))


def read_alerts(path: Path) -> tuple[Alert, ...]:
    """The alerts, for display. Only `startsAt` is required; malformed fields are left out."""
    with file_errors(path):
        return tuple(map(_alert, _entries(path, may_be_empty=True)))


def as_webhook(alerts: Sequence[Alert]) -> dict[str, Any]:
    """The body that Alertmanager would send for these alerts."""
    first = alerts[0].labels if alerts else {}
    return {
        "version": "4",
        "status": "firing" if any(alert.status == "firing" for alert in alerts) else "resolved",
        "commonLabels": {
            key: value
            for key, value in first.items()
            if all(alert.labels.get(key) == value for alert in alerts)
        },
        "alerts": [
            {
                "status": alert.status,
                "labels": alert.labels,
                "annotations": alert.annotations,
                "startsAt": alert.starts_at.isoformat(),
                "endsAt": alert.ends_at.isoformat() if alert.ends_at else "0001-01-01T00:00:00Z",
                "generatorURL": alert.generator_url,
                "fingerprint": alert.fingerprint,
            }
            for alert in alerts
        ],
    }


def _entries(path: Path, *, may_be_empty: bool = False) -> list[dict[str, Any]]:
    fix = "Save the body of an Alertmanager webhook here."
    webhook = read_json(path, _MAX_BYTES, fix)
    alerts = webhook.get("alerts") if isinstance(webhook, dict) else None
    if may_be_empty and alerts == []:
        return []
    if not (alerts and isinstance(alerts, list) and all(isinstance(a, dict) for a in alerts)):
        raise InputError(f"`alerts` must be a list of at least one alert. {fix}")
    return alerts


def _alert(entry: dict[str, Any]) -> Alert:
    is_resolved = entry.get("status") == "resolved"
    ends_at = _moment(entry.get("endsAt"))
    return Alert(
        fingerprint=_text(entry.get("fingerprint")),
        status="resolved" if is_resolved else "firing",
        labels=_texts(entry.get("labels")),
        annotations=_texts(entry.get("annotations")),
        starts_at=_start(entry.get("startsAt")),
        ends_at=ends_at if is_resolved else None,
        generator_url=_text(entry.get("generatorURL")),
    )


def _symptom(alert: dict[str, Any]) -> Symptom:
    labels = alert.get("labels", {})
    if not isinstance(labels, dict):
        raise InputError('an alert\'s `labels` must be an object, like {"service": "cart"}.')
    name, namespace, signal = (_label(labels, key) for key in ("service", "namespace", "signal"))
    service = Service(name, namespace) if name else None
    return Symptom(_start(alert.get("startsAt")).timestamp(), service, signal or None)


def _label(labels: dict[str, Any], key: str) -> str:
    value = labels.get(key) or ""
    if not isinstance(value, str):
        raise InputError(f"the label `{key}` must be text. Put quotes around its value.")
    return _text(value.strip())


def _texts(pairs: object) -> dict[str, str]:
    return {_text(k): _text(v) for k, v in pairs.items()} if isinstance(pairs, dict) else {}


def _text(value: object) -> str:
    # JSON can spell half of a surrogate pair, which no output could encode.
    return value.encode(errors="replace").decode() if isinstance(value, str) else ""


def _start(starts_at: object) -> datetime:
    fix = "Give the time at which it fired, like 2026-01-05T14:02:00Z."
    if not isinstance(starts_at, str):
        raise InputError(f"an alert has no `startsAt` in text form. {fix}")
    if not (moment := _moment(starts_at)):
        raise InputError(f"an alert's `startsAt` is {quoted(starts_at)}. {fix}")
    return moment


def _moment(text: object) -> datetime | None:
    try:
        moment = datetime.fromisoformat(_text(text).strip().upper())
    except ValueError:
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC) if 1970 <= moment.year < 5000 else None
