"""Grafana's own client checks the stand-in's answers, and parses the LogQL that Rootward sends."""

import json
import os
import shutil
import subprocess
from datetime import UTC, datetime

import pytest

from rootward.model import Kpi, Service, Snapshot
from rootward.sources import Sources
from rootward.sources.grafana.settings import GrafanaSettings
from rootward.sources.loki.settings import LokiSettings
from tests.support.exporting import alert
from tests.support.logs import END

pytestmark = pytest.mark.skipif(
    not shutil.which("logcli"), reason="logcli is not installed; conda-forge has loki-logcli"
)

NAMES = ("cart", 'a.b|c"d\\e', "größe")
START, NOW = (datetime.fromtimestamp(at, UTC).isoformat() for at in (END - 60, END))
PERIOD = (f"--from={START}", f"--to={NOW}")


def logcli(loki, *arguments, text=""):
    env = {"PATH": os.environ["PATH"], "LOKI_ADDR": loki.url}
    command = ["logcli", "--quiet", *arguments]
    return subprocess.run(command, input=text, env=env, capture_output=True, text=True, timeout=60)


@pytest.fixture
def queries(loki):
    """The distinct queries with which Rootward reads three services."""
    for number, name in enumerate(NAMES):
        loki.push(
            {"app": name, "namespace": "shop", "cluster": "a"}, END - 9 + number, f"#{number}"
        )
    times = Snapshot().times
    snapshot = Snapshot(series={Kpi(Service(name, "shop"), "cpu"): times for name in NAMES})
    sources = Sources({"loki": LokiSettings(url=loki.url), "grafana": GrafanaSettings()})
    [additions] = sources.start(snapshot, [alert(cluster="a")], END)
    assert len(additions.late(snapshot).logs) == 3
    sent = (request.query["query"][0] for request in loki.requests if "query" in request.query)
    return list(dict.fromkeys(sent))


def test_lokis_parser_accepts_the_queries(loki, queries):
    assert [logcli(loki, "fmt", text=query).returncode for query in queries] == [0, 0]


@pytest.mark.parametrize("query", ['{app=~".*"}', '{app!="a"}', "{app=cart}", '{app=~"("}'])
def test_the_stand_in_refuses_what_lokis_parser_does(loki, query):
    assert logcli(loki, "fmt", text=query).returncode != 0
    assert logcli(loki, "query", *PERIOD, query).returncode != 0
    assert loki.serve(loki.requests[-1]).status == 400


def test_logcli_reads_the_stand_ins_answers(loki, queries):
    count, selector = queries

    assert "namespace" in logcli(loki, "labels", *PERIOD).stdout.split()
    assert logcli(loki, "labels", "app", *PERIOD).stdout.split() == sorted(NAMES)
    newest = logcli(loki, "query", *PERIOD, "--limit=2", "--output=raw", selector)
    assert newest.stdout.split() == ["#2", "#1"]
    rows = json.loads(logcli(loki, "instant-query", f"--now={NOW}", count).stdout)
    assert {row["metric"]["service_name"]: row["value"][1] for row in rows} == dict.fromkeys(
        NAMES, "1"
    )
