from dataclasses import replace

import numpy as np

from rootward.diagnosis import diagnose
from rootward.learning.callgraph.fit import fit
from rootward.model import Kpi, Service, Snapshot, Symptom
from tests.support.unlabelled import shop


def said_by_aerca(suspect):
    return " ".join(evidence.text for evidence in suspect.evidence if evidence.method == "aerca")


def test_a_change_that_another_service_predicted_ranks_below_the_shock_behind_it():
    noise = np.random.default_rng(0).lognormal(0, [[0.15], [0.03], [0.05]], (3, 600))
    queue = noise[0] * np.where(np.arange(600) >= 592, 6, 1)
    # The worker follows the queue a step later, and rises by more.
    latency = {"queue": queue, "worker": np.roll(queue, 1) ** 1.3 * noise[1], "web": noise[2]}
    latency["worker"][0] = np.nan
    latency["web"][593:] *= 3
    series = {Kpi(Service(name), "latency"): values for name, values in latency.items()}
    times = 60.0 * np.arange(600)
    snapshot = Snapshot(times, series, symptoms=(Symptom(times[596], Service("web"), "latency"),))

    by_name = [
        {suspect.service: suspect for suspect in diagnose(each).suspects}
        for each in (snapshot, fit(snapshot).with_calls("none", ()))
    ]
    without, shocked = by_name
    assert next(iter(shocked)) == "queue"
    assert shocked["worker"].confidence < 0.75 * without["worker"].confidence
    assert "may be an effect" in said_by_aerca(shocked["worker"])
    assert said_by_aerca(shocked["queue"]).startswith("Nothing")


def test_a_change_under_a_high_threshold_is_not_taken_for_predicted():
    fitted = fit(shop(300, slow={"ledger": 0.2}))
    muted = replace(fitted, shocks={kpi: shocks / 50 for kpi, shocks in fitted.shocks.items()})
    assert diagnose(muted) == diagnose(replace(fitted, shocks={}))
