import json
import re
import zipfile

import pytest

from rootward.cases import read_case
from rootward.diagnosis import diagnose
from rootward.model import DeliveryError, Truth
from rootward.service.http.api import HttpApi
from rootward.service.http.pages import PAGE_SIZE
from rootward.service.store.incidents import find_incident
from tests.support.pages import store_incident
from tests.support.saved_case import full_snapshot
from tests.support.webhooks import alert, webhook


@pytest.fixture
def database_url():
    """SQLite only: the pages have no SQL of their own."""


@pytest.fixture
def public(bench):
    """A client of the service as it runs behind a proxy."""
    url = "https://ops.example.com/rootward"
    routes = HttpApi(bench.database, bench.ingester.receive, bench.metrics, bench.warm, None, url)
    return routes.app().test_client()


def truth_of(bench, incident_id):
    with bench.database.reading() as connection:
        return find_incident(connection, incident_id).truth


def test_the_list_pages_through_every_incident(bench):
    assert bench.http.get("/").location == "./incidents"
    assert "None so far" in bench.http.get("/incidents").text
    ids = [bench.send(webhook(alert(f"s{n}"), group=f"g{n}"))[0] for n in range(PAGE_SIZE + 2)]
    first = bench.http.get("/incidents").text
    second = bench.http.get("/" + re.search('rel="next" href="(.+?)"', first)[1]).text
    assert re.findall('href="incidents/(.+?)"', first + second) == ids[::-1]
    assert 'rel="next"' not in second


def test_the_root_keeps_the_path_prefix(public):
    assert public.get("/").location == "https://ops.example.com/rootward/incidents"


def test_the_download_gives_the_report_and_holds_the_feedback(bench, tmp_path):
    incident_id, report = store_incident(bench, full_snapshot())
    answer = {"service": " db ", "fault": "full disk"}
    assert bench.http.post(f"/incidents/{incident_id}/feedback", data=answer).status_code == 303
    (path := tmp_path / "case.zip").write_bytes(
        bench.http.get(f"/incidents/{incident_id}/case.zip").data
    )
    assert diagnose(read_case(path)) == report
    with zipfile.ZipFile(path) as reader:
        truth = json.loads(reader.read(f"rootward-{incident_id}/truth.json"))
    assert truth == {"kind": "fault", "service": "db", "fault": "full disk"}
    assert "the true cause was <b>db</b>" in bench.http.get(f"/incidents/{incident_id}").text


def test_a_failed_delivery_is_on_the_page(bench):
    bench.chat.errors.append(DeliveryError("channel_not_found", retryable=False))
    [incident_id] = bench.send(webhook())
    bench.run()
    assert "to chat.</b> channel_not_found" in bench.http.get(f"/incidents/{incident_id}").text


@pytest.mark.parametrize(
    ("headers", "is_accepted"),
    [
        ({}, True),
        ({"Sec-Fetch-Site": "same-origin", "Origin": "https://proxy.example.com"}, True),
        ({"Origin": "http://localhost"}, True),
        ({"Origin": "https://ops.example.com"}, True),
        ({"Sec-Fetch-Site": "cross-site"}, False),
        ({"Sec-Fetch-Site": "same-site", "Origin": "http://localhost"}, False),
        ({"Origin": "http://localhost:3000"}, False),
        ({"Origin": "https://ops.example.com.example.net"}, False),
        ({"Origin": "null"}, False),
    ],
)
def test_feedback_from_another_site_is_refused(bench, public, headers, is_accepted):
    [incident_id] = bench.send(webhook())
    path = f"/incidents/{incident_id}/feedback"
    response = public.post(path, data={"kind": "quiet"}, headers=headers)
    assert response.status_code == (303 if is_accepted else 403)
    assert truth_of(bench, incident_id) == (Truth(kind="quiet") if is_accepted else None)


def test_mistakes_get_a_page_that_says_why(bench):
    [incident_id] = bench.send(webhook())
    get, post, here = bench.http.get, bench.http.post, f"/incidents/{incident_id}"
    for response, status, text in [
        (get(here), 200, "under way"),
        (get(f"{here}/case.zip"), 404, "No metrics are stored"),
        (get("/incidents/%00"), 404, "no such incident"),
        (get("/incidents?cursor=x"), 400, "no page of the list"),
        (post("/incidents/absent/feedback", data={"service": "a"}), 404, "no such incident"),
        (post(f"{here}/feedback", data={"service": " "}), 400, "Name the service"),
        (post(f"{here}/feedback", data={"service": "a" * 501}), 400, "500 characters"),
        (post(f"{here}/feedback", data={"service": "a" * 300_000}), 413, "Too Large"),
    ]:
        assert (response.status_code, response.mimetype) == (status, "text/html")
        assert text in response.text
    assert truth_of(bench, incident_id) is None
