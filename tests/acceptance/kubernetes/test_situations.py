"""Trouble on Kubernetes, from the rule that fires to the message.

Prometheus, Alertmanager, the rules of kube-prometheus and Rootward are real. The series are ours,
and Slack is a stand-in.
"""

import json
import re
import time
from datetime import datetime
from types import SimpleNamespace

import pytest
import yaml

from rootward.demo.servers import alertmanager, free_port
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.doctor.chart import check_chart
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.acceptance.kubernetes.situations import RULES, SITUATIONS
from tests.support.alerting import evaluating, rehearse
from tests.support.rootward import eventually, rootward
from tests.support.standins.slack import SlackStandIn

STOCK_RULES = ("kubernetesControlPlane", "kubePrometheus", "nodeExporter")


@pytest.fixture(scope="module")
def stack(tmp_path_factory, reference_data):
    folder, now, port = tmp_path_factory.mktemp("kubernetes"), time.time() // 60 * 60, free_port()
    files = (reference_data / "rules" / f"kube-prometheus-{name}.yaml" for name in STOCK_RULES)
    groups = (
        group for file in files for group in yaml.safe_load(file.read_text())["spec"]["groups"]
    )
    rules = [*RULES, *(rule for group in groups for rule in group["rules"] if "alert" in rule)]
    active = rehearse(folder, [build(now) for build in SITUATIONS.values()], rules, now)
    with SlackStandIn(post_interval=0) as slack:
        settings = {
            "prometheus": {"url": f"http://127.0.0.1:{port}", "timeout": "5m"},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            "rediagnose_after": [],
        }
        with rootward(folder / "rootward", settings) as service:
            route = {"receiver": "rootward", "group_by": ["cluster", "namespace"]}
            route |= {"group_wait": "1s", "group_interval": "5s"}
            receiver = {"name": "rootward", "webhook_configs": [{"url": f"{service.url}/webhook"}]}
            with (
                alertmanager(folder, {"route": route, "receivers": [receiver]}) as manager,
                evaluating(folder, active, manager, port) as prometheus,
            ):
                eventually(lambda: is_settled(prometheus, service), "every diagnosis", timeout=900)
                yield SimpleNamespace(service=service, slack=slack, prometheus=prometheus, now=now)


def is_settled(prometheus, service):
    """Whether each cluster has alerts, and Rootward has diagnosed all that fire."""
    time.sleep(2)  # Asking costs the diagnoses their CPU.
    alerts = prometheus.get("/api/v1/alerts").json()["data"]["alerts"]
    firing = [e["labels"] for e in alerts if e["state"] == "firing" and "cluster" in e["labels"]]
    incidents = service.incidents()
    known = [alert["labels"] for each in incidents for alert in each["alerts"]]
    is_whole = {labels["cluster"] for labels in firing} == SITUATIONS.keys()
    return is_whole and all(e in known for e in firing) and all(e["report"] for e in incidents)


def outage(stack, cluster):
    """The cluster's incident. All its alerts must have become one, with one message."""
    incidents = stack.service.incidents()
    [incident] = [e for e in incidents if e["alerts"][0]["labels"]["cluster"] == cluster]

    def messages():
        return [each for each in stack.slack.reports if f"[{cluster}]" in each["text"]]

    assert len(eventually(messages, f"a message on {cluster}")) == 1
    return incident


def cause(stack, cluster):
    report = outage(stack, cluster)["report"]
    assert report["verdict"] == "cause", report["summary"]
    first = report["suspects"][0]
    assert first["confidence"] <= 0.97
    assert first["advice"]
    evidence = " ".join(each["text"] for each in first["evidence"])
    return SimpleNamespace(**first | {"evidence": evidence, "summary": report["summary"]})


@pytest.mark.parametrize(
    ("cluster", "service", "mechanism"),
    [
        ("pod_monitor", "orders", "bad_release"),
        ("service_monitor", "stock", "bad_release"),
        ("dns", "coredns", "bad_release"),
        ("replica", "stock", "bad_replica"),
        ("image", "orders", "image_pull"),
        ("first_release", "reports", "image_pull"),
        ("memory", "orders", "memory"),
        ("lag", "stock", "latency"),
        ("consumer", "orders", "errors"),
        ("traefik", "web", "not_ready"),
        ("linkerd", "stock", "not_ready"),
    ],
)
def test_the_workload_is_named_with_how_it_broke(stack, cluster, service, mechanism):
    found = cause(stack, cluster)

    assert (found.service, found.mechanism) == (service, mechanism)


def test_a_dead_node_is_one_outage_with_what_it_ran(stack):
    found, alerts = cause(stack, "dead_node"), outage(stack, "dead_node")["alerts"]

    assert (found.slice, found.mechanism) == ({"node": "node-4"}, "down")
    assert set(re.findall(r"\w+", found.summary.partition("it ran")[2])) >= {"ledger", "orders"}
    stock = {"KubeNodeNotReady", "TargetDown", "KubeDaemonSetRolloutStuck", "KubePodNotReady"}
    assert stock < {each["labels"]["alertname"] for each in alerts}


def test_bad_replicas_that_share_a_zone_speak_of_the_zone(stack):
    found = cause(stack, "zone")

    assert (found.component, found.slice) == ("zone", {"zone": "eu-west-1b"})


def test_a_node_that_is_short_of_cpu_names_the_job_that_took_it(stack):
    found = cause(stack, "neighbour")

    assert found.slice.pop("pod").startswith("reindex-")
    assert found.slice == {"node": "node-4", "job": "batch/reindex"}
    assert "the Job batch/reindex" in found.summary


def test_more_replicas_without_more_load_are_no_fault(stack):
    report = outage(stack, "schedule")["report"]

    assert (report["verdict"], report["suspects"]) == ("normal", [])


def test_the_image_and_the_limit_are_given(stack):
    assert "orders:v2" in cause(stack, "image").evidence
    assert "of 512 MiB" in cause(stack, "memory").summary


def test_a_state_that_is_older_than_the_history_has_no_onset(stack):
    assert "orders cannot pull its image since before " in cause(stack, "lasting").summary


def test_a_state_keeps_its_onset_when_its_exporter_gets_a_new_pod(stack):
    found = cause(stack, "new_exporter")

    assert datetime.fromisoformat(found.onset).timestamp() == pytest.approx(
        stack.now - 3000, abs=120
    )


def test_nothing_is_headed_with_an_exporters_name(stack):
    page = stack.service.get("/").text
    messages = json.dumps([each["blocks"] for each in stack.slack.reports])

    assert "orders" in page
    shown = re.sub(r"https?://[^\s|\"]+", "", page + messages)  # A link holds the rule.
    assert not re.findall(".{0,80}kube-state-metrics.{0,40}", shown)


def test_doctor_asks_for_no_values_where_nothing_lacks_and_else_gives_them(stack):
    overview = Collector(PrometheusSettings(url=stack.prometheus.url, timeout="5m")).overview(
        stack.now, {"cluster": "replica"}
    )
    bare = overview._replace(
        zones=frozenset(), metrics=overview.metrics - {"kube_endpoint_address"}
    )

    assert not list(check_chart(overview))
    endpoints, zones = (each.fix for each in check_chart(bare))
    assert "collectors" in endpoints
    assert "nodes=[topology.kubernetes.io/zone]" in zones
