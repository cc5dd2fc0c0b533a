"""`rootward serve` as a process, behind a real Alertmanager. Grafana and Slack are stand-ins."""

import time

import pytest
import requests

from rootward.demo._servers import alertmanager
from rootward.demo.standins import GrafanaStandIn, SlackStandIn
from tests.support.postgres import postgres
from tests.support.rootward import eventually, rootward, unused_address
from tests.support.webhooks import alert, stamp, webhook


@pytest.fixture
def grafana():
    with GrafanaStandIn() as stand_in:
        yield stand_in


@pytest.fixture
def slack():
    with SlackStandIn() as stand_in:
        yield stand_in


@pytest.fixture
def settings(grafana, slack):
    return {
        "prometheus": {"url": f"http://{unused_address()}"},
        "grafana": {"url": grafana.url, "token": grafana.token},
        "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
        "rediagnose_after": [],
    }


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    if request.param == "sqlite":
        yield {}
    else:
        with postgres() as url:
            yield {"database_url": url}


def delivery(service, incident_id, exporter):
    return service.incident(incident_id)["deliveries"].get(exporter, {}).get("status")


def wait_for(service, incident_id, **statuses):
    eventually(
        lambda: all(delivery(service, incident_id, name) == s for name, s in statuses.items()),
        f"the deliveries {statuses}",
    )


def routing_to(service):
    receiver = {
        "url": f"{service.url}/webhook",
        "http_config": {"authorization": {"credentials": service.token}},
    }
    timing = {"group_wait": "0s", "group_interval": "1s", "repeat_interval": "1s"}
    return {
        "route": {"receiver": "rootward", **timing},
        "receivers": [{"name": "rootward", "webhook_configs": [receiver]}],
    }


def test_an_alert_from_firing_to_resolved(tmp_path, settings, grafana, slack):
    def push(**times):
        body = [{"labels": {"alertname": "HighLatency", "service": "checkout"}, **times}]
        requests.post(f"{manager.url}/api/v2/alerts", json=body, timeout=60).raise_for_status()

    def counted(series):
        lines = service.get("/metrics").text.splitlines()
        return sum(float(line.split()[-1]) for line in lines if line.startswith(series))

    # The token is on, and Slack and Prometheus are down.
    slack.go_down()
    settings |= {"token": "open-sesame", "rediagnose_after": [1, 2]}
    with (
        rootward(tmp_path / "rootward", settings, wait_for="/healthz") as service,
        alertmanager(tmp_path / "alertmanager", routing_to(service)) as manager,
    ):
        started = stamp(time.time() - 60)
        push(startsAt=started)
        incident_id = eventually(service.incidents, "the incident")[0]["id"]
        eventually(lambda: counted("rootward_diagnoses_total") == 3, "three diagnoses")
        wait_for(service, incident_id, grafana="delivered", slack="retrying")
        report = service.incident(incident_id)["report"]
        assert (report["verdict"], report["suspects"]) == ("no_data", [])
        assert "Prometheus" in " ".join(report["gaps"])

        slack.recover()
        wait_for(service, incident_id, slack="delivered")
        eventually(lambda: counted('rootward_webhooks_total{outcome="stored"}') > 1, "a repeat")
        push(startsAt=started, endsAt=stamp(time.time()))
        eventually(lambda: service.incident(incident_id)["status"] == "resolved", "the end")
        wait_for(service, incident_id, grafana="delivered", slack="delivered")

        [annotation], [message] = grafana.annotations, slack.messages
        assert f"incident:{incident_id}" in annotation["tags"]
        assert annotation["timeEnd"] > annotation["time"]
        assert "resolved" in message["text"].lower()
        assert len(service.incidents()) == 1

        eventually(lambda: service.answers("/readyz"), "the warm-up", timeout=300)
        service.process.terminate()
        assert service.process.wait(120) == 0
        assert "Traceback" not in service.log
        assert not any(secret in service.log for secret in (service.token, slack.token))


def test_kill_9_loses_nothing_and_doubles_nothing(tmp_path, settings, database, grafana, slack):
    def lose_the_reply_to_writes(request):
        reply = grafana._answer(request)
        return reply if request.method == "GET" and not grafana.annotations else None

    settings |= database
    grafana.inject(lose_the_reply_to_writes)
    with rootward(tmp_path, settings, wait_for="/healthz") as service:
        [first] = service.send(webhook(alert("a"), group="a"))
        wait_for(service, first, slack="delivered", grafana="retrying")
        assert len(grafana.annotations) == 1
        [second] = service.send(webhook(alert("b"), group="b"))
        service.process.kill()

    grafana.recover()
    with rootward(tmp_path, settings, wait_for="/healthz") as service:
        assert service.send(webhook(alert("a"), group="a")) == [first]
        for incident_id in (first, second):
            wait_for(service, incident_id, grafana="delivered", slack="delivered")
    assert len(grafana.annotations) == len(slack.messages) == 2
