"""Incidents a second with 1 and 2 replicas: `python -m benchmarks.throughput [INCIDENTS]`.

Each incident has a cause of its own, and is diagnosed and published once. The replicas, PostgreSQL,
Prometheus and the stand-ins all share this machine's cores.
"""

import sys
import time
from contextlib import ExitStack

from benchmarks._load import cpu_seconds, post, stage, wait_for_daily_jobs
from benchmarks.tables import print_table
from tests.support.postgres import postgres
from tests.support.rootward import eventually, rootward


def measure(replicas, count):
    with stage(shops=count) as world, postgres() as url, ExitStack() as stack:
        settings = world.settings | {"database_url": url}
        folders = [world.folder / str(number) for number in range(replicas)]
        services = [stack.enter_context(rootward(folder, settings)) for folder in folders]
        wait_for_daily_jobs(*services)
        start, cpu = time.monotonic(), sum(map(cpu_seconds, services))
        for number in range(count):
            assert post(services[number % replicas], world.shop.webhook(f"shop{number}"))[0] == 200
        eventually(lambda: len(world.slack.reports) == count, "the messages", 1800)
        eventually(lambda: len(world.grafana.annotations) == count, "the annotations")
        seconds, cpu = time.monotonic() - start, sum(map(cpu_seconds, services)) - cpu
    return count / seconds, cpu / count


def main(count=100):
    results = {replicas: measure(replicas, count) for replicas in (1, 2)}
    print_table(
        f"{count} incidents on PostgreSQL",
        ["Replicas", "Incidents a second", "Ratio", "CPU seconds an incident"],
        [[key, rate, rate / results[1][0], cpu] for key, (rate, cpu) in results.items()],
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
