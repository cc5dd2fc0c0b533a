"""`kill -9`, 50 times on each database: `python -m benchmarks.crashes [KILLS]`.

Two kills in five come between a post to Slack or Grafana and its record, the rest at random.
Catching up runs from the start of the process until all that it inherited is delivered.
"""

import statistics
import sys
from contextlib import nullcontext

from benchmarks._load import stage
from benchmarks.tables import print_table
from tests.support.crashes import crash
from tests.support.outage import copies
from tests.support.postgres import postgres


def measure(database, kills):
    with stage(shops=2 * kills, lasting=3600) as world, database as url:
        settings, outside = world.settings | {"database_url": url}, (world.grafana, world.slack)
        accepted, seconds = crash(world.folder, settings, world.shop, *outside, kills=kills)
        counts = [copies(each, *outside) for each in accepted]
    lost, doubled = sum(min(pair) == 0 for pair in counts), sum(max(pair) > 1 for pair in counts)
    return len(accepted), lost, doubled, statistics.median(seconds), max(seconds)


def main(kills=50):
    databases = {"SQLite": nullcontext(), "PostgreSQL": postgres()}
    print_table(
        f"{kills} kills",
        ["Database", "Incidents", "Lost", "Doubled", "Caught up, median s", "Worst s"],
        [[name, *measure(database, kills)] for name, database in databases.items()],
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
