import numpy as np
import pytest

from rootward.model import Role, Signal
from rootward.sources.prometheus.collect.screen import movement

NAN = np.nan
LATENCY = Signal(Role.LATENCY, "latency")
ERRORS = Signal(Role.ERRORS, "error rate")
TRAFFIC = Signal(Role.TRAFFIC, "traffic")
MEMORY = Signal(Role.SATURATION, "memory")
UP = Signal(Role.AVAILABILITY, "up", bad="low")
STEADY = [1.0, 1.02, 0.98, 1.01, 0.99, 1.0]


def has_moved(before, recent, signal, limit=NAN):
    rows = np.array([[*before, *recent]], dtype=float)
    return movement(rows, len(before), signal, np.array([limit]))[0] > 1


@pytest.mark.parametrize(
    ("before", "recent", "signal"),
    [
        pytest.param(STEADY, [1.3], LATENCY, id="a rise"),
        pytest.param(STEADY, [2, 1], LATENCY, id="a rise that is over"),
        pytest.param([1, 1, 1, 1, 3, 3], [3], LATENCY, id="an early onset"),
        pytest.param([1, 1.1, 1.2, 1.3, 1.4, 1.5], [1.7], MEMORY, id="a leak"),
        pytest.param([0] * 6, [0.002], ERRORS, id="the first errors"),
        pytest.param(STEADY, [0.3], TRAFFIC, id="a fall in traffic"),
        pytest.param([1] * 6, [0.95], UP, id="one replica of twenty"),
        pytest.param(STEADY, [NAN], MEMORY, id="a series that vanished"),
        pytest.param([NAN] * 6, [0.1], ERRORS, id="a series that appeared"),
        pytest.param([1, 1], [1], LATENCY, id="too little history"),
    ],
)
def test_what_counts_as_moved(before, recent, signal):
    assert has_moved(before, recent, signal)


@pytest.mark.parametrize(
    ("before", "recent", "signal"),
    [
        pytest.param(STEADY, [1.1], LATENCY, id="a small rise"),
        pytest.param(STEADY, [0.2], LATENCY, id="a change for the better"),
        pytest.param([1, 2, 1, 2, 1, 2], [2.5], LATENCY, id="noise"),
        pytest.param([0] * 6, [0], ERRORS, id="no errors"),
        pytest.param(STEADY, [NAN], LATENCY, id="the latency of an idle service"),
        pytest.param([1, NAN, 1, 1, NAN, 1], [NAN], MEMORY, id="a job that comes and goes"),
        pytest.param(STEADY, [9], Signal(Role.OTHER, "age", bad="never"), id="never bad"),
    ],
)
def test_what_counts_as_quiet(before, recent, signal):
    assert not has_moved(before, recent, signal)


def test_a_series_near_its_limit_need_not_move_far():
    assert has_moved(STEADY, [1.05], MEMORY, limit=1.1)
    assert not has_moved(STEADY, [1.05], MEMORY, limit=2)
