import html
import re
import time

import pytest

from rootward.model import Report
from tests.support.reports import blame, suspect
from tests.support.webhooks import STARTED, alert, webhook

DAY = 86_400
NOON = 1_768_478_400  # 2026-01-15T12:00:00Z


@pytest.fixture
def add(bench, monkeypatch):
    """Opens and diagnoses an incident, `day` days after `NOON`."""

    def add(service, report, day, **details):
        monkeypatch.setattr(time, "time", lambda: NOON + day * DAY)
        [incident_id] = bench.send(webhook(alert(service, **details), group=service))
        if report:
            bench.answer = report
            bench.run(until=bench.clock + 1000)
        return incident_id

    return add


def found(bench, **query):
    """The ids that the API finds, which must be those on the page."""
    listed = bench.http.get("/api/v1/incidents", query_string=query).json["incidents"]
    page = bench.http.get("/incidents", query_string=query).text
    assert re.findall('href="incidents/(.+?)"', page) == [each["id"] for each in listed]
    return [each["id"] for each in listed]


def text_of(page):
    return " ".join(html.unescape(re.sub("<[^>]+>", "", page)).split())


def test_a_search_reads_alerts_reports_and_feedback(bench, add):
    billing = add("billing", blame("ledger", mechanism="lock"), 0, region="Zürich")
    search = add("search", blame("index"), 2, alertname="Disk_90%", path="a\0b")
    bench.http.post(f"/incidents/{search}/feedback", data={"service": "nfs", "fault": "Old mount"})
    for text, expected in {
        "BILL": [billing],
        "ZÜRICH": [billing],
        "ledger lock billing": [billing],
        "ledger search": [],
        "slow": [search, billing],
        "nfs old": [search],
        billing: [billing],
        billing[:6]: [billing],
        "service=billing": [billing],
        "region=billing": [],
        "service=bill": [],
        "HighLatency{service=\"billing\", region = 'Zürich'}": [billing],
        '"billing"': [billing],
        "“billing”, (ledger).": [billing],
        "service": [],
        "%": [search],
        "_": [search],
        "b_lling": [],
        "' OR 1=1 --": [],
        "search\0": [search],
        "  ": [search, billing],
    }.items():
        assert found(bench, q=text) == expected, text


def test_a_short_word_does_not_match_an_id(bench, add, monkeypatch):
    monkeypatch.setattr("secrets.token_hex", lambda _: "db00db00db00")
    incident_id = add("web", blame("cache"), 0)
    assert (found(bench, q="db"), found(bench, q="db00db")) == ([], [incident_id])


def test_alerts_that_join_or_are_merged_are_found_under_the_root(bench):
    bench.answer = blame("db")
    [root] = bench.send(webhook(alert("web"), group="a"))
    bench.send(webhook(alert("web"), alert("mobile"), group="a"))
    bench.send(webhook(alert("billing"), group="b"))
    bench.run(until=10)
    assert found(bench) == found(bench, q="billing web mobile") == [root]


def test_filters_combine(bench, add):
    ended = add("a", blame("db"), 0, end=STARTED + 60)
    quiet = add("b", Report(verdict="normal", summary="Nothing stands out."), 2)
    pending = add("c", None, 4)
    for query, expected in [
        ({"status": "resolved"}, [ended]),
        ({"status": "Firing"}, [pending, quiet]),
        ({"verdict": "normal"}, [quiet]),
        ({"verdict": "pending"}, [pending]),
        ({"cause": "DB"}, [ended]),
        ({"since": "2026-01-17"}, [pending, quiet]),
        ({"until": "2026-01-17"}, [quiet, ended]),
        ({"until": "2026-01-17T12:30:00+01:00"}, [ended]),
        ({"since": "0001-01-01", "until": "9999-12-31", "status": ""}, [pending, quiet, ended]),
        ({"since": "2026-01-17", "until": "2026-01-17", "q": "slow", "status": "firing"}, [quiet]),
        ({"status": "firing", "verdict": "cause"}, []),
    ]:
        assert found(bench, **query) == expected, query


@pytest.mark.parametrize("database_url", [None])
def test_a_bad_filter_names_the_fix(bench):
    for query, fix in {
        "status=open": "firing or resolved",
        "verdict=sure": "cause, unclear, normal, no_data or pending",
        "feedback=good": "right, listed, wrong, given or none",
        "since=yesterday": "a date like 2026-01-15",
        "until=2026-02-30": "a date like 2026-01-15",
        "since=2026-02-01&until=2026-01-01": "Swap",
        "q=" + "x" * 501: "500 characters",
    }.items():
        for path in ("/incidents", "/api/v1/incidents"):
            response = bench.http.get(f"{path}?{query}")
            assert (response.status_code, fix in response.text) == (400, True), query
        assert 'role="search"' in bench.http.get(f"/incidents?{query}").text


def test_the_next_page_keeps_the_search(bench):
    ids = [
        bench.send(webhook(alert(f"s{n}", team="r&d" if n % 2 else "ops"), group=str(n)))[0]
        for n in range(54)
    ]
    first = bench.http.get("/incidents?q=r%26d").text
    second = bench.http.get("/" + html.unescape(re.search('rel="next" href="(.+?)"', first)[1]))
    assert re.findall('href="incidents/(.+?)"', first + second.text) == ids[::-2]


@pytest.mark.parametrize("database_url", [None])
def test_each_row_names_its_subject(bench):
    ended = alert("a", end=STARTED + 60)
    bench.send(webhook(ended, *map(alert, "bcde"), group="many"))
    probe = alert("probe") | {"labels": {"alertname": "Down", "job": "billing"}}
    bench.send(webhook(probe, group="job"))
    page = text_of(bench.http.get("/incidents").text)
    assert "b, c, d and 2 more: HighLatency" in page
    assert "billing: Down" in page


def test_recurring_causes_and_accuracy_follow_the_feedback(bench, add):
    add("long-ago", blame("db"), -40)
    causes = ["db", "db", "db", "db", "db", "cache", "queue"]
    ids = [add(f"s{n}", blame(cause), 2 * n) for n, cause in enumerate(causes)]
    answers = [{"service": "DB"}, {"service": "Cache"}, {"kind": "quiet"}]
    for incident_id, answer in zip(ids, answers, strict=False):
        bench.http.post(f"/incidents/{incident_id}/feedback", data=answer)
    page = bench.http.get("/incidents").text
    counts = re.findall(r"(\w+) (\d+) incidents, last (\S+)", text_of(page).lower())
    assert counts == [("db", "3", "2026-01-23"), ("cache", "2", "2026-01-25")]
    assert "Right first time: 1 of 3 (33%)" in text_of(page)
    assert found(bench, cause="cache") == [ids[5], ids[1]]


def tell(bench, incident_id, **fields):
    assert bench.http.post(f"/incidents/{incident_id}/feedback", data=fields).status_code == 303


def listed(bench, **query):
    return text_of(bench.http.get("/incidents", query_string=query).text)


def test_the_overview_is_of_the_matching_incidents_by_month(bench, add):
    report = blame("db").model_copy(
        update={"suspects": (suspect("db"), suspect("dns", confidence=0.1))}
    )
    told = {-40: "db", -38: "db", 0: "db", 2: "dns", 4: "cache", 6: None}
    ids = {}
    for day, cause in told.items():
        ids[day] = add(f"s{day}", report, day, team="old" if day < 0 else "new")
        if cause:
            tell(bench, ids[day], service=cause)
    page = listed(bench)
    assert "3 of 5 (60%) since Dec 2025, and 1 of 3 (33%) in Jan 2026" in page
    assert "Jan 2026 1 of 3 (33%) Dec 2025 2 of 2 (100%)" in page
    for query in ({"q": "team=old"}, {"until": "2025-12-31"}):
        page = listed(bench, **query)
        for text in ("2 matching incidents", "db ×2", "first time: 2 of 2 (100%) in Dec 2025"):
            assert text in page
    days = {
        "right": [0, -38, -40],
        "listed": [2],
        "wrong": [4],
        "none": [6],
        "given": [4, 2, 0, -38, -40],
    }
    for feedback, expected in days.items():
        assert found(bench, feedback=feedback) == [ids[day] for day in expected]


NO_DATA = Report(verdict="no_data", summary="No diagnosis.")


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ([blame("cache")], blame("db"), "wrong"),
        ([blame("cache"), blame("db")], blame("db"), "wrong"),
        ([blame("db")], blame("cache"), "right"),
        ([NO_DATA, blame("db")], blame("db"), "right"),
        ([NO_DATA], NO_DATA, None),
        ([NO_DATA], blame("db"), None),
        ([], blame("db"), None),
    ],
)
def test_accuracy_counts_the_first_diagnosis_before_the_feedback(bench, before, after, expected):
    [incident_id] = bench.send(webhook())
    for bench.answer, until in zip(before, (1, 121), strict=False):
        bench.run(until=until)
    tell(bench, incident_id, service="db")
    bench.answer = after
    bench.run(until=1000)
    tell(bench, incident_id, service="db", fault="a later note")
    outcomes = [each for each in ("right", "listed", "wrong") if found(bench, feedback=each)]
    assert outcomes == ([expected] if expected else [])
    page, metrics = listed(bench), bench.http.get("/metrics").text
    assert ("Right first time:" in page) == bool(expected)
    assert ("confirmed, but not at first" in page) == (expected == "wrong")
    assert re.findall(r'feedback_incidents\{outcome="(\w+)"} 1', metrics) == outcomes


def test_a_cause_is_one_with_or_without_its_namespace(bench, add):
    shop = [add(f"s{n}", blame("billing", namespace="shop"), 2 * n) for n in range(2)]
    tell(bench, shop[0], service="billing")
    other = add("t", blame("billing", namespace="test"), 4)
    assert "causes: shop/billing ×2" in listed(bench)
    assert found(bench, cause="shop/billing") == shop[::-1]
    tell(bench, typed := add("u", blame("db"), 6), service="Billing")
    assert "causes: Billing ×4 The" in listed(bench)
    assert found(bench, cause="billing") == [typed, other, *shop[::-1]]


@pytest.mark.parametrize("database_url", [None])
def test_a_resolved_row_is_in_the_past_and_says_how_long_it_lasted(bench):
    bench.answer = blame("db").model_copy(update={"past_summary": "db was in trouble."})
    bench.send(webhook(alert("web", end=STARTED + 720)))
    bench.run()
    assert "db was in trouble. Resolved after 12 min · fired " in listed(bench)
