"""`rootward serve` as a process, with the real Prometheus and Alertmanager.

Grafana and Slack are stand-ins.
"""

import json
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path

import pytest
import requests

from rootward.demo.servers import alertmanager
from tests.support.outage import copies, outage, wait_for
from tests.support.rootward import eventually, rootward
from tests.support.webhooks import stamp

HOLD_THE_IMPORTS = """
import os, sys, time

def hold(event, arguments):
    if event == "import" and arguments[0] in ("dbos", "flask", "sqlalchemy"):
        while not os.path.exists(os.path.join(os.path.dirname(__file__), "go")):
            time.sleep(0.05)

sys.addaudithook(hold)
"""


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    with outage(tmp_path_factory.mktemp("prometheus"), shops=4) as shop:
        yield shop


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


def rows(folder, query):
    with closing(sqlite3.connect(folder / "data" / "rootward.db", timeout=60)) as database:
        return database.execute(query).fetchall()


def test_the_page_knows_when_the_next_diagnosis_is_due(tmp_path, shop, grafana, slack):
    settings = shop.settings(grafana, slack) | {"rediagnose_after": [1200]}
    firing = {"status": "firing", "labels": {"alertname": "HighLatency", "service": "shop0"}}
    with rootward(tmp_path, settings) as service:
        [incident_id] = service.send({"alerts": [firing | {"startsAt": stamp(shop.fired_at)}]})
        page = f"/incidents/{incident_id}"
        eventually(lambda: "The next is due in 20 min." in service.get(page).text, "the schedule")


def test_two_alertmanagers_from_firing_to_resolved(tmp_path, shop, grafana, slack):
    def push(**times):
        body = [{"labels": {"alertname": "HighLatency", "service": "shop0"}, **times}]
        for manager in (first, second):
            requests.post(f"{manager.url}/api/v2/alerts", json=body, timeout=60).raise_for_status()

    settings = shop.settings(grafana, slack) | {"token": "open-sesame", "rediagnose_after": [1]}
    with (
        rootward(tmp_path / "rootward", settings) as service,
        alertmanager(tmp_path / "first", routing_to(service)) as first,
        alertmanager(tmp_path / "second", routing_to(service)) as second,
    ):
        push(startsAt=stamp(shop.fired_at))
        incident_id = eventually(service.incidents, "the incident")[0]["id"]
        eventually(lambda: service.counted("rootward_diagnoses_total") == 2, "two diagnoses")
        eventually(lambda: service.counted('rootward_webhooks_total{outcome="stored"}') > 2)
        push(startsAt=stamp(shop.fired_at), endsAt=stamp(time.time()))
        eventually(lambda: service.incident(incident_id)["status"] == "resolved", "the end")
        wait_for(service, incident_id)

        [annotation], [message] = grafana.annotations, slack.reports
        assert {f"incident:{incident_id}", "cause:store0"} <= set(annotation["tags"])
        assert annotation["timeEnd"] > annotation["time"]
        assert "resolved" in message["text"].lower()
        assert len(service.incidents()) == 1
        assert "Traceback" not in service.log
        assert not any(secret in service.log for secret in (service.token, slack.token))
        loaded = Path(f"/proc/{service.process.pid}/maps").read_text()
        heavy = ("/llvmlite/", "/matplotlib/", "/scipy/", "/torch/")
        assert [name for name in heavy if name in loaded] == []
        assert slack.uploads


def test_a_webhook_during_the_start_waits_and_is_stored(tmp_path, shop, grafana, slack):
    def send():
        with suppress(ConnectionRefusedError):
            client.close()
            client.request("POST", "/webhook", json.dumps(shop.webhook("shop0")))
            return True

    (tmp_path / "sitecustomize.py").write_text(HOLD_THE_IMPORTS)
    settings, env = shop.settings(grafana, slack), {"PYTHONPATH": str(tmp_path)}
    with (
        rootward(tmp_path, settings, env=env, wait_for=None) as service,
        closing(HTTPConnection(service.url.removeprefix("http://"), timeout=120)) as client,
    ):
        eventually(send, "the socket")
        (tmp_path / "go").touch()
        assert client.getresponse().status == 200
        assert len(service.incidents()) == 1


def test_a_mended_token_delivers_what_resolved_meanwhile(tmp_path, shop, grafana, slack):
    settings = shop.settings(grafana, slack)
    revoked = settings | {"slack": settings["slack"] | {"token": "revoked"}}
    with rootward(tmp_path, revoked) as service:
        [incident_id] = service.send(shop.webhook("shop0", ended=True))
        wait_for(service, incident_id, slack="failed")
        assert service.counted("rootward_incidents_undelivered") == 1
    with rootward(tmp_path, settings, wait_for="/healthz") as service:
        wait_for(service, incident_id)
        assert service.counted("rootward_incidents_undelivered") == 0
    assert copies(incident_id, grafana, slack) == (1, 1)


def test_a_cause_is_posted_ahead_of_a_storm_that_becomes_a_digest(tmp_path, shop, grafana, slack):
    slack.post_interval = 1
    with rootward(tmp_path, shop.settings(grafana, slack)) as service:
        for number in range(25):
            service.send(shop.webhook(f"vault{number}", alertname="BackupLate"))
        [real] = service.send(shop.webhook("shop0"))
        eventually(lambda: copies(real, grafana, slack)[1], "the real incident's message")
        [digest] = eventually(lambda: slack.digests, "the digest", 300)
        eventually(lambda: len(slack.reports) == 11, "the messages that were not folded", 300)
    assert "15 more incidents" in digest["text"]


def test_shadow_mode_then_a_storm_then_sigterm(tmp_path, shop, grafana, slack):
    settings = shop.settings(grafana, slack)
    with rootward(tmp_path, settings | {"shadow": True, "expire_after": "2s"}) as service:
        [unseen] = service.send(shop.webhook("shop0"))
        report = eventually(lambda: service.incident(unseen)["report"], "the report")
        assert report["suspects"][0]["service"] == "store0"
        eventually(lambda: service.incident(unseen)["unheard_since"], "the expiry")
        diagnoses = "SELECT 1 FROM workflow_status WHERE queue_name = 'diagnose'"
        eventually(lambda: not rows(tmp_path, diagnoses), "the pruning of the finished job")
    assert slack.requests == []
    # It reads the deploys, as it will when it is live, and writes nothing.
    assert {(each.method, each.path) for each in grafana.requests} == {("GET", "/api/annotations")}

    with rootward(tmp_path, settings) as service, ThreadPoolExecutor(4) as pool:
        assert service.send(shop.webhook("shop0")) == [unseen]
        names = ["web0", "web1", "web2", "shop1"]
        list(pool.map(service.send, map(shop.webhook, names)))

        def public():
            return {each["id"]: each for each in service.incidents() if not each["shadow"]}

        eventually(lambda: len(public()) == 2, "the merges")
        wait_for(service, *public())
        assert sorted(len(each["alerts"]) for each in public().values()) == [1, 3]
        assert (len(grafana.annotations), len(slack.reports)) == (2, 2)

        def stop_during_the_post(request):
            if request.method == "POST":
                service.process.terminate()
                eventually(lambda: "Stopping" in service.log, "the drain")
                late.extend(service.send(shop.webhook("shop3")))
            return grafana._answer(request)

        family, late = service.family(), []
        grafana.inject(stop_during_the_post)
        [last] = service.send(shop.webhook("shop2"))
        assert service.process.wait(120) == 0
        assert copies(last, grafana, slack)[0] == 1
        assert "Traceback" not in service.log
        assert not Path(f"/proc/{family[1]}").exists()
    recorded = "SELECT incident_id FROM rootward_deliveries WHERE exporter = 'grafana'"
    assert (last,) in rows(tmp_path, recorded)
    assert tuple(late) in rows(tmp_path, "SELECT id FROM rootward_incidents")
