"""Signing in on a phone whose browser cannot prompt, behind a proxy's path prefix."""

import pytest
from pydantic import SecretStr

from tests.service.http import test_pages_in_browser as pages
from tests.support.pages import store_incident
from tests.support.saved_case import full_snapshot

base, database_url = pages.base, pages.database_url
IN_APP = "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Mobile/15E148"


@pytest.fixture
def page(browser):
    with browser.new_context(viewport=pages.PHONE, user_agent=IN_APP) as context:
        context.set_default_timeout(60_000)
        yield context.new_page()


def sign_in(page, token):
    page.get_by_label("Token").fill(token)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_a_link_leads_through_the_form_to_its_page(bench, base, page, tmp_path):
    incident_id, _ = store_incident(bench, full_snapshot())
    page.goto(url := f"{base}/incidents/{incident_id}")
    sign_in(page, "a guess")
    assert page.get_by_role("alert").inner_text() == "That is not Rootward's token."
    page.screenshot(path=tmp_path / "sign-in.png")
    sign_in(page, pages.TOKEN)
    assert (page.url, page.locator("#answer").count()) == (url, 1)
    [cookie] = page.context.cookies()
    assert (cookie["path"], page.evaluate("document.cookie")) == (pages.PREFIX, "")

    elsewhere = base.replace("127.0.0.1", "localhost").removesuffix(pages.PREFIX)
    page.goto(f"{elsewhere}/form?{url}/feedback")
    page.click("button")
    page.get_by_role("heading", name="Forbidden").wait_for()
    page.goto(f"{elsewhere}/form")
    page.set_content(f'<a href="{base}/incidents">A link in a chat</a>')
    page.click("a")
    page.get_by_role("button", name="Sign out").click()
    page.get_by_label("Token").wait_for()
    page.goto(url := f"{base}/incidents?q=service%3Dcart&status=firing")
    sign_in(page, pages.TOKEN)
    assert page.url == url


def test_a_new_token_asks_an_open_page_to_sign_in(bench, base, page, monkeypatch, tmp_path):
    def rotate(token):
        monkeypatch.setattr(SecretStr, "get_secret_value", lambda _: token)

    incident_id, _ = store_incident(bench, full_snapshot())
    page.goto(url := f"{base}/incidents/{incident_id}")
    sign_in(page, pages.TOKEN)
    rotate("second")
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    page.locator("#signed-out").wait_for()
    page.screenshot(path=tmp_path / "signed-out.png")
    page.get_by_role("link", name="Sign in").click()
    sign_in(page, "second")
    assert page.url == url

    page.get_by_label("What happened").fill(note := f"{pages.HOSTILE}\nin two lines")
    rotate("third")
    page.get_by_role("button", name="Yes, it was").click()
    for token in ("second", "third"):
        sign_in(page, token)
    assert page.url == f"{url}#feedback"
    [entry] = bench.incident(incident_id)["feedback"]
    assert (entry["service"], entry["fault"]) == ("shop/cart", note)
