"""Loads the models and has numba compile its kernels, before the first alert needs them."""

import logging
from collections.abc import Iterable

import numpy as np

from rootward.diagnosis import diagnose
from rootward.model import CallGraph, Kpi, Service, Snapshot, Symptom
from rootward.pipeline import FitStep

_log = logging.getLogger(__name__)


def warm_up(fits: Iterable[FitStep]) -> None:
    try:
        for fit in fits:
            fit(Snapshot())
        diagnose(_small_incident())
    except Exception:
        _log.exception("The trial diagnosis crashed")


def _small_incident() -> Snapshot:
    front, middle, back = Service("front"), Service("middle"), Service("back")
    times = 1_700_000_000 + 15.0 * np.arange(240)
    fault = times >= times[-20]
    noise = np.random.default_rng(0)
    return Snapshot(
        times=times,
        series={
            Kpi(service, signal): noise.normal(1, 0.02, len(times)) + fault * (signal == "latency")
            for service in (front, middle, back)
            for signal in ("latency", "traffic", "cpu")
        },
        graph=CallGraph("file", ((front, middle), (middle, back))),
        symptoms=(Symptom(float(times[-10]), front, "latency"),),
    )
