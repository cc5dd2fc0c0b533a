import time

import pytest
from pydantic import SecretStr

from rootward.service.http.api import HttpApi
from tests.support.webhooks import webhook

TOKEN = "open-sesame"


@pytest.fixture
def database_url():
    """SQLite only: signing in stores nothing."""


@pytest.fixture
def http(bench):
    return bench.client(TOKEN)


def sign_in(http, headers=None, **fields):
    return http.post("/sign-in", data={"token": TOKEN} | fields, headers=headers)


def test_the_cookie_opens_the_pages_of_every_replica_until_the_token_changes(bench, http):
    assert sign_in(http, token="wrong é").status_code == 403
    assert http.get_cookie("rootward_session") is None
    sign_in(http)
    cookie = http.get_cookie("rootward_session")
    assert (cookie.http_only, cookie.same_site) == (True, "Lax")
    assert dict(http.get("/incidents").headers).get("Set-Cookie") is None
    for token, value, status in [
        (TOKEN, cookie.value, 200),
        (TOKEN, f"x{cookie.value}", 401),
        (TOKEN, TOKEN, 401),
        ("rotated", cookie.value, 401),
    ]:
        replica = bench.client(token)
        replica.set_cookie(cookie.key, value)
        assert replica.get("/incidents").status_code == status
    with http.session_transaction() as session:
        assert dict(session) == {"_permanent": True, "signed_in": True}
    assert http.post("/webhook", json=webhook()).status_code == 401


def test_a_sign_in_ends_after_30_days_or_on_request(http, monkeypatch):
    sign_in(http)
    http.post("/sign-out")
    assert http.get("/incidents").status_code == 401
    sign_in(http)
    now = time.time()
    for days, status in ((29, 200), (31, 401)):
        monkeypatch.setattr(time, "time", lambda days=days: now + days * 86_400)
        assert http.get("/incidents").status_code == status


@pytest.mark.parametrize(
    ("origin", "is_secure"),
    [("https://ops.example.com", True), ("http://localhost", False), ("null", True)],
)
def test_a_cookie_from_https_stays_there(bench, origin, is_secure):
    parts = bench.database, None, bench.metrics, bench.warm, SecretStr(TOKEN)
    http = HttpApi(*parts, "https://ops.example.com/x").app().test_client()
    sign_in(http, {"Origin": origin, "Sec-Fetch-Site": "same-origin"})
    assert http.get_cookie("rootward_session").secure == is_secure


def test_the_bare_prefix_leads_to_a_form_inside_it(bench, http):
    assert http.get("/").status_code == 401
    parts = bench.database, None, bench.metrics, bench.warm, SecretStr(TOKEN)
    behind_proxy = HttpApi(*parts, "https://ops.example.com/x").app().test_client()
    assert behind_proxy.get("/").location == "https://ops.example.com/x/incidents"


def test_it_returns_only_to_a_page_of_its_own(http):
    for page in ("incidents/0a1b/case.zip", "alerts?alertname=A&url=http%3A//a/b"):
        assert sign_in(http, next=page).location == f"./{page}"
    elsewhere = ("//example.com", "https://example.com", "/\\example.com", "../x", "a/../../x")
    for page in (*elsewhere, "a/%2e%2e/x", "javascript:1", "a?\r\nb: c", ""):
        assert sign_in(http, next=page).location == "./incidents", page


def test_another_site_can_neither_use_the_cookie_nor_sign_in_or_out(bench, http):
    [incident_id] = bench.send(webhook())
    sign_in(http)
    for headers in ({"Sec-Fetch-Site": "same-site"}, {"Origin": "http://localhost:3000"}):
        for path in (f"/incidents/{incident_id}/feedback", "/sign-in", "/sign-out"):
            for client in (http, bench.client(TOKEN)):
                data = {"kind": "quiet", "token": TOKEN}
                response = client.post(path, data=data, headers=headers)
                assert (response.status_code, "<form" in response.text) == (403, False)
    assert bench.incident(incident_id)["feedback"] == []


def test_only_a_phone_or_a_user_of_the_form_is_spared_the_prompt(http):
    def scheme(agent="Firefox"):
        response = http.get("/incidents", headers={"User-Agent": agent})
        assert 'type="password"' in response.text
        return response.www_authenticate.type

    assert (scheme(), scheme("iPhone Mobile/15E148")) == ("basic", "bearer")
    http.set_cookie("rootward_session", "of an earlier token")
    assert scheme() == "bearer"


def test_without_a_token_there_is_nothing_to_sign_in_to(bench):
    assert bench.http.get("/sign-in").location == sign_in(bench.http).location == "./incidents"
    assert "Sign out" not in bench.http.get("/incidents").text
