"""`rootward demo`, run as a user runs it. The demos mostly wait, so they run at once."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import psutil
import pytest
import requests

from rootward.demo.binaries import find_packaged
from tests.support import dashboards
from tests.support.rootward import eventually
from tests.support.standins.slack import SlackStandIn


class Demo:
    def __init__(self, folder, process):
        self.folder = folder
        self.process = process

    @property
    def output(self):
        return (self.folder / "output").read_text()

    def wait_for(self, text):
        deadline = time.monotonic() + 400
        while True:
            ended = self.process.poll() is not None
            if text in self.output:
                return
            assert not ended, self.output
            assert time.monotonic() < deadline, self.output
            time.sleep(0.2)

    def address(self, name):
        self.wait_for("Grafana stand-in  http")
        return re.search(rf"(?m)^  {name} +(http\S+)", self.output)[1]

    def assert_ends_cleanly(self, status):
        assert self.process.wait(400) == status, self.output
        assert "Traceback" not in self.output
        # Whatever the demo starts is in its process group.
        with pytest.raises(ProcessLookupError):
            os.killpg(self.process.pid, 0)
        assert list(self.folder.glob("rootward-demo-*")) == []


@contextmanager
def demo(folder, *arguments, **settings):
    with (folder / "output").open("w") as output:
        process = subprocess.Popen(
            [sys.executable, "-m", "rootward", "demo", *arguments],
            cwd=folder,
            env=os.environ | {"TMPDIR": str(folder), "PYTHONUTF8": "1"} | settings,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        yield Demo(folder, process)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def names(processes):
    """The names of those that still run."""
    found = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running():
                found.append(process.name())
    return found


@pytest.fixture(scope="module")
def own_slack():
    with SlackStandIn() as slack:
        yield slack


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    with demo(tmp_path_factory.mktemp("plain")) as running:
        yield running


@pytest.fixture(scope="module")
def kept(tmp_path_factory, own_slack):
    """A demo of a crash, by a user who has a Slack and a database set up."""
    users_settings = {
        "ROOTWARD_SLACK__API_URL": own_slack.url,
        "ROOTWARD_SLACK__TOKEN": own_slack.token,
        "ROOTWARD_SLACK__CHANNEL": own_slack.channel,
        "ROOTWARD_DATABASE_URL": "sqlite:///users.db",
    }
    arguments = ["--fault", "crash", "--service", "inventory", "--keep"]
    with demo(tmp_path_factory.mktemp("kept"), *arguments, **users_settings) as running:
        yield running


@pytest.mark.usefixtures("plain", "kept")  # so that these use the time that those spend waiting
@pytest.mark.parametrize(
    ("send", "sent"),
    [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)],
    ids=["ctrl-c", "sigterm"],
)
def test_an_interrupted_demo_leaves_nothing_behind(tmp_path, send, sent):
    with demo(tmp_path) as running:
        running.wait_for("Waiting for the first scrape")
        send(running.process.pid, sent)
        running.assert_ends_cleanly(128 + sent)


def test_the_demo_names_the_broken_service(plain):
    plain.assert_ends_cleanly(0)
    assert "Rootward named payments, the broken service" in plain.output, plain.output
    _, message, annotation = re.split(r"\w+ \w+ \(local stand-in\)", plain.output)
    assert "payments" in message
    assert ("1.1.0" in message, "CPU" in message) == (True, True), message
    assert "cause:payments" in annotation
    assert re.search(r"report page.*/incidents/\w+", annotation)
    assert "--fault lock" in plain.output.splitlines()[-1]


def test_a_kept_demo_names_the_crash_in_the_users_slack_and_on_a_live_page(kept, own_slack):
    page = requests.get(kept.address("Incident"), timeout=60)
    assert "Rootward named inventory, the broken service" in kept.output, kept.output
    assert "Sent to your Slack" in kept.output
    assert "inventory" in own_slack.reports[-1]["text"]
    assert (page.ok, "inventory" in page.text) == (True, True)
    assert not (kept.folder / "users.db").exists()


def test_every_panel_of_every_dashboard_has_data(kept):
    page, prometheus = kept.address("Incident"), kept.address("Prometheus")
    requests.post(f"{page}/feedback", data={"service": "inventory"}, timeout=60).raise_for_status()

    def series(query):
        answer = requests.post(f"{prometheus}/api/v1/query", data={"query": query}, timeout=60)
        assert answer.ok, answer.text
        return [row for row in answer.json()["data"]["result"] if row["value"][1] != "NaN"]

    incident, frames = page.rpartition("/")[2], {}
    [choice] = [v["query"] for b in dashboards.boards() for v in b["templating"]["list"][1:]]
    offered = eventually(lambda: series(choice.removeprefix("query_result")), "the variable")
    assert incident in [row["metric"]["incident"] for row in offered]
    for panel, target, query in dashboards.queries(incident):
        rows = eventually(partial(series, query), f"data in the panel {panel['title']}")
        frames[target["refId"]] = labels = [row["metric"] for row in rows]
        assert dashboards.labels_shown(panel, target) <= set().union(*labels), panel["title"]

    nodes, edges = frames["nodes"], frames["edges"]
    assert {node["id"] for node in nodes} >= {e[end] for e in edges for end in ("source", "target")}
    assert [node["title"] for node in nodes if "highlighted" in node] == ["inventory"]
    red = {edge["id"] for edge in edges if edge.get("color") == "red"}
    assert red == {"frontend--catalog", "catalog--inventory"}


def test_a_kept_demo_stops_all_that_it_started(kept):
    kept.address("Incident")
    # To the demo alone, which must then stop Rootward and the rest by itself.
    kept.process.send_signal(signal.SIGINT)
    kept.assert_ends_cleanly(0)


def test_the_demo_names_a_locked_database_and_the_age_of_the_blocker():
    for program in ("initdb", "postgres_exporter"):
        if not find_packaged(program):
            pytest.skip(f"{program} is not installed")
    # Not pytest's folder, which the user that runs PostgreSQL for root cannot enter.
    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name)).chmod(0o711)
        with demo(folder, "--fault", "lock") as running:
            running.wait_for("Broke postgres")
            # PostgreSQL's children leave the process group.
            started = psutil.Process(running.process.pid).children(recursive=True)
            assert "postgres" in names(started)
            running.assert_ends_cleanly(0)
            output = running.output

    assert names(started) == []
    assert "Rootward named postgres, the broken database" in output, output
    unwrapped = " ".join(output.replace("│", " ").split())
    diagnosis, message, annotation = re.split(r"\w+ \w+ \(local stand-in\)", unwrapped)
    assert "Component database Mechanism lock" in diagnosis
    assert "postgres → payments → checkout → frontend" in diagnosis
    for text in (diagnosis, message, annotation):
        assert re.search(r"the likely blocker, has been open for [1-9]", text), output
