"""Memory over many incidents, beside an earlier release: `python -m benchmarks.soak [INCIDENTS]`.

Both run at once, and get incidents as fast as they diagnose them. With each new one, an earlier
one resolves. Retention is short, so pruning is part of the steady state, and /metrics is scraped
all the time. Rootward reads the channel's latest messages before each post, so the channel starts
full: else the load itself would grow.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np

from benchmarks._load import Stage, at_rest, megabytes, post, stage, stand_ins, wait_for_daily_jobs
from benchmarks._release import RELEASE, release
from benchmarks.tables import print_beside
from tests.support.rootward import eventually, rootward

# More than are kept at a time, so that a cause's earlier incident is gone when it comes again.
SHOPS = 150
FIRING = 10
MESSAGES_READ = 1000
_BATCH = 5
_REST_SECONDS = 12


def main(incidents=1000):
    with ExitStack() as stack:
        earlier = stack.enter_context(release())
        ours = stack.enter_context(stage(shops=SHOPS, lasting=1200, entry="gateway"))
        folder, grafana, slack = stack.enter_context(stand_ins(post_interval=0))
        worlds = Stage(folder, ours.shop, grafana, slack), ours
        with ThreadPoolExecutor() as pool:
            old, new = pool.map(soak, worlds, (earlier, {}), [incidents] * 2)
    print_beside(f"A soak of {incidents:,} incidents", RELEASE, old, new)


def soak(world, env, incidents):
    def send(number, **options):
        webhook = world.shop.webhook(f"shop{number % SHOPS}", group=f"g{number}", **options)
        assert post(service, webhook)[0] == 200

    def wait_for_diagnoses(count):
        eventually(lambda: service.counted("rootward_diagnoses_total") >= count, "the diagnoses")

    settings = world.settings | {"retention": "10s"}
    with rootward(world.folder, settings, env=env) as service:
        wait_for_daily_jobs(service)  # These, and compiling the kernels, are no part of a soak.
    with rootward(world.folder, settings, env=env) as service:
        send(-1)
        send(-1, ended=True)
        (message,) = eventually(lambda: world.slack.reports, "the first message")
        for _ in range(MESSAGES_READ):
            world.slack.say(message["text"], blocks=message["blocks"])
        before, samples = at_rest(service, _REST_SECONDS)[0], []
        for number in range(incidents):
            send(number)
            if number >= FIRING:
                send(number - FIRING, ended=True)
            if number % _BATCH == 0:
                wait_for_diagnoses(number - _BATCH)
                samples.append(megabytes(service))
        wait_for_diagnoses(incidents)
        # Medians, since the processes of charts and daily jobs come and go.
        quarters = [float(np.median(each)) for each in np.array_split(samples, 4)]
        return {
            "Memory at rest before, MB": before,
            **{f"In quarter {number}, MB": each for number, each in enumerate(quarters, start=1)},
            "At rest afterwards, MB": at_rest(service, _REST_SECONDS)[0],
            "Disk, MB": sum(each.stat().st_size for each in (world.folder / "data").iterdir())
            / 1e6,
        }


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
