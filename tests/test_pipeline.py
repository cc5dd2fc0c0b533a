from types import SimpleNamespace

import pytest

from rootward import pipeline
from rootward.sources.prometheus.collect.drill_down import FirstPass
from tests.support.scene import Scene, causes


def investigate(note):
    """`note` is called during the closer look."""

    class Noting(FirstPass):
        def drill_down(self, snapshot, _):
            note()
            return snapshot

    first_pass = Noting(Scene().slow(0.5, "payments", "checkout", "web").snapshot())
    return pipeline.investigate(SimpleNamespace(first_pass=lambda *_, **__: first_pass), [], 0)


@pytest.mark.parametrize(("samples", "takes_turn"), [(100, True), (100_000, False)])
def test_only_a_large_diagnosis_takes_a_turn(monkeypatch, samples, takes_turn):
    monkeypatch.setattr(pipeline, "_LARGE_SAMPLES", samples)
    seen = []
    investigate(lambda: seen.append(pipeline._large_diagnosis_lock.locked()))
    assert [*seen, pipeline._large_diagnosis_lock.locked()] == [takes_turn, False]


def test_a_turn_that_does_not_come_holds_up_no_report(monkeypatch):
    monkeypatch.setattr(pipeline, "_LARGE_SAMPLES", 0)
    monkeypatch.setattr(pipeline, "_LOCK_TIMEOUT_SECONDS", 0.01)
    with pipeline._large_diagnosis_lock:
        assert causes(investigate(lambda: None).report) == ["payments"]
        assert pipeline._large_diagnosis_lock.locked()
