"""A recorded incident, through a real Prometheus, a real Alertmanager and `rootward serve`.

The recording is from amazon-science/petshop-root-cause-analysis (CC BY 4.0). Grafana and Slack are
stand-ins.
"""

import json
import time
from datetime import UTC, datetime

import numpy as np
import requests

from rootward.cases import read_case
from rootward.demo.servers import alertmanager
from rootward.model import Kpi
from tests.support.history import History, backfilled
from tests.support.rootward import eventually, rootward
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn


def as_service_graph(recording, shift):
    """The recording has totals for each service, so its callers get equal shares of them."""
    history = History(recording.times + shift)
    unknown = np.full(len(recording.times), np.nan)
    for service in {kpi.service for kpi in recording.series}:
        callers = [caller.name for caller, callee in recording.calls if callee == service]
        traffic, latency, errors = (
            recording.series.get(Kpi(service, signal), unknown)
            for signal in ("traffic", "latency", "errors")
        )
        share = np.nan_to_num(traffic) / max(len(callers), 1)
        # Without requests a real counter stands still; it does not go missing.
        latency, errors = (np.where(share > 0, values, 0) for values in (latency, errors))
        for caller in callers or ["user"]:
            history.traced_call(caller, service.name, traffic=share, latency=latency, errors=errors)
    return history


def routing_to(service):
    receiver = {"name": "rootward", "webhook_configs": [{"url": f"{service.url}/webhook"}]}
    return {"route": {"receiver": "rootward", "group_wait": "0s"}, "receivers": [receiver]}


def test_the_true_cause_reaches_grafana_and_slack(reference_data, tmp_path):
    case = reference_data / "incidents/petshop/17"  # A slow function, four calls from the alert.
    recording = read_case(case)
    shift = int(time.time()) - recording.times[-1]
    alert = {
        "labels": json.loads((case / "alert.json").read_text())["commonLabels"],
        "startsAt": datetime.fromtimestamp(recording.symptoms[0].fired_at + shift, UTC).isoformat(),
    }

    with (
        backfilled(tmp_path / "prometheus", as_service_graph(recording, shift)) as prometheus,
        GrafanaStandIn() as grafana,
        SlackStandIn() as slack,
    ):
        settings = {
            "prometheus": {"url": prometheus.url, "timeout": "2m"},
            "grafana": {"url": grafana.url, "token": grafana.token},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
        }
        with (
            rootward(tmp_path / "rootward", settings) as service,
            alertmanager(tmp_path / "alertmanager", routing_to(service)) as sender,
        ):
            sent = requests.post(f"{sender.url}/api/v2/alerts", json=[alert], timeout=60)
            assert sent.ok, sent.text
            (annotation,) = eventually(lambda: grafana.annotations, "the annotation")
            (message,) = eventually(lambda: slack.messages, "the message")
            (incident,) = service.incidents()

    cause = json.loads((case / "truth.json").read_text())["service"]
    report = incident["report"]
    assert (report["verdict"], report["suspects"][0]["service"]) == ("cause", cause)
    assert (report["path"][0], report["path"][-1]) == (cause, alert["labels"]["service"])
    assert cause in annotation["text"]
    # Grafana keeps only what precedes a tag's second colon, so the name's own are replaced.
    assert f"cause:{cause.replace(':', '_')}" in annotation["tags"]
    assert cause in message["text"]
