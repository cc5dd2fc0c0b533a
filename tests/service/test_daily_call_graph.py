import logging
import time
from dataclasses import replace
from functools import partial

import pytest

from rootward.learning.callgraph.model import CallGraphModel
from rootward.model.codec import snapshot_from_bytes, snapshot_to_bytes
from rootward.service import daily
from rootward.service.daily import CallGraphJob, HistorySource, StoredCallGraph
from rootward.service.store.records import packed_model
from tests.support.imports import modules_loaded_by
from tests.support.unlabelled import CALLS, shop
from tests.support.webhooks import alert, webhook

pytestmark = pytest.mark.usefixtures("prompt_daily_jobs")


@pytest.fixture
def database_url():
    return None


def holding(history):
    return HistorySource(partial(snapshot_from_bytes, snapshot_to_bytes(history)))


def learner(bench, *sources, scopes=()):
    answers = iter(sources)
    job = CallGraphJob(
        bench.database,
        bench.enqueue,
        bench.metrics,
        lambda *_: next(answers),
        scopes=lambda _: scopes,
    )
    bench.handlers |= job.handlers()
    return job


def runs(bench, outcome):
    registry = bench.metrics.registry
    return registry.get_sample_value("rootward_learnings_total", {"outcome": outcome})


def stored(bench):
    with bench.database.reading() as connection:
        packed = packed_model(connection, "services")
    return packed and CallGraphModel.from_bytes(packed)


def test_the_job_waits_for_history_and_keeps_its_model_through_a_failure(bench):
    crashing = HistorySource(partial(snapshot_from_bytes, b""))
    job = learner(bench, HistorySource(None, "no_data"), holding(shop(500)), crashing)
    job.run()
    assert not StoredCallGraph(bench.database).apply(shop(20)).calls

    bench.run(until=60)
    job.run()
    assert set(StoredCallGraph(bench.database).apply(shop(20)).calls) == CALLS
    assert [runs(bench, outcome) for outcome in ("no_data", "done", "failed")] == [1, 1, 1]


def test_a_scope_has_a_graph_of_its_own(bench):
    learner(
        bench, HistorySource(None, "not_needed"), holding(shop(500)), scopes=[{"env": "a"}]
    ).run()
    for scope, calls in [({"env": "a"}, CALLS), ({"env": "b"}, set()), ({}, set())]:
        fitted = StoredCallGraph(bench.database).apply(replace(shop(20), scope=scope))
        assert set(fitted.calls) == calls


def test_a_topology_starts_no_process_and_no_retry(bench, monkeypatch):
    monkeypatch.setattr(
        daily, "run_in_subprocess", lambda *_: pytest.fail("A process was started.")
    )
    learner(bench, HistorySource(None, "not_needed")).run()
    assert (runs(bench, "not_needed"), bench.waiting) == (1, [])


@pytest.mark.parametrize(("hours_ago", "outcome"), [(2, "no_data"), (9, "done")])
def test_an_incident_is_left_out_until_it_has_become_the_normal(bench, hours_ago, outcome):
    now = time.time()
    bench.send(webhook(alert(start=now - 3600 * hours_ago)))
    learner(bench, holding(shop(150, end=now))).run()
    assert runs(bench, outcome) == 1


def test_a_broken_torch_leaves_the_var(bench, tmp_path, monkeypatch, caplog):
    (tmp_path / "torch.py").write_text("raise OSError('libtorch is missing')")
    monkeypatch.syspath_prepend(tmp_path)
    with caplog.at_level(logging.ERROR):
        learner(bench, holding(shop(800))).run()
    assert stored(bench).method == "var"
    assert "with AERCA failed" in caplog.text


def test_the_serving_process_loads_nothing_that_learns():
    loaded = modules_loaded_by("import rootward.service.serve")
    assert not loaded & {"torch", "scipy", "numba", "rootward.learning.callgraph"}
