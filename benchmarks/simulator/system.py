"""A random system of services, and its steady state under a given load and given faults."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rootward.model import Values

_ROUNDS = 25
_SATURATED = 0.97


@dataclass
class Conditions:
    """What acts on each service (rows) at each time (columns)."""

    arrivals: Values
    delay: Values
    network_delay: Values
    failures: Values
    stolen_cpu: Values  # As a share of the service's capacity.
    leaked_memory: Values  # As a share of the room that it has left.
    is_down: Values

    @classmethod
    def healthy(cls, arrivals: Values) -> "Conditions":
        return cls(arrivals, *np.zeros((6, *arrivals.shape)))


@dataclass(frozen=True)
class State:
    """True values by service, or for `call_*` by call, and by time."""

    traffic: Values
    latency: Values
    errors: Values
    utilisation: Values
    call_traffic: Values
    call_latency: Values
    call_errors: Values


class System:
    """Service 0 is the entry. Each other one has a caller with a lower number."""

    def __init__(self, size: int, rng: np.random.Generator) -> None:
        self.size = size
        calls = {(int(i * rng.random() ** 2), i) for i in range(1, size)}
        calls |= {(int(rng.integers(i)), i) for i in range(2, size) if rng.random() < 0.3}
        forward = sorted(calls)
        backward = [(b, a) for a, b in forward if a and rng.random() < 0.04]
        self.caller, self.callee = np.array(forward + backward).T
        count = len(self.caller)

        # A service with many callees calls each for only some of its requests.
        fan_out = np.bincount(self.caller)[self.caller]
        per_request = rng.lognormal(0, 0.5, count) * np.minimum(1, 2 / fan_out)
        per_request[len(forward) :] = 0.05 / np.maximum(per_request.max(), 1)
        self.per_request = per_request[:, None]
        self.is_awaited = rng.random((count, 1)) > 0.08
        self.retries = rng.choice([0, 0, 0, 1, 2], (count, 1))
        self.work = rng.lognormal(np.log(0.008), 0.9, (size, 1))
        self.base_errors = np.where(rng.random((size, 1)) < 0.3, rng.uniform(0, 2e-3, (size, 1)), 0)
        self._to_callers = self._incidence(self.caller)
        self._to_callees = self._incidence(self.callee)

        # Sized as operators would: capacity and timeouts follow from the healthy state.
        self.capacity = np.full((size, 1), np.inf)
        self.timeout = np.full((count, 1), 1e6)
        arrivals = np.zeros((size, 1))
        self.load = arrivals[0] = rng.lognormal(np.log(40), 1) * max(1, size / 30)
        self.healthy = self.settle(Conditions.healthy(arrivals))
        self.capacity = self.healthy.traffic / rng.uniform(0.1, 0.45, (size, 1))
        self.timeout = np.maximum(self.healthy.call_latency * rng.uniform(15, 80, (count, 1)), 1)
        self.healthy = self.settle(Conditions.healthy(arrivals))

    def _incidence(self, ends: np.ndarray) -> sparse.csr_array:
        calls = np.arange(len(ends))
        return sparse.csr_array((np.ones(len(ends)), (ends, calls)), shape=(self.size, len(ends)))

    def settle(self, given: Conditions) -> State:
        """Iterate: traffic flows down the calls, latency and errors flow back, retries loop."""
        traffic, latency, errors = given.arrivals, *np.zeros((2, *given.arrivals.shape))
        is_up, is_dead = 1 - given.is_down, given.is_down[self.callee]
        for _ in range(_ROUNDS):
            waited = (latency[self.callee] + given.network_delay[self.callee]) * (
                1 - is_dead
            ) + 5e-4
            timed_out = 1 / (1 + (self.timeout / waited) ** 4)
            call_latency = np.minimum(waited, self.timeout)
            call_errors = 1 - (1 - errors[self.callee]) * (1 - timed_out) * (1 - is_dead)
            attempts = 1 + sum((self.retries >= n) * call_errors**n for n in (1, 2))
            call_traffic = (traffic * is_up)[self.caller] * self.per_request * attempts
            traffic = (given.arrivals + self._to_callees @ call_traffic) * is_up

            collecting = np.clip(
                given.leaked_memory - 0.5, 0, 0.5
            )  # The garbage collector's share.
            demand = traffic / self.capacity + given.stolen_cpu + 1.6 * collecting
            shed = 0.3 * np.clip(1 - 1.15 / np.maximum(demand, 1e-9), 0, 1)
            own = self.work / (1 - np.minimum(demand, _SATURATED)) + given.delay
            awaited = self.per_request * self.is_awaited
            latency = own + self._to_callers @ (awaited * attempts * call_latency)
            lost = np.minimum(call_errors ** (self.retries + 1), 1 - 1e-9)
            # A call that only some requests make can fail only those.
            survives = np.log1p(-np.minimum(awaited, 1) * lost) * np.maximum(awaited, 1)
            succeeds = (1 - self.base_errors) * np.maximum(1 - given.failures, 0) * (1 - shed)
            errors = 1 - succeeds * np.exp(self._to_callers @ survives)
        return State(
            traffic, latency, errors, np.minimum(demand, 1), call_traffic, call_latency, call_errors
        )
