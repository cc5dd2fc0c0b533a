"""A week of history, then a morning: the baseline, and what the diagnosis makes of it."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from rootward.diagnosis import diagnose
from rootward.learning.clusters.clustering import learn_clusters
from rootward.learning.clusters.model import KpiClusters
from rootward.model import Kpi, Service, Snapshot, Symptom

pytestmark = pytest.mark.filterwarnings("error")

MINUTE, HOUR, DAY = 60, 3600, 86_400
MONDAY = 1_767_571_200  # 5 January 2026
WEB, CART, PAYMENTS, SEARCH = (Service(name) for name in ("web", "cart", "payments", "search"))
CALLS = ((WEB, CART), (CART, PAYMENTS), (WEB, SEARCH))
# The level at night, and what the open hours add to it.
SIGNALS = {"traffic": (20, 80), "cpu": (0.2, 0.7), "latency": (0.05, 0.06), "memory": (5e8, 0)}
TRAFFIC = Kpi(WEB, "traffic")


def load(times, *, zone=0, rise=MINUTE):
    """An office that is busy from 9:00 to 17:00, and a fifth as busy at weekends."""
    days, seconds = np.divmod(times + zone * HOUR - MONDAY, DAY)
    open_ = np.clip(np.minimum(seconds - 9 * HOUR, 17 * HOUR - seconds) / rise, 0, 1)
    return open_ * np.where(days % 7 < 5, 1, 0.2)


def shop(times, *, seed=0, window=0, **hours):
    """`window` blurs the series as a rate over that many seconds does."""
    random = np.random.default_rng(seed)
    busy = np.mean([load(times - lag, **hours) for lag in np.linspace(0, window, 10)], axis=0)
    series = {
        Kpi(service, signal): size * (night + day * busy) * random.lognormal(0, 0.04, len(times))
        for service, size in {WEB: 3, CART: 2, PAYMENTS: 1, SEARCH: 0.5}.items()
        for signal, (night, day) in SIGNALS.items()
    }
    return Snapshot(times, series).with_calls("file", CALLS)


def week(**hours):
    return shop(np.arange(MONDAY - 7 * DAY, MONDAY, 300.0), window=330, **hours)


def learned(history):
    return KpiClusters.from_bytes(learn_clusters(history).to_bytes())


def morning(day=0, *, at=9 * HOUR + 12 * MINUTE, **hours):
    end = MONDAY + day * DAY + at
    snapshot = shop(np.arange(end - 2 * HOUR, end + 1, 20.0), seed=day + 7, **hours)
    return replace(snapshot, symptoms=(Symptom(end - MINUTE, WEB, "latency", lookback=600),))


def worst_error(snapshot, kpi=TRAFFIC):
    return np.abs(np.log(snapshot.series[kpi] / snapshot.usual[kpi])).max()


@pytest.fixture(scope="module")
def clusters():
    return learned(week())


def test_an_office_week_is_one_daily_cluster_and_noise_has_no_seasonality(clusters):
    fitted = clusters.apply(morning())
    seasonal = {kpi for kpi in fitted.series if kpi.signal != "memory"}
    assert fitted.kpi_clusters == dict.fromkeys(seasonal, "daily-1")
    assert set(fitted.usual) == seasonal


@pytest.mark.parametrize("zone", [0, -8, 10])
@pytest.mark.parametrize("day", [0, 4, 5, 6], ids=["Monday", "Friday", "Saturday", "Sunday"])
def test_the_opening_is_as_sharp_as_it_is_and_as_high_as_that_day_has_it(zone, day):
    snapshot = morning(day, at=(10 - zone) * HOUR, zone=zone)
    # The fivefold rise would be an error of 1.6, and the noise alone reaches 0.15.
    assert worst_error(learned(week(zone=zone)).apply(snapshot)) < 0.25


@pytest.mark.parametrize(("late", "busier"), [(-5, 1), (7, 1), (0, 0.7), (3, 1.4)])
def test_a_day_may_be_a_little_late_or_busy(clusters, late, busier):
    snapshot = morning(at=10 * HOUR, zone=-late / 60)
    busy = replace(snapshot, series={TRAFFIC: busier * snapshot.series[TRAFFIC]})
    assert worst_error(replace(clusters.apply(busy), series=snapshot.series)) < 0.25


def test_each_member_keeps_its_own_phase_and_its_own_kind_of_rise():
    history, snapshot = week(), morning(at=11 * HOUR)
    for kpi, hours in {TRAFFIC: {"zone": -1}, Kpi(CART, "cpu"): {"rise": 2 * HOUR}}.items():
        history.series[kpi] = week(**hours).series[kpi]
        snapshot.series[kpi] = morning(at=11 * HOUR, **hours).series[kpi]
    fitted = learned(history).apply(snapshot)
    assert fitted.kpi_clusters[TRAFFIC] == fitted.kpi_clusters[Kpi(CART, "cpu")] == "daily-1"
    assert max(worst_error(fitted, kpi) for kpi in fitted.usual) < 0.25


@pytest.mark.parametrize("day", [1, 5], ids=["Tuesday", "Saturday"])
def test_last_weeks_outage_of_everything_does_not_become_usual(day):
    history = week()
    outage = np.abs(history.times - (MONDAY + (day - 7) * DAY + 12 * HOUR)) < HOUR / 2
    for kpi, values in history.series.items():
        values[outage] *= 0.1 if kpi.signal == "traffic" else 1.3
    assert worst_error(learned(history).apply(morning(day, at=13 * HOUR))) < 0.3


def test_a_new_kpi_joins_a_cluster_and_borrows_its_weekend():
    times = np.arange(MONDAY - 9 * DAY, MONDAY - 2 * DAY, 300.0)
    history = shop(times)
    history.series[TRAFFIC][times < MONDAY - 5 * DAY] = np.nan
    history.series[Kpi(CART, "cpu")][times < MONDAY - 3.2 * DAY] = np.nan
    fitted = learned(history).apply(morning(-2, at=10 * HOUR))
    assert fitted.kpi_clusters[TRAFFIC] == fitted.kpi_clusters[Kpi(CART, "cpu")] == "daily-1"
    assert worst_error(fitted) < 0.25
    assert Kpi(CART, "cpu") not in fitted.usual


def test_a_kpi_without_samples_at_night_has_seasonality_by_day():
    history, snapshot = week(), morning(at=10 * HOUR)
    history.series[TRAFFIC][np.abs(history.times % DAY - 13 * HOUR) > 6 * HOUR] = np.nan
    assert worst_error(learned(history).apply(snapshot)) < 0.25


def test_calls_and_percentiles_follow_their_services_signal(clusters):
    snapshot = morning()
    call, tail = Kpi(CART, "traffic", WEB), Kpi(WEB, "latency_p99")
    snapshot.series[call] = 0.01 * morning(1).series[Kpi(CART, "traffic")]
    snapshot.series[tail] = 6 * morning(2).series[Kpi(WEB, "latency")]
    snapshot.series[silent := Kpi(SEARCH, "traffic", WEB)] = np.zeros(len(snapshot.times))
    fitted = clusters.apply(snapshot)
    assert max(worst_error(fitted, call), worst_error(fitted, tail)) < 0.25
    assert silent not in fitted.usual
    assert diagnose(fitted).verdict == "normal"


def test_tags_outlast_the_weekends_passage_through_the_window(clusters):
    for day in range(1, 7):
        clusters = learn_clusters(shop(week().times + day * DAY, seed=day), clusters)
        assert set(clusters.tags.values()) == {"daily-1"}


def test_trends_and_wanderings_are_no_seasonality():
    times, random = week().times, np.random.default_rng(0)
    rows = [times - times[0], times % (9 * HOUR), *random.normal(size=(40, len(times))).cumsum(1)]
    series = {Kpi(Service(str(number)), "memory"): row for number, row in enumerate(rows)}
    assert not learn_clusters(Snapshot(times, series)).seasonalities


def test_nothing_is_usual_on_a_holiday_or_from_a_stale_week(clusters):
    holiday = morning(at=10 * HOUR + 30 * MINUTE, zone=12)
    for snapshot in (holiday, morning(21)):
        fitted = clusters.apply(snapshot)
        assert fitted.kpi_clusters
        assert not fitted.usual


def test_any_values_get_finite_usual_ones_or_none(clusters):
    @given(arrays(np.float64, st.integers(0, 40)))
    def check(values):
        times = MONDAY + 9 * HOUR + 20.0 * np.arange(len(values))
        usual = clusters.apply(Snapshot(times, {TRAFFIC: values})).usual
        assert np.isfinite(usual.get(TRAFFIC, [])).all()

    check()


@pytest.mark.parametrize("value", [0, np.nan, np.inf, -1, 3e38])
@pytest.mark.parametrize("samples", [1, 30, 2016])
def test_awkward_histories_have_no_seasonality(value, samples):
    history = Snapshot(week().times[:samples], {TRAFFIC: np.full(samples, value, np.float32)})
    assert not learned(history).seasonalities


@pytest.mark.parametrize("rise", [MINUTE, 15 * MINUTE])
def test_the_usual_morning_rise_is_no_anomaly(rise):
    snapshot = morning(rise=rise)
    assert diagnose(snapshot).verdict != "normal"
    assert diagnose(learned(week(rise=rise)).apply(snapshot)).verdict == "normal"


@pytest.mark.parametrize("rise", [MINUTE, 15 * MINUTE])
def test_a_fault_during_the_morning_rise_is_found(rise):
    snapshot = morning(rise=rise)
    broken = snapshot.times > MONDAY + 9 * HOUR + 5 * MINUTE
    snapshot.series[Kpi(PAYMENTS, "cpu")][broken] *= 3
    for service in (PAYMENTS, CART, WEB):
        snapshot.series[Kpi(service, "latency")][broken] += 0.6
    report = diagnose(learned(week(rise=rise)).apply(snapshot))
    assert report.verdict == "cause"
    culprit = report.suspects[0]
    assert (culprit.service, culprit.signal, culprit.kpi_cluster) == ("payments", "cpu", "daily-1")
    assert any("left its cluster" in evidence.text for evidence in culprit.evidence)
