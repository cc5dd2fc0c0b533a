"""A storm through the real Prometheus and Alertmanager, whose own notifier posts to Slack too.

Slack and Grafana are stand-ins. The Slack one allows only what the shipped manifest asks for.
"""

import time
from pathlib import Path
from types import SimpleNamespace

import pytest
import requests
import yaml

from rootward.demo.servers import alertmanager
from tests.support.exporting import shown
from tests.support.outage import outage
from tests.support.rootward import eventually, rootward
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn
from tests.support.standins.slack_content import file_ids
from tests.support.webhooks import stamp

SHIPPED = Path(__file__).parents[2] / "deploy" / "slack"


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("storm")
    manifest = yaml.safe_load((SHIPPED / "manifest.yaml").read_text())
    with (
        SlackStandIn(post_interval=0) as slack,
        GrafanaStandIn() as grafana,
        outage(folder / "prometheus", webs=2, shops=1) as faults,
    ):
        slack.scopes = set(manifest["oauth_config"]["scopes"]["bot"])
        settings = faults.settings(grafana, slack) | {"public_url": "https://rootward.example"}
        with rootward(folder / "rootward", settings) as service:
            yield SimpleNamespace(
                slack=slack, grafana=grafana, service=service, fired=faults.fired_at
            )


def routing(stack, *, templates=(), **slack_options):
    receiver = {
        "name": "on-call",
        "slack_configs": [{"api_url": stack.slack.webhook_url(), **slack_options}],
        "webhook_configs": [{"url": f"{stack.service.url}/webhook"}],
    }
    timing = {"group_wait": "1s", "group_interval": "1s"}
    return {
        "global": {"resolve_timeout": "1h"},
        "templates": list(map(str, templates)),
        "route": {"receiver": "on-call", "group_by": ["service"], **timing},
        "receivers": [receiver],
    }


def push(manager, labels, **times):
    body = [{"labels": each, **{key: stamp(at) for key, at in times.items()}} for each in labels]
    requests.post(f"{manager.url}/api/v2/alerts", json=body, timeout=60).raise_for_status()


def slow(service, pods=1):
    labels = {"alertname": "HighLatency", "service": service, "signal": "latency"}
    return [labels | {"pod": f"{service}-{number}"} for number in range(pods)]


def saying(slack, text):
    return [message for message in slack.reports if text in shown(message)]


def parent_of(slack, reply):
    [parent] = [message for message in slack.messages if message["ts"] == reply["thread_ts"]]
    return parent["attachments"][0]


def test_a_storm_is_one_reply_that_resolves_and_reopens(stack, tmp_path):
    slack, fired = stack.slack, stack.fired
    storm = slow("web0", pods=6) + slow("web1", pods=1994)
    # With a title and a fallback of its own, only the shipped template can give a message away.
    wording = {"title": "{{ .GroupLabels.service }}", "fallback": "Wake up"}
    config = routing(stack, templates=[SHIPPED / "rootward.tmpl"], **wording)
    with alertmanager(tmp_path, config) as manager:
        push(manager, storm + slow("shop0"), startsAt=fired)
        eventually(lambda: any(map(file_ids, saying(slack, "HighLatency ×2,000"))), "the storm")
        [unrelated] = eventually(lambda: saying(slack, "🎯 store0 is slow"), "the other incident")
        eventually(lambda: len(saying(slack, "🎯 db is slow")) == 1, "the merge")
        [reply] = saying(slack, "🎯 db is slow")
        assert parent_of(slack, reply)["title"] in ("web0", "web1")
        assert parent_of(slack, unrelated)["title"] == "shop0"
        assert len(parent_of(slack, reply)["callback_id"]) <= 200
        assert len(shown(reply)) < 1500
        assert len(slack.reports) == 2 + len(saying(slack, "Merged into"))

        ended = time.time()
        push(manager, storm, startsAt=fired, endsAt=ended)
        eventually(lambda: saying(slack, "✅ Resolved"), "the end")
        push(manager, storm[:1], startsAt=ended + 0.001)
        [again] = eventually(lambda: saying(slack, "Firing again"), "the reopening")
        assert again["ts"] == reply["ts"]
        assert len(slack.reports) == 2 + len(saying(slack, "Merged into"))

    def causes():
        tags = (tag for annotation in stack.grafana.annotations for tag in annotation["tags"])
        return sorted(tag for tag in tags if tag.startswith("cause:"))

    eventually(lambda: causes() == ["cause:db", "cause:store0"], "an annotation for each")


def test_without_the_template_the_default_title_is_matched(stack, tmp_path):
    labels = [{"alertname": "BackupLate", "service": name} for name in ("vault", "archive")]
    with alertmanager(tmp_path, routing(stack)) as manager:
        push(manager, labels, startsAt=stack.fired - 1800)
        eventually(lambda: len(saying(stack.slack, "BackupLate")) == 2, "both replies")
    for reply in saying(stack.slack, "BackupLate"):
        [alert] = stack.service.incident(reply["metadata"]["event_payload"]["incident"])["alerts"]
        assert alert["labels"]["service"] in parent_of(stack.slack, reply)["title"]
