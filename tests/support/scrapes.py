"""Turns the saved /metrics output of real programs into a history."""

import re
from pathlib import Path

import numpy as np

_FOLDER = Path(__file__).parents[1] / "sources/prometheus" / "presets" / "metrics"
_COUNTER = re.compile(r".*_(total|commit|rollback|questions)")
# How long each program is taken to have run when its output was saved.
UPTIME = 100


def scrape(history, name, job, instance, *, then=None, at=np.inf):
    """A target that serves the file `name`, and after the time `at` the file `then`."""
    before = _samples(name)
    after = _samples(then) if then else before
    target = {"job": job, "instance": instance}
    history.gauge("up", target, 1)
    for key in before | after:
        metric, labels = key
        values = history.switch(at, before.get(key, np.nan), after.get(key, np.nan))
        if _COUNTER.fullmatch(metric):
            history.counter(metric, dict(labels) | target, values / UPTIME)
        elif metric != "process_start_time_seconds":
            history.gauge(metric, dict(labels) | target, values)


def _samples(name):
    lines = re.findall(r"^(\w+)(\{.*\})? (\S+)$", (_FOLDER / f"{name}.txt").read_text(), re.M)
    return {
        (metric, tuple(re.findall(r'(\w+)="([^"]+)"', labels))): float(value)
        for metric, labels, value in lines
    }
