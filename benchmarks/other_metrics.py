"""The bytes that reading the metrics outside the presets adds to a diagnosis of a large fleet.

    python -m benchmarks.other_metrics [SERVICES]

It is the worst case: there are more unknown jobs than are read, and in each of them, in the alerted
service and in the culprit, more series move than are read. The fleet has no histogram buckets,
which would only make the rest of the diagnosis larger.
"""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import nullcontext
from datetime import UTC, datetime
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.scale import work_of
from benchmarks.stored_fleet import StoredFleet
from benchmarks.tables import print_table
from rootward.demo.servers import prometheus
from rootward.model import Alert, Values
from rootward.pipeline import OtherMetrics, investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import load

_ALERTED_AT = 1_700_000_040
_JOBS, _METRICS, _MOVING = 10, 300, 100
_ONSET = 121


class FleetWithOwnMetrics(StoredFleet):
    def _series(self) -> Iterator[tuple[str, Values]]:
        self._bounds = ()
        yield from super()._series()
        jobs = [f"tool-{number}" for number in range(_JOBS)]
        rise = np.where(np.arange(self.samples) < _ONSET, 1, 3)
        for job in (*jobs, self.services[0].name, self.culprit):
            target = f'{{job="{job}",instance="{job}:9000"}}'
            yield f"up{target}", np.ones(self.samples)
            for number in range(_METRICS):
                rates = self._rng.lognormal(0, 0.1, self.samples) * rise ** (number < _MOVING)
                yield f"own_work_of_kind_{number}_total{target}", 100 * rates.cumsum()


def main(size: int = 1000) -> None:
    fleet = FleetWithOwnMetrics(size)
    labels = {"alertname": "HighLatency", "service": fleet.services[0].name}
    fired = datetime.fromtimestamp(_ALERTED_AT, UTC)
    alert, runs = Alert(fingerprint="0", status="firing", labels=labels, starts_at=fired), []
    with tempfile.TemporaryDirectory() as name:
        fleet.write(Path(name, "fleet.om"), _ALERTED_AT)
        load(Path(name, "fleet.om"), Path(name))
        with prometheus(Path(name), {}) as server:
            for switch in (patch.object(OtherMetrics, "request"), nullcontext()):
                collector = Collector(PrometheusSettings(url=server.url, timeout="1h"))
                before = work_of(server)
                with switch:
                    snapshot, report = investigate(collector, [alert], _ALERTED_AT)
                run = {key: total - before[key] for key, total in work_of(server).items()}
                print(report.summary, f"Read {len(snapshot.other_metrics)} other series.")
                runs.append(run)
    rows = [[key, old, runs[1][key], runs[1][key] / old] for key, old in runs[0].items()]
    print_table(f"{size:,} services", ["Measure", "Without", "With", "Ratio"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
