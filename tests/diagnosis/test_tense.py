"""A summary is also written for when the trouble is over."""

from dataclasses import replace

import pytest

from rootward.diagnosis import diagnose
from rootward.model import Kpi, Service, Snapshot
from rootward.sources.prometheus.presets.loading import load_presets
from tests.support.scene import Scene

CONDITIONS = sorted(
    {
        (name, signal.condition): signal
        for preset in load_presets([])
        for name in preset.meanings
        if (signal := preset.signal(name)).condition and signal.bad == "high"
    }.items()
)


def test_verbs_change_and_names_that_look_like_verbs_do_not():
    scene = Scene().slow(0.5, "payments", "checkout", "web").raise_by(1.5, "payments/cpu")
    names = {"payments": "is", "checkout": "logs"}
    named = lambda service: Service(names.get(service.name, service.name))  # noqa: E731
    whole = scene.snapshot()
    series = {Kpi(named(kpi.service), kpi.signal): row for kpi, row in whole.series.items()}
    calls = [(named(caller), named(callee)) for caller, callee in whole.calls]
    report = diagnose(replace(whole, series=series).with_calls("file", calls))
    assert report.summary == "is is short of CPU since 14:02 UTC; logs and web wait on it."
    assert report.past_summary == "is was short of CPU from 14:02 UTC; logs and web waited on it."


def test_a_calm_report_has_a_past_too():
    assert Scene().report().past_summary.startswith("Nothing stood out")


def test_an_error_that_may_still_hold_keeps_its_tense():
    report = diagnose(Snapshot())
    assert (report.verdict, report.past_summary) == ("no_data", None)


@pytest.mark.parametrize(("key", "signal"), CONDITIONS)
def test_a_built_in_condition_has_a_past_tense(key, signal):
    name, condition = key
    scene = Scene(alert=f"cart/{name}").add(f"cart/{name}", 0).raise_by(0.9, f"cart/{name}")
    report = scene.report(signals={name: signal})
    if condition in report.summary:  # Else its mechanism has words of its own.
        assert f"cart {condition}" not in report.past_summary
    assert " from 14:02 UTC" in report.past_summary
