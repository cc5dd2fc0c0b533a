"""Real faults of a real PostgreSQL, from the alert rule to Slack and Grafana.

Rootward is told only where Prometheus and the two stand-ins are.
"""

import re
import time
from datetime import datetime

import pytest

from lab.faults.databases import table_locked
from lab.faults.stores import stopped
from lab.stack import running_stack
from lab.wirings import small
from tests.support.lab import Receiver, or_skip

DATABASE = "postgres"
HISTORY = 60
# The latest sample that a diagnosis sees may be a few scrapes older than the alert.
SAMPLE_AGE = 6


def wait_for_history(since):
    time.sleep(max(0, since + HISTORY - time.time()))


def assert_names_the_database(answer, mechanism):
    report = answer.incident["report"]
    assert report["verdict"] == "cause", report["summary"]
    first = report["suspects"][0]
    found = first["service"], first.get("component"), first.get("mechanism")
    assert found == (DATABASE, "database", mechanism), report["summary"]
    assert DATABASE in answer.message
    assert DATABASE in answer.annotation


def stated_age(text):
    """The seconds in a sentence such as "A transaction has been open for 1 min 5 s"."""
    found = re.search(r"transaction[^\n]* open for (?=\d)(?:(\d+) min ?)?(?:([\d.]+) s)?", text)
    assert found, f"No age of a transaction in:\n{text}"
    return 60 * int(found[1] or 0) + float(found[2] or 0)


def test_a_locked_table_is_named_from_the_apps_latency_alert(tmp_path):
    receiver = Receiver(alertname="HighLatency", job="storefront")
    with or_skip(running_stack(small(DATABASE), [receiver.route])) as stack:
        began = time.time()
        with receiver.running(tmp_path, stack):
            wait_for_history(began)
            locked_at = time.time()
            with table_locked(stack, DATABASE):
                answer = receiver.answer()
                age_at_answer = time.time() - locked_at

    [alert] = answer.incident["alerts"]
    age_at_alert = datetime.fromisoformat(alert["starts_at"]).timestamp() - locked_at
    assert age_at_alert > 0
    assert_names_the_database(answer, "lock")
    for text in (answer.message, answer.annotation):
        assert age_at_alert - SAMPLE_AGE <= stated_age(text) <= age_at_answer + 1


@pytest.fixture(scope="module")
def answers_when_stopped(tmp_path_factory):
    on_errors = Receiver(alertname="HighErrorRate", job="storefront")
    on_pg_up = Receiver(alertname="PostgresqlDown")
    with or_skip(running_stack(small(DATABASE), [on_errors.route, on_pg_up.route])) as stack:
        began = time.time()
        with (
            on_errors.running(tmp_path_factory.mktemp("errors"), stack),
            on_pg_up.running(tmp_path_factory.mktemp("pg_up"), stack),
        ):
            wait_for_history(began)
            with stopped(stack, DATABASE):
                return {"HighErrorRate": on_errors.answer(), "PostgresqlDown": on_pg_up.answer()}


@pytest.mark.parametrize("name", ["HighErrorRate", "PostgresqlDown"])
def test_a_stopped_database_is_named_from_either_alert_alone(answers_when_stopped, name):
    answer = answers_when_stopped[name]

    assert [alert["labels"]["alertname"] for alert in answer.incident["alerts"]] == [name]
    assert_names_the_database(answer, "down")
