"""The pages in Chromium, served under a path prefix and behind the token."""

import threading

import pytest
from werkzeug import Response
from werkzeug.serving import make_server

from rootward.cases import read_case
from rootward.model import Service
from rootward.pages.incident import SCRIPT
from tests.support.pages import store_incident
from tests.support.saved_case import assert_same, full_snapshot
from tests.support.webhooks import alert

PHONE, DESKTOP = {"width": 320, "height": 568}, {"width": 1280, "height": 800}
PREFIX, TOKEN = "/tools/rootward", "a-token-for-the-test"
HOSTILE = "\"'></title></text></svg><img src=x><script>document.title=1</script>{{7*7}}" + "W" * 80


@pytest.fixture
def database_url():
    """SQLite only: the pages have no SQL of their own."""


@pytest.fixture
def base(bench):
    """The address of a proxy that strips its prefix. Beside it, /form posts to its query."""
    app = bench.client(TOKEN).application

    def proxy(environ, start_response):
        if environ["PATH_INFO"].startswith(PREFIX):
            environ["PATH_INFO"] = environ["PATH_INFO"].removeprefix(PREFIX)
            return app(environ, start_response)
        form = (
            f'<form method=post action="{environ["QUERY_STRING"]}"><button name=kind value=quiet>'
        )
        return Response(form, mimetype="text/html")(environ, start_response)

    server = make_server("127.0.0.1", 0, proxy, threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.02,)).start()
    yield f"http://127.0.0.1:{server.port}{PREFIX}"
    server.shutdown()


@pytest.fixture
def page(browser):
    credentials = {"username": "", "password": TOKEN}
    with browser.new_context(viewport=PHONE, http_credentials=credentials) as context:
        context.set_default_timeout(60_000)
        yield context.new_page()


def tab_to(page, text):
    for _ in range(40):
        page.keyboard.press("Tab")
        focused = page.locator(":focus")
        if focused.count() and text in focused.evaluate("e => (e.closest('label') ?? e).innerText"):
            assert focused.evaluate("e => getComputedStyle(e).outlineStyle") != "none"
            return
    pytest.fail(f"the Tab key never reaches {text!r}")


def test_hostile_labels_stay_text_and_fit_every_width(bench, base, page):
    services = (Service(f"{name}{HOSTILE}", HOSTILE) for name in "abc")
    snapshot = full_snapshot(*services, signal=HOSTILE, text=HOSTILE)
    labels = {"alertname": HOSTILE, HOSTILE: HOSTILE}
    incident_id, report = store_incident(bench, snapshot, alert(**labels))
    requests, complaints = [], []
    page.clock.install(time=snapshot.times[-1])
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    urls = [f"{base}/incidents", f"{base}/incidents/{incident_id}"]
    for url in urls:
        page.goto(url)
        page.locator("details").evaluate_all("all => all.forEach(e => e.open = true)")
        assert report.summary in page.inner_text("main")
        assert set(page.locator("script, img").all_text_contents()) <= {SCRIPT}
        for viewport in (PHONE, DESKTOP):
            page.set_viewport_size(viewport)
            assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
    assert page.title() == f"{report.summary} · Rootward"
    assert (set(requests), complaints) == (set(urls), [])


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_answer_is_legible_on_the_first_screen(bench, base, page, scheme):
    incident_id, _ = store_incident(bench, snapshot := full_snapshot())
    page.clock.install(time=snapshot.times[-1])
    page.emulate_media(color_scheme=scheme)
    page.goto(f"{base}/incidents/{incident_id}")
    answer = page.locator(".answer").bounding_box()
    assert answer["y"] + answer["height"] < PHONE["height"]

    def luminance(selector, style):
        color = page.locator(selector).first.evaluate(f"e => getComputedStyle(e).{style}")
        red, green, blue = ((int(part) / 255) ** 2.2 for part in color[4:-1].split(","))
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    paper = luminance(".answer", "backgroundColor")
    assert (paper < 0.1) == (scheme == "dark")
    for selector in ("h1", ".verdict", ".quiet", "a"):
        darker, lighter = sorted([paper, luminance(selector, "color")])
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, selector


def test_a_responder_needs_only_the_keyboard(bench, base, page):
    store_incident(bench, snapshot := full_snapshot())
    page.goto(f"{base}/")
    for control, typed, outcome in [
        ("is slow since", "", "Was this right?"),
        ("Yes, it was shop/cart", "", "Confirmed: it was shop/cart."),
        ("No, it was", "db", "the true cause was db."),
    ]:
        tab_to(page, control)
        page.keyboard.type(typed)
        page.keyboard.press("Enter")
        page.get_by_text(outcome).wait_for()
        page.wait_for_load_state()
    tab_to(page, "Download the case")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert_same(read_case(download.value.path()), snapshot)
    page.get_by_role("link", name="All incidents").click()
    page.get_by_text("it was db").wait_for()


def test_another_site_cannot_post_with_the_browsers_password(bench, base, page):
    incident_id, _ = store_incident(bench, full_snapshot())
    page.goto(url := f"{base}/incidents/{incident_id}")
    elsewhere = base.replace("127.0.0.1", "localhost").removesuffix(PREFIX)
    page.goto(f"{elsewhere}/form?{url}/feedback")
    page.click("button")
    page.get_by_role("heading", name="Forbidden").wait_for()
    page.goto(url)
    assert page.get_by_role("status").count() == 0
