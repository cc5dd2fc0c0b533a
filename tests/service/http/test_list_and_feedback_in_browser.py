"""The search and the feedback form in Chromium. Each test leaves screenshots in its `tmp_path`."""

import pytest
import sqlalchemy as sa

from rootward.model import Report, Truth
from rootward.pages.incident import SCRIPT
from rootward.service.store.answers import record_answer
from rootward.service.store.incidents import save_report
from rootward.service.store.records import save_truth
from tests.service.http import test_pages_in_browser as pages
from tests.support.pages import store_incident
from tests.support.reports import blame
from tests.support.saved_case import full_snapshot
from tests.support.webhooks import STARTED, alert, webhook

base, database_url, page = pages.base, pages.database_url, pages.page


@pytest.fixture(autouse=True, params=[pages.PHONE, pages.DESKTOP], ids=["phone", "desktop"])
def viewport(request, page):
    page.set_viewport_size(request.param)
    return request.param


@pytest.fixture
def check_fit(page, viewport, tmp_path):
    def check_fit(name):
        page.wait_for_load_state()
        page.screenshot(path=tmp_path / f"{name}-{viewport['width']}.png")
        assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
        assert set(page.locator("script, img").all_text_contents()) <= {SCRIPT}

    return check_fit


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).first.click()


def add(bench, service, cause=None, **details):
    [incident_id] = bench.send(webhook(alert(service, **details), group=service))
    report = blame(cause) if cause else Report(verdict="unclear", summary="No clear cause.")
    with bench.database.writing() as connection:
        save_report(connection, incident_id, report, b"")
        record_answer(connection, incident_id)
    return incident_id


def test_an_incident_is_found_again(bench, base, page, viewport, check_fit):
    add(bench, "billing", end=STARTED + 60)
    ids = [add(bench, f"shop-{n}", ("postgres", "cache", "postgres")[n % 3]) for n in range(30)]
    add(bench, "billing-export", alertname="QueueBacklog")
    with bench.database.writing() as connection:
        save_truth(connection, ids[-1], Truth(service="postgres", fault="a long migration"))
    page.clock.install(time=STARTED + 60)
    page.goto(f"{base}/incidents")
    rows = page.locator(".incidents li")
    first = rows.first.bounding_box()
    assert first["y"] + first["height"] < viewport["height"]
    assert "Right first time: 1 of 1" in page.inner_text("#accuracy")
    check_fit("list")

    page.get_by_role("searchbox").fill("Billing")
    press(page, "Search")
    assert rows.locator(".subject bdi:first-child").all_inner_texts() == [
        "billing-export",
        "billing",
    ]
    page.get_by_text("Filters").click()
    page.get_by_label("Status").select_option("resolved")
    page.get_by_label("Since").fill("2026-01-01")
    press(page, "Apply")
    assert rows.locator(".subject").all_inner_texts() == ["billing: HighLatency"]
    assert page.get_by_label("Status").input_value() == "resolved"
    check_fit("filtered")

    page.goto(f"{base}/incidents")
    page.get_by_text("Recurring causes").click()
    page.get_by_text("Right first time").click()
    check_fit("recurring")
    with page.expect_navigation():
        page.locator("#recurring").get_by_role("link", name="cache").click()
    assert rows.count() == 10
    assert page.locator("h1").inner_text() == "10 matching incidents"
    page.get_by_label("Until").fill("2020-01-01")
    press(page, "Apply")
    assert "Swap the two dates" in page.get_by_role("alert").inner_text()
    assert page.get_by_label("Cause", exact=True).input_value() == "cache"
    check_fit("bad-period")


def test_two_responders_lose_nothing(bench, base, page, check_fit):
    incident_id, _ = store_incident(bench, full_snapshot())
    stale = page.context.new_page()
    for each in (stale, page):
        each.goto(f"{base}/incidents/{incident_id}")
    page.get_by_label("What happened").fill("v2 leaks connections")
    press(page, "Yes, it was")
    assert "v2 leaks connections" in page.locator(".recorded").inner_text()
    check_fit("confirmed")

    stale.get_by_label("What happened").fill("out of threads")
    stale.get_by_label("No, it was").fill("Webb")
    with stale.expect_navigation():
        stale.keyboard.press("Enter")
    page.reload()
    feedback = page.locator("#feedback")
    for text in ("did not yet show", "no service or node called Webb", "v2 leaks connections"):
        assert text in feedback.inner_text()
    check_fit("warned")

    press(page, "I meant web")
    assert page.locator(".recorded").inner_text().endswith("was web. out of threads")
    assert feedback.get_by_role("alert").count() == 0
    press(page, "Withdraw")
    assert page.locator(".recorded").inner_text().startswith("Confirmed: it was shop/cart.")
    assert feedback.locator("s").all_inner_texts() == [
        "web: out of threads",
        "Webb: out of threads",
    ]
    feedback.locator(".entries").scroll_into_view_if_needed()
    check_fit("withdrawn")


def test_a_failed_save_gives_the_note_back(bench, base, page, check_fit, monkeypatch):
    def fail():
        raise sa.exc.TimeoutError

    incident_id, _ = store_incident(bench, full_snapshot())
    page.goto(f"{base}/incidents/{incident_id}")
    note, long = page.get_by_label("What happened"), "It leaked.\n" * 200
    note.focus()
    page.keyboard.insert_text(long)
    press(page, "Yes, it was")
    assert "2,199 characters" in page.get_by_role("alert").inner_text()
    assert note.input_value() == long
    check_fit("too-long")
    page.go_back()
    assert note.input_value() == long

    note.fill(long[:1000])
    with monkeypatch.context() as patch:
        patch.setattr(bench.database, "writing", fail)
        press(page, "Yes, it was")
    assert "unavailable" in page.get_by_role("alert").inner_text()
    press(page, "Try again")
    [entry] = bench.incident(incident_id)["feedback"]
    assert (entry["service"], entry["fault"]) == ("shop/cart", long[:1000])


def test_what_users_type_stays_text(bench, base, page, check_fit):
    incident_id, _ = store_incident(bench, full_snapshot())
    page.goto(f"{base}/incidents/{incident_id}")
    for label in ("What happened", "No, it was"):
        page.get_by_label(label).fill(pages.HOSTILE)
    press(page, "Save")
    assert page.locator(".entries").inner_text().count(pages.HOSTILE) == 2
    check_fit("odd-feedback")
    page.goto(f"{base}/incidents")
    page.get_by_role("searchbox").fill(pages.HOSTILE)
    press(page, "Search")
    assert page.get_by_role("searchbox").input_value() == pages.HOSTILE
    assert page.locator(".incidents li").count() == 1
    check_fit("odd-search")
