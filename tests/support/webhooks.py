"""Webhook bodies as Alertmanager writes them."""

from datetime import UTC, datetime

STARTED = 1_767_621_720


def stamp(seconds):
    return datetime.fromtimestamp(seconds, UTC).isoformat().replace("+00:00", "Z")


def alert(service="checkout", *, start=STARTED, end=None, **labels):
    return {
        "status": "resolved" if end else "firing",
        "labels": {"alertname": "HighLatency", "service": service, **labels},
        "annotations": {"summary": f"{service} is slow"},
        "startsAt": stamp(start),
        "endsAt": stamp(end) if end else "0001-01-01T00:00:00Z",
        "generatorURL": "",
        "fingerprint": service.encode().hex(),
    }


def webhook(*alerts, group="shop", receiver="rootward", truncated=0):
    alerts = list(alerts or [alert()])
    return {
        "version": "4",
        "groupKey": f'{{}}:{{team="{group}"}}',
        "groupLabels": {"team": group},
        "receiver": receiver,
        "status": min(each["status"] for each in alerts),
        "truncatedAlerts": truncated,
        "alerts": alerts,
    }
