"""A shop whose metrics say nothing of who calls whom."""

import numpy as np

from rootward.model import Kpi, Service, Snapshot, Symptom

# Callees come before their callers.
CALLEES = {
    "ledger": [],
    "payments": ["ledger"],
    "catalog": [],
    "checkout": ["payments"],
    "frontend": ["checkout", "catalog"],
    "mailer": [],
}
CALLS = {(Service(a), Service(b)) for a, callees in CALLEES.items() for b in callees}


def shop(steps, *, end=1.7e9, step=60.0, slow=None, seed=0):
    """Each service takes its own time plus its callees'. `slow` ones add seconds at the end."""
    rng, latency, series = np.random.default_rng(seed), {}, {}
    times = end - step * np.arange(steps)[::-1]
    load = 50 * rng.lognormal(0, 0.05, steps)
    for name, callees in CALLEES.items():
        own = 0.02 * rng.lognormal(0, 0.15, steps)
        own[-6:] += (slow or {}).get(name, 0)
        latency[name] = own + sum(latency[callee] for callee in callees)
        series[Kpi(Service(name), "latency")] = latency[name] * rng.lognormal(0, 0.01, steps)
        series[Kpi(Service(name), "traffic")] = load * rng.lognormal(0, 0.02, steps)
    symptom = Symptom(float(times[-min(3, steps)]), Service("frontend"), "latency")
    return Snapshot(times, series, symptoms=(symptom,))
