"""`rootward demo`, run as a user runs it. The demos mostly wait, so they all run at once."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager, suppress

import pytest
import requests

from rootward.demo.standins import SlackStandIn
from rootward.service._warm_up import warm_up

# One worker runs them all, or each worker would start the demos anew.
pytestmark = pytest.mark.xdist_group("demo")

BREAKAGES = {"delay": "payments", "errors": "inventory", "cpu": "shipping", "crash": "payments"}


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


@pytest.fixture(scope="module")
def own_slack():
    with SlackStandIn() as slack:
        yield slack


@pytest.fixture(scope="module")
def demos(tmp_path_factory, own_slack):
    """A demo for each fault. The last is kept, and has a Slack and a database of the user's."""
    users_settings = {
        "ROOTWARD_SLACK__API_URL": own_slack.url,
        "ROOTWARD_SLACK__TOKEN": own_slack.token,
        "ROOTWARD_SLACK__CHANNEL": own_slack.channel,
        "ROOTWARD_DATABASE_URL": "sqlite:///users.db",
    }
    # Or all four would compile the kernels, and starve each other's shops.
    warm_up(threading.Event())
    with ExitStack() as stack:
        started = {}
        for fault, service in BREAKAGES.items():
            more, settings = (["--keep"], users_settings) if fault == "crash" else ([], {})
            arguments = ["--fault", fault, "--service", service, *more]
            folder = tmp_path_factory.mktemp(fault)
            started[fault] = stack.enter_context(demo(folder, *arguments, **settings))
        yield started


@pytest.mark.usefixtures("demos")  # so that these use the time that the others spend waiting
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


@pytest.mark.parametrize("fault", ["delay", "errors", "cpu"])
def test_the_demo_names_the_broken_service(demos, fault):
    finished, service = demos[fault], BREAKAGES[fault]
    finished.assert_ends_cleanly(0)
    assert f"Rootward named {service}, the broken service" in finished.output
    _, message, annotation = re.split(r"\w+ \w+ \(local stand-in\)", finished.output)
    assert f"Cause: {service}" in message
    assert f"cause:{service}" in annotation


def test_a_kept_demo_names_the_crash_in_the_users_slack_and_runs_until_stopped(demos, own_slack):
    kept = demos["crash"]
    kept.wait_for("Grafana stand-in  http")
    assert "Rootward named payments, the broken service" in kept.output
    assert "Sent to your Slack" in kept.output
    assert "payments" in own_slack.messages[-1]["text"]
    assert not (kept.folder / "users.db").exists()
    page = re.search(r"Incident +(http\S+)", kept.output)[1]
    assert "payments" in requests.get(page, timeout=30).text

    # To the demo alone, which must then stop Rootward and the rest by itself.
    kept.process.send_signal(signal.SIGINT)
    kept.assert_ends_cleanly(0)
