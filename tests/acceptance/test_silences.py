"""A silence in the real Alertmanager, while the fault goes on. Slack and Grafana are stand-ins."""

import time

import requests

from rootward.demo.servers import alertmanager
from tests.support.outage import outage
from tests.support.rootward import eventually, rootward
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import stamp


def routing_to(service):
    timing = {"group_wait": "0s", "group_interval": "1s", "repeat_interval": "1s"}
    receiver = {"name": "rootward", "webhook_configs": [{"url": f"{service.url}/webhook"}]}
    return {"route": {"receiver": "rootward", **timing}, "receivers": [receiver]}


def test_a_silenced_alert_is_not_resolved_until_it_ends(tmp_path):
    with (
        outage(tmp_path, webs=1, shops=0) as night,
        GrafanaStandIn() as grafana,
        SlackStandIn(post_interval=0) as slack,
        rootward(
            tmp_path / "service", night.settings(grafana, slack) | {"expire_after": "4s"}
        ) as service,
        alertmanager(tmp_path, routing_to(service)) as server,
    ):

        def call(method, path, body=None):
            response = requests.request(
                method, f"{server.url}/api/v2/{path}", json=body, timeout=60
            )
            assert response.ok, response.text
            return response

        def headline_begins(text):
            eventually(lambda: [m for m in slack.reports if m["text"].startswith(text)], text)

        labels = {"alertname": "HighLatency", "service": "web0"}
        firing = {"labels": labels, "startsAt": stamp(night.fired_at)}
        call("POST", "alerts", [firing | {"endsAt": stamp(time.time() + 3600)}])
        headline_begins("🎯 db is slow")

        silence = {
            "matchers": [{"name": "service", "value": "web0", "isRegex": False}],
            "startsAt": stamp(time.time()),
            "endsAt": stamp(time.time() + 3600),
            "createdBy": "test",
            "comment": "Being repaired.",
        }
        silence_id = call("POST", "silences", silence).json()["silenceID"]
        headline_begins("🔕 No news of the alerts since")
        [incident] = service.incidents()
        assert (incident["status"], incident["resolved_at"]) == ("firing", None)
        assert incident["unheard_since"]
        [annotation] = eventually(
            lambda: [a for a in grafana.annotations if "No news" in a["text"]]
        )
        assert "resolved" not in annotation["text"]
        for path in ("/incidents", f"/incidents/{incident['id']}"):
            assert '<span class="status unheard">' in service.get(path).text
            assert "was resolved" not in service.get(path).text
        assert 'status="unheard"' in service.get("/metrics").text
        assert not service.get("/api/v1/incidents?status=resolved").json()["incidents"]

        call("DELETE", f"silence/{silence_id}")
        headline_begins("🎯 db is slow")
        call("POST", "alerts", [firing | {"endsAt": stamp(time.time())}])
        headline_begins("✅ Resolved")
        assert len(slack.reports) == 1
