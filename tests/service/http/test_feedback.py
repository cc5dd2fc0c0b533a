import pytest

from rootward.model import Truth
from rootward.service.store.incidents import find_incident
from tests.support.reports import blame
from tests.support.webhooks import alert, webhook


@pytest.fixture
def incident(bench):
    """Rootward blames `cache`, and has also measured `payments`."""
    bench.answer = blame("cache")
    [incident_id] = bench.send(webhook(alert("a"), group="a"))
    bench.run(until=10)
    return incident_id


def answer(bench, incident_id, **fields):
    response = bench.http.post(f"/incidents/{incident_id}/feedback", data=fields)
    assert response.status_code == 303, response.text
    return bench.http.get(f"/incidents/{incident_id}").text


def truth_of(bench, incident_id):
    with bench.database.reading() as connection:
        return find_incident(connection, incident_id).truth


def numbers(bench, incident_id):
    return [each["number"] for each in bench.incident(incident_id)["feedback"]]


def test_a_note_stays_with_the_cause_that_it_is_about(bench, incident):
    answer(bench, incident, service="cache", fault="evictions")
    answer(bench, incident, kind="quiet", fault="a load test")
    page = answer(bench, incident, service="payments")
    assert truth_of(bench, incident) == Truth(service="payments")
    assert all(note in page for note in ("evictions", "a load test"))
    entries = bench.incident(incident)["feedback"]
    assert [each["service"] for each in entries] == ["cache", None, "payments"]
    answer(bench, incident, service="shop/cache", fault="too small")
    assert truth_of(bench, incident) == Truth(service="shop/cache", fault="evictions\ntoo small")


def test_a_stale_page_keeps_the_other_answer_and_says_so(bench, incident):
    warning = "did not yet show the answer before it"
    assert warning not in answer(bench, incident, service="payments", fault="bad index", seen=0)
    page = answer(bench, incident, service="cache", seen=0)
    assert warning in page
    assert "bad index" in page
    assert warning not in answer(bench, incident, kind="quiet", seen=numbers(bench, incident)[-1])


def test_a_double_tap_is_one_answer(bench, incident):
    for _ in range(2):
        answer(bench, incident, service="cache", seen=0)
    assert len(numbers(bench, incident)) == 1


def test_a_typed_name_survives_a_tap_on_another_answer(bench, incident):
    answer(bench, incident, service=["cache", "payments"], fault="slow")
    assert truth_of(bench, incident) == Truth(service="cache", fault="slow (also typed: payments)")


def test_withdrawing_goes_back_to_the_answer_before(bench, incident):
    answer(bench, incident, service="cache")
    answer(bench, incident, service="payments", fault="a guess")
    first, second = numbers(bench, incident)
    assert "a guess" in answer(bench, incident, withdraw=second)
    assert truth_of(bench, incident) == Truth(service="cache")
    assert 'role="status"' not in answer(bench, incident, withdraw=first)
    assert truth_of(bench, incident) is None
    assert [each["withdrawn"] for each in bench.incident(incident)["feedback"]] == [True, True]
    assert "Right first time" not in bench.http.get("/incidents").text


def test_an_answer_can_be_replaced_by_saying_that_nothing_was_wrong(bench, incident):
    answer(bench, incident, service="cache")
    [number] = numbers(bench, incident)
    answer(bench, incident, withdraw=number, kind="quiet")
    assert truth_of(bench, incident) == Truth(kind="quiet")


def test_only_the_incidents_own_answers_can_be_withdrawn(bench, incident):
    answer(bench, incident, service="cache")
    [number], [other] = numbers(bench, incident), bench.send(webhook(alert("b"), group="b"))
    for value, status in ((number, 404), ("last", 400), ("9" * 30, 400)):
        response = bench.http.post(f"/incidents/{other}/feedback", data={"withdraw": value})
        assert response.status_code == status
    assert truth_of(bench, incident) == Truth(service="cache")


def test_a_name_gets_its_known_spelling_or_a_warning(bench, incident):
    assert "saw no service" not in answer(bench, incident, service="Cache")
    assert truth_of(bench, incident) == Truth(service="cache")
    page = answer(bench, incident, service="paymnets")
    assert "saw no service or node called <b><bdi>paymnets" in page
    assert "I meant <bdi>payments" in page
    assert truth_of(bench, incident) == Truth(service="paymnets")
    assert "I meant" not in answer(bench, incident, service="dns\0")


def test_feedback_follows_a_merge_and_goes_back_at_a_split(bench, incident):
    def blame_for_b(cause):
        bench.answer = lambda request: blame(
            cause if request.alerts[0].labels["service"] == "b" else "cache"
        )

    blame_for_b("queue")
    [other] = bench.send(webhook(alert("b"), group="b"))
    bench.run(until=20)
    answer(bench, other, service="cache", fault="cold start")
    said = Truth(service="cache", fault="cold start")
    assert truth_of(bench, incident) is None

    blame_for_b("cache")
    bench.run(until=200)
    assert bench.incident(other)["merged_into"] == incident
    assert truth_of(bench, incident) == said
    assert "cold start" in bench.http.get(f"/incidents/{incident}").text
    assert "Right first time: <b>1 of 1</b>" in bench.http.get("/incidents").text

    blame_for_b("queue")
    bench.run(until=1000)
    assert bench.incident(other)["merged_into"] is None
    assert (truth_of(bench, incident), truth_of(bench, other)) == (None, said)
