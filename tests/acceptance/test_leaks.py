"""Secrets in log lines and in URLs go through the real service and a real Prometheus."""

import io
import json
import sqlite3
import time
import zipfile
from contextlib import closing
from types import SimpleNamespace
from urllib.parse import urlencode

import numpy as np
import pytest

from rootward.intake import read_webhook
from rootward.model.codec import pack_arrays, unpack_arrays
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled
from tests.support.logs import LEAKS
from tests.support.rootward import eventually, rootward
from tests.support.standins.loki import LokiStandIn
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, webhook

TARGET = "https://prober:t4rget-password@pay.example.com/health?api_key=t4rget-key"
SECRETS = [*" ".join(LEAKS.values()).split(), "t4rget", "l1nk"]


def history(now):
    shop = History.ending(now, seconds=1800, every=15)
    noise = np.random.default_rng(0).normal(1, 0.03, (3, len(shop.times)))
    delay = shop.switch(now - 240, 0, 1.0)
    shop.traced_call("user", "web", latency=0.3 * noise[0] + delay, traffic=10 * noise[2])
    shop.traced_call("web", "ledger", latency=0.1 * noise[1] + delay, traffic=10 * noise[2])
    shop.gauge("probe_success", {"job": "probes", "instance": TARGET}, shop.switch(now - 900, 1, 0))
    return shop


def webhooks(now):
    def linked(rule):
        return f"http://me:l1nk@prometheus.example.com/graph?{urlencode({'g0.expr': rule})}"

    slow = alert("web", start=now - 60) | {"generatorURL": linked("")}
    down = alert("probe", start=now - 780) | {
        "labels": {"alertname": "ProbeFailed", "job": "probes", "instance": TARGET},
        "annotations": {"summary": f"{TARGET} is down", "runbook_url": "https://wiki/?token=l1nk"},
        "generatorURL": linked(f'probe_success{{instance="{TARGET}"}} == 0'),
        **dict.fromkeys(["silenceURL", "dashboardURL", "panelURL"], linked("")),
    }
    common = {"externalURL": linked(""), "groupLabels": {"instance": TARGET}}
    return webhook(slow), webhook(down, group=TARGET) | common


def served(service, incident):
    page = f"/incidents/{incident}"
    case = zipfile.ZipFile(io.BytesIO(service.get(f"{page}/case.zip").content))
    outputs = {f"{page}/{file}": case.read(file).decode("latin-1") for file in case.namelist()}
    paths = (page, f"/api/v1{page}", "/incidents", "/api/v1/incidents", "/metrics")
    return outputs | {path: service.get(path).text for path in paths}


def quotes_of(service, incident):
    report = service.incident(incident)["report"]
    return report and report["suspects"][0]["logs"]


def document(packed):
    return unpack_arrays(io.BytesIO(packed))["document"].tobytes().decode()


def leaks(outputs):
    found = ((name, text, text.find(s)) for name, text in outputs.items() for s in SECRETS)
    return {name: text[max(0, at - 100) : at + 50] for name, text, at in found if at >= 0}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder, now = tmp_path_factory.mktemp("leaks"), int(time.time())
    with (
        backfilled(folder / "prometheus", history(now)) as prometheus,
        LokiStandIn() as loki,
        SlackStandIn() as slack,
    ):
        for at in range(now - 1800, now, 5):
            loki.push({"app": "ledger"}, at, "INFO Request was received")
            for line in LEAKS if at > now - 240 else ():
                loki.push({"app": "ledger"}, at, f"ERROR {line}")
        settings = {
            "prometheus": {"url": prometheus.url, "timeout": "2m"},
            "loki": {"url": loki.url},
            "grafana": {"public_url": "https://grafana.example.com"},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            # On a busy machine, the first message may go out without the logs.
            "rediagnose_after": [1],
        }

        def posted():
            return str([each.body for each in slack.requests])

        with rootward(folder / "rootward", settings) as service:
            slow, down = (service.send(each)[0] for each in webhooks(now))
            eventually(lambda: "ledger logs" in posted() and "is down" in posted(), "the messages")
            quotes = eventually(lambda: quotes_of(service, slow), "the quotes")
            outputs = served(service, slow) | served(service, down)
        outputs |= {"Slack": posted(), "log": service.log}
    [database] = (folder / "rootward/data").glob("*.db")
    return SimpleNamespace(**locals())


def test_no_secret_is_shown_sent_or_stored(run):
    files = (file for file in run.database.parent.rglob("*") if file.is_file())
    stored = {file.name: file.read_bytes().decode("latin-1") for file in files}
    with closing(sqlite3.connect(run.database)) as database:
        rows = database.execute("SELECT incident_id, packed FROM rootward_snapshots")
        stored |= {incident: document(packed) for incident, packed in rows}

    assert "Failing row contains" in stored[run.slow]
    assert leaks(run.outputs | stored) == {}


def test_each_quote_has_its_words_and_a_link_to_the_raw_lines(run):
    quotes, beginnings = run.quotes, {line.split()[0] for line in LEAKS}
    assert [quote["text"].split()[0] in beginnings for quote in quotes] == [True] * 3
    assert all(quote["url"].startswith("https://grafana.example.com/explore?") for quote in quotes)


def test_an_alerts_link_still_opens(run):
    page = run.outputs[f"/incidents/{run.down}"]
    assert 'href="http://prometheus.example.com/graph?g0.expr=probe_success' in page


def test_what_an_earlier_release_stored_opens_without_its_secrets(run, tmp_path):
    def as_before(text):
        for line in LEAKS:
            text = text.replace(f'"{line.split()[0]} ', f'"{line} ')
        return text.replace('"masking"', '"unknown"').replace("***@", "prober:t4rget-password@")

    def repacked(packed):
        changed = np.frombuffer(as_before(document(packed)).encode(), np.uint8)
        return pack_arrays(unpack_arrays(io.BytesIO(packed)) | {"document": changed})

    (tmp_path / "data").mkdir()
    with (
        closing(sqlite3.connect(run.database)) as original,
        closing(sqlite3.connect(tmp_path / "data" / run.database.name)) as database,
    ):
        original.backup(database)
        database.create_function("as_before", 1, as_before)
        database.create_function("repacked", 1, repacked)
        database.executescript(
            "UPDATE rootward_incidents SET report = as_before(report);"
            "UPDATE rootward_episodes SET alert = as_before(alert);"
            "UPDATE rootward_snapshots SET packed = repacked(packed);"
        )
        reports = dict(database.execute("SELECT id, report FROM rootward_incidents"))
    assert run.slow in leaks(reports)

    settings = {"prometheus": run.settings["prometheus"], "rediagnose_after": []}
    with rootward(tmp_path, settings) as service:
        outputs = served(service, run.slow) | served(service, run.down)
        assert quotes_of(service, run.slow)
    assert leaks(outputs) == {}


def test_an_alerted_series_is_found_by_a_label_without_its_credentials(tmp_path):
    now, labels = 1_700_000_040, {"job": "sync", "source": TARGET}
    shop = history(now)
    shop.gauge("feed_age_seconds", labels, shop.switch(now - 240, 5, 500))
    link = {"generatorURL": "http://prometheus/graph?g0.expr=feed_age_seconds+%3E+60"}
    body = webhook(alert("web", start=now - 60, **labels) | link)
    with backfilled(tmp_path, shop) as prometheus:
        collector = Collector(PrometheusSettings(url=prometheus.url, timeout="2m"))
        alerts = read_webhook(json.dumps(body).encode()).alerts
        snapshot = collector.first_pass(alerts, now).snapshot

    [symptom] = snapshot.symptoms
    assert snapshot.series[symptom.kpi][-1] == 500
