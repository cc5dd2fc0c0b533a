"""One real incident in a storm of unrelated alerts: `python -m benchmarks.storm [GROUPS]`.

Slack takes one post a second. The real alert is sent last. Every group must end up in a message of
its own or in a digest.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

from benchmarks._load import post, stage, wait_for_daily_jobs
from benchmarks.tables import print_table
from tests.support.outage import copies, wait_for
from tests.support.rootward import eventually, rootward


def main(groups=500):
    def send_unrelated(number):
        webhook = world.shop.webhook(f"vault{number}", alertname="BackupLate", severity="warning")
        return post(service, webhook)[1]

    with stage(webs=1, shops=1) as world, rootward(world.folder, world.settings) as service:
        slack, world.slack.post_interval = world.slack, 1
        wait_for_daily_jobs(service)
        start = time.monotonic()
        with ThreadPoolExecutor(8) as pool:
            unrelated = {each for ids in pool.map(send_unrelated, range(groups)) for each in ids}
        _, [real] = post(service, world.shop.webhook("shop0"))
        eventually(lambda: service.incident(real)["report"], "the diagnosis", 900)
        diagnosed = time.monotonic()
        eventually(lambda: copies(real, world.grafana, slack)[1], "the message", 1800)
        posted = time.monotonic()
        wait_for(service, *unrelated)
        folded = sum(int(digest["text"].split()[3]) for digest in slack.digests)
        rows = [
            ["From the start to the real incident's diagnosis, s", diagnosed - start],
            ["From its diagnosis to its message, s", posted - diagnosed],
            ["Messages", len(slack.reports)],
            ["Digests", len(slack.digests)],
            ["Incidents", len(unrelated) + 1],
            ["Incidents in a message or a digest", len(slack.reports) + folded],
        ]
    print_table(f"A storm of {groups} unrelated groups", ["Measure", "Value"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
