import json
import time
from dataclasses import replace
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest

from rootward.config.settings import Settings
from rootward.diagnosis import diagnose
from rootward.model import Kpi, Service, Snapshot
from rootward.model.codec import snapshot_from_bytes, snapshot_to_bytes
from rootward.pipeline import investigate, open_sources
from rootward.sources import Sources
from rootward.sources.grafana.settings import GrafanaSettings
from rootward.sources.loki.settings import LokiSettings
from rootward.sources.prometheus.collect.drill_down import FirstPass
from tests.support.exporting import alert
from tests.support.logs import CRASH, END, ShopLogs
from tests.support.scene import Scene, causes
from tests.support.standins.loki import LokiStandIn
from tests.support.standins.server import Reply

PROXY = "/api/datasources/proxy/uid/l1"


def sources(loki, grafana):
    return Sources({"loki": loki, "grafana": grafana})


def collector(loki=None, grafana=None, **settings):
    access = {"url": grafana.url, "token": grafana.token} if grafana else {}
    return sources(LokiSettings(url=loki and loki.url, **settings), GrafanaSettings(**access))


def run(logs, scene=None):
    first_pass = FirstPass((scene or Scene()).snapshot())
    return investigate(
        SimpleNamespace(first_pass=lambda *_, **__: first_pass), [], END, sources=logs
    )


def read(logs, *services, **alert_labels):
    empty = Snapshot()
    snapshot = replace(empty, series={Kpi(each, "cpu"): empty.times for each in services})
    return logs.start(snapshot, [alert(**alert_labels)], END)[0].late(snapshot)


def samples(snapshot):
    return {key: [each.sample for each in log.patterns] for key, log in snapshot.logs.items()}


def with_datasources(grafana, loki, *names, route=PROXY):
    sources = {name: {"uid": f"l{n}", "type": "loki"} for n, name in enumerate(names, 1)}

    def answer(request):
        if request.token != grafana.token:
            return Reply({}, 401)
        if request.path == "/api/datasources":
            return Reply({}, 403)
        if request.path == "/api/frontend/settings":
            return Reply({"datasources": {"Main": {"uid": "p", "type": "prometheus"}, **sources}})
        if not request.path.startswith(route):
            return Reply({}, 404)
        added = "" if route == PROXY else "/loki/api/v1"
        return loki.serve(replace(request, path=added + request.path.removeprefix(route)))

    grafana.inject(answer)


def test_a_grafana_that_serves_only_the_plugins_route(grafana, loki):
    with_datasources(grafana, loki, "Loki", route="/api/datasources/uid/l1/resources")
    loki.push({"service_name": "cart"}, END - 5, "ERROR the basket is lost")

    snapshot = read(collector(grafana=grafana, datasource="Loki"), Service("cart"))

    assert samples(snapshot) == {Service("cart"): ["the basket is lost"]}


def test_over_otlp_the_level_and_the_exception_are_beside_the_line(loki):
    beside = {"detected_level": "error", "exception_type": "KeyError", "exception_message": "sku"}
    loki.push({"service_name": "cart", **beside}, END - 5, "Could not price the basket")

    [pattern] = read(collector(loki), Service("cart")).logs[Service("cart")].patterns

    assert (pattern.kind, pattern.sample) == ("error", "Could not price the basket: KeyError: sku")


def test_an_error_in_loki_is_quoted_and_stored_only_masked(loki):
    ShopLogs().add("payments", CRASH).push_to(loki)

    snapshot, report = run(collector(loki))

    first = report.suspects[0]
    assert (first.service, report.gaps) == ("payments", ())
    assert first.logs[0].text == "Charge failed: KeyError: <…> for <…>"
    assert "ann@" not in repr(snapshot.logs)
    assert diagnose(snapshot_from_bytes(snapshot_to_bytes(snapshot))) == report


def test_with_quoting_off_the_evidence_stays_and_no_text_is_kept(loki):
    ShopLogs().add("payments", CRASH).push_to(loki)

    snapshot, report = run(collector(loki, quote=False))

    assert (report.suspects[0].service, report.suspects[0].logs) == ("payments", ())
    assert {sample for own in samples(snapshot).values() for sample in own} == {""}


def test_without_loki_nothing_changes(grafana):
    assert run(collector(grafana=grafana)).report == Scene().report()
    assert [each.path for each in grafana.requests] == ["/api/annotations"]


def test_through_grafana_with_a_link_to_explore(loki, grafana):
    ShopLogs().add("payments", CRASH).push_to(loki)
    with_datasources(grafana, loki, "Logs")

    url = run(collector(grafana=grafana, datasource="auto")).report.suspects[0].logs[0].url

    assert url.startswith(f"{grafana.url}/explore?")
    [pane] = json.loads(parse_qs(urlsplit(url).query)["panes"][0]).values()
    assert (pane["datasource"], pane["queries"][0]["expr"]) == ("l1", '{service_name="payments"}')


def test_the_data_source_is_looked_up_once(loki, grafana):
    with_datasources(grafana, loki, "Logs")
    loki.push({"app": "cart"}, END - 1, "Ready")

    assert read(collector(grafana=grafana, datasource="auto"), Service("cart")).logs
    assert [each.path for each in grafana.requests].count("/api/datasources") == 1


def test_beside_its_url_the_data_source_gives_the_link(loki, grafana):
    with_datasources(grafana, loki, "Logs")
    loki.push({"app": "cart"}, END - 1, "Ready")

    [log] = read(collector(loki, grafana), Service("cart")).logs.values()
    assert log.url.startswith(f"{grafana.url}/explore?")


@pytest.mark.parametrize(("named", "linked"), [("Logs", "Logs"), (None, "Loki")])
def test_without_a_token_for_grafana_the_link_goes_by_name(loki, named, linked):
    loki.push({"app": "cart"}, END - 1, "Ready")
    grafana = GrafanaSettings(public_url="https://g.example")
    logs = sources(LokiSettings(url=loki.url, datasource=named), grafana)

    [log] = read(logs, Service("cart")).logs.values()
    assert json.loads(parse_qs(urlsplit(log.url).query)["panes"][0])["a"]["datasource"] == linked


def test_of_several_data_sources_one_must_be_named(loki, grafana):
    with_datasources(grafana, loki, "Logs", "Audit")
    loki.push({"app": "cart"}, END - 1, "Ready")

    [gap] = read(collector(grafana=grafana, datasource="auto"), Service("cart")).gaps
    assert 'Set loki.datasource to one of "Audit", "Logs"' in gap.text
    assert read(collector(grafana=grafana, datasource="Logs"), Service("cart")).logs


@pytest.mark.parametrize(
    "labels",
    [{"job": "shop/my-cart"}, {"program": "My_Cart", "job": "all"}, {"unit": "my-cart.service"}],
)
def test_the_label_is_found(loki, labels):
    loki.push(labels, END - 1, "Ready")
    cart = Service("my-cart", "shop")
    assert samples(read(collector(loki), cart)) == {cart: ["Ready"]}


@pytest.mark.parametrize("label", ["cluster", "k8s_cluster_name"])
def test_namespaces_and_clusters_are_kept_apart(loki, label):
    for cluster in ("primary", "standby"):
        for space in ("store", "test", "other"):
            labels = {"app": 'a.b"c', "namespace": space, "cluster": cluster}
            loki.push(labels, END - 1, f"In {space} of {cluster}")
    shop, test = Service('a.b"c', "store"), Service('a.b"c', "test")

    found = samples(read(collector(loki), shop, test, **{label: "standby"}))

    assert found == {shop: ["In store of standby"], test: ["In test of standby"]}


def test_a_busy_log_is_sampled_within_bounds_and_crowds_out_no_other(loki):
    for number in range(6000):
        loki.push({"app": "web"}, END - 30 + number / 200, "Served")
    loki.push({"app": "cart"}, END - 29, "Ready")

    logs = read(collector(loki), Service("web"), Service("cart")).logs

    web, cart = logs[Service("web")], logs[Service("cart")]
    assert (web.spans[-1], web.patterns[0].counts) == ((END - 10, END), ((END - 10, 2000),))
    assert sum(end - start for start, end in cart.spans) == 7200
    assert sum(request.path.endswith("query_range") for request in loki.requests) == 22


def test_lines_are_read_even_if_counting_them_is_refused(loki):
    loki.push({"app": "cart"}, END - 1, "Ready")
    loki.inject(lambda r: Reply("too many", 400) if r.path.endswith("query") else loki._answer(r))
    assert samples(read(collector(loki), Service("cart"))) == {Service("cart"): ["Ready"]}


def test_of_very_long_lines_fewer_are_read(loki):
    for number in range(500):
        loki.push({"app": "web"}, END - 10 + number / 50, "Served " + "x" * 10_000)
    [log] = read(collector(loki), Service("web")).logs.values()
    assert log.patterns[0].counts == ((END - 10, 200),)


def test_the_tenant_is_sent():
    with LokiStandIn(tenant="shop") as loki:
        loki.push({"app": "cart"}, END - 1, "Ready")
        assert "X-Scope-OrgID" in read(collector(loki), Service("cart")).gaps[0].text
        assert read(collector(loki, headers={"X-Scope-OrgID": "shop"}), Service("cart")).logs


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (lambda loki: loki.hang(), "did not answer in time"),
        (lambda loki: loki.go_down(), "cannot be reached"),
        (lambda loki: loki.fail(503), "status 503"),
        (lambda loki: loki.fail(400, message="Bearer open-sesame"), "status 400"),
        (lambda loki: loki.answer_with("<html>Log in</html>"), "not Loki's"),
        (lambda loki: setattr(loki, "most_lines", 1000), "max entries limit"),
    ],
)
def test_a_failing_loki_is_one_gap_and_the_answer_stays(loki, fault, reason):
    loki.push({"app": "cart"}, END - 600, "Ready")
    fault(loki)
    # A Loki that hangs does so until the test is over, so only a hurry can end the wait.
    logs = replace(collector(loki, token="open-sesame"), in_a_hurry="in time" in reason)

    report = run(logs, Scene().slow(0.5, "payments", "checkout", "web")).report

    [gap] = report.gaps
    assert (causes(report), reason in gap, "sesame" in gap) == (["payments"], True, False), gap


def test_the_doctor_says_which_components_have_logs(loki, monkeypatch):
    monkeypatch.setattr(
        "rootward.sources.loki.source.time",
        SimpleNamespace(time=lambda: END, monotonic=time.monotonic),
    )
    settings = Settings(prometheus={"url": loki.url}, loki={"url": f"{loki.url}/loki/api/v1/push"})

    def check():
        [found] = open_sources(settings)[1].check([Service("cart"), Service("web")])
        return found

    assert check().status == "warning"
    loki.push({"app": "cart"}, END - 1, "Ready")
    assert check().text.endswith("names 1 of 2 components. There are no logs of web.")
    loki.go_down()
    assert check().status == "problem"
