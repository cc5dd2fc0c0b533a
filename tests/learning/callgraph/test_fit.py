import io
import json
from dataclasses import replace

import numpy as np
import pytest

from rootward.learning.callgraph.fit import fit, learn
from rootward.learning.callgraph.model import CallGraphModel
from rootward.model import Edge, Kpi, Service, Snapshot
from rootward.model.codec import pack_arrays, unpack_arrays
from tests.support.unlabelled import CALLS, shop

LEDGER, MAILER = (Kpi(Service(name), "latency") for name in ("ledger", "mailer"))
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module")
def stored():
    return learn(shop(800, seed=1)).to_bytes()


def without(snapshot, *names):
    kept = {k: v for k, v in snapshot.series.items() if k.service.name not in names}
    return replace(snapshot, series=kept)


def rewritten(packed, **changes):
    arrays = unpack_arrays(io.BytesIO(packed))
    document = json.loads(arrays["document"].tobytes()) | changes
    return pack_arrays(arrays | {"document": np.frombuffer(json.dumps(document).encode(), "u1")})


def test_learns_from_the_snapshots_own_history():
    fitted = fit(shop(500, slow={"ledger": 0.2}))
    assert (fitted.graph_source, set(fitted.calls), fitted.gaps) == ("learned", CALLS, ())
    assert fitted.shocks[LEDGER][-6] > 1
    assert np.abs(fitted.shocks[MAILER][-6:]).max() < 1


def test_the_incident_itself_is_not_learned_from():
    calm, troubled = fit(shop(200)), fit(shop(200, slow={"ledger": 5, "mailer": 5}))
    assert calm.calls == troubled.calls
    np.testing.assert_array_equal(calm.shocks[LEDGER][:-6], troubled.shocks[LEDGER][:-6])


def test_a_proxys_edge_does_not_stand_in_for_the_calls():
    plain, proxy = shop(200), Service("proxy")
    proxied = replace(
        plain,
        series={**plain.series, LEDGER._replace(caller=proxy): plain.series[LEDGER]},
        edges=(Edge(proxy, LEDGER.service, "calls"),),
    )

    assert fit(proxied).calls == fit(plain).calls != plain.calls


def test_leaves_alone_what_needs_no_fitting():
    plain = shop(200)
    call = LEDGER._replace(caller=Service("payments"))
    for snapshot in [
        Snapshot(),
        fit(plain),
        fit(shop(20)),
        plain.with_calls("file", CALLS),
        replace(plain, series={**plain.series, call: plain.series[LEDGER]}),
        replace(plain, series={LEDGER: plain.series[LEDGER]}),
    ]:
        assert fit(snapshot) is snapshot


@pytest.mark.parametrize("steps", [1, 2, 60])
def test_a_short_history_gets_a_gap_and_no_graph(steps):
    fitted = fit(shop(steps))
    assert (fitted.graph_source, fitted.shocks) == ("none", {})
    assert ["too short" in gap.text for gap in fitted.gaps] == [True]


def test_a_history_without_links_gets_a_gap_and_no_graph():
    fitted = fit(without(shop(300), "frontend", "checkout", "payments"))
    assert fitted.graph_source == "none"
    assert ["does not show" in gap.text for gap in fitted.gaps] == [True]


@pytest.mark.parametrize("value", [np.nan, np.inf, -1.0, 0.0, 5.0, 1e300])
def test_odd_series_spoil_no_call(value, stored):
    snapshot = shop(500)
    odd = {Kpi(Service("mailer"), s): np.full(500, value) for s in ("latency", "traffic", "errors")}
    snapshot = replace(snapshot, series=snapshot.series | odd)
    assert set(fit(snapshot).calls) == set(fit(snapshot, stored).calls) == CALLS


def test_a_stored_model_serves_a_short_history_and_only_its_services(stored):
    fitted = fit(without(shop(30, slow={"ledger": 0.2}), "catalog"), stored)
    assert set(fitted.calls) == CALLS - {(Service("frontend"), Service("catalog"))}
    assert fitted.shocks.keys() == fitted.series.keys()
    assert fitted.shocks[LEDGER][-6] > 1
    assert not fitted.gaps


def test_a_level_that_moved_since_the_training_is_no_shock(stored):
    snapshot = shop(100)
    snapshot = replace(snapshot, series=snapshot.series | {MAILER: 3 * snapshot.series[MAILER]})
    assert (np.abs(fit(snapshot, stored).shocks[MAILER]) > 1).sum() <= 1


def test_at_another_step_only_the_stored_calls_hold(stored):
    fitted = fit(shop(30, step=15.0), stored)
    assert (set(fitted.calls), fitted.shocks) == (CALLS, {})


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda packed: b"", "damaged"),
        (lambda packed: packed[:-99], "damaged"),
        (lambda packed: packed[:500] + bytes(8) + packed[508:], "damaged"),
        (lambda packed: rewritten(packed, groups=[[[["a", ""], "latency"]]]), "damaged"),
        (lambda packed: rewritten(packed, calls=[1]), "damaged"),
        (lambda packed: rewritten(packed, version=2), "newer Rootward"),
        (lambda packed: rewritten(packed, until=1.7e9 - 4 * 86_400), "over 3 days old"),
        (lambda _: learn(without(shop(99), "ledger", "mailer")).to_bytes(), "only 4 of these 6"),
    ],
)
def test_an_unfit_model_is_ignored_with_a_gap(stored, spoil, reason):
    fitted = fit(shop(500), spoil(stored))
    assert [reason in gap.text for gap in fitted.gaps] == [True]
    assert set(fitted.calls) == CALLS


@pytest.mark.learn
def test_aerca_learns_the_same_calls_and_is_stored_whole():
    pytest.importorskip("torch").set_num_threads(1)
    learned = learn(shop(800), [(1.7e9 - 20_000, 1.7e9 - 15_000)], neural=True)
    assert (learned.method, set(learned.calls)) == ("aerca", CALLS)
    rows = np.random.default_rng(0).normal(-3, 0.1, (6, 20))
    before, after = (
        each.groups[0] for each in (learned, CallGraphModel.from_bytes(learned.to_bytes()))
    )
    np.testing.assert_array_equal(before.model.shocks(rows), after.model.shocks(rows))
    assert learn(shop(200), neural=True).method == "var"


@pytest.mark.learn
def test_aerca_learns_from_a_history_that_is_mostly_gaps():
    pytest.importorskip("torch").set_num_threads(1)
    history = shop(3000)
    gaps = np.where(np.arange(3000) % 32 < 10, 1, np.nan)
    series = {k: v * gaps for k, v in history.series.items() if k.signal == "latency"}
    learned = learn(replace(history, series=series), neural=True)
    assert (learned.method, set(learned.calls)) == ("aerca", CALLS)
