"""One service, whose surroundings fail in turn and recover. Grafana and Slack are stand-ins."""

import itertools
import json
import resource
import socket
import sqlite3
import time
from contextlib import ExitStack, closing
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

from rootward.service.http.server import MOST_WAITING
from tests.support.outage import copies, outage, wait_for
from tests.support.relay import http_answer, relay
from tests.support.rootward import eventually, rootward
from tests.support.sabotage import sabotaged
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.server import Reply
from tests.support.standins.slack import SlackStandIn


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    with (
        GrafanaStandIn() as grafana,
        SlackStandIn(post_interval=0) as slack,
        outage(folder / "prometheus", shops=20) as shop,
        relay(shop.url) as prometheus,
    ):
        settings = shop.settings(grafana, slack)
        settings["prometheus"] = {"url": prometheus.url, "timeout": "8s"}
        names = (f"shop{number}" for number in itertools.count())
        with rootward(folder, settings, env=sabotaged(folder)) as service:
            yield SimpleNamespace(
                service=service,
                grafana=grafana,
                slack=slack,
                prometheus=prometheus,
                file=folder / "data" / "rootward.db",
                webhook=lambda **options: shop.webhook(next(names), **options),
            )


def send(world, **options):
    [incident_id] = world.service.send(world.webhook(**options))
    return incident_id


def report(world, incident_id):
    return eventually(lambda: world.service.incident(incident_id)["report"], "the report", 300)


def assert_explained_once(world, *incident_ids):
    for each in incident_ids:
        eventually(lambda: report(world, each)["verdict"] == "cause", "a cause")  # noqa: B023
        wait_for(world.service, each)
        assert copies(each, world.grafana, world.slack) == (1, 1)


def test_prometheus_fails_in_every_way_and_comes_back(world):
    throttled = http_answer(429, "", "Retry-After: 1\r\n")
    incident_ids = []
    for fault in ("hang", throttled, http_answer(200, "<html>Log in</html>"), "down"):
        world.prometheus.fault = fault
        incident_ids.append(send(world))
        assert report(world, incident_ids[-1])["verdict"] == "no_data"
    world.prometheus.fault = None
    assert_explained_once(world, *incident_ids)
    assert world.service.counted("rootward_diagnosis_crashes_total") == 0


@pytest.mark.parametrize("name", ["grafana", "slack"])
def test_one_exporter_fails_in_every_way_and_holds_up_no_other(world, name):
    stand_in, other = getattr(world, name), int(name == "grafana")
    stand_in.hang()
    incident_id = send(world)
    eventually(lambda: copies(incident_id, world.grafana, world.slack)[other], "the other")
    for fail in (stand_in.go_down, lambda: stand_in.answer_with("<html>Log in</html>")):
        with stand_in._lock:
            seen = len(stand_in.requests)
            stand_in.recover()
            fail()
        eventually(lambda: len(stand_in.requests) > seen, "a retry")  # noqa: B023
    stand_in.recover()
    assert_explained_once(world, incident_id)


def test_retry_after_is_honoured(world):
    def answer(request):
        if "from" in request.query:  # The diagnosis looks for deploys.
            return world.grafana._answer(request)
        times.append(time.monotonic())
        return throttled if len(times) == 1 else world.grafana._answer(request)

    times, throttled = [], Reply({}, 429, {"Retry-After": "4"})
    world.grafana.inject(answer)
    assert_explained_once(world, send(world))
    assert times[1] - times[0] >= 4


def test_a_permanent_error_is_shown(world):
    world.slack.refuse("channel_not_found")
    incident_id = send(world)
    wait_for(world.service, incident_id, slack="failed")
    assert "channel_not_found" in world.service.get(f"/incidents/{incident_id}").text
    undelivered = 'rootward_incidents_undelivered{exporter="slack",status="failed"}'
    assert world.service.counted(undelivered) == 1
    world.slack.recover()


def test_resolved_before_firing(world):
    resolved = world.webhook(ended=True)
    firing = resolved | {"alerts": [resolved["alerts"][0] | {"status": "firing"}]}
    [incident_id] = world.service.send(resolved)
    assert world.service.send(firing) == [incident_id]
    assert_explained_once(world, incident_id)
    assert world.service.incident(incident_id)["status"] == "resolved"


def test_a_full_disk_gives_503_and_the_work_in_hand_is_finished_later(world):
    def limit_files_to(size):
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    def fill_the_disk_during_the_post(request):
        if request.method == "POST":
            limit_files_to(0)
        return world.grafana._answer(request)

    service, refused = world.service, world.webhook()
    world.grafana.inject(fill_the_disk_during_the_post)
    accepted = send(world)
    eventually(lambda: copies(accepted, world.grafana, world.slack)[0], "the post")
    world.grafana.recover()
    try:
        assert service.request("POST", "/webhook", json=refused).status_code == 503
        assert service.counted("rootward_database_up") == 0
    finally:
        limit_files_to(resource.RLIM_INFINITY)
    assert_explained_once(world, accepted, *service.send_until_accepted(refused))


def test_a_flood_while_the_database_is_locked_gets_503(world):
    service, body = world.service, json.dumps(world.webhook())
    request = f"POST /webhook HTTP/1.0\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode()
    address = ("127.0.0.1", urlsplit(service.url).port)
    with closing(sqlite3.connect(world.file, timeout=60)) as intruder, ExitStack() as stack:
        intruder.execute("BEGIN IMMEDIATE")
        answers = []
        for _ in range(MOST_WAITING + 50):
            sender = stack.enter_context(socket.create_connection(address, timeout=120))
            sender.sendall(request)
            answers.append(stack.enter_context(sender.makefile()))
        assert {answer.readline().split()[1] for answer in answers} == {"503"}
        assert service.answers("/healthz")
    assert_explained_once(world, *service.send_until_accepted(json.loads(body)))


def test_a_diagnosis_that_raises_hangs_or_kills_its_process_blocks_no_other(world):
    raises, kills, bystander = (send(world, sabotage=how) for how in ("raise", "kill", "none"))
    assert "ZeroDivisionError" in report(world, raises)["gaps"][0]
    assert "hunter2" not in str(report(world, raises))
    assert "Rootward itself failed" in report(world, kills)["summary"]
    hangs = send(world, sabotage="hang")
    assert_explained_once(world, bystander, send(world))
    assert world.service.incident(hangs)["report"] is None
