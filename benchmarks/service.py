"""Memory at rest, a storm and restarts, beside an earlier release. Linux only.

    python -m benchmarks.service [GROUPS [RESTARTS]]

A restart follows a `kill -9`, with 20 new alerts a second from a sender that never retries, as
Grafana's does not. Under load, a busy loop competes on each core too. Its times count from the
start of the process, and are the worst of the restarts.
"""

import os
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from typing import NamedTuple

from benchmarks._load import at_rest, cpu_seconds, post, stage, wait_for_daily_jobs
from benchmarks._release import RELEASE, release
from benchmarks.tables import print_beside
from tests.support.outage import copies, wait_for
from tests.support.rootward import eventually, rootward

_REST_SECONDS = 12
_RATE = 20
_SECONDS_UP = 2


class Attempt(NamedTuple):
    """A webhook, with its times since the process started. A refused one has no `status`."""

    group: str
    sent: float
    answered: float
    status: int | None


def main(groups=100, restarts=3):
    with release() as earlier:
        old, new = (measure(env, groups, restarts) for env in (earlier, {}))
    print_beside("The service, with Grafana and Slack configured", RELEASE, old, new)


def measure(env, groups, restarts):
    with stage(webs=groups, shops=2, entry="gateway") as world:
        # As after an install, with no kernel compiled yet.
        env = env | {"NUMBA_CACHE_DIR": str(world.folder / "kernels")}
        start = partial(rootward, world.folder, world.settings, env=env)
        with start() as service:
            wait_for_daily_jobs(service)
            seconds_to_report(world, service, "shop0")
            first, _ = at_rest(service, _REST_SECONDS)
        with start() as service:
            figures = {"An alert, to its annotation, s": seconds_to_report(world, service, "shop1")}
            memory, allocated = at_rest(service, _REST_SECONDS)
            figures |= {
                "Memory at rest after that diagnosis, MB": memory,
                "Of which in no file, MB": allocated,
                "Memory at rest in the first run after an install, MB": first,
                "Idle CPU, % of a core": idle_cpu(service),
                f"Storm of {groups} groups with one cause, s": storm(world, service, groups),
                "Memory at rest after it, MB": at_rest(service, _REST_SECONDS)[0],
            }
        figures |= restart("Restart", world, start, restarts)
        with busy_cores():
            return figures | restart("Restart under load", world, start, restarts)


def seconds_to_report(world, service, name):
    start = time.monotonic()
    _, [incident_id] = post(service, world.shop.webhook(name))
    while not copies(incident_id, world.grafana, world.slack)[0]:
        time.sleep(0.01)
    seconds = time.monotonic() - start
    wait_for(service, incident_id)
    return seconds


def idle_cpu(service):
    before = cpu_seconds(service)
    time.sleep(_REST_SECONDS)
    return 100 * (cpu_seconds(service) - before) / _REST_SECONDS


def storm(world, service, groups):
    """Seconds until every group is diagnosed and all is published."""
    start, diagnoses = time.monotonic(), service.counted("rootward_diagnoses_total") + groups
    with ThreadPoolExecutor(16) as pool:
        list(pool.map(lambda n: post(service, world.shop.webhook(f"web{n}")), range(groups)))
    while service.counted("rootward_diagnoses_total") < diagnoses:
        time.sleep(0.5)
    eventually(lambda: all(each["report"] for each in service.incidents()), "the last report")
    wait_for(service, *(each["id"] for each in service.incidents()))
    return time.monotonic() - start


def restart(name, world, start, restarts):
    """Each run leaves the next its unfinished jobs."""
    runs = [run_briefly(world, start, f"{name} {number}") for number in range(restarts)]
    with closing(sqlite3.connect(world.folder / "data" / "rootward.db")) as database:
        stored = Counter(
            row[0] for row in database.execute("SELECT fingerprint FROM rootward_episodes")
        )
    if wrong := [a.group for run in runs for a in run if a.status == 200 and stored[a.group] != 1]:
        raise SystemExit(f"These alerts were lost or doubled: {wrong}")
    return {
        f"{name}: accepts after, s": max(min(a.sent for a in run if a.status) for run in runs),
        f"{name}: has stored the first after, s": max(
            min(a.answered for a in run if a.status == 200) for run in runs
        ),
        f"{name}: webhooks refused": max(sum(a.status != 200 for a in run) for run in runs),
    }


def run_briefly(world, start, name):
    def send(group):
        sent, status = time.monotonic() - began, None
        try:
            status, _ = post(service, world.shop.webhook("shop0", group=group, number=group))
        except ConnectionRefusedError:
            assert service.process.poll() is None, "rootward serve has exited."
        return Attempt(group, sent, time.monotonic() - began, status)

    began, sending, sent_since_up = time.monotonic(), [], 0
    with start(wait_for=None) as service, ThreadPoolExecutor(400) as pool:
        while sent_since_up < _SECONDS_UP * _RATE:
            time.sleep(max(0, began + len(sending) / _RATE - time.monotonic()))
            sending.append(pool.submit(send, f"{name} {len(sending)}"))
            sent_since_up += any(each.done() and each.result().status for each in sending)
    return [each.result() for each in sending]


@contextmanager
def busy_cores():
    with ExitStack() as stack:
        for _ in os.sched_getaffinity(0):
            loop = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
            stack.callback(loop.kill)
        yield


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
