import pytest
from pydantic import SecretStr

from rootward.service.http.alert_links import alert_link_route
from rootward.service.http.api import HttpApi
from tests.support.webhooks import STARTED, alert, webhook

LATER = STARTED + 86_400


def client(bench, token=None):
    routes = [alert_link_route(bench.database)]
    api = HttpApi(bench.database, None, bench.metrics, bench.warm, token, routes=routes)
    return api.app().test_client()


@pytest.fixture
def follow(bench):
    """The id to which a link leads, or None while it waits."""

    def follow(start=None, **labels):
        response = client(bench).get("/alerts", query_string=labels | {"starts-at": start})
        if response.status_code == 404:
            assert response.headers["Refresh"]
            return None
        assert response.status_code == 302, response.text
        return response.location.removeprefix("incidents/")

    return follow


def test_a_link_leads_to_its_own_firing_and_without_a_start_to_the_newest(bench, follow):
    [old] = bench.send(webhook(alert(end=STARTED + 60)))
    assert follow(service="checkout") == old
    assert follow(LATER, service="checkout") is None
    [new] = bench.send(webhook(alert(start=LATER)))
    assert new != old
    assert follow(service="checkout") == follow(LATER - 30, service="checkout") == new
    assert follow(STARTED, service="checkout") == old


def test_labels_match_exactly_and_on_one_alert(bench, follow):
    odd = {"path": '/a_b%"\\ é&\n\0', "url": "https://me:pw@x.example/", "long": "x" * 60_000}
    odd["zone"] = "[no value]"  # Grafana's, which is not stored
    [found] = bench.send(webhook(alert("cart", pod="a", **odd), alert("web", pod="b")))
    assert follow(service="cart", absent="", **odd) == found
    assert follow(service="cart", pod="b") is None
    assert follow(service="Cart") is None
    assert follow(service="car") is None
    assert follow(service="cart", pod="") is None
    assert follow(summary="cart is slow") is None


def test_a_later_alert_is_not_shown_the_earlier_answer_before_its_own_diagnosis(bench, follow):
    bench.send(webhook(alert("cart")))
    bench.run()
    bench.send(webhook(alert("cart"), alert("web", start=STARTED + 600)))
    assert follow(service="web") is None
    bench.run(until=10)
    shown = bench.incident(follow(service="web"))
    assert shown["merged_into"] is None
    assert "web" in [each["labels"]["service"] for each in shown["alerts"]]


def test_bad_links_get_a_reason_and_labels_stay_text(bench):
    http = client(bench)
    assert "Give 1 to 100 labels" in http.get("/alerts").text
    assert http.get("/alerts?a=b&starts-at=noon").status_code == 400
    assert "a=&lt;i&gt;" in http.get("/alerts?a=<i>").text
    assert client(bench, SecretStr("secret")).get("/alerts?a=b").status_code == 401
