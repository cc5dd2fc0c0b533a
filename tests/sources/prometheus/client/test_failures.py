"""A Prometheus that is down, slow or something else gives a reason, never an exception."""

import base64
import socket
import threading
import time
from contextlib import suppress
from datetime import UTC, datetime

import pytest
import requests
import responses

from rootward.model import Alert, Symptom
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings

URL = "http://127.0.0.1:9090/prometheus"
NOW = 1_700_000_000
ALERT = Alert(
    fingerprint="0",
    status="firing",
    labels={"alertname": "HighLatency", "service": "cart"},
    starts_at=datetime.fromtimestamp(NOW, UTC),
)
LABELS = {
    "__name__": "traces_service_graph_request_total",
    "server": "cart",
}
SAMPLES = [[NOW - 15 * (3 - n), value] for n, value in enumerate(["1", "2", "3", "+Inf"])]


@pytest.fixture
def mock():
    with responses.RequestsMock(assert_all_requests_are_fired=False) as mocked:
        yield mocked


def answer_all(mock, **reply):
    for path in ("label/__name__/values", "labels", "rules", "query", "query_range"):
        mock.get(f"{URL}/api/v1/{path}", **reply)


def answer_well_except(mock, path, **reply):
    result = [{"metric": LABELS, "values": SAMPLES}]
    answer_all(mock, json={"data": {"result": result}})
    names = {"data": ["traces_service_graph_request_total"]}
    mock.replace("GET", f"{URL}/api/v1/label/__name__/values", json=names)
    mock.replace("GET", f"{URL}/api/v1/{path}", **reply)


def collect(url=URL, timeout="5m", **settings):
    return Collector(PrometheusSettings(url=url, timeout=timeout, **settings)).collect([ALERT], NOW)


def reason(url=URL, **settings):
    snapshot = collect(url, **settings)
    assert not snapshot.series
    assert snapshot.symptoms[0].fired_at == NOW
    return snapshot.gaps[0].text


def test_a_closed_port():
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{bound.getsockname()[1]}"
        collector = Collector(PrometheusSettings(url=f"http://{address}"))
        incident, fleet = collector.collect([ALERT], NOW), collector.fleet_history(NOW)

    assert incident.gaps == fleet.gaps
    refused = f"Prometheus at {address} cannot be reached: Connection refused."
    assert [gap.text for gap in fleet.gaps] == [refused]
    assert incident.symptoms == (Symptom(NOW, signal="latency"),)


def test_a_server_that_never_answers():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        assert reason(url, timeout="200ms").endswith("did not answer within 0.2 s.")


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ({"status": 401}, "status 401. Check prometheus.token"),
        ({"status": 404}, "Check the path"),
        ({"status": 302, "headers": {"Location": f"{URL}/login"}}, "where it redirects"),
        ({"status": 429, "headers": {"Retry-After": "600"}}, "limiting the rate"),
        ({"status": 502, "body": "<html>Bad Gateway"}, "status 502."),
        ({"status": 422, "json": {"error": "too many\nsamples"}}, "too many samples"),
        ({"status": 500, "json": {"error": "bad key s3cret"}}, "bad key ***"),
        ({"body": requests.ConnectionError("s3cret")}, "cannot be reached"),
        ({"body": requests.exceptions.SSLError("s3cret")}, "TLS handshake"),
    ],
)
def test_refusals_are_explained_without_the_secret(mock, reply, words):
    answer_all(mock, **reply)

    assert words in reason(token="s3cret")
    assert "s3cret" not in reason(token="s3cret")


@pytest.mark.parametrize("path", ["label/__name__/values", "query", "query_range"])
@pytest.mark.parametrize(
    "body",
    [
        "",
        "<html>",
        "null",
        '["warnings"]',
        '{"data": null}',
        '{"data": {"result": [1, 2]}}',
        '{"data": {"result": [{"metric": [], "values": []}]}}',
        '{"data": {"result": [{"metric": {}, "values": [[1, "x"]]}]}}',
        '{"data": {"result": [{"metric": {}, "values": [[null, "1"]]}]}}',
        '{"data": {"result": [{"metric": {}, "values": [[1' + "0" * 400 + ', "1"]]}]}}',
    ],
    ids=lambda body: body[:70],
)
def test_rubbish(mock, path, body):
    answer_well_except(mock, path, body=body)

    assert "not Prometheus's" in reason()


def test_rules_are_optional_and_infinity_is_no_sample(mock):
    answer_well_except(mock, "rules", status=404)
    snapshot = collect(history="1m")

    assert [values.tolist() for values in snapshot.series.values()] == [[0, 0, 0], [1, 2, 3]]
    assert snapshot.symptoms[0].lookback is None


def test_a_partial_answer_is_a_gap(mock):
    result = [{"metric": LABELS, "values": SAMPLES}]
    body = {"data": {"result": result}, "warnings": ["store-1 is down"]}
    answer_well_except(mock, "query_range", json=body)

    assert "Prometheus's answer may be partial: store-1 is down" in [
        gap.text for gap in collect().gaps
    ]


@pytest.mark.parametrize(
    ("credentials", "authorization"),
    [
        ({"token": "abc\n"}, "Bearer abc"),
        ({"username": "a", "password": "€"}, f"Basic {base64.b64encode('a:€'.encode()).decode()}"),
    ],
)
def test_every_request_carries_the_credentials(mock, tmp_path, credentials, authorization):
    answer_well_except(mock, "rules", status=404)
    pem = tmp_path / "any.pem"
    pem.touch()
    collect(headers={"X-Scope-OrgID": "shop"}, ca_file=pem, cert_file=pem, **credentials)

    sent = {
        (
            call.request.headers["Authorization"],
            call.request.headers["X-Scope-OrgID"],
            call.request.req_kwargs["verify"],
            call.request.req_kwargs["cert"],
        )
        for call in mock.calls
    }
    assert sent == {(authorization, "shop", str(pem), (str(pem), str(pem)))}


def test_an_echoed_password_is_masked(mock):
    encoded = base64.b64encode(b"me:s3cret").decode()
    answer_all(mock, status=500, json={"error": f"got {encoded}"})

    assert reason(username="me", password="s3cret").endswith("(got ***).")


def test_an_answer_that_trickles_in_is_given_up():
    accepted, hung_up = threading.Event(), threading.Event()

    def trickle(server):
        with server.accept()[0] as connection, suppress(OSError):
            accepted.set()
            connection.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n")
            while True:
                connection.sendall(b" ")
                time.sleep(0.05)
        hung_up.set()

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=trickle, args=[server], daemon=True).start()
        url = f"http://127.0.0.1:{server.getsockname()[1]}"
        while not accepted.is_set():  # On a busy machine, the time may be up before it connects.
            assert "within 2 s" in reason(url, timeout="2s")
        assert hung_up.wait(60)
