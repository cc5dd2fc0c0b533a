"""What the benchmarks of the running service share. Grafana and Slack are stand-ins."""

import http.client
import io
import json
import os
import re
import tempfile
import time
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from tests.support.outage import Outage, outage
from tests.support.rootward import eventually
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn


class Stage(NamedTuple):
    folder: Path
    shop: Outage
    grafana: GrafanaStandIn
    slack: SlackStandIn

    @property
    def settings(self):
        return self.shop.settings(self.grafana, self.slack)


@contextmanager
def stand_ins(**slack_options):
    """A folder, Grafana and Slack. The services' logs are shown only after a failure."""
    for name in [name for name in os.environ if name.startswith("ROOTWARD_")]:
        del os.environ[name]  # Never post to the Slack or Grafana of whoever runs this.
    logs = io.StringIO()
    with (
        tempfile.TemporaryDirectory() as folder,
        GrafanaStandIn() as grafana,
        SlackStandIn(**slack_options) as slack,
    ):
        try:
            with redirect_stdout(logs):
                yield Path(folder), grafana, slack
        except Exception:
            print(logs.getvalue()[-5000:])
            raise


@contextmanager
def stage(**size):
    with (
        stand_ins(post_interval=0) as (folder, grafana, slack),
        outage(folder / "prometheus", **size) as shop,
    ):
        yield Stage(folder, shop, grafana, slack)


def post(service, webhook):
    """The status and the incidents. This costs the shared cores less than `requests` does."""
    connection = http.client.HTTPConnection(urlsplit(service.url).netloc, timeout=60)
    try:
        connection.request("POST", "/webhook", json.dumps(webhook).encode())
        response = connection.getresponse()
        return response.status, json.load(response).get("incidents", [])
    finally:
        connection.close()


def wait_for_daily_jobs(*services):
    """They run at the first start, in a process of their own, and are not what is measured."""
    for series in ("rootward_clusterings_total", "rootward_learnings_total"):
        eventually(lambda: sum(each.counted(series) for each in services), series, 900)  # noqa: B023


def megabytes(service, *, peak=False):
    """The resident memory of all its processes, with the pages that they share counted in each.

    The `peak` adds up each one's own. It leaves out those that have ended, such as daily jobs.
    """
    pattern = rf"{'VmHWM' if peak else 'VmRSS'}:\s+(\d+) kB"
    sizes = (re.findall(pattern, status) for status in _of_each_process(service, "status"))
    return sum(int(size) for found in sizes for size in found) * 1024 / 1e6


def cpu_seconds(service):
    stats = (stat.rpartition(")")[2].split() for stat in _of_each_process(service, "stat"))
    return sum(int(ticks) for fields in stats for ticks in fields[11:15]) / os.sysconf("SC_CLK_TCK")


def idle(service, seconds):
    """Its megabytes, and the percentage of a core that it uses, with nothing to do."""
    cpu = cpu_seconds(service)
    time.sleep(seconds)
    return megabytes(service), 100 * (cpu_seconds(service) - cpu) / seconds


def _of_each_process(service, file):
    for pid in service.family():
        with suppress(FileNotFoundError, ProcessLookupError):  # It has just ended.
            yield Path(f"/proc/{pid}/{file}").read_text()
