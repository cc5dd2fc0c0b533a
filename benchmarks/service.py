"""The start, idleness and a storm: `python -m benchmarks.service [GROUPS [SECONDS]]`."""

import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks._load import idle, megabytes, post, stage, wait_for_daily_jobs
from benchmarks.tables import print_table
from tests.support.outage import copies, wait_for
from tests.support.rootward import eventually, rootward

_CACHE_GONE_SECONDS = 61


def seconds_to_help():
    start = time.monotonic()
    subprocess.check_output([Path(sys.executable).with_name("rootward"), "--help"])
    return time.monotonic() - start


def seconds_to_report(world, service, name):
    start = time.monotonic()
    _, [incident_id] = post(service, world.shop.webhook(name))
    while not copies(incident_id, world.grafana, world.slack)[0]:
        time.sleep(0.01)
    seconds = time.monotonic() - start
    wait_for(service, incident_id)
    return seconds


def storm(world, service, groups):
    """Seconds until every group is diagnosed and all is published, and the messages it took."""
    start, before = time.monotonic(), len(world.slack.reports)
    diagnoses = service.counted("rootward_diagnoses_total") + groups
    with ThreadPoolExecutor(16) as pool:
        list(pool.map(lambda n: post(service, world.shop.webhook(f"web{n}")), range(groups)))
    while service.counted("rootward_diagnoses_total") < diagnoses:
        time.sleep(0.5)
    eventually(lambda: all(each["report"] for each in service.incidents()), "the last report")
    wait_for(service, *(each["id"] for each in service.incidents()))
    return time.monotonic() - start, len(world.slack.reports) - before


def main(groups=100, idle_seconds=60):
    helping = statistics.median(seconds_to_help() for _ in range(5))
    with stage(webs=groups, shops=4) as world:
        # As after an install, with no kernel compiled yet.
        env = {"NUMBA_CACHE_DIR": str(world.folder / "kernels")}
        with rootward(world.folder, world.settings, env=env) as service:
            wait_for_daily_jobs(service)
            memory, cpu = idle(service, idle_seconds)
            first, later = seconds_to_report(world, service, "shop0"), []
            for number in (1, 2, 3):
                time.sleep(_CACHE_GONE_SECONDS)  # Or it would reuse answers that the first lacked.
                later.append(seconds_to_report(world, service, f"shop{number}"))
            seconds, messages = storm(world, service, groups)
            memory_after = megabytes(service)
    print_table(
        "The service, with Grafana and Slack configured",
        ["Measure", "Value"],
        [
            ["rootward --help, median of five, s", helping],
            ["Idle memory, MB", memory],
            ["Idle CPU, % of a core", cpu],
            ["First alert after a start, to its annotation, s", first],
            ["Median of the next three, s", statistics.median(later)],
            [f"Storm of {groups} groups with one cause, s", seconds],
            ["Its messages", messages],
            ["Memory after it, MB", memory_after],
        ],
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
