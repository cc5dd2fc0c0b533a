"""100 webhooks a second on SQLite while diagnoses run: `python -m benchmarks.intake [SECONDS]`.

This is the worst case: each webhook opens an incident of its own. Latency counts from when a
webhook was due, so a stall also counts against those that wait behind it.
"""

import sqlite3
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np

from benchmarks._load import post, stage, wait_for_daily_jobs
from benchmarks.tables import print_table
from tests.support.rootward import rootward

RATE = 100
SHOPS = 40


def main(seconds=60):
    def send(number, due):
        status, _ = post(service, world.shop.webhook(f"shop{number % SHOPS}", group=f"g{number}"))
        return status, time.monotonic() - due

    with stage(shops=SHOPS) as world, rootward(world.folder, world.settings) as service:
        wait_for_daily_jobs(service)
        with ThreadPoolExecutor(64) as pool:
            start, sent = time.monotonic(), []
            for number in range(RATE * seconds):
                due = start + number / RATE
                time.sleep(max(0, due - time.monotonic()))
                sent.append(pool.submit(send, number, due))
        diagnoses = int(service.counted("rootward_diagnoses_total"))
        service.process.kill()
        service.process.wait()
        with closing(sqlite3.connect(world.folder / "data" / "rootward.db")) as database:
            stored = {
                row[0] for row in database.execute("SELECT fingerprint FROM rootward_episodes")
            }

    statuses, latencies = zip(*(future.result() for future in sent), strict=True)
    lost = sum(status == 200 and f"g{n}" not in stored for n, status in enumerate(statuses))
    milliseconds = (1000 * np.percentile(latencies, [50, 99, 100])).tolist()
    print_table(
        f"{RATE} webhooks a second for {seconds} s, on SQLite",
        ["Sent", "Refused", "Lost", "Diagnoses meanwhile", "p50 ms", "p99 ms", "Worst ms"],
        [[len(sent), len(sent) - statuses.count(200), lost, diagnoses, *milliseconds]],
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
