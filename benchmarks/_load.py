"""What the benchmarks of the running service share. Grafana and Slack are stand-ins."""

import http.client
import io
import json
import os
import tempfile
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from rootward.demo.standins import GrafanaStandIn, SlackStandIn
from tests.support.outage import Outage, outage
from tests.support.rootward import eventually


class Stage(NamedTuple):
    folder: Path
    shop: Outage
    grafana: GrafanaStandIn
    slack: SlackStandIn

    @property
    def settings(self):
        return self.shop.settings(self.grafana, self.slack)


@contextmanager
def stage(**size):
    """The services' logs, which their helper prints, are shown only after a failure."""
    for name in [name for name in os.environ if name.startswith("ROOTWARD_")]:
        del os.environ[name]  # Never post to the Slack or Grafana of whoever runs this.
    logs = io.StringIO()
    with (
        tempfile.TemporaryDirectory() as folder,
        GrafanaStandIn() as grafana,
        SlackStandIn(post_interval=0) as slack,
        outage(Path(folder) / "prometheus", **size) as shop,
    ):
        try:
            with redirect_stdout(logs):
                yield Stage(Path(folder), shop, grafana, slack)
        except Exception:
            print(logs.getvalue()[-5000:])
            raise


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


def megabytes(service):
    """The resident memory of all its processes, with the pages that they share counted in each."""
    return sum(int(fields[21]) for fields in _stats(service)) * os.sysconf("SC_PAGESIZE") / 1e6


def cpu_seconds(service):
    ticks = sum(int(fields[11]) + int(fields[12]) for fields in _stats(service))
    return ticks / os.sysconf("SC_CLK_TCK")


def _stats(service):
    for pid in service.family():
        yield Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
