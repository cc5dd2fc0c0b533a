"""An incident's page in Chromium, as a responder reads it on a phone and at a desk."""

import json
import threading
import time
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect
from pydantic import SecretStr
from werkzeug.serving import make_server

from rootward.model import Gap, GapKind, Service, Truth
from rootward.pages.evidence import QueryLinks
from rootward.service.http.api import HttpApi
from rootward.service.store.answers import record_answer
from rootward.service.store.records import save_truth
from tests.support.case_folder import FIRED_AT
from tests.support.pages import store_incident
from tests.support.saved_case import full_snapshot
from tests.support.scene import Scene
from tests.support.webhooks import STARTED, alert, webhook

SCREENS = {"phone": {"width": 360, "height": 640}, "desktop": {"width": 1280, "height": 800}}
TOKEN, RUNBOOK = "a-token-for-the-test", "https://wiki.example.com/slow"
ARABIC = "ارتفاع زمن الاستجابة"
# The left edge of the first occurrence of a text within an element.
LEFT_OF = """(element, text) => {
  const nodes = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (!nodes.nextNode().data.includes(text));
  const range = new Range(), at = nodes.currentNode.data.indexOf(text);
  range.setStart(nodes.currentNode, at);
  range.setEnd(nodes.currentNode, at + text.length);
  return range.getBoundingClientRect().left;
}"""


@pytest.fixture
def database_url():
    """SQLite only: the queries have tests of their own."""


@pytest.fixture
def due():
    """The times at which diagnoses are queued, by incident."""
    return {}


@pytest.fixture
def base(bench, due):
    def next_due(ids):
        return min((due[each] for each in ids if each in due), default=None)

    parts = bench.database, bench.ingester.receive, bench.metrics, bench.warm
    app = HttpApi(
        *parts, SecretStr(TOKEN), next_due=next_due, links=QueryLinks("https://g.example", "p1")
    ).app()
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.02,)).start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()


@pytest.fixture(params=SCREENS)
def page(browser, request, tmp_path):
    """Leaves a picture of its last state in the test's temporary folder."""
    credentials = {"username": "", "password": TOKEN}
    with browser.new_context(
        viewport=SCREENS[request.param], timezone_id="UTC", http_credentials=credentials
    ) as context:
        page = context.new_page()
        yield page
        page.screenshot(path=tmp_path / f"{request.param}.png", full_page=True)
        assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def described(**labels):
    annotations = {"summary": "Checkout takes over 500 ms.", "runbook_url": RUNBOOK}
    return alert(**labels) | {"annotations": annotations}


def test_the_first_screen_is_enough_to_act_on(bench, base, page):
    page.clock.install(time=FIRED_AT)
    incident_id, report = store_incident(bench, full_snapshot(), described(queue="orders"))
    page.goto(f"{base}/incidents/{incident_id}")
    cause, answer = report.suspects[0], page.locator("#answer")
    for text in (
        report.summary,
        cause.evidence[0].text.replace(" UTC", ""),
        cause.advice,
        "bad release",
    ):
        expect(answer.get_by_text(text)).to_be_in_viewport(ratio=1)
    expect(answer.get_by_role("link", name="Runbook")).to_have_attribute("href", RUNBOOK)
    expect(page.locator("#age")).to_be_in_viewport(ratio=1)
    expect(page.locator("#fired")).to_contain_text("Checkout takes over 500 ms. queue orders")
    expect(page.locator(".cluster")).to_contain_text("KPI cluster daily-1 The latency of shop/cart")


def test_it_says_how_old_the_answer_is_and_whether_another_is_coming(bench, base, page, due):
    snapshot = full_snapshot()
    shift = time.time() - 180 - snapshot.times[-1]
    symptom = replace(snapshot.symptoms[0], fired_at=snapshot.symptoms[0].fired_at + shift)
    recent = replace(snapshot, times=snapshot.times + shift, symptoms=(symptom,))
    incident_id, _ = store_incident(bench, recent, alert(start=time.time() - 300))
    for wait, words in [(130, "The next is due in 2 min."), (-1, "The next is under way.")]:
        due[incident_id] = time.time() + wait
        page.goto(f"{base}/incidents/{incident_id}")
        expect(page.locator("#age")).to_have_text(
            f"Firing for 5 min. The answer is 3 min old. {words}"
        )
    due.clear()
    page.reload()
    expect(page.locator("#age")).to_contain_text("Rootward keeps checking that it holds.")


def test_a_firing_page_stays_current_and_keeps_what_the_reader_did(bench, base, page, due):
    incident_id, _ = store_incident(bench, full_snapshot())
    due[incident_id] = time.time() + 100
    page.clock.install()
    page.goto(f"{base}/incidents/{incident_id}")
    page.locator("#alerts summary").first.click()
    opened = page.locator(f"#{page.locator('#alerts details[open]').get_attribute('id')}")
    field = page.locator("#feedback input[name=service]")
    field.fill("led")

    page.context.set_offline(True)
    page.clock.fast_forward(15_000)
    expect(page.locator("#offline")).to_be_in_viewport()
    page.context.set_offline(False)

    bench.send(webhook(alert(end=STARTED + 720)))
    page.clock.fast_forward(15_000)
    expect(page.locator("#age")).to_contain_text("Resolved after 12 min.")
    expect(page.locator("#age")).not_to_contain_text("The next")
    expect(page.locator("h1")).to_contain_text("was slow from")
    expect(page.locator("h1")).to_contain_text("web waited on it.")
    expect(page.locator("#offline")).to_be_hidden()
    expect(opened).to_have_attribute("open", "")
    expect(opened).to_contain_text("resolved")
    expect(field).to_have_value("led")
    expect(field).to_be_focused()


def test_a_resolved_page_sees_its_alert_return(bench, base, page):
    now = time.time()
    [incident_id] = bench.send(webhook(alert(start=now - 300, end=now - 30)))
    bench.run()
    page.clock.install()
    page.goto(f"{base}/incidents/{incident_id}")
    expect(page.locator("#age")).to_contain_text("Resolved")
    bench.send(webhook(alert(start=now - 5)))
    bench.run()
    page.clock.fast_forward(15_000)
    expect(page.locator("#age")).to_contain_text("Firing for")
    expect(page.locator("#timeline")).to_contain_text("An alert fired again.")
    expect(page.locator("#timeline a")).to_have_count(0)


def test_the_first_answer_arrives_without_a_reload(bench, base, page):
    [incident_id] = bench.send(webhook())
    page.clock.install(time=FIRED_AT)
    page.goto(f"{base}/incidents/{incident_id}")
    expect(page.locator("h1")).to_have_text("The diagnosis is under way.")
    _, report = store_incident(bench, full_snapshot())
    page.clock.fast_forward(5_000)
    expect(page.locator("h1")).to_have_text(report.summary)
    expect(page.locator(".chart svg").first).to_be_visible()
    assert page.title() == f"{report.summary} · Rootward"


def test_times_are_in_the_readers_zone_and_another_day_has_its_date(bench, base, browser):
    incident_id, _ = store_incident(bench, full_snapshot(), alert(start=FIRED_AT))
    reader = {
        "timezone_id": "Asia/Tokyo",
        "extra_http_headers": {"Authorization": f"Bearer {TOKEN}"},
    }
    with browser.new_context(**reader) as context:
        page = context.new_page()
        page.clock.install(time=FIRED_AT + 600)  # 00:07 on January 16 in Tokyo.
        page.goto(f"{base}/incidents/{incident_id}")
        expect(page.locator("h1")).to_contain_text("since 23:54 GMT+9 on Jan 15, after")
        expect(page.locator("#fired")).to_contain_text("Jan 15, 23:57 GMT+9 (10 min. ago)")
        expect(page.locator("#timeline .day").first).to_have_text("Jan 15")
        expect(page.locator(".x").first).to_have_text("23:30")
        assert "UTC" not in page.locator("main").inner_text()
        page.goto(f"{base}/incidents")
        expect(page.locator("main")).to_contain_text("GMT+9")
        assert "UTC" not in page.locator(".incidents").inner_text()
        expect(page.locator(".ask")).to_contain_text("UTC+09:00")
        expect(page.locator(".ask [name=offset]")).to_have_value("+09:00")
    with browser.new_context(**reader, java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{base}/incidents/{incident_id}")
        expect(page.locator("h1")).to_contain_text("since 14:54 UTC, after")
        expect(page.locator("#timeline h2")).to_have_text("Timeline UTC")


def test_an_affected_version_has_its_chart_its_query_and_its_links(bench, base, page):
    snapshot, query = full_snapshot(), "avg by (version) (latency)"
    source = {"generatorURL": "https://prom.example/eu/graph?g0.expr=up&g0.tab=1"}
    incident_id, _ = store_incident(bench, snapshot, alert() | source)
    page.context.grant_permissions(["clipboard-read"])
    page.goto(f"{base}/incidents/{incident_id}")
    item = page.locator("#why li", has_text="Only version v2")
    expect(item.locator("figcaption")).to_contain_text("latency in version v2")
    expect(item.locator(".sibling")).to_have_count(1)
    item.get_by_text("Query").click()
    item.get_by_role("button", name="Copy").click()
    assert page.evaluate("navigator.clipboard.readText()") == query

    links = (item.get_by_role("link", name=name) for name in ("Grafana", "Prometheus"))
    explore, graph = (urlsplit(each.get_attribute("href")) for each in links)
    assert (explore.netloc, explore.path) == ("g.example", "/explore")
    assert parse_qs(explore.query)["schemaVersion"] == ["1"]
    end = int(snapshot.times[-1])
    assert [*json.loads(parse_qs(explore.query)["panes"][0]).values()] == [
        {
            "datasource": "p1",
            "queries": [
                {"refId": "A", "datasource": {"type": "prometheus", "uid": "p1"}, "expr": query}
            ],
            "range": {"from": f"{end - 2100}000", "to": f"{end}000"},
        }
    ]
    assert (graph.netloc, graph.path) == ("prom.example", "/eu/graph")
    assert parse_qs(graph.query) == {
        "g0.expr": [query],
        "g0.tab": ["0"],
        "g0.range_input": ["2100s"],
        "g0.end_input": ["2026-01-15 14:59:00"],
    }


def test_a_revision_is_told_and_reaches_a_form_that_is_in_use(bench, base, page):
    def answer(*slow):
        incident_id, _ = store_incident(bench, Scene().slow(0.5, *slow).snapshot())
        with bench.database.writing() as connection:
            record_answer(connection, incident_id)
        return incident_id

    page.clock.install()
    page.goto(f"{base}/incidents/{answer('cart', 'web')}")
    field = page.locator("#feedback [name=fault]")
    field.fill("Rolled back")
    expect(page.locator("#revised")).to_have_count(0)
    answer("payments", "checkout", "web")
    page.clock.fast_forward(15_000)
    expect(page.locator("#revised")).to_contain_text("Until then Rootward blamed cart.")
    expect(page.get_by_role("button", name="Yes, it was payments")).to_be_visible()
    expect(field).to_have_value("Rolled back")
    expect(page.locator("#timeline .revision span")).to_have_text(
        ["Rootward blamed cart.", "Rootward revised its answer, and blamed payments."]
    )


def test_no_clear_cause_says_what_is_missing_and_where_to_start(bench, base, page):
    scene = Scene().slow(0.5, "cart", "web")
    for number in range(13):
        scene.add(f"new{number}/cpu", float("nan"))
    partial = Gap(GapKind.UNANSWERED, "Could not read errors.")
    incident_id, _ = store_incident(bench, scene.snapshot(gaps=(partial,)))
    page.goto(f"{base}/incidents/{incident_id}")
    for text in ("The data is partial", "Start with cart."):
        expect(page.locator("#answer").get_by_text(text)).to_be_in_viewport(ratio=1)
    page.locator("#gaps li", has_text="and 11 more").get_by_text("Show the whole list").click()
    expect(page.locator("#gaps details li")).to_have_count(13)
    expect(page.get_by_text("the CPU of new9")).to_be_visible()


def test_the_timeline_links_the_incidents_of_one_alert(bench, base, page):
    earlier, _ = store_incident(bench, full_snapshot(), alert(end=STARTED + 60))
    later, _ = store_incident(bench, full_snapshot(), alert(start=STARTED + 86_400))
    page.goto(f"{base}/incidents/{earlier}")
    for text, target in (("in a new incident", later), ("was last part of", earlier)):
        page.locator("#timeline li", has_text=text).get_by_role("link").click()
        expect(page).to_have_url(f"{base}/incidents/{target}")


def test_seen_before_leads_to_what_the_responder_wrote(bench, base, page):
    earlier, _ = store_incident(bench, full_snapshot(), alert(end=STARTED + 60))
    with bench.database.writing() as connection:
        save_truth(connection, earlier, Truth(service="cart", fault="Rolled back <b>v2</b>"))
    incident_id, _ = store_incident(bench, full_snapshot(), alert(start=STARTED + 86_400))
    page.goto(f"{base}/incidents/{incident_id}")
    expect(page.locator("#seen-before")).to_contain_text("Confirmed: Rolled back <b>v2</b>")
    page.locator("#seen-before a").click()
    expect(page).to_have_url(f"{base}/incidents/{earlier}")
    assert page.locator("#seen-before").count() == 0
    page.go_back()


def test_of_many_alerts_those_that_fire_come_first_and_can_be_told_apart(bench, base, page):
    alerts = [
        alert(pod=f"web-{n}", team="shop", end=None if n >= 1990 else STARTED + 60)
        | {"fingerprint": f"{n:04}"}
        for n in range(2000)
    ]
    incident_id, _ = store_incident(bench, full_snapshot(), *alerts)
    page.goto(f"{base}/incidents/{incident_id}")
    expect(page.locator("#fired")).to_contain_text("HighLatency, 10 of 2,000 firing")
    rows = page.locator("#alerts details[id^=alert] summary").all_inner_texts()
    assert ["firing" in row for row in rows] == [True] * 10 + [False] * 10
    assert "pod web-1990" in rows[0]
    assert len(set(rows)) == 20
    assert not any("team" in row for row in rows)
    expect(page.locator("#alerts")).to_contain_text("These are 20 of 2,000 alerts.")


def test_an_arabic_name_leaves_the_count_and_the_date_in_order(bench, base, page):
    alerts = [alert(f"s{n}", alertname=ARABIC) for n in range(12)]
    incident_id, _ = store_incident(bench, full_snapshot(), *alerts)
    page.clock.install(time=FIRED_AT + 2 * 86400)
    page.goto(f"{base}/incidents/{incident_id}")
    line = page.locator("#fired p").first
    edges = [line.evaluate(LEFT_OF, text) for text in (ARABIC, "×", "12", "·")]
    assert edges == sorted(edges)
    assert line.evaluate(LEFT_OF, "Jan") < line.evaluate(LEFT_OF, "UTC")


def test_long_names_fill_no_screen_and_boxes_differ(bench, base, page):
    web, cart, other = (Service(f"shop-production-eu-{n}-west-primary-backend") for n in "abc")
    snapshot = full_snapshot(web, cart, other)
    incident_id, _ = store_incident(bench, snapshot, alert(alertname="VeryLong" * 500))
    page.goto(f"{base}/incidents/{incident_id}")
    for part in ("#fired", "#timeline", "#alerts"):
        assert page.locator(part).bounding_box()["height"] < 640, part
    boxes = page.locator(".box").evaluate_all(
        "all => all.map(b => [...b.querySelectorAll('text:not(.note)')].map(t => t.textContent))"
    )
    assert len({tuple(lines) for lines in boxes}) == len(boxes) == 3


def test_a_mistyped_address_leads_to_a_page(bench, base, page):
    incident_id, report = store_incident(bench, full_snapshot())
    page.clock.install(time=FIRED_AT)
    page.goto(f"{base}/incidents/{incident_id}/")
    expect(page.locator("h1")).to_have_text(report.summary)
    page.goto(f"{base}/incidents/?cursor=9")
    expect(page).to_have_url(f"{base}/incidents?cursor=9")
    assert page.goto(f"{base}/incident/{incident_id}/x").status == 404
    expect(page.locator("main")).to_contain_text("no page at this address")
    page.get_by_role("link", name="All incidents").click()
    expect(page).to_have_url(f"{base}/incidents")


@pytest.mark.parametrize("path", ["/incidents", "/incidents/", "/elsewhere"])
def test_the_page_behind_the_password_prompt_says_how_to_sign_in(bench, page, path):
    response = bench.client(TOKEN).get(path)
    assert (response.status_code, response.mimetype) == (401, "text/html")
    assert response.headers["WWW-Authenticate"].startswith("Basic")
    page.set_content(response.text)
    expect(page.locator("h1")).to_have_text("Sign in")
    expect(page.get_by_text("Any user name will do.")).to_be_in_viewport(ratio=1)
