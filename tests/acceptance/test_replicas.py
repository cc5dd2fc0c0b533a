"""Three replicas on one real PostgreSQL, with no shared disk. Grafana and Slack are stand-ins."""

import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, suppress
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

from tests.support.outage import copies, outage, wait_for
from tests.support.postgres import postgres
from tests.support.relay import relay
from tests.support.rootward import eventually, rootward
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    """They start at the same moment, on an empty database."""
    folder = tmp_path_factory.mktemp("replicas")
    with (
        postgres() as url,
        relay(url) as database,
        GrafanaStandIn() as grafana,
        SlackStandIn(post_interval=0) as slack,
        outage(folder / "prometheus", shops=6) as shop,
        ExitStack() as stack,
    ):
        settings = shop.settings(grafana, slack) | {"database_url": database.url}
        started = time.time()
        replicas = [
            stack.enter_context(rootward(folder / n, settings, wait_for=None)) for n in "abc"
        ]
        for replica in replicas:
            eventually(lambda: replica.answers("/readyz"), "the start", 300)  # noqa: B023
        yield SimpleNamespace(
            replicas=replicas,
            started=started,
            database=database,
            grafana=grafana,
            slack=slack,
            shop=shop,
        )


def total(replicas, series):
    return sum(replica.counted(series) for replica in replicas)


def clusterings(replicas):
    return sum(replica.log.count("belong to a cluster") for replica in replicas)


def test_a_storm_sent_to_all_gives_one_message(world):
    for name in ("web0", "web1", "web2"):
        for replica in world.replicas:
            replica.send(world.shop.webhook(name))
    first = world.replicas[0]
    eventually(lambda: len(first.incidents()) == 1, "the merges")
    wait_for(first, first.incidents()[0]["id"])
    assert (len(world.grafana.annotations), len(world.slack.reports)) == (1, 1)
    assert total(world.replicas, "rootward_diagnoses_total") == 3

    eventually(lambda: clusterings(world.replicas), "the clustering")


@pytest.mark.parametrize(("fault", "name"), [("down", "shop0"), ("hang", "shop1")])
def test_the_database_fails_in_the_middle_of_a_delivery(world, fault, name):
    def fail_during_the_post(request):
        if request.method == "POST":
            world.database.fault = fault
        return world.grafana._answer(request)

    service = world.replicas[0]
    world.grafana.inject(fail_during_the_post)
    [incident_id] = service.send(world.shop.webhook(name))
    eventually(lambda: world.database.fault, "the post")
    world.grafana.recover()
    try:
        with ThreadPoolExecutor(3) as pool:
            body = world.shop.webhook(name)
            posts = [pool.submit(service.request, "POST", "/webhook", json=body) for _ in range(3)]
            assert next(as_completed(posts)).result().status_code == 503
            assert service.answers("/healthz")
            assert not service.answers("/readyz")
            world.database.fault = None
    finally:
        world.database.fault = None
    eventually(lambda: service.counted("rootward_database_up"), "the recovery")
    wait_for(service, incident_id)
    assert copies(incident_id, world.grafana, world.slack) == (1, 1)
    assert total(world.replicas, "rootward_takeovers_total") == 0


def test_the_others_finish_the_work_of_one_that_is_killed_for_good(world):
    def kill_the_poster(request):
        reply = world.grafana._answer(request)
        if request.method != "POST" or killed:
            return reply
        [poster] = [each for each in world.replicas if is_calling(each, world.grafana)]
        poster.process.kill()
        killed.append(poster)
        return None

    killed = []
    world.grafana.inject(kill_the_poster)
    [incident_id] = world.replicas[0].send(world.shop.webhook("shop2"))
    eventually(lambda: killed, "the kill")
    others = [each for each in world.replicas if each not in killed]
    [later] = others[0].send(world.shop.webhook("shop3"))
    wait_for(others[1], later, incident_id)
    assert {copies(each, world.grafana, world.slack) for each in (incident_id, later)} == {(1, 1)}
    assert total(others, "rootward_takeovers_total") == 1

    # By now, a second run of the daily job would long have ended.
    assert clusterings(world.replicas) <= time.time() // 86_400 - world.started // 86_400 + 1


def is_calling(replica, stand_in):
    port = f":{urlsplit(stand_in.url).port:04X}"
    rows = (line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:])
    callers = {f"socket:[{row[9]}]" for row in rows if row[2].endswith(port) and row[3] == "01"}
    for descriptor in Path(f"/proc/{replica.process.pid}/fd").iterdir():
        with suppress(OSError):
            if str(descriptor.readlink()) in callers:
                return True
    return False
