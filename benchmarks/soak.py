"""Memory and disk under 20 minutes of steady load: `python -m benchmarks.soak [SECONDS]`.

Each second one incident opens and an earlier one resolves. Retention is 30 s, so pruning is part
of the steady state. /metrics is scraped every 15 s. Rootward reads the channel's latest messages
before each post, so the channel starts full: else the load itself would grow for 15 minutes.
"""

import sys
import time

import numpy as np

from benchmarks._load import megabytes, post, stage, wait_for_daily_jobs
from benchmarks.tables import print_table
from tests.support.rootward import eventually, rootward

# More than are kept at a time, so that a cause's earlier incident is gone when it comes again.
SHOPS = 90
FIRING_SECONDS = 10
MESSAGES_READ = 1000


def main(seconds=1200):
    def send(number, **options):
        webhook = world.shop.webhook(f"shop{number % SHOPS}", group=f"g{number}", **options)
        assert post(service, webhook)[0] == 200

    samples = []
    with (
        stage(shops=SHOPS, lasting=seconds + 900) as world,
        rootward(world.folder, world.settings | {"retention": "30s"}) as service,
    ):
        wait_for_daily_jobs(service)
        send(-1)
        send(-1, ended=True)
        (message,) = eventually(lambda: world.slack.reports, "the first message")
        for _ in range(MESSAGES_READ):
            world.slack.say(message["text"], blocks=message["blocks"])
        start = time.monotonic()
        for second in range(seconds + 1):
            time.sleep(max(0, start + second - time.monotonic()))
            send(second)
            if second >= FIRING_SECONDS:
                send(second - FIRING_SECONDS, ended=True)
            if second % 15 == 0:
                disk = sum(file.stat().st_size for file in (world.folder / "data").iterdir())
                diagnoses = int(service.counted("rootward_diagnoses_total"))
                samples.append((second / 60, diagnoses, megabytes(service), disk / 1e6))

    minutes, _, memory, _ = np.array(samples[len(samples) // 2 :]).T
    growth = np.polyfit(minutes, memory, 1)[0]
    print_table(
        f"Soak: in its second half, memory grew by {growth:.2f} MB a minute",
        ["Minute", "Diagnoses", "Memory MB", "Disk MB"],
        samples[:: max(1, len(samples) // 10)],
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
