"""What holds for every exporter: one write for each incident, and failures that are judged."""

import socket
import threading
import time
import traceback
from contextlib import suppress
from types import SimpleNamespace

import pytest

from tests.support.exporting import alert, incident, publish, refused, report


@pytest.fixture(params=["grafana", "slack"])
def target(request):
    server = request.getfixturevalue(request.param)
    build = request.getfixturevalue(f"to_{request.param}")
    is_slack = request.param == "slack"
    return SimpleNamespace(
        server=server,
        build=build,
        exporter=build(),
        url_setting="api_url" if is_slack else "url",
        held=lambda: server.reports if is_slack else server.annotations,
        writes=lambda: [each for each in server.requests if "text" in each.body],
    )


def failure(exporter, previous=None):
    return refused(exporter, incident(), report(), previous)


def test_a_new_diagnosis_is_an_edit(target):
    receipt = publish(target.exporter, incident(), report("unclear", summary="Unsure."))
    publish(target.exporter, incident(), report(summary="Sure."), receipt)
    [held] = target.held()
    assert "Sure." in held["text"]


def test_nothing_is_sent_when_nothing_changed(target):
    alerts = [alert("A", "1"), alert("B", "2")]
    receipt = publish(target.exporter, incident(alerts=alerts), report())
    target.server.requests.clear()
    assert publish(target.exporter, incident(alerts=alerts[::-1]), report(), receipt) == receipt
    assert target.server.requests == []


def test_a_lost_receipt_is_recovered_without_a_write(target):
    receipt = publish(target.exporter, incident(), report())
    assert publish(target.build(), incident(), report()) == receipt
    assert len(target.writes()) == 1


def test_a_lost_receipt_still_leads_to_an_edit(target):
    publish(target.exporter, incident(), report())
    publish(target.build(), incident(), report(summary="Later."))
    [held] = target.held()
    assert "Later." in held["text"]


def test_a_write_whose_answer_was_lost_is_not_doubled(target):
    target.server.lose_replies(after=1)
    assert failure(target.exporter).retryable
    assert len(target.held()) == 1
    target.server.recover()
    publish(target.exporter, incident(), report())
    assert len(target.held()) == 1


def test_incidents_with_similar_ids_stay_apart(target):
    ids = ["a", "a1", "a:1", "a:2", "a_1", "x" * 200, "x" * 201]
    for each in ids * 2:
        publish(target.exporter, incident(id=each), report())
    assert len(target.held()) == len(ids)


def test_what_was_deleted_is_made_again_once(target):
    stale = publish(target.exporter, incident(), report())
    target.server.clear()
    for _ in range(2):
        publish(target.exporter, incident(), report(summary="Later."), stale)
    [held] = target.held()
    assert "Later." in held["text"]


@pytest.mark.parametrize("has_receipt", [True, False])
def test_a_merged_incident_is_edited_into_a_link(target, has_receipt):
    receipt = publish(target.exporter, incident(), report())
    merged = incident(merged_into="b2", alerts=[])
    publish(target.build(), merged, report(), receipt if has_receipt else None)
    [held] = target.held()
    assert "https://rootward.example/incidents/b2" in held["text"]
    assert "payments is short" not in str(held)
    assert "cause:payments" not in held.get("tags", [])


def test_a_merged_incident_that_was_never_shown_stays_unseen(target):
    receipt = publish(target.exporter, incident(merged_into="b2"), report())
    publish(target.exporter, incident(merged_into="b2", resolved=True), report(), receipt)
    assert target.held() == []


def test_a_hang_is_given_up(target, impatient):
    target.server.hang()
    error = failure(target.exporter)
    assert error.retryable
    assert "did not answer in time" in str(error)


def test_an_answer_that_drips_is_given_up(target, impatient):
    def drip():
        with suppress(OSError), listener.accept()[0] as connection:
            connection.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n")
            while not given_up.is_set():
                connection.sendall(b" ")
                time.sleep(0.02)

    given_up = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        (server := threading.Thread(target=drip, daemon=True)).start()
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        error = failure(target.build(**{target.url_setting: url}))
        given_up.set()
        server.join(60)
    assert "did not answer in time" in str(error)


def test_a_failed_edit_makes_no_second_copy(target):
    receipt = publish(target.exporter, incident(), report("normal"))
    target.server.fail(500, times=1)
    assert failure(target.exporter, receipt).retryable
    assert len(target.held()) == 1


@pytest.mark.parametrize(
    ("status", "retryable"),
    [(302, False), (400, False), (403, False), (429, True), (500, True), (503, True)],
)
def test_a_status_is_judged_and_not_retried_here(target, status, retryable):
    target.server.fail(status, retry_after=7)
    error = failure(target.exporter)
    assert (error.retryable, error.retry_after) == (retryable, 7)
    assert str(status) in str(error)
    paths = [(request.method, request.path) for request in target.server.requests]
    assert len(paths) == len(set(paths))


def test_retry_after_holds_back_other_incidents_too(target):
    target.server.fail(429, retry_after=600)
    failure(target.exporter)
    target.server.recover()
    target.server.requests.clear()
    assert refused(target.exporter, incident(id="b2"), report()).retry_after > 500
    assert target.server.requests == []


@pytest.mark.parametrize(
    "rubbish",
    [
        "<html>Sign in</html>",
        "",
        [1],
        {"ok": True},
        {"ok": True, "messages": [{}]},
        None,
        "[" * 10**5,
    ],
    ids=lambda rubbish: str(rubbish)[:30],
)
def test_rubbish_is_never_taken_for_success(target, rubbish):
    target.server.answer_with(rubbish)
    assert failure(target.exporter).retryable


def test_a_closed_port_is_named_as_the_reason(target):
    with socket.socket() as unserved:
        unserved.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unserved.getsockname()[1]}"
        error = failure(target.build(**{target.url_setting: url}))
    assert error.retryable
    assert "Connection refused" in str(error)


def test_a_wrong_token_is_permanent_and_stays_secret(target):
    token = "wrong-" + "hunter2"
    error = failure(target.build(token=token))
    assert not error.retryable
    assert "token" in str(error)
    assert token not in "".join(traceback.format_exception(error))


def test_a_token_that_the_server_echoes_stays_secret(target):
    target.server.fail(400, message=f"Bad header: Bearer {target.server.token}")
    error = failure(target.exporter)
    assert target.server.token not in "".join(traceback.format_exception(error))
