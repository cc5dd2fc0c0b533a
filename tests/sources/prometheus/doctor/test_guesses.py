"""What a starter preset makes of a job's name and of its metrics' names."""

import pytest

from rootward.sources.prometheus.doctor.account import guess_kind
from rootward.sources.prometheus.doctor.coverage import JobMetric
from rootward.sources.prometheus.doctor.starter import guess_signals


def guessed(*metrics):
    metrics = [JobMetric(each) if isinstance(each, str) else each for each in metrics]
    return {each.signal: each for each in guess_signals(metrics)}


@pytest.mark.parametrize(
    ("metric", "role", "unit", "query"),
    [
        ("send_errors_total", "errors", "per_second", "$rate(send_errors_total)"),
        ("sendErrors", "errors", "per_second", "$rate(sendErrors)"),
        (JobMetric("failed_nodes", falls=True), "errors", "count", "$sum(failed_nodes)"),
        ("requests_rejected_total", "saturation", "per_second", "$rate(requests_rejected_total)"),
        ("requests_in_flight", "saturation", "count", "$sum(requests_in_flight)"),
        ("queue_length", "backlog", "count", "$sum(queue_length)"),
        ("replica_lag_ms", "backlog", "seconds", "$max(replica_lag_ms) / 1000"),
        ("pool_usage_percent", "saturation", "ratio", "$max(pool_usage_percent) / 100"),
        ("heap_bytes", "saturation", "bytes", "$sum(heap_bytes)"),
    ],
)
def test_a_name_gives_the_role_and_the_unit(metric, role, unit, query):
    [guess] = guessed(metric).values()

    assert (guess.role, guess.meaning["unit"], guess.query) == (role, unit, query)


def test_what_says_nothing_of_trouble_is_left_out():
    quiet = "last_error_timestamp_seconds", "max_connections", "read_bytes_total", "scrape_errors"

    assert guessed(*quiet, "payload_bytes_sum", "payload_bytes_count") == {}


def test_what_is_spare_is_bad_when_low():
    assert guessed("free_slots")["free_slots"].meaning["bad"] == "low"


@pytest.mark.parametrize(
    ("labels", "matcher"),
    [({"code": {"200"}}, 'code=~"5.."'), ({"success": {"true"}}, 'success="false"')],
)
def test_failures_are_told_apart_before_the_first_one(labels, matcher):
    found = guessed(JobMetric("rpc_total", labels))

    assert found["failures"].query == f"$rate(rpc_total{{{matcher}}})"


def test_the_time_of_its_own_calls_is_not_its_latency():
    timers = "client_request_seconds", "render_seconds"
    found = guessed(*(f"{name}_{part}" for name in timers for part in ("sum", "count")))

    assert found["latency"].metrics == ("render_seconds_sum", "render_seconds_count")
    assert found["client_request_seconds"].role == "other"


def test_no_signal_displaces_one_that_another_preset_gives():
    found = guessed("errors_total", "memory")

    assert set(found) == {"own_errors", "own_memory"}


def test_many_counters_of_errors_crowd_out_nothing():
    found = guessed(*(f"part{number}_errors_total" for number in range(50)), "queue_depth")

    assert len(found) == 20
    assert "queue_depth" in found


def test_only_the_end_of_a_name_gives_the_kind():
    names = "orders-db-2", "memcached", "activemq", "cache-warmer", "queue-worker"

    assert list(map(guess_kind, names)) == ["database", "cache", "queue", "service", "service"]
