"""What the benchmarks of the running service share. Grafana and Slack are stand-ins."""

import http.client
import io
import json
import os
import re
import tempfile
import time
from collections import Counter
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from tests.support.outage import Outage, outage
from tests.support.rootward import eventually
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn

# A mapping's permissions, offset and file, its resident kB, and those that it has written to.
_FILE_MAPPING = re.compile(
    r"^[\da-f]+-[\da-f]+ (\S+ \S+ \S+ [1-9]\d*) [\s\S]*?^Rss: +(\d+)[\s\S]*?^Anonymous: +(\d+)",
    re.MULTILINE,
)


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
    """The resident memory of all its processes, with the pages that they share counted once.

    The `peak` adds up each one's own, shared pages included, and leaves out those that have ended.
    """
    if peak:
        return _sum_of(service, "status", "VmHWM")
    # Not their PSS, which falls when any other program maps the same libraries.
    files = Counter()
    for listing in _of_each_process(service, "smaps"):
        for part, resident, written in _FILE_MAPPING.findall(listing):
            files[part] = max(files[part], int(resident) - int(written))
    return allocated_megabytes(service) + files.total() * 1024 / 1e6


def allocated_megabytes(service):
    """The part of `megabytes` that no file holds, and that the kernel thus cannot take back."""
    return _sum_of(service, "smaps_rollup", "Pss_Anon")


def cpu_seconds(service):
    stats = (stat.rpartition(")")[2].split() for stat in _of_each_process(service, "stat"))
    return sum(int(ticks) for fields in stats for ticks in fields[11:15]) / os.sysconf("SC_CLK_TCK")


def at_rest(service, seconds):
    """The least `megabytes` and `allocated_megabytes` in that time, when no job was running."""
    eventually(lambda: len(service.family()) == 2, "the end of all processes but the worker")
    samples = []
    for _ in range(seconds):
        time.sleep(1)
        samples.append((megabytes(service), allocated_megabytes(service)))
    return min(samples)


def _sum_of(service, file, field):
    sizes = re.findall(rf"{field}:\s+(\d+) kB", "".join(_of_each_process(service, file)))
    return sum(map(int, sizes)) * 1024 / 1e6


def _of_each_process(service, file):
    for pid in service.family():
        with suppress(FileNotFoundError, ProcessLookupError):  # It has just ended.
            yield Path(f"/proc/{pid}/{file}").read_text()
