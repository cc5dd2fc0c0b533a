"""What a monitoring system would record of a system's true state."""

import numpy as np
from scipy.signal import lfilter

from benchmarks.simulator.system import Conditions, State, System
from rootward.model import Kpi, Service, Values


def service(index: int) -> Service:
    return Service(f"service-{index}")


def wander(rng: np.random.Generator, shape: tuple[int, ...], memory: float) -> Values:
    """Noise of unit variance in which each sample keeps `memory` of the one before."""
    shocks = rng.normal(size=shape) * np.sqrt(1 - memory**2)
    shocks[..., 0] = rng.normal(size=shape[:-1])
    return lfilter([1], [1, -memory], shocks)


class Monitoring:
    """Installations differ: in their signals, units, rate windows and noise."""

    def __init__(
        self, step: float, rng: np.random.Generator, *, has_resources: bool, has_calls: bool
    ) -> None:
        self._rng = rng
        self._step = step
        self._window = int(rng.choice([1, 2, 4])) if step <= 60 else 1
        self._has_resources = has_resources
        self._has_calls = has_calls
        self._time_unit = rng.choice([1, 1000])
        self.latency_signal = str(rng.choice(["latency", "latency", "latency_p99"]))

    def record(self, system: System, given: Conditions, state: State) -> dict[Kpi, Values]:
        rng, shape = self._rng, state.traffic.shape
        signals = self._requests(state.traffic, state.latency, state.errors)
        if self._has_resources:
            cores, size = rng.choice([0.5, 1, 2, 4], (system.size, 1)), 2.0 ** rng.integers(27, 31)
            signals["cpu"] = self._smooth(state.utilisation) * cores * self._noise(shape, 0.08)
            in_flight = state.traffic * state.latency
            usual = np.median(in_flight, axis=1, keepdims=True) + 1
            sawtooth = (np.arange(shape[1]) / rng.uniform(8, 90, (system.size, 1))) % 1
            growth = 1.5 * given.leaked_memory + 0.08 * np.log1p(in_flight / usual)
            signals["memory"] = size * (
                1 + growth + sawtooth * rng.uniform(0, 0.2, (system.size, 1))
            )
            if rng.random() < 0.3:
                signals["queue_depth"] = rng.poisson(np.minimum(in_flight, 1e4)).astype(float)
        series = {
            Kpi(service(index), name): np.where(given.is_down[index], np.nan, rows[index])
            for name, rows in signals.items()
            for index in range(system.size)
        }
        if self._has_calls:
            calls = self._requests(state.call_traffic, state.call_latency, state.call_errors)
            for index, (caller, callee) in enumerate(
                zip(system.caller, system.callee, strict=True)
            ):
                for name, rows in calls.items():
                    series[Kpi(service(callee), name, service(caller))] = rows[index]
        for values in series.values():
            values[rng.random(len(values)) < 0.005] = np.nan
        return series

    def _requests(self, traffic: Values, latency: Values, errors: Values) -> dict[str, Values]:
        """Rates over whole requests, so that a quiet service is a noisy one."""
        counts = self._rng.poisson(traffic * self._step)
        failed = self._rng.binomial(counts, np.clip(errors, 0, 1))
        took = latency * self._rng.gamma(np.maximum(counts, 1)) * (counts > 0)
        is_tail = self.latency_signal != "latency"
        took *= self._noise(took.shape, 0.15 if is_tail else 0.07) * (4 if is_tail else 1)
        total = self._smooth(counts)
        divisor = np.where(total > 0, total, np.nan)
        return {
            "traffic": total / self._step,
            "errors": self._smooth(failed) / divisor,
            self.latency_signal: self._smooth(took) / divisor * self._time_unit,
        }

    def _noise(self, shape: tuple[int, ...], typical: float) -> Values:
        rng = self._rng
        size = typical * rng.lognormal(0, 0.5, (shape[0], 1))
        spikes = (rng.random(shape) < 0.004) * rng.exponential(0.8, shape)
        return np.exp(
            size * (0.7 * rng.normal(size=shape) + 0.7 * wander(rng, shape, 0.9)) + spikes
        )

    def _smooth(self, rows: np.ndarray) -> Values:
        padded = np.pad(rows.astype(float), ((0, 0), (self._window - 1, 0)), mode="edge")
        return np.lib.stride_tricks.sliding_window_view(padded, self._window, axis=1).mean(axis=2)
