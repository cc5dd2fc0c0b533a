import numpy as np

from rootward.model import Kpi, Service, Snapshot
from rootward.service._clustering import Clusterer
from tests.support.rootward import eventually


def three_days():
    times = 600.0 * np.arange(432)
    noise = np.random.default_rng(0)
    day = np.sin(2 * np.pi * times / 86_400)
    series = {
        Kpi(Service(f"s{n}"), "traffic"): (n + 1) * (5 + day + noise.normal(0, 0.05, len(times)))
        for n in range(10)
    }
    return Snapshot(times, series)


def test_clusters_at_start_retries_without_data_and_keeps_tags_through_failures(bench):
    histories = [Snapshot(gaps=("Prometheus is starting.",)), three_days(), Snapshot()]
    clusterer = Clusterer(bench.database, bench.enqueue, bench.metrics, lambda _: histories.pop(0))
    bench.workers |= clusterer.workers()
    with clusterer.scheduled():
        eventually(lambda: bench.waiting, "the job of the start")
    bench.run()
    assert clusterer.tags() == {}
    bench.run(until=60)
    tags = clusterer.tags()
    assert len(tags) >= 5
    assert len(set(tags.values())) == 1

    clusterer.cluster(retry=0)
    bench.run(until=200)  # This time reading the history crashes.
    assert clusterer.tags() == tags
    assert 'rootward_clusterings_total{outcome="failed"} 1.0' in bench.http.get("/metrics").text
