from rootward.service.store.answers import answers_of
from tests.support.reports import blame
from tests.support.webhooks import alert, webhook


def recorded(bench, incident_id):
    with bench.database.reading() as connection:
        return [each.report for each in answers_of(connection, incident_id)]


def test_a_revision_is_recorded_and_a_rewording_is_not(bench):
    [incident_id] = bench.send(webhook(alert("web")))
    assert recorded(bench, incident_id) == []
    reworded = blame("db").model_copy(update={"summary": "db is slower."})
    for bench.answer, until in ((blame("db"), 10), (reworded, 200), (blame("cache"), 400)):
        bench.run(until=until)
    assert recorded(bench, incident_id) == [blame("db"), blame("cache")]


def test_a_report_that_a_merge_replaces_at_once_was_never_shown(bench):
    causes = {"a": blame("db"), "b": blame("db")}
    bench.answer = lambda asked: causes[asked.alerts[0].labels["service"]]
    [first], [second] = (bench.send(webhook(alert(name), group=name)) for name in causes)
    bench.run(until=10)
    causes["a"] = blame("db").model_copy(update={"verdict": "unclear"})
    bench.run(until=400)
    assert bench.incident(second)["merged_into"] == first
    assert recorded(bench, first) == [blame("db")]
