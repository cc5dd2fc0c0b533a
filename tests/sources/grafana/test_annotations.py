import pytest

from rootward.model import GapKind
from rootward.sources import Sources
from rootward.sources.grafana import source as _annotations
from rootward.sources.grafana.client import connect
from rootward.sources.grafana.settings import GrafanaSettings
from rootward_exporters.grafana.api import GrafanaApi
from tests.support.scene import ONSET, Scene
from tests.support.standins.grafana import GrafanaStandIn

SNAPSHOT = Scene().snapshot(scope={"cluster": "eu"})
AT = SNAPSHOT.times[ONSET]


@pytest.fixture(scope="module")
def server():
    with GrafanaStandIn() as running:
        yield running


@pytest.fixture
def grafana(server):
    yield server
    server.recover()
    server.clear()


def start(settings):
    [additions] = Sources({"grafana": settings}).start(SNAPSHOT, [], AT)
    return additions.early


def read(grafana, *notes):
    settings = GrafanaSettings(url=grafana.url, token=grafana.token)
    for note in notes:
        GrafanaApi(connect(settings)).create({"time": int(AT * 1000)} | note)
    return start(settings)(SNAPSHOT)


FLUX = ["flux", "helm-controller", "kind: HelmRelease", "name: cart", "namespace: flux-system"]


@pytest.mark.parametrize(
    ("text", "tags", "found"),
    [
        ("v2", ["deploy", "cart"], [("cart", "deploy")]),
        ("v2", ["Deployment", "cart", "email"], [("cart", "deploy"), ("email", "deploy")]),
        ("Fix the email config", ["release", "app:cart-prod"], [("cart", "deploy")]),
        ("<b>Deployed</b> payments-v2: faster checkout", [], [("payments", "deploy")]),
        ("helmrelease/cart.flux-system", FLUX, [("cart", "deploy")]),
        ("New pricing is on", ["feature_flag", "service:cart"], [("cart", "config")]),
        ("Looking into cart", ["cart"], []),
        ("Deployed the wiki", ["deploy"], []),
        ("Speeds up checkout", ["deploy", "service:wiki"], []),
        ("Deployed cart-worker", [], []),
        ("v2", ["deploy", "cart", "env:staging"], []),
        ("v2", ["deploy", "cart", "cluster:us"], []),
        ("v2", ["deploy", "cart", "cluster:eu"], [("cart", "deploy")]),
        ("Deployed cart to staging", [], []),
        ("cart is slow, after a release", ["rootward", "incident:1", "cause:cart"], []),
        ("cart is slow, after a release", ["rootward-panel:shop/4", "incident:1"], []),
    ],
)
def test_which_annotations_mark_a_change_of_which_service(grafana, text, tags, found):
    changes = read(grafana, {"text": text, "tags": tags}).changes
    assert [(each.service.name, each.kind, each.at) for each in changes] == [
        (*f, AT) for f in found
    ]


def test_a_quote_is_short_plain_text_and_its_copies_count_once(grafana):
    note = {"text": "<a href='x'>Deployed</a>\ncart &amp; " + "more " * 100}
    [change] = read(grafana, note, note).changes
    assert change.detail.startswith('"Deployed cart & more ')
    assert len(change.detail) < 100


def test_a_region_that_began_before_the_snapshot_is_no_change_in_it(grafana):
    note = {"text": "Deployed cart", "time": 1000, "timeEnd": int(AT * 1000)}
    assert read(grafana, note).changes == ()


def test_annotations_of_another_shape_are_passed_over(grafana):
    good = {"time": int(AT * 1000), "text": "Deployed cart", "tags": None}
    grafana.answer_with([{}, good | {"time": "now"}, good | {"text": 5}, good])
    assert len(read(grafana).changes) == 1


def test_too_many_annotations_are_a_gap(grafana, monkeypatch):
    monkeypatch.setattr(_annotations, "_MOST_ANNOTATIONS", 2)
    snapshot = read(grafana, *({"text": f"Deployed cart {number}"} for number in range(3)))
    assert (len(snapshot.changes), snapshot.has_gap(GapKind.TRUNCATED)) == (2, True)


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (lambda grafana: grafana.fail(403), "status 403"),
        (lambda grafana: grafana.answer_with("<html>Log in</html>"), "not its API's"),
        (lambda grafana: grafana.hang(), "did not answer in time"),
    ],
)
def test_a_grafana_in_trouble_is_a_gap(grafana, monkeypatch, fault, reason):
    if "in time" in reason:
        monkeypatch.setattr(_annotations, "_TIMEOUT_SECONDS", 0.2)
    fault(grafana)
    [gap] = read(grafana).gaps
    assert (gap.kind, reason in gap.text) == (GapKind.FAILED, True)


def test_a_diagnosis_asks_once_however_many_rounds_it_has(grafana):
    settings = GrafanaSettings(url=grafana.url, token=grafana.token)
    grafana.fail(403, times=1)
    step = start(settings)

    assert [len(step(SNAPSHOT).gaps) for _ in range(3)] == [1, 1, 1]
    assert start(settings)(SNAPSHOT).gaps == ()


def test_without_a_token_nothing_is_asked():
    settings = GrafanaSettings(public_url="https://grafana.example.com")
    assert start(settings) is None
