"""Labels and annotations full of markup go through the real service and a real Prometheus.

Every URL in the webhook points at a listener of the test's own, which must hear nothing.
"""

import csv
import io
import json
import re
import select
import socket
import time
import zipfile
from html.parser import HTMLParser
from pathlib import PurePosixPath
from types import SimpleNamespace
from urllib.parse import urlencode

import numpy as np
import pytest
import requests
from prometheus_client.parser import text_string_to_metric_families

from rootward.cases import read_case
from rootward.diagnosis import diagnose
from rootward.pages.incident import SCRIPT
from tests.support.exporting import DATE_TOKEN
from tests.support.history import History, backfilled
from tests.support.rootward import eventually, rootward
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, webhook

CAUSE = '=1+1,<script>x</script><!channel>"} or vector(1) #/../../a\\'
ALERTED = "<img src=x onerror=x>{{7*191}}.*|(\x1b[2J\nFORGED"


def history(now):
    shop = History.ending(now, seconds=1800, every=15)
    noise = np.random.default_rng(0).normal(1, 0.03, (4, len(shop.times)))
    delay = shop.switch(now - 240, 0, 1.0)
    shop.traced_call("user", ALERTED, latency=0.3 * noise[0] + delay, traffic=10 * noise[3])
    shop.traced_call(ALERTED, CAUSE, latency=0.1 * noise[1] + delay, traffic=10 * noise[3])
    shop.traced_call(ALERTED, "cart", latency=0.1 * noise[2], traffic=10 * noise[3])
    return shop


def alerts(now, bait):
    markup = (
        f'<!here><@U1><{bait}|here> <a href="{bait}"><img src="{bait}"></a>{{{{7*191}}}}\nFORGED'
    )
    mean = "rate(traces_service_graph_request_server_seconds_{}[1m])"
    rule = f"sum by (server) ({mean.format('sum')}) / sum by (server) ({mean.format('count')}) > 1"
    common = {
        "labels": {"alertname": markup, "server": ALERTED, 'a"} or b{': "\0", "severity": markup},
        "annotations": {
            "summary": markup,
            "description": markup,
            "runbook_url": "javascript:x",
            "dashboard_url": bait,
            "__dashboardUid__": "../../x",
            "__panelId__": "1<script>",
        },
        **dict.fromkeys(["silenceURL", "imageURL", "dashboardURL", "panelURL"], bait),
    }
    return [
        alert(name, start=now - 120) | common | {"generatorURL": url}
        for name, url in [
            ("a", f"{bait}/graph?{urlencode({'g0.expr': rule})}"),
            ("b", "javascript:x"),
            ("c", f'{bait}/"><script>x</script>|<!channel>'),
        ]
    ]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder, now = tmp_path_factory.mktemp("untrusted"), int(time.time())
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        backfilled(folder / "prometheus", history(now)) as prometheus,
        GrafanaStandIn() as grafana,
        SlackStandIn() as slack,
    ):
        bait = f"http://127.0.0.1:{listener.getsockname()[1]}"
        settings = {
            "token": "open-sesame",
            "public_url": "https://rootward.example.com",
            "prometheus": {"url": prometheus.url, "timeout": "2m"},
            "grafana": {"url": grafana.url, "token": grafana.token},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            "rediagnose_after": [],
        }
        with rootward(folder / "rootward", settings) as service:
            body = webhook(*alerts(now, bait), group=ALERTED, receiver=ALERTED)
            [incident] = service.send(body | {"externalURL": bait})

            def delivered():
                states = service.incident(incident)["deliveries"].values()
                return [each["status"] for each in states] == ["delivered"] * 2

            eventually(delivered, "both deliveries")
            service.request("POST", "/webhook", json=webhook(alert() | {"labels": {ALERTED: []}}))
            page = f"/incidents/{incident}"
            service.request("POST", f"{page}/feedback", data={"service": CAUSE, "fault": ALERTED})
            yield SimpleNamespace(
                report=service.incident(incident)["report"],
                pages=[service.get(path).text for path in (page, "/incidents")],
                case=zipfile.ZipFile(io.BytesIO(service.get(f"{page}/case.zip").content)),
                service=service,
                prometheus=prometheus,
                grafana=grafana,
                slack=slack,
                listener=listener,
            )


class Markup(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def assert_inert(self):
        assert not self.tags & {"script", "img"}
        assert [name for name, _ in self.attributes if name.startswith("on")] == []
        links = [value for name, value in self.attributes if name in ("href", "src", "action")]
        assert [
            link for link in links if re.match(r"\s*(?!https?:|data:(image|,))\w+:", link)
        ] == []
        assert "<script>x</script>" in self.text
        assert not re.search(r"\b1337\b", self.text)


def test_in_promql_the_names_select_their_own_series(run):
    assert run.report["verdict"] == "cause"
    assert run.report["suspects"][0]["service"] == CAUSE
    assert run.report["path"] == [CAUSE, ALERTED]
    answers = run.prometheus.get("/metrics").text
    assert set(re.findall(r'http_requests_total{code="(\d+)",handler="/api', answers)) == {"200"}


def strings(value):
    """The texts of a Slack message that Slack reads as markup."""
    if isinstance(value, dict) and value.get("type") != "plain_text":
        for key, item in value.items():
            yield from [item] if key == "text" and isinstance(item, str) else strings(item)
    elif isinstance(value, list):
        for item in value:
            yield from strings(item)


def test_in_slack_they_mention_nobody_and_link_nowhere(run):
    [message] = run.slack.reports
    text = re.sub(DATE_TOKEN, "", "\n".join(strings(message)))
    assert "&lt;!channel&gt;" in text
    assert [each for each in re.findall("<[^>]*>", text) if not each.startswith("<http")] == []
    assert "|here>" not in text
    assert "javascript:" not in json.dumps(message)
    assert not re.search(r"\b1337\b", text)


def test_in_grafana_they_are_no_html_and_no_second_tag(run):
    [annotation] = run.grafana.annotations
    Markup(annotation["text"]).assert_inert()
    assert all(re.fullmatch(r"[\w-]+(:[\w./@-]+)?", tag) for tag in annotation["tags"])
    assert not annotation["dashboardUID"]


def test_on_the_pages_they_are_no_html(run):
    for whole in run.pages:
        page = whole.replace(f'<script type="module">{SCRIPT}</script>', "", 1)
        Markup(page).assert_inert()


def test_explore_opens_in_the_configured_grafana_whatever_the_alert_says(run):
    pages = "".join(run.pages)
    assert f'href="{run.grafana.url}/explore?schemaVersion=1&amp;panes=' in pages


def test_in_the_log_they_forge_no_line_and_move_no_cursor(run):
    assert "Refused a webhook" in run.service.log
    assert not re.search(r"\x1b|\0|^FORGED|Traceback", run.service.log, re.MULTILINE)


def test_in_metrics_they_are_one_label_that_needs_the_token(run):
    families = text_string_to_metric_families(run.service.get("/metrics").text)
    assert CAUSE in {sample.labels.get("cause") for f in families for sample in f.samples}
    without_token = requests.get(f"{run.service.url}/metrics", timeout=60)
    assert (without_token.ok, "<script>" in without_token.text) == (True, False)


def test_in_the_case_they_are_no_path_and_no_formula_and_come_back_whole(run, tmp_path):
    paths = [PurePosixPath(name) for name in run.case.namelist()]
    assert all(re.fullmatch(r"\w[\w-]*(\.\w+)*", part) for path in paths for part in path.parts)
    tables = [run.case.read(str(path)).decode() for path in paths if path.suffix == ".csv"]
    cells = {cell for table in tables for row in csv.reader(io.StringIO(table)) for cell in row}
    assert cells
    assert [cell for cell in cells if re.match(r"[=+@\t\r]|-\D", cell)] == []
    run.case.extractall(tmp_path)
    assert diagnose(read_case(tmp_path / paths[0].parts[0])).suspects[0].service == CAUSE


@pytest.mark.parametrize("path", ["/webhook", "/incidents/any/feedback"])
def test_another_site_cannot_post_through_a_browser_that_knows_the_token(run, path):
    answer = requests.post(
        run.service.url + path,
        data=json.dumps(webhook()),
        auth=("", run.service.token),
        headers={"Origin": "https://example.org", "Content-Type": "text/plain"},
        timeout=60,
    )
    assert answer.status_code == 403


def test_no_url_from_the_webhook_is_requested(run):
    waiting, _, _ = select.select([run.listener], [], [], 0)
    assert waiting == []
