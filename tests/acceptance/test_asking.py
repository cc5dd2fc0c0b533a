"""Links, questions and agents, on the real service, Prometheus, Alertmanager and MCP client."""

import asyncio
import json
import re
import sys
import time
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import httpx2
import numpy as np
import pytest
import requests
from click.testing import CliRunner
from flask import Flask
from mcp import Client, StdioServerParameters
from mcp.client.streamable_http import streamable_http_client

from rootward.cli import main
from rootward.demo.servers import alertmanager
from rootward.service.http.mcp import mcp_route
from tests.support.history import History, backfilled
from tests.support.rootward import eventually, rootward
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, stamp, webhook

SNIPPET = Path(__file__).parents[2] / "deploy" / "rootward-link.tmpl"


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    """`web` waits on `db`, and `shop` has long waited on `store`. `blog` is well, `mail` never."""
    folder, now = tmp_path_factory.mktemp("asking"), time.time() // 15 * 15
    history, noise = History.ending(now + 1800, seconds=10_800, every=15), np.random.default_rng(0)

    def wobble():
        return noise.normal(1, 0.02, len(history.times))

    for caller, callee, since in [
        ("web", "db", 300),
        ("shop", "store", 2700),
        ("blog", "cms", -1e6),
    ]:
        latency = history.switch(now - since, 0.05, 0.6) * wobble()
        history.traced_call(caller, callee, traffic=10 * wobble(), latency=latency)
        history.traced_call("user", caller, traffic=10 * wobble(), latency=latency + 0.02)
    history.traced_call("user", "mail", traffic=10 * wobble(), errors=0.4 * wobble())
    for namespace in ("live", "test"):
        target = {"job": "cron", "namespace": namespace, "instance": f"{namespace}:80"}
        history.gauge("up", target, 1)
        history.counter("process_cpu_seconds_total", target, 0.1 * wobble())
    with backfilled(folder, history) as prometheus:
        settings = {"prometheus": {"url": prometheus.url, "timeout": "5m"}, "token": "open-sesame"}
        with rootward(folder / "service", settings | {"rediagnose_after": []}) as service:
            config = str(folder / "service" / "rootward.yaml")
            yield SimpleNamespace(service=service, config=config, now=now)


@pytest.fixture(scope="module")
def incident_id(stack):
    [found] = stack.service.send(webhook(alert("shop", start=stack.now - 2400)))
    eventually(lambda: stack.service.incident(found)["report"], "the diagnosis")
    return found


def ask(stack, *arguments):
    return CliRunner().invoke(main, ["ask", "--config", stack.config, *arguments])


@pytest.mark.parametrize(
    ("service", "at", "verdict", "words"),
    [
        ("web", "now", "cause", "db is slow"),
        ("shop", "now", "cause", "store is slow"),
        ("web", "20m", "normal", "Nothing stands out in web at"),
        ("blog", "now", "normal", "error rate 0%, latency "),
        ("mail", "now", "unclear", "That is high, but does not stand out"),
        ("live/cron", "now", "unclear", "no latency or error rate"),
    ],
)
def test_the_command_blames_only_for_the_service_s_own_trouble(stack, service, at, verdict, words):
    report = json.loads(ask(stack, service, "--at", at, "--json").stdout)
    assert words in report["summary"]
    assert (report["verdict"], bool(report["suspects"])) == (verdict, verdict == "cause")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["blgo"], "Similar names: blog."),
        (["cron"], "Similar names: live/cron and test/cron."),
        (['"}<i>'], "Known names: blog, cms, db"),
        (["web", "--at", "30d"], "Check the time against its retention"),
    ],
)
def test_the_command_says_why_it_cannot_answer(stack, arguments, reason):
    result = ask(stack, *arguments)
    assert result.exit_code == 1
    assert reason in result.stderr


@pytest.mark.parametrize("service", ["web", "blog", "mail", "live/cron"])
def test_an_answer_speaks_of_no_alert(stack, service):
    page = stack.service.get(f"/ask?service={service}").text.partition("<main>")[2]
    text = re.sub(r"(?s)<(style|pre)>.*?</\1>|<[^>]*>", " ", page)
    assert "Nothing was posted" in text
    assert re.findall(r".*\b(?:alert|fire).*", text, re.IGNORECASE) == []


def test_the_form_answers_and_stores_nothing(stack):
    service = stack.service
    before = service.incidents()
    assert '<form action="ask"' in service.get("/incidents").text
    assert '<form action="ask"' in service.get("/ask").text
    page = service.get("/ask?service=web&at=")
    assert (page.status_code, "<h1>db is slow" in page.text) == (200, True)
    assert 'rel="noreferrer">Prometheus</a>' in page.text
    assert "Nothing stands out" in service.get("/ask?service=blog").text
    earlier = datetime.fromtimestamp(stack.now - 1200, UTC)
    local = service.get(f"/ask?service=web&at={earlier - timedelta(hours=5):%H:%M}&offset=-05:00")
    assert f'in web at <time datetime="{earlier:%Y-%m-%dT%H:%M}:00Z">' in local.text
    assert service.get("/ask?service=web&offset=east").status_code == 400
    refusal = service.get('/ask?service="><i>')
    assert (refusal.status_code, "<i>" in refusal.text) == (400, False)
    assert "Known names" in refusal.text
    assert [each["id"] for each in service.incidents()] == [each["id"] for each in before]
    assert requests.get(f"{service.url}/ask?service=web", timeout=60).status_code == 401


@asynccontextmanager
async def connected(stack, how):
    if how == "stdio":
        arguments = ["-m", "rootward", "mcp", "--config", stack.config]
        async with Client(StdioServerParameters(command=sys.executable, args=arguments)) as client:
            yield client
        return
    headers = {"Authorization": f"Bearer {stack.service.token}"}
    async with httpx2.AsyncClient(headers=headers, timeout=120, trust_env=False) as http:
        transport = streamable_http_client(f"{stack.service.url}/mcp", http_client=http)
        async with Client(transport, mode=how) as client:
            yield client


@pytest.mark.parametrize("how", ["auto", "legacy", "stdio"])
def test_an_agent_searches_reads_and_asks(stack, incident_id, how):
    async def converse():
        async with connected(stack, how) as client:

            async def call(tool, **arguments):
                result = await client.call_tool(tool, arguments)
                return result.content[0].text if result.is_error else result.structured_content

            tools = (await client.list_tools()).tools
            assert [tool.annotations.read_only_hint for tool in tools] == [True] * 3
            [found] = (await call("search_incidents", q="shop", verdict="cause"))["incidents"]
            assert found["id"] == incident_id
            [suspect, *_] = (await call("get_incident", incident_id=incident_id))["report"][
                "suspects"
            ]
            assert (suspect["service"], bool(suspect["evidence"])) == ("store", True)
            answer = await call("diagnose_service", service="web", at=stamp(stack.now))
            assert answer["report"]["summary"].startswith("db is slow")
            assert "Similar names: web." in await call("diagnose_service", service="webb")
            assert "time of day" in await call("diagnose_service", service="web", at="lunch")
            assert "no such incident" in await call("get_incident", incident_id="\0")
            assert "must be a date" in await call("search_incidents", since="May")

    asyncio.run(converse())


def test_mcp_has_the_guards_of_the_other_routes(stack):
    url, auth = f"{stack.service.url}/mcp", ("", stack.service.token)
    body = {"jsonrpc": "2.0", "id": 1, "method": "tools/list"}
    for options, status in [
        ({"json": body, "auth": auth}, 200),
        ({"json": body}, 401),
        ({"json": body, "auth": auth, "headers": {"Origin": "null"}}, 403),
        ({"json": "x" * 70_000, "auth": auth}, 413),
        ({"data": "{", "auth": auth, "headers": {"Content-Type": "application/json"}}, 400),
    ]:
        assert requests.post(url, timeout=60, **options).status_code == status
    assert stack.service.get("/mcp").status_code == 405


def test_without_the_extra_both_ways_say_how_to_get_it(stack, monkeypatch):
    monkeypatch.setitem(sys.modules, "mcp.server", None)
    result = CliRunner().invoke(main, ["mcp", "--config", stack.config])
    assert (result.exit_code, "pip install '.[mcp]'" in result.stderr) == (1, True)
    app = Flask(__name__)
    app.register_blueprint(mcp_route(None, None, None))
    assert "needs the extra [mcp]" in app.test_client().post("/mcp").text


def test_a_link_in_alertmanager_s_own_message_waits_for_its_incident(stack, tmp_path):
    service, snippet = stack.service, tmp_path / SNIPPET.name
    snippet.write_text(SNIPPET.read_text().replace("http://localhost:9747", service.url))
    labels = {"alertname": "HighLatency", "service": "web", "path": "/a b&c=é#?+%"}
    alerts = [{"labels": labels, "startsAt": stamp(stack.now - 59.5)}]
    hook = {"url": f"{service.url}/webhook"}
    hook["http_config"] = {"authorization": {"credentials": service.token}}

    def notify(folder, receiver):
        route = {"receiver": "all", "group_wait": "0s"}
        config = {"templates": [str(snippet)], "route": route}
        folder.mkdir()
        return alertmanager(folder, config | {"receivers": [{"name": "all", **receiver}]})

    with SlackStandIn() as slack:
        pager = {"api_url": slack.webhook_url(), "title_link": '{{ template "rootward.link" . }}'}
        with notify(tmp_path / "pager", {"slack_configs": [pager]}) as manager:
            requests.post(f"{manager.url}/api/v2/alerts", json=alerts, timeout=60)
            [message] = eventually(lambda: slack.messages, "the page")
    path = message["attachments"][0]["title_link"].removeprefix(service.url)
    assert "Waiting for the alert" in service.get(path).text
    with notify(tmp_path / "late", {"webhook_configs": [hook]}) as manager:
        requests.post(f"{manager.url}/api/v2/alerts", json=alerts, timeout=60)
        page = eventually(lambda: service.get(path), "the incident")
    [found] = service.incident(page.url.rpartition("/incidents/")[2])["alerts"]
    assert found["labels"] == labels
