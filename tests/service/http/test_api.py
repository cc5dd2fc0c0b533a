import hmac
import json

import pytest
import sqlalchemy as sa

from rootward.intake import MAX_BODY_BYTES
from rootward.service.http.api import HttpApi
from tests.support.webhooks import alert, webhook


def test_bad_requests_get_a_reason(bench):
    for response, status, reason in [
        (bench.http.post("/webhook", json={"text": "hello"}), 400, "alerts is missing"),
        (bench.http.post("/webhook", data=b" " * (MAX_BODY_BYTES + 1)), 413, "max_alerts"),
        (bench.http.post("/webhook", json=webhook(), headers={"Origin": "null"}), 403, "web page"),
        (bench.http.get("/webhook"), 405, "not allowed"),
        (bench.http.get("/api/v1/incidents?cursor=" + "9" * 30), 400, "cursor"),
        (bench.http.get("/api/v1/incidents/abc"), 404, "no such incident"),
        (bench.http.get("/api/v1/incidents/%00"), 404, "no such incident"),
    ]:
        assert response.status_code == status
        assert reason in response.json["error"]
    assert bench.http.get("/api/v1/incidents").json == {"incidents": [], "next": None}


def test_pages_run_newest_first_and_hold_still_while_incidents_arrive(bench):
    ids = [bench.send(webhook(alert(f"s{n}"), group=str(n)))[0] for n in range(52)]
    first = bench.http.get("/api/v1/incidents").json
    bench.send(webhook())
    second = bench.http.get(f"/api/v1/incidents?cursor={first['next']}").json
    assert [each["id"] for each in first["incidents"] + second["incidents"]] == ids[::-1]
    assert (len(first["incidents"]), second["next"]) == (50, None)


def test_the_token_guards_all_but_health_and_metrics(bench):
    [incident_id] = bench.send(webhook())
    bench.warm.set()
    http = bench.client(token="c2Vj=cmV0=")
    for path in [
        "/api/v1/incidents",
        f"/api/v1/incidents/{incident_id}",
        f"/incidents/{incident_id}",
    ]:
        assert http.get(path).status_code == 401
        assert http.get(path).headers["WWW-Authenticate"].startswith("Basic realm=")
        assert http.get(path, auth=("c2Vj=cmV0=", "é")).status_code == 401
        assert http.get(path, headers={"Authorization": "Bearer é"}).status_code == 401
        assert http.get(path, auth=("anyone", "c2Vj=cmV0=")).status_code == 200
        assert http.get(path, headers={"Authorization": "Bearer c2Vj=cmV0="}).status_code == 200
    assert http.post("/webhook", json=webhook()).status_code == 401
    assert {http.get(path).status_code for path in ["/healthz", "/readyz", "/metrics"]} == {200}


def test_webhooks_are_taken_before_the_service_is_ready(bench):
    assert bench.http.get("/readyz").status_code == 503
    assert bench.send(webhook())
    assert "rootward_incidents_firing 1.0" in bench.http.get("/metrics").text


def test_it_is_not_ready_whenever_the_worker_is_not(bench):
    bench.warm.set()
    answers = [False, True]
    routes = HttpApi(
        bench.database, None, bench.metrics, bench.warm, None, can_diagnose=answers.pop
    )
    http = routes.app().test_client()
    assert [http.get("/readyz").status_code for _ in range(2)] == [200, 503]


@pytest.mark.parametrize("database_url", [None])
@pytest.mark.parametrize("table", [None, "rootward_groups"])
def test_a_damaged_file_gives_503_and_is_not_ready(bench, tmp_path, table):
    bench.warm.set()
    bench.send(webhook())
    with bench.database.reading() as connection:
        query = sa.text("SELECT rootpage FROM sqlite_master WHERE name = :table")
        page = connection.scalar(query, {"table": table}) or 1  # The first is the file's header.
        size = connection.exec_driver_sql("PRAGMA page_size").scalar()
    bench.database.engine.dispose()
    with (tmp_path / "rootward.db").open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)

    assert bench.http.post("/webhook", json=webhook(alert("cart"))).status_code == 503
    assert bench.http.get("/readyz").status_code == 503
    assert "rootward_database_up 0.0" in bench.http.get("/metrics").text


def test_a_webhook_whose_work_cannot_be_stored_gets_503_and_leaves_nothing(bench):
    @sa.event.listens_for(bench.database.engine, "before_cursor_execute")
    def fill_the_disk(connection, cursor, statement, *_):
        if "rootward_groups (" in statement:
            raise sa.exc.OperationalError(statement, None, OSError("disk is full"))

    assert bench.http.post("/webhook", json=webhook()).status_code == 503
    assert bench.http.get("/api/v1/incidents").json["incidents"] == []


def test_without_a_token_only_its_own_names_may_read(bench):
    [incident_id] = bench.send(webhook())
    bench.run()
    parts = bench.database, bench.ingester.receive, bench.metrics, bench.warm
    http = HttpApi(*parts, None, "https://RCA.example.com/x", check_host=True).app().test_client()
    for host in ("localhost:9747", "127.0.0.1", "[::1]:9747", "rca.example.com:443"):
        assert http.get("/api/v1/incidents", headers={"Host": host}).status_code == 200
    other = {"Host": "127.0.0.1.example.com"}
    for path in ("/api/v1/incidents", f"/incidents/{incident_id}"):
        response = http.get(path, headers=other)
        assert (response.status_code, "public_url" in response.text) == (403, True)
    assert incident_id not in http.get("/metrics", headers=other).text
    assert http.post("/webhook", json=webhook(), headers=other).status_code == 200


def test_overload_gives_503(bench):
    routes = HttpApi(bench.database, None, bench.metrics, bench.warm, None, None, lambda: True)
    assert routes.app().test_client().post("/webhook", json=webhook()).status_code == 503


def test_grafanas_signature_opens_the_webhook_and_nothing_else(bench):
    body, http = json.dumps(webhook()).encode(), bench.client(token="sesame")
    signed = {"X-Grafana-Alerting-Signature": hmac.new(b"sesame", body, "sha256").hexdigest()}
    assert http.post("/webhook", data=body, headers=signed).status_code == 200
    assert http.post("/webhook", data=body + b" ", headers=signed).status_code == 401
    assert http.get("/api/v1/incidents", data=body, headers=signed).status_code == 401


def test_only_a_scrape_with_the_token_learns_of_incidents(bench):
    [incident_id] = bench.send(webhook())
    bench.run()
    http = bench.client(token="sesame")
    assert incident_id not in http.get("/metrics").text
    assert incident_id in http.get("/metrics", auth=("", "sesame")).text
