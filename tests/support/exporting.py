"""Incidents and reports to hand to an exporter."""

import json
import re
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from rootward.config.settings import Settings
from rootward.demo.standins import block_texts
from rootward.model import (
    Alert,
    DeliveryError,
    Evidence,
    Incident,
    LogQuote,
    Reading,
    Report,
    Snapshot,
    Suspect,
)
from rootward.model.signals import with_units
from rootward_exporters import BUILT_IN, ExporterContext
from rootward_exporters.destinations import build_destinations

ONSET = datetime(2026, 1, 5, 14, 2, tzinfo=UTC)
FIRED = ONSET + timedelta(minutes=3)
RESOLVED = FIRED + timedelta(minutes=12)
SUMMARY = "payments is short of CPU since 14:02 UTC; checkout and frontend wait on it."
# Markup, separators, control characters, and letters of one to four bytes.
AWKWARD = "aZ9 \t\n\0<>&;|*_~`'\"!@#:,{}%\\é漢🔥\u202e\u2028"
# As Slack documents it under "Date formatting".
_TOKENS = "date_num|date(?:_short|_long)?(?:_pretty)?|time|time_secs|ago"
DATE_TOKEN = (
    rf"<!date\^(?P<at>\d+)\^(?P<form>(?:\{{(?:{_TOKENS})\}}|[ ,()])+)\|(?P<fallback>[^<>|]+)>"
)
VERDICTS = ("cause", "unclear", "normal", "no_data")


def context(templates=None, grafana_url=None):
    return ExporterContext(templates, "https://rootward.example/", grafana_url)


def sections(**written):
    return Settings(prometheus={"url": "http://127.0.0.1:9090"}, **written).sections(BUILT_IN)


def destination(name, settings, context):
    """A built-in destination as the service builds it, or None if it is off."""
    return build_destinations(sections(**{name: settings}), context).get(name)


def alert(
    name="SlowFrontend", fingerprint="0", *, annotations=None, start=FIRED, end=None, **labels
):
    return Alert(
        fingerprint=fingerprint,
        status="resolved" if end else "firing",
        labels={"alertname": name, **labels},
        annotations=annotations or {},
        starts_at=start,
        ends_at=end,
    )


def incident(*, resolved=False, **changes):
    state = {"status": "resolved", "resolved_at": RESOLVED} if resolved else {"status": "firing"}
    return Incident(**{"id": "a1", "alerts": [alert()], "opened_at": FIRED, **state, **changes})


def suspect(service="payments", **changes):
    usual = {
        "namespace": "shop",
        "signal": "cpu",
        "onset": ONSET,
        "confidence": 0.91,
        "kpi_cluster": "daily-3",
        "evidence": [Evidence(method="easyrca", text="None of its dependencies is anomalous.")],
    }
    return Suspect(service=service, **usual | changes)


def report(verdict="cause", **changes):
    usual = {"summary": SUMMARY}
    if verdict in ("cause", "unclear"):
        usual |= {"suspects": [suspect()], "path": ["payments", "checkout", "frontend"]}
    return Report(verdict=verdict, **usual | changes)


def blaming(service, verdict="cause"):
    return report(verdict, summary=f"{service} is slow.", suspects=[suspect(service)])


def blaming_both(first, second):
    causes = [suspect(first), suspect(second)]
    return report(summary=f"{first} and {second} are slow.", suspects=causes)


def filled_with(text, verdict="cause", *, count=2):
    """An incident and its report with `text` in every place that takes any."""
    evidence = [Evidence(method=text, text=text)] * count
    names = dict.fromkeys(("namespace", "signal", "kpi_cluster", "change"), text)
    slices = {f"{text}{number}": text for number in range(count)}
    names["logs"] = [LogQuote(service=text, text=text, url=text)] * count
    suspects = [suspect(text, slice=slices, evidence=evidence, **names)] * count
    many = [text] * count
    return (
        incident(alerts=[alert(text, team=text)]),
        report(verdict, summary=text, suspects=suspects, path=many, gaps=many, scope=slices),
    )


def measured(cause="payments", *, minutes=5):
    """A report that points at series, and a snapshot that has them until after the onset."""
    origin = Reading(service=cause, signal="cpu", normal_low=0.1, normal_high=0.3)
    symptom = Reading(service="frontend", signal="latency", normal_low=0.1, normal_high=0.3)
    times = ONSET.timestamp() + 15.0 * np.arange(-400, 4 * minutes)
    values = np.where(times < ONSET.timestamp(), 0.2, 0.9)
    series = {origin.kpi: values, symptom.kpi: values}
    snapshot = Snapshot(
        times, series, signals=with_units({}, {"cpu": "cores", "latency": "seconds"})
    )
    return report(suspects=[suspect(cause, reading=origin)], symptom=symptom), snapshot


def publish(exporter, incident, report, previous=None, snapshot=None):
    """Publish as the service does, which keeps the receipt as JSON."""
    receipt = exporter.publish(incident, snapshot or Snapshot(), report, previous)
    return json.loads(json.dumps(receipt))


def refused(*arguments):
    """The error with which `publish` fails."""
    with pytest.raises(DeliveryError) as caught:
        publish(*arguments)
    return caught.value


def shown(message):
    """A Slack message's blocks as one text, with the fallback of each date token."""
    return re.sub(DATE_TOKEN, r"\g<fallback>", "\n\n".join(block_texts(message["blocks"])))
