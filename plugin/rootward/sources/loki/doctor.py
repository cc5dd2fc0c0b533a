"""Checks that Loki answers, and that its labels name the components."""

import time
from collections.abc import Iterator, Sequence

from rootward.config.settings import Settings
from rootward.integration import SetupCheck
from rootward.model import Service
from rootward.model.wording import listing
from rootward.sources.loki.client import LokiError
from rootward.sources.loki.collector import LogCollector


def check_loki(settings: Settings, services: Sequence[Service]) -> Iterator[SetupCheck]:
    if not settings.loki.is_set:
        return
    try:
        labels = LogCollector(settings.loki, settings.grafana).stream_labels(services, time.time())
    except LokiError as error:
        yield SetupCheck("loki", "problem", str(error), "Check the `loki` settings.")
        return
    if not labels:
        text = "Loki answers, but none of its labels names a component that Prometheus has."
        fix = "Give the streams a label, such as service_name, with the names that metrics use."
        yield SetupCheck("loki", "warning", text, fix)
        return
    text = f"The label {labels.label} names {len(labels.values)} of {len(services)} components."
    if missing := [service.name for service in services if service not in labels.values]:
        text += f" There are no logs of {listing(missing)}."
    yield SetupCheck("loki", "ok", text)
