"""Large fleets on a real Prometheus. The fleet is a tree: node N calls 3N+1, 3N+2 and 3N+3."""

from datetime import UTC, datetime
from types import SimpleNamespace

import numpy as np
import pytest

from rootward.cases import read_case, write_case
from rootward.diagnosis import diagnose
from rootward.model import Alert, GapKind, Service
from rootward.pipeline import investigate
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.discovery.capabilities import read_names
from rootward.sources.prometheus.discovery.names import NameIndex
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled

SIZE = 121
# From the entry to a leaf.
CHAIN = [0, 2, 8, 26, 80]
FAULTS = ["none", "slow", "one_call", "cpu", "rollout", "vanished"]
ENDS = {fault: 1_700_000_040 + 86400 * 7 * number for number, fault in enumerate(FAULTS)}
SCREEN = "rootward.sources.prometheus.collect.screen"


def name(number):
    return f"service-{number}x"


def fleet(fault):
    history = History.ending(ENDS[fault], seconds=3600, every=60)
    rng, is_broken = np.random.default_rng(0), history.switch(ENDS[fault] - 300, 0, 1)

    def noisy(level):
        return level * rng.lognormal(0, 0.03, len(history.times))

    for number in range(SIZE):
        delay = 0.5 * is_broken * (number in CHAIN and fault in ("slow", "one_call"))
        caller = name((number - 1) // 3) if number else "user"
        latency = noisy(0.05) + delay
        history.traced_call(caller, name(number), latency=latency, client_latency=latency)
        if fault == "one_call" and number in CHAIN[1:]:
            # So many other requests are fast that the service's mean hardly moves.
            history.traced_call("user", name(number), traffic=5000.0, latency=noisy(0.05))
        pod = {"namespace": "shop", "pod": f"{name(number)}-0", "container": "app"}
        cpu = noisy(0.2)
        if number == CHAIN[-1] and fault in ("cpu", "vanished"):
            cpu = np.where(is_broken, 4 if fault == "cpu" else np.nan, cpu)
        history.counter("container_cpu_usage_seconds_total", pod, cpu)
        history.gauge("container_memory_working_set_bytes", pod, noisy(1e8) + 0 * cpu)
    if fault == "rollout":
        for version, ones in (("1", 1 - is_broken), ("2", is_broken)):
            labels = {"job": name(CHAIN[-1]), "version": version}
            history.gauge("app_build_info", labels, np.where(ones, 1, np.nan))
    return history


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with backfilled(tmp_path_factory.mktemp("prometheus"), *map(fleet, FAULTS)) as running:
        yield running


@pytest.fixture
def asked(monkeypatch):
    """The range queries, and the instant ones with which the server is surveyed."""
    found = SimpleNamespace(ranges=[], surveys=[])

    def note(method, queries):
        ask = getattr(Reader, method)

        def noting(reader, query, *rest):
            queries.append(query)
            return ask(reader, query, *rest)

        monkeypatch.setattr(Reader, method, noting)

    note("range", found.ranges)
    note("labels", found.surveys)
    return found


def examine(server, fault, *, late=0, service=0, collector=None):
    fired = datetime.fromtimestamp(ENDS[fault] - 30, UTC)
    labels = {"alertname": "HighLatency", "service": name(service)}
    alert = Alert(fingerprint="0", status="firing", labels=labels, starts_at=fired)
    collector = collector or Collector(PrometheusSettings(url=server.url, timeout="5m"))
    return investigate(collector, [alert], ENDS[fault] + late)


def read_in_full(snapshot):
    return {kpi.service.name for kpi in snapshot.series}


def with_callees(numbers):
    callees = (3 * number + offset for number in numbers for offset in (1, 2, 3))
    return {name(each) for each in (*numbers, *callees) if each < SIZE}


def test_quiet_services_are_not_read_and_still_count_as_measured(server):
    snapshot, report = examine(server, "none")

    assert read_in_full(snapshot) == with_callees([0])
    signals = snapshot.screened[Service(name(80), "shop")]
    assert signals == ("cpu", "errors", "latency", "memory", "traffic")
    assert report.summary.startswith(f"Nothing stands out in the metrics of {SIZE} services.")
    assert report.gaps == ()


@pytest.mark.parametrize("fault", ["slow", "one_call"])
def test_the_trail_of_harm_is_read_with_its_neighbours(server, fault):
    snapshot, report = examine(server, fault)

    assert read_in_full(snapshot) == with_callees(CHAIN)
    assert name(CHAIN[-1]) in {each.service for each in report.suspects}
    assert "unmeasured" not in {each.mechanism for each in report.suspects}


def test_a_trail_that_leads_to_a_cause_needs_no_look_at_the_rest(server, asked):
    snapshot, report = examine(server, "slow")

    assert (report.verdict, report.suspects[0].service) == ("cause", name(CHAIN[-1]))
    assert not snapshot.screened
    assert not [query for query in asked.ranges if 'server!=""' in query]


@pytest.mark.parametrize("fault", FAULTS)
def test_the_answer_is_that_of_reading_everything(server, monkeypatch, fault):
    screened = examine(server, fault).report
    monkeypatch.setattr(f"{SCREEN}._MOST_UNSCREENED", SIZE)
    snapshot, whole = examine(server, fault)

    assert len(read_in_full(snapshot)) == SIZE
    assert (screened.summary, screened.gaps) == (whole.summary, whole.gaps)
    assert [(each.service, each.confidence) for each in screened.suspects] == [
        (each.service, pytest.approx(each.confidence, abs=0.02)) for each in whole.suspects
    ]


@pytest.mark.parametrize("fault", ["cpu", "rollout", "vanished"])
def test_a_far_service_is_read_for_a_resource_or_a_change_alone(server, fault):
    snapshot, _ = examine(server, fault)

    assert read_in_full(snapshot) == {*with_callees([0]), name(CHAIN[-1])}


def test_a_cause_that_shows_only_in_a_resource_is_named(server):
    first = examine(server, "cpu").report.suspects[0]

    assert (first.service, first.mechanism) == (name(CHAIN[-1]), "cpu")


def test_a_saved_case_gives_the_same_report(server, tmp_path):
    snapshot, report = examine(server, "cpu")
    write_case(tmp_path, snapshot, [])
    saved = read_case(tmp_path)

    assert saved.screened == snapshot.screened
    assert diagnose(saved).summary == report.summary


def test_a_screen_that_fails_clears_nobody_and_is_tried_again(server, monkeypatch):
    ask, collector = Reader.range, Collector(PrometheusSettings(url=server.url, timeout="5m"))

    def spoiled(reader, query, axis, *rest):
        return ask(reader, query + ")" * (axis.points < 20), axis, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(Reader, "range", spoiled)
        snapshot, report = examine(server, "cpu", collector=collector)

    assert not snapshot.screened
    assert report.suspects[0].service == name(CHAIN[-1])
    assert examine(server, "cpu", collector=collector).snapshot.screened


def test_samples_that_are_not_ingested_yet_have_not_vanished(server):
    snapshot, _ = examine(server, "none", late=100)

    assert len(snapshot.screened) > SIZE / 2


def test_an_alert_on_no_known_service_in_a_quiet_fleet_is_answered(server):
    report = examine(server, "none", service="unknown").report
    assert (report.verdict, report.suspects) == ("unclear", ())


def test_a_trail_that_was_not_followed_to_its_end_gives_no_sure_answer(server, monkeypatch):
    monkeypatch.setattr("rootward.pipeline._MOST_EXTENSIONS", 0)
    report = examine(server, "one_call").report

    assert report.verdict == "unclear"
    assert "What the first suspect calls was not read in full." in report.gaps


def test_what_moved_and_was_not_read_is_not_called_quiet(server, monkeypatch):
    monkeypatch.setattr(f"{SCREEN}._MOST_READ", 4)
    snapshot, report = examine(server, "cpu")

    assert name(CHAIN[-1]) not in {each.name for each in snapshot.screened}
    assert snapshot.has_gap(GapKind.TRUNCATED)
    assert report.verdict != "cause"


@pytest.fixture
def surveyed(server, monkeypatch):
    """A collector that surveyed the fleet, as a large one, before the fault began."""
    monkeypatch.setattr("rootward.sources.prometheus.discovery.catalog._LARGE_FLEET", SIZE)
    collector = Collector(PrometheusSettings(url=server.url, timeout="5m"))
    collector.survey.begin(ENDS["slow"] - 400)
    return collector


def test_the_first_answer_in_a_large_fleet_waits_for_no_survey(server, surveyed, asked):
    report = examine(server, "slow", collector=surveyed).report

    assert asked.surveys == []
    assert report == examine(server, "slow").report


def test_a_revision_sees_what_came_with_the_trouble(server, surveyed, asked):
    examine(server, "slow", late=90, collector=surveyed)

    assert asked.surveys


def test_a_renewed_survey_serves_a_revision(server, surveyed, asked):
    surveyed.survey.renew(ENDS["slow"])
    asked.surveys.clear()
    examine(server, "slow", late=90, collector=surveyed)

    assert asked.surveys == []


def test_a_survey_from_before_the_first_failure_is_not_used(server, surveyed, asked, monkeypatch):
    def with_one_more(*arguments):
        names = read_names(*arguments)
        return NameIndex(names.metrics | {"istio_requests_total"}, names.labels)

    monkeypatch.setattr("rootward.sources.prometheus.survey.read_names", with_one_more)
    examine(server, "slow", collector=surveyed)

    assert asked.surveys
