import numpy as np
import pytest

from rootward.learning.callgraph.fit import learn
from rootward.model import Kpi, Service, Snapshot
from tests.support.unlabelled import CALLS, shop

STEPS = 800
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture
def noise():
    rng = np.random.default_rng(0)
    return lambda size=0.2: rng.lognormal(0, size, STEPS)


def calls(**signals):
    series = {
        Kpi(Service(name), signal): values
        for signal, services in signals.items()
        for name, values in services.items()
    }
    learned = learn(Snapshot(60.0 * np.arange(STEPS), series))
    return {(caller.name, callee.name) for caller, callee in learned.calls}


@pytest.mark.parametrize("seed", range(3))
def test_finds_each_call_of_a_shop_and_no_shortcut(seed):
    assert set(learn(shop(STEPS, seed=seed)).calls) == CALLS


def test_two_callers_of_one_callee_do_not_call_each_other(noise):
    db = noise(0.4)
    latency = {"db": db, "a": db + noise(), "b": db + 2 * noise(0.1)}
    assert calls(latency=latency) == {("a", "db"), ("b", "db")}


def test_services_that_only_share_their_load_or_their_host_are_not_linked(noise):
    shared = noise(0.3)
    latency = {name: size * shared * noise(0.1) for name, size in [("a", 1), ("b", 3)]}
    assert not calls(latency=latency, traffic={"a": shared, "b": shared})
    assert not calls(latency={f"s{n}": (n + 1) * shared * noise(0.1) for n in range(20)})


def test_heavy_tails_and_a_few_shared_spikes_make_no_call(noise):
    latency = {f"s{n}": (n + 1) * noise(0.05) ** noise(1).clip(0, 30) for n in range(100)}
    for name in ("s1", "s7"):
        latency[name][[50, 300, 600]] *= 100
    assert not calls(latency=latency)


def test_errors_link_services_whose_latency_does_not(noise):
    failing = 0.02 * (noise(1) > 3)
    latency = {"web": 3 * noise(), "api": noise()}
    assert calls(latency=latency, errors={"web": failing, "api": failing}) == {("web", "api")}


def test_latencies_that_never_move_still_give_the_direction(noise):
    failing, steady = 0.02 * (noise(1) > 3), np.ones(STEPS)
    assert calls(
        latency={"web": steady, "api": steady / 2},
        errors={"web": failing, "api": failing},
        traffic={"web": steady, "api": steady},
    ) == {("web", "api")}


def test_a_link_that_fits_either_way_round_is_dropped(noise):
    rare, steady = 10 * noise(0.4), np.ones(STEPS)
    latency = {"web": noise() + 0.1 * rare, "rare": rare}
    assert not calls(latency=latency, traffic={"web": 100 * steady, "rare": 10 * steady})
    assert not calls(latency={"twin": rare, "rare": rare * noise(0.01)})


def test_a_busy_callee_with_other_callers_is_still_the_callee(noise):
    db, steady = noise(0.4), np.ones(STEPS)
    latency = {"api": noise() + db, "db": db}
    assert calls(latency=latency, traffic={"api": steady, "db": 50 * steady}) == {("api", "db")}


@pytest.mark.parametrize("delay", [1, 2])
@pytest.mark.parametrize(("signal", "call"), [("latency", ("b", "a")), ("traffic", ("a", "b"))])
def test_a_delay_gives_the_direction(noise, delay, signal, call):
    first = noise()
    assert calls(**{signal: {"a": first, "b": np.roll(first, delay) * noise(0.1)}}) == {call}


def test_the_order_of_scrapes_is_no_delay(noise):
    load = noise()
    ages = {"a": 0, "b": 0.1, "c": 0.9, "d": 1}
    scraped = {
        name: ((1 - age) * load + age * np.roll(load, 1)) * noise(0.03)
        for name, age in ages.items()
    }
    assert not calls(traffic=scraped)


def test_calls_are_found_across_the_groups_of_a_large_fleet(noise):
    latency = {f"s{n:03}": noise() for n in range(200)}
    latency["s000"] = latency["s000"] + latency["s199"]
    assert calls(latency=latency) == {("s000", "s199")}


def test_a_known_incident_teaches_nothing(noise):
    trouble = np.where(np.arange(STEPS) // 200 == 1, noise(1), 1)
    series = {Kpi(Service(n), "latency"): s * trouble * noise() for n, s in [("a", 3), ("b", 1)]}
    history = Snapshot(np.arange(float(STEPS)), series)
    assert learn(history).calls
    assert not learn(history, [(200, 400)]).calls
    assert learn(history, [(30, STEPS)]) is None
