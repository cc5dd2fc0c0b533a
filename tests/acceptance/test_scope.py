"""Several clusters in one real Prometheus.

In each, web calls orders and search, which call ledger and index.
"""

import time
from datetime import UTC, datetime
from urllib.parse import urlencode

import numpy as np
import pytest

from rootward.cases import read_case, write_case
from rootward.diagnosis import diagnose
from rootward.model import Alert, GapKind, Kpi, Service
from rootward.model.report import SURE
from rootward.pipeline import investigate
from rootward.sources.prometheus import scope as _scope
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.doctor.checks import check_scopes
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support import webhooks
from tests.support.cluster import WEB_IS_SLOW, Cluster
from tests.support.exporting import shown
from tests.support.history import History, backfilled, victoria_metrics
from tests.support.outage import Outage, wait_for
from tests.support.rootward import rootward

NOW = time.time() // 60 * 60
PROD, STAGING = {"cluster": "prod"}, {"cluster": "staging"}
WEB_TRAFFIC = Kpi(Service("web"), "traffic")
REQUESTS = "traces_service_graph_request_total"


class Scene(History):
    """`labels` are added to what is written, unless a series has its own, like external labels."""

    def __init__(self, end, beyond=0):
        super().__init__(np.arange(end - 3600, end + beyond + 1, 60))
        self.end, self.labels = end, {}

    def gauge(self, metric, labels, values):
        super().gauge(metric, self.labels | labels, values)

    def shop(self, slow=None, *, traffic=10.0, suffix="", **labels):
        self.labels, noise = labels, np.random.default_rng(len(str(slow)))

        def call(client, server, *callees):
            own = self.switch(self.end - 360, 0.05, 0.6 if server == slow else 0.05)
            latency = own * noise.normal(1, 0.02, len(self.times)) + sum(callees)
            client += suffix * (client != "user")
            self.traced_call(client, server + suffix, traffic=traffic, latency=latency)
            return latency

        orders = call("web", "orders", call("orders", "ledger"))
        call("user", "web", orders, call("web", "search", call("search", "index")))

    def stores(self):
        """Exporters whose own label `cluster` names what they report on."""
        self.gauge("up", {"job": "elasticsearch"}, 1)
        self.gauge("elasticsearch_exporter_build_info", {"job": "elasticsearch"}, 1)
        health = {"job": "elasticsearch", "cluster": "logs", "color": "green"}
        self.gauge("elasticsearch_cluster_health_status", health, 1)
        self.gauge("cnpg_collector_up", {"pod": "pg-main-1", "cluster": "pg-main"}, 1)
        self.gauge("cnpg_backends_total", {"pod": "pg-main-1"}, 7)
        for upstream in ("orders", "search"):
            labels = {"job": "edge", "cluster": upstream, "envoy_cluster_name": upstream}
            self.counter("envoy_cluster_upstream_rq_xx", labels, 5)


def two_clusters(scene):
    scene.shop("ledger", **PROD)
    scene.stores()
    scene.shop("index", traffic=30.0, **STAGING)
    scene.gauge("pg_up", {"job": "postgres"}, scene.switch(scene.end - 360, 1, 0))
    firing = {"alertname": "IndexIsSlow", "alertstate": "firing", "server": "index"}
    scene.gauge("ALERTS", firing, scene.switch(scene.end - 300, np.nan, 1))
    scene.shop("ledger", cluster="eu.1")
    scene.shop("index", suffix="-beta", **STAGING)
    scene.labels = {}
    scene.gauge("redis_up", {"job": "redis"}, 1)


def one_cluster(scene):
    scene.shop("ledger")
    scene.stores()
    for name in ("sessions", "carts"):
        scene.gauge("up", {"job": "zookeeper", "cluster": name}, 1)


def host_groups(scene):
    scene.shop("ledger")
    scene.lines = [
        line.replace('server="', f'cluster="{line.split(chr(34))[3]}-hosts",server="')
        for line in scene.lines
    ]


def federated(scene):
    scene.shop("ledger")
    scene.shop("index", traffic=30.0, **STAGING)


def nested(scene):
    scene.shop("ledger", k8s_cluster_name="eu", env="prod")
    scene.shop("index", k8s_cluster_name="us", env="prod")
    scene.shop("index", k8s_cluster_name="lab", env="test")
    scene.labels = {"env": "shared"}
    scene.gauge("redis_up", {"job": "redis"}, 1)


def tenants(scene):
    scene.shop("ledger", tenant="a")
    scene.shop("index", tenant="b")


def unlabelled_graph(scene):
    scene.shop("ledger")
    for labels in (PROD, STAGING):
        scene.gauge("up", {"job": "web", **labels}, 1)


def replicas(scene):
    is_early = scene.times < scene.end - 1800
    scene.shop("ledger", prometheus_replica="a", **PROD)
    scene.shop("ledger", traffic=np.where(is_early, 10, np.nan), prometheus_replica="b", **PROD)
    scene.shop("index", __replica__="c", **STAGING)
    scene.shop("index", __replica__="d", **STAGING)
    scene.labels = PROD
    for number in "12":  # An application's own replicas, which are different targets.
        labels = {"job": "batch", "replica": number, "instance": f"batch-{number}"}
        scene.counter("process_cpu_seconds_total", labels, 0.25)


SCENES = [
    *(two_clusters, one_cluster, host_groups, federated),
    *(nested, tenants, unlabelled_graph, replicas),
]
END = {scene: NOW - 86_400 * number for number, scene in enumerate(SCENES)}


def history(write):
    write(scene := Scene(END[write], beyond=3600 * (write is two_clusters)))
    return scene


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with backfilled(tmp_path_factory.mktemp("prometheus"), *map(history, SCENES[::-1])) as running:
        yield running


def collector(server, **settings):
    return Collector(PrometheusSettings(url=server.url, timeout="5m", **settings))


@pytest.fixture(scope="module")
def shared(server):
    """One cache for all scopes, as in the service."""
    return collector(server)


def alert(scene, rule="", name="HighLatency", **labels):
    return Alert(
        fingerprint="0",
        status="firing",
        labels={"alertname": name, **labels},
        starts_at=datetime.fromtimestamp(END[scene] - 60, UTC),
        generator_url="/graph?" + urlencode({"g0.expr": rule}),
    )


def examine(collector, scene, rule="", service="web", **labels):
    return investigate(collector, [alert(scene, rule, server=service, **labels)], END[scene])


def causes(report):
    return [suspect.service for suspect in report.causes]


def doubt(snapshot, report):
    assert report.verdict == "unclear"
    assert max(suspect.confidence for suspect in report.suspects) < SURE
    assert snapshot.gaps[0].kind is GapKind.MIXED_SCOPES
    return report.gaps[0]


def test_an_alert_is_answered_from_its_own_cluster(shared, tmp_path):
    snapshot, report = examine(shared, two_clusters, **PROD)

    assert (causes(report), report.scope) == (["ledger"], PROD)
    assert report.summary.startswith("[prod] ledger is slow")
    assert snapshot.series[WEB_TRAFFIC][-1] == pytest.approx(10)
    assert not snapshot.other_alerts
    assert Service("postgres") not in snapshot.components
    assert all('cluster=~"' in query and "staging" not in query for query in snapshot.queries)
    write_case(tmp_path / "case", snapshot, [alert(two_clusters, **PROD)])
    assert diagnose(read_case(tmp_path / "case")) == report


def test_clusters_share_no_cached_answer_and_no_cause(shared):
    prod, staging, europe = (
        examine(shared, two_clusters, cluster=name) for name in ("prod", "staging", "eu.1")
    )

    assert staging.snapshot.series[WEB_TRAFFIC][-1] == pytest.approx(30)
    assert [other.name for other in staging.snapshot.other_alerts] == ["IndexIsSlow"]
    assert "ledger" not in causes(staging.report)
    assert causes(europe.report) == causes(prod.report) == ["ledger"]
    assert not prod.report.has_scope_of(europe.report)


@pytest.mark.parametrize("scene", [two_clusters, one_cluster])
def test_an_exporters_own_cluster_label_drops_nothing(shared, scene):
    snapshot, report = examine(shared, scene, **PROD)

    assert causes(report) == ["ledger"]
    for store in ("elasticsearch", "pg-main"):
        assert snapshot.series[Kpi(Service(store), "up")][-1] == 1
    assert Kpi(Service("orders"), "traffic", Service("edge")) in snapshot.series


@pytest.mark.parametrize(("scene", "labels"), [(two_clusters, PROD), (nested, {"cluster": "eu"})])
def test_what_belongs_to_no_scope_is_shared(shared, scene, labels):
    assert Service("redis") in examine(shared, scene, **labels).snapshot.components


@pytest.mark.parametrize(
    ("scene", "labels"),
    [
        (one_cluster, {}),
        (one_cluster, PROD),  # An external label.
        (one_cluster, {"cluster": "orders"}),  # Envoy's.
        (host_groups, {"cluster": "web-hosts"}),
    ],
)
def test_a_label_that_parts_nothing_is_no_scope(shared, scene, labels):
    report = examine(shared, scene, **labels).report

    assert (causes(report), report.scope) == (["ledger"], {})


@pytest.mark.parametrize(("cluster", "cause"), [("prod", "ledger"), ("staging", "index")])
def test_local_series_without_the_label_are_a_scope_of_their_own(shared, cluster, cause):
    report = examine(shared, federated, cluster=cluster).report

    assert (causes(report), report.scope) == ([cause], {"cluster": cluster})


@pytest.mark.parametrize(
    ("scene", "labels", "says"),
    [
        (two_clusters, {}, "which cluster is meant, so the metrics of eu.1, prod and staging"),
        (two_clusters, {"cluster": "logs"}, "which cluster"),
        (two_clusters, {"cluster": 'dev"}'}, 'No service has cluster=dev"}'),
        (federated, {}, "which cluster"),
        (
            nested,
            {"env": "prod"},
            "which k8s_cluster_name is meant, so the metrics of eu and us",
        ),
        (unlabelled_graph, PROD, "The service-graph metrics lack the label cluster"),
    ],
)
def test_nothing_is_sure_across_several_scopes(shared, scene, labels, says):
    assert says in doubt(*examine(shared, scene, **labels))


def test_alerts_of_two_clusters_together_are_never_sure(shared):
    alerts = [alert(two_clusters, server="web", **labels) for labels in (PROD, STAGING)]

    assert "which cluster" in doubt(*investigate(shared, alerts, END[two_clusters]))


def test_the_scope_may_come_from_the_rule_or_from_where_the_service_runs(shared):
    seconds = 'traces_service_graph_request_server_seconds_{}{{cluster="prod"}}'.format
    rule = " / ".join(f"sum by (server) (rate({seconds(part)}[2m]))" for part in ("sum", "count"))
    by_rule = examine(shared, two_clusters, f"{rule} > 0.5", **STAGING).report
    by_service = examine(shared, two_clusters, service="web-beta").report

    assert (causes(by_rule), by_rule.scope) == (["ledger"], PROD)
    assert (by_service.verdict, by_service.scope) == ("cause", STAGING)


@pytest.mark.parametrize("labels", [{"cluster": "eu"}, {"k8s_cluster_name": "EU", "env": "prod"}])
def test_a_scope_has_one_name_however_the_alert_spells_it(shared, labels):
    report = examine(shared, nested, **labels).report

    assert (causes(report), report.scope) == (["ledger"], {"env": "prod", "k8s_cluster_name": "eu"})
    assert report.scope in shared.scopes(END[nested])


def test_the_setting_names_other_labels_or_none(server):
    own = examine(collector(server, scope_labels=["tenant"]), tenants, tenant="a").report
    whole = examine(collector(server, scope_labels=[]), two_clusters, **PROD).snapshot

    assert (causes(own), own.scope) == (["ledger"], {"tenant": "a"})
    assert whole.series[WEB_TRAFFIC][-1] == pytest.approx(50)


@pytest.mark.parametrize(("labels", "cause"), [(PROD, "ledger"), (STAGING, "index")])
def test_replicas_double_no_rate(shared, labels, cause):
    rule = f"sum by (server) (rate({REQUESTS}[5m])) > 5"
    snapshot = examine(shared, replicas, rule, **labels).snapshot

    for signal in ("traffic", "traffic_alerted"):
        values = snapshot.series[Kpi(Service("web"), signal)]
        assert (np.nanmax(values), values[-1]) == pytest.approx((10, 10))
    assert causes(examine(shared, replicas, **labels).report) == [cause]


def test_an_applications_own_replicas_still_add_up(shared):
    snapshot = shared.collect([alert(replicas, job="batch", **PROD)], END[replicas])

    assert snapshot.series[Kpi(Service("batch"), "cpu")][-1] == pytest.approx(0.5)


def test_a_long_list_of_an_exporters_values_gives_way_to_that_of_the_rivals(shared, monkeypatch):
    monkeypatch.setattr(_scope, "_LONG_PATTERN", 0)
    snapshot, report = examine(shared, two_clusters, **PROD)

    assert 'cluster!~"eu\\\\.1|staging"' in snapshot.queries[0]
    assert causes(report) == ["ledger"]


def test_if_the_scopes_cannot_be_read_the_alerts_labels_give_a_lead(server, monkeypatch):
    def refuse(*_):
        raise QueryError("Too many series.")

    monkeypatch.setattr("rootward.sources.prometheus.survey.read_scope_index", refuse)
    snapshot, report = examine(collector(server), two_clusters, **PROD)

    assert "Too many series." in doubt(snapshot, report)
    assert snapshot.series[WEB_TRAFFIC][-1] == pytest.approx(10)


def test_history_is_read_for_each_scope(shared):
    end = END[replicas]

    assert shared.scopes(end) == [PROD, STAGING]
    for scope, traffic in [(PROD, 10), (None, 20)]:
        read = shared.fleet_history(end, span=3600, scope=scope)
        assert np.nanmax(read.series[WEB_TRAFFIC]) == pytest.approx(traffic, rel=0.01)
    assert "cluster=gone" in shared.fleet_history(end, scope={"cluster": "gone"}).gaps[0].text
    assert "[cluster=prod], [cluster=staging]" in next(check_scopes(shared, end)).text


def test_kubernetes_clusters_with_a_pair_of_servers_keep_their_rollouts_and_nodes(tmp_path):
    both = History([])
    for fault, cluster, replica in [("canary", "a", 0), ("canary", "a", 1), ("node", "b", 0)]:
        added = f'{{cluster="{cluster}",prometheus_replica="{replica}",'
        lines = Cluster(NOW, fault).history.lines
        both.lines += [line.replace("{", added, 1).replace(",}", "}") for line in lines]

    def examined(cluster):
        labels = {"destination_workload": "web", "cluster": cluster}
        return investigate(collector(server), [alert(two_clusters, WEB_IS_SLOW, **labels)], NOW)

    with backfilled(tmp_path, both) as server:
        canary, node = examined("a"), examined("b")

    assert not canary.snapshot.has_gap(GapKind.FAILED)
    assert canary.report.suspects[0].slice == {"version": "v2", "pod": "cart-6b7c8d9f44-zzzzz"}
    assert [change.kind for change in canary.snapshot.changes] == ["rollout"]
    assert (node.report.suspects[0].slice, node.snapshot.changes) == ({"node": "node-2"}, ())


def test_victoria_metrics_takes_the_same_queries(tmp_path):
    with victoria_metrics(tmp_path, history(replicas)) as store:
        snapshot, report = examine(collector(store), replicas, **STAGING)

    assert (causes(report), report.scope) == (["index"], STAGING)
    assert snapshot.series[WEB_TRAFFIC][-1] == pytest.approx(10)


def test_one_webhook_about_two_clusters_gives_a_message_for_each(server, tmp_path, grafana, slack):
    names = ("prod", "eu.1")
    alerts = (webhooks.alert("web", start=NOW - 60, cluster=n) | {"fingerprint": n} for n in names)
    with rootward(tmp_path, Outage(server.url, NOW).settings(grafana, slack)) as service:
        incidents = service.send(webhooks.webhook(*alerts))
        wait_for(service, *incidents)
        pages = [service.get(f"/incidents/{each}").text for each in incidents]

    assert len(incidents) == len(slack.reports) == len(grafana.annotations) == 2
    for name in names:
        (message,) = [each for each in slack.reports if f"[{name}] ledger" in each["text"]]
        assert f"var-cluster={name}" in shown(message)
        assert f"· cluster={name}" in shown(message)
        (annotation,) = [each for each in grafana.annotations if f"scope:{name}" in each["tags"]]
        assert f"cluster={name}" in annotation["text"]
        assert sum(f"· cluster={name}" in page for page in pages) == 1
