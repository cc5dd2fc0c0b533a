import time
from datetime import UTC, datetime
from itertools import count

import pytest
import sqlalchemy as sa
from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.parser import text_string_to_metric_families

from rootward.learning.clusters.model import KpiClusters
from rootward.model import Graph, Kpi, Report, Service, Suspect, Truth
from rootward.service.incident_metrics import IncidentMetrics
from rootward.service.store.answers import record_answer
from rootward.service.store.database import open_database
from rootward.service.store.incidents import revise
from rootward.service.store.records import save_model, save_truth
from rootward.service.store.schema import incidents

CALLS = (("frontend", "cart"), ("frontend", "checkout"), ("checkout", "payments"))


def report(*suspects, verdict="cause", calls=CALLS, **details):
    onset = datetime.now(UTC)
    return Report(
        verdict=verdict,
        summary=f"{suspects[0]} is slow.",
        suspects=[
            Suspect(service=name, signal="latency", onset=onset, confidence=0.9, **details)
            for name in suspects
        ],
        path=("payments", "checkout", "frontend"),
        graph=Graph(source="istio", calls=calls),
    )


class MetricsBench:
    def __init__(self, database):
        self.database, self._numbers = database, count()
        self.registry = CollectorRegistry()
        self.registry.register(IncidentMetrics(database, "https://example.com"))

    def add(self, answer, *, truth=None, days_ago=0, **columns):
        at, name = time.time() - days_ago * 86_400, f"i{next(self._numbers)}"
        needed = [c.name for c in incidents.c if isinstance(c.type, sa.Double) and not c.nullable]
        row = dict.fromkeys(needed, at) | {"id": name, "report": answer.model_dump_json()} | columns
        with self.database.writing() as connection:
            connection.execute(incidents.insert().values(row))
            record_answer(connection, name)
            if truth:
                save_truth(connection, name, truth)
        return name

    def samples(self):
        families = text_string_to_metric_families(generate_latest(self.registry).decode())
        return [sample for family in families for sample in family.samples]

    def read(self, name, *labels):
        return {
            " ".join(sample.labels[label] for label in labels).strip(): sample.value
            for sample in self.samples()
            if sample.name == f"rootward_{name}"
        }


@pytest.fixture
def scene(database_url, tmp_path):
    with open_database(database_url, tmp_path) as database:
        yield MetricsBench(database)


def test_an_incident_is_labelled_with_what_broke_and_how(scene):
    scene.add(report("postgres", component="database", mechanism="lock", kpi_cluster="daily-1"))
    labels = "component", "mechanism", "kpi_cluster"
    assert set(scene.read("incident_opened_timestamp_seconds", *labels)) == {
        "database lock daily-1"
    }


def test_the_graph_marks_the_way_from_the_cause_to_the_alert(scene):
    scene.add(report("payments"))
    assert set(scene.read("incident_vertex", "vertex", "role")) == {
        "payments cause",
        "checkout passes it on",
        "frontend alert",
        "cart",
    }
    assert set(scene.read("incident_call", "callee", "on_path")) == {
        "cart false",
        "checkout true",
        "payments true",
    }


def test_a_new_diagnosis_shows_and_a_merged_incident_does_not(scene):
    def listed():
        return set(scene.read("incident_opened_timestamp_seconds", "url", "verdict", "cause"))

    first = scene.add(report("cart", verdict="unclear"))
    scene.add(report("cart"), merged_into=first)
    assert listed() == {"https://example.com/incidents/i0 unclear"}
    with scene.database.writing() as connection:
        revise(connection, first, report=report("payments").model_dump_json())
    assert listed() == {"https://example.com/incidents/i0 cause payments"}


def test_causes_count_for_a_week_and_feedback_for_longer(scene):
    scene.add(report("payments"), truth=Truth(service="payments"), days_ago=8)
    scene.add(report("payments", "cart"), truth=Truth(service="cart"))
    scene.add(report("cart", verdict="unclear"), truth=Truth(kind="quiet"))
    late = scene.add(report("cart", kind="node", slice={"node": "n1"}))
    assert scene.read("incident_causes", "cause") == {"payments": 1, "node n1": 1}
    assert scene.read("feedback_incidents", "outcome") == {"right": 2, "listed": 1, "wrong": 0}
    with scene.database.writing() as connection:
        save_truth(connection, late, Truth(service="frontend"))
    assert scene.read("feedback_incidents", "outcome")["wrong"] == 1


def test_clusters_show_their_members_and_the_causes_among_them(scene):
    payments = Service("payments", "shop")
    tags = {Kpi(payments, "cpu"): "a", Kpi(payments, "traffic", Service("checkout")): "b"}
    with scene.database.writing() as connection:
        save_model(connection, "kpi_clusters", KpiClusters(tags).to_bytes(), 1.0)
    scene.add(report("payments", kpi_cluster="a"))
    assert scene.read("kpi_cluster_incidents", "kpi_cluster") == {"a": 1, "b": 0}
    assert set(scene.read("kpi_cluster_member", "kpi_cluster", "kpi")) == {
        "a shop/payments cpu",
        "b checkout → shop/payments traffic",
    }


def test_the_series_stay_few_and_a_scrape_reads_no_report_twice(scene):
    noise = tuple((f'"{n}\n', f"{n}{'x' * 999}") for n in range(300))
    for number in range(30):
        scene.add(report(f"service-{number}", calls=noise + CALLS))
    samples = scene.samples()
    assert len({(s.name, *s.labels.values()) for s in samples}) == len(samples) < 1_300
    assert max(len(value) for sample in samples for value in sample.labels.values()) == 250
    assert "checkout payments true" in scene.read("incident_call", "caller", "callee", "on_path")

    statements = []
    sa.event.listen(scene.database.engine, "before_execute", lambda *call: statements.append(call))
    assert scene.samples() == samples
    assert 0 < len(statements) < 8
