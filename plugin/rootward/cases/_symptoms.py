"""What the webhook in a case folder complains of."""

import json
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from rootward.cases._text import MEGABYTE, check_size, naming, quoted, read_lines
from rootward.model import InputError, Service, Symptom

_MOST_BYTES = 16 * MEGABYTE


def read_symptoms(path: Path) -> tuple[Symptom, ...]:
    """One symptom for each firing alert; if all are resolved, for each of those."""
    with naming(path):
        check_size(path, _MOST_BYTES)
        alerts = _alerts("".join(read_lines(path)))
        firing = [alert for alert in alerts if alert.get("status") != "resolved"]
        return tuple(dict.fromkeys(map(_symptom, firing or alerts)))


def _alerts(text: str) -> list[dict[str, Any]]:
    fix = "Save the body of an Alertmanager webhook here."
    try:
        webhook = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not JSON ({error}). {fix}") from None
    alerts = webhook.get("alerts") if isinstance(webhook, dict) else None
    if not (alerts and isinstance(alerts, list) and all(isinstance(a, dict) for a in alerts)):
        raise InputError(f"`alerts` must be a list of at least one alert. {fix}")
    return alerts


def _symptom(alert: dict[str, Any]) -> Symptom:
    labels = alert.get("labels", {})
    if not isinstance(labels, dict):
        raise InputError('an alert\'s `labels` must be an object, like {"service": "cart"}.')
    name, namespace, signal = (_label(labels, key) for key in ("service", "namespace", "signal"))
    service = Service(name, namespace) if name else None
    return Symptom(_fired_at(alert.get("startsAt")), service, signal or None)


def _label(labels: dict[str, Any], key: str) -> str:
    value = labels.get(key) or ""
    if not isinstance(value, str):
        raise InputError(f"the label `{key}` must be text. Put quotes around its value.")
    # JSON can spell half of a surrogate pair, which no output could encode.
    return value.strip().encode(errors="replace").decode()


def _fired_at(starts_at: object) -> float:
    fix = "Give the time at which it fired, like 2026-01-05T14:02:00Z."
    if not isinstance(starts_at, str):
        raise InputError(f"an alert has no `startsAt` in text form. {fix}")
    try:
        moment = datetime.fromisoformat(starts_at.strip().upper())
    except ValueError:
        moment = None
    if moment is None or not 1970 <= moment.year < 5000:
        raise InputError(f"an alert's `startsAt` is {quoted(starts_at)}. {fix}")
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
