"""Releases, configuration and scaling, from a real Prometheus to the report."""

import re

import numpy as np
import pytest

from rootward.diagnosis import diagnose
from rootward.model.codec import snapshot_from_bytes, snapshot_to_bytes
from rootward.pipeline import investigate
from rootward.sources import Sources
from rootward.sources.grafana.client import connect
from rootward.sources.grafana.settings import GrafanaSettings
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from rootward_exporters.grafana.api import GrafanaApi
from tests.support.deploying import CALLERS, Shop
from tests.support.figures import faults
from tests.support.history import backfilled
from tests.support.standins.grafana import GrafanaStandIn

NAN = np.nan
BILLING = {"job": "billing", "namespace": "shop", "instance": "10.0.0.1:80"}


def versions(shop, metric, target, old, new):
    shop.history.gauge(metric, target | old, shop.switch(60, 1, NAN))
    shop.history.gauge(metric, target | new, shop.switch(60, NAN, 1))


def build_info(shop):
    old, new = (
        {"version": "1.4.0", "revision": "a" * 40},
        {"version": "1.5.0", "revision": "b" * 40},
    )
    versions(shop, "acme_billing_build_info", BILLING, old, new)
    shop.history.gauge("go_build_info", BILLING | {"version": "(devel)"}, 1)


def last_of_many(shop):
    build_info(shop)
    for number in range(300):
        shop.history.gauge(f"a{number}_build_info", {"job": f"tool-{number}", "version": "1"}, 1)


def commit_only(shop):
    old, new = ({"version": "dev", "revision": digit * 40} for digit in "ab")
    versions(shop, "billing_build_info", BILLING, old, new)


def config_hash(shop):
    shop.history.gauge("billing_config_hash", BILLING, shop.switch(60, 9.1e18, 3.2e17))


def config_checksum(shop):
    versions(shop, "billing_config_hash", BILLING, {"sha256": "a" * 64}, {"sha256": "b" * 64})


def reload(shop, restarts=False):
    started = shop.switch(60, shop.end - 9000, shop.onset - 50 if restarts else shop.end - 9000)
    loaded = shop.switch(60, shop.end - 8999, shop.onset - 49)
    shop.history.gauge("process_start_time_seconds", BILLING, started)
    shop.history.gauge("billing_config_last_reload_success_timestamp_seconds", BILLING, loaded)


def argo_cd(shop, name="shop-billing", namespace="shop", syncs=(4, 5), dry_run="false"):
    application = {"job": "argocd-metrics", "namespace": "argocd", "name": name}
    shop.history.gauge("argocd_app_info", application | {"dest_namespace": namespace}, 1)
    outcome = {"phase": "Succeeded", "dry_run": dry_run}
    shop.history.gauge("argocd_app_sync_total", application | outcome, shop.switch(60, *syncs))


def argo_rollouts(shop, reason="RolloutUpdated"):
    labels = {"namespace": "argo-rollouts", "exported_namespace": "shop", "name": "billing"}
    shop.history.gauge("rollout_events_total", labels | {"reason": reason}, shop.switch(60, NAN, 1))


def flux(shop):
    resource = {"customresource_kind": "Kustomization", "name": "billing"}
    resource |= {"namespace": "monitoring", "exported_namespace": "flux-system"}
    old, new = ({"revision": f"main@sha1:{digit * 40}"} for digit in "ab")
    versions(shop, "gotk_resource_info", resource, old, new)


def scale(shop, before, after):
    shop.state(
        "kube_deployment_spec_replicas", shop.switch(60, before, after), deployment="billing"
    )


def scale_up(shop):
    """The new pod's node knows the same image by another name."""
    scale(shop, 1, 2)
    shop.state("kube_deployment_metadata_generation", shop.switch(60, 7, 8), deployment="billing")
    shop.state("kube_replicaset_created", shop.end - 86400, replicaset="billing-5d8f7c9b6d")
    shop.pod("billing", "5d8f7c9b6d-ddddd", shop.switch(60, NAN, 1), image="mirror/billing:stable")


def constant_edits(shop):
    version = shop.history.times // 240
    shop.state("kube_configmap_metadata_resource_version", version, configmap="billing-leader")


def release_and_edit(shop):
    """As a chart does that puts its configuration's checksum on the pods."""
    shop.edit("billing-config", 90)
    created = shop.switch(60, NAN, shop.onset - 60)
    shop.state("kube_replicaset_created", created, replicaset="billing-6b7c8d9f44")


def proxy_and_dns(shop):
    dns, proxy, history = {"job": "coredns"}, {"job": "traefik"}, shop.history
    history.counter("coredns_dns_responses_total", dns, 5)
    history.gauge("coredns_reload_version_info", dns | {"value": "ab12"}, shop.switch(60, NAN, 1))
    history.counter("traefik_service_requests_total", proxy | {"service": "web@file"}, 10)
    history.gauge("traefik_config_reloads_total", proxy, shop.switch(120, 3, 4))


def release_all(shop, but=None):
    for ahead, name in zip((30, 60, 30, 90, 60, 30), CALLERS, strict=True):
        if name != but:
            shop.release(name, ahead)
    return shop


RELEASE, CONFIG = "bad_release", "config_change"
RECONFIGURED = "The configuration of billing changed"


# What was done to billing before it began to fail; the mechanism, and how the change is told.
def replaced(shop, version, after=150):
    """v2 comes a minute before the onset, and gives way `after` seconds after it."""
    shop.failing("billing").released.add("billing")
    shop.pod("billing", "5d8f7c9b6d-bbbbb", shop.switch(60, 1, NAN))
    shop.pod(
        "billing", "6b7c8d9f44-ccccc", shop.switch(60, NAN, 1) * shop.switch(-after, 1, NAN), "v2"
    )
    shop.pod("billing", "7f6d5c4b88-ddddd", shop.switch(-after, NAN, 1), version)


def withdrawn(shop):
    lives = shop.switch(60, NAN, 1) * shop.switch(-120, 1, NAN)
    shop.failing("billing").pod("billing", "6b7c8d9f44-ccccc", lives, "v2")


def reverted(shop):
    version = shop.switch(60, 1000, 73_000) + shop.switch(-150, 0, 500)
    shop.failing("billing")
    shop.state("kube_configmap_metadata_resource_version", version, configmap="billing-config")


TOOLS = {
    "image": (lambda s: s.release("billing"), RELEASE, "billing was rolled out (billing:v2)"),
    "build info": (build_info, RELEASE, "billing was rolled out (1.5.0)"),
    "many builds": (last_of_many, RELEASE, "billing was rolled out (1.5.0)"),
    "commit": (commit_only, RELEASE, "billing was rolled out (bbbbbbb)"),
    "ConfigMap": (
        lambda s: s.edit("billing-config"),
        CONFIG,
        "The ConfigMap billing-config changed",
    ),
    "Secret": (
        lambda s: s.edit("billing-db", kind="secret"),
        CONFIG,
        "The Secret billing-db changed",
    ),
    "ConfigMap and pods": (release_and_edit, CONFIG, "The ConfigMap billing-config changed"),
    "hash": (config_hash, CONFIG, RECONFIGURED),
    "checksum": (config_checksum, CONFIG, RECONFIGURED),
    "reload": (reload, CONFIG, RECONFIGURED),
    "Argo CD": (argo_cd, RELEASE, "billing was deployed (Argo CD application shop-billing)"),
    "first sync": (lambda s: argo_cd(s, syncs=(NAN, 1)), RELEASE, "billing was deployed (Argo CD"),
    "Argo Rollouts": (argo_rollouts, RELEASE, "billing was rolled out"),
    "canary step": (
        lambda s: argo_rollouts(s, "RolloutStepCompleted"),
        RELEASE,
        "billing was deployed (a step",
    ),
    "Flux": (flux, RELEASE, "billing was deployed (Flux revision main@bbbbbbb)"),
    "scale-down": (
        lambda s: scale(s, 6, 2),
        "errors",
        "The replicas of billing were scaled from 6 to 2",
    ),
    "scale-up": (scale_up, "errors", "The replicas of billing were scaled from 1 to 2"),
    "restart": (lambda s: reload(s, restarts=True), "errors", "billing restarted"),
}
NO_NEWS = {
    "nothing": lambda s: None,
    "constant edits": constant_edits,
    "another namespace": lambda s: s.edit("billing-config", exported_namespace="other"),
    "Helm's record": lambda s: s.edit("sh.helm.release.v1.billing.v7", kind="secret"),
    "staging": lambda s: argo_cd(s, name="billing-staging"),
    "another destination": lambda s: argo_cd(s, namespace="other"),
    "dry run": lambda s: argo_cd(s, dry_run="true"),
    "long before": lambda s: s.release("billing", ahead=1800),
}
OTHERS = {
    "rolled back": lambda s: replaced(s, "v1"),
    "rolled back at once": lambda s: replaced(s, "v1", after=0),
    "rolled forward": lambda s: replaced(s, "v3"),
    "canary withdrawn": withdrawn,
    "edit reverted": reverted,
    "one bad of six": lambda s: release_all(s.failing("billing")),
    "none bad": lambda s: release_all(s.slow("billing"), but="billing"),
    "proxy and DNS": proxy_and_dns,
    "quiet": lambda s: s.failing("orders").edit("billing-config").release("search"),
    "two quiet": lambda s: s.failing("orders").edit("billing-config").release("stock"),
}


@pytest.fixture(scope="module")
def examine(tmp_path_factory):
    scenes = {name: write for name, (write, *_) in TOOLS.items()} | NO_NEWS | OTHERS
    shops = {name: Shop(1_700_000_040 + 30_000 * number) for number, name in enumerate(scenes)}
    for name, shop in shops.items():
        scenes[name](shop if name in OTHERS else shop.failing("billing"))
    histories = [shop.finished() for shop in shops.values()]
    with backfilled(tmp_path_factory.mktemp("changes"), *histories) as server:
        collector = Collector(PrometheusSettings(url=server.url, timeout="5m"))

        def examine(name, *fits, sources=None):
            shop = shops[name]
            snapshot, report = investigate(collector, [shop.alert], shop.end, fits, sources)
            assert faults(report, snapshot) == []
            assert not [gap for gap in report.gaps if gap.startswith("Could not")]
            return snapshot, report

        examine.shops = shops
        yield examine


def first(report):
    return report.verdict, report.suspects[0].service, report.suspects[0].mechanism


@pytest.mark.parametrize("tool", TOOLS)
def test_a_change_is_tied_to_its_service_and_named(examine, tool):
    _, mechanism, told = TOOLS[tool]
    snapshot, report = examine(tool)

    assert first(report) == ("cause", "billing", mechanism)
    assert report.suspects[0].change.startswith(told)
    assert len(snapshot.changes) == 1 + (tool == "ConfigMap and pods")


@pytest.mark.parametrize("scene", NO_NEWS)
def test_what_is_routine_or_elsewhere_is_no_news(examine, scene):
    _, report = examine(scene)

    assert first(report) == ("cause", "billing", "errors")
    assert report.suspects[0].change is None


def test_the_reloads_of_a_proxy_and_of_dns_are_read(examine):
    snapshot, _ = examine("proxy and DNS")

    found = [(each.service.name, each.kind) for each in snapshot.changes]
    assert found == [("traefik", "config"), ("coredns", "config")]


def test_the_bad_release_is_named_among_five_harmless_ones(examine):
    snapshot, report = examine("one bad of six")

    assert len(snapshot.changes) == 6
    assert [(each.service, each.mechanism) for each in report.causes] == [("billing", RELEASE)]
    assert ", after a release;" in report.summary
    assert report.suspects[0].change.endswith("; a rollback would restore billing:v1.")
    assert diagnose(snapshot_from_bytes(snapshot_to_bytes(snapshot))) == report


@pytest.mark.parametrize(
    ("scene", "told"),
    [
        ("rolled back", "; billing:v1 was restored at "),
        ("rolled back at once", "; billing:v2 was last seen at "),
        ("rolled forward", "; billing was rolled out (billing:v3) again at "),
        ("canary withdrawn", "; billing:v2 was last seen at "),
        ("edit reverted", "; the ConfigMap billing-config changed again at "),
    ],
)
def test_nobody_is_told_to_undo_a_change_that_is_no_longer_in_force(examine, scene, told):
    snapshot, report = examine(scene)

    suspect = report.suspects[0]
    assert suspect.service == "billing"
    assert suspect.mechanism in (RELEASE, CONFIG)
    assert told in suspect.change
    assert not re.search("would restore|roll it back|revert it", report.model_dump_json())
    assert diagnose(snapshot_from_bytes(snapshot_to_bytes(snapshot))) == report


def test_five_harmless_releases_are_not_blamed_for_a_fault_beside_them(examine):
    snapshot, report = examine("none bad")

    assert len(snapshot.changes) == 5
    assert [(each.service, each.mechanism) for each in report.causes] == [("billing", "latency")]


def test_a_change_brings_in_a_callee_whose_own_metrics_are_quiet(examine):
    _, report = examine("quiet")

    assert first(report) == ("unclear", "billing", CONFIG)
    assert (
        report.suspects[0].change == "The ConfigMap billing-config changed 60 s before the onset."
    )
    assert report.summary.endswith(", after a configuration change in billing.")
    assert report.suspects[1].service == "orders"
    assert "search" not in [each.service for each in report.suspects]


def test_equally_timed_changes_give_no_sure_answer(examine):
    _, report = examine("two quiet")

    assert report.verdict == "unclear"
    assert {each.service for each in report.suspects[:3]} == {"orders", "billing", "stock"}


def test_a_deploy_annotation_is_read_from_grafana(examine):
    at = int(1000 * (examine.shops["nothing"].onset - 30))
    with GrafanaStandIn() as grafana:
        settings = GrafanaSettings(url=grafana.url, token=grafana.token)
        note = {"time": at, "text": "Build 812", "tags": ["deploy", "service:billing"]}
        GrafanaApi(connect(settings)).create(note)
        _, report = examine("nothing", sources=Sources({"grafana": settings}))

    assert first(report) == ("cause", "billing", RELEASE)
    assert report.suspects[0].change.startswith('billing was deployed ("Build 812" in Grafana)')
