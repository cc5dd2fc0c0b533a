import json
import re
import traceback
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator, ValidationError

from rootward.diagnosis import diagnose
from rootward.model import Report
from rootward_exporters.webhook.exporter import json_schema
from tests.support.exporting import (
    AWKWARD,
    VERDICTS,
    alert,
    context,
    destination,
    filled_with,
    incident,
    measured,
    publish,
    refused,
    report,
)
from tests.support.standins.server import Reply

PUBLISHED = (Path(__file__).parents[3] / "docs" / "webhook.schema.json").read_text("utf-8")


@pytest.fixture
def receiver(grafana):
    """Any stand-in will do, once it accepts everything."""
    grafana.inject(lambda _: Reply("", 202))
    return grafana


@pytest.fixture
def exporter(receiver):
    return destination(
        "webhook", {"url": f"{receiver.url}/in?key=hunter2", "token": "t0ken"}, context()
    )


def keys(receiver):
    return [request.body["idempotency_key"] for request in receiver.requests]


def test_the_published_schema_is_current():
    assert json_schema() == PUBLISHED, "Run tools/webhook_schema.py."


def test_payloads_meet_the_published_schema(receiver, exporter):
    diagnosis = diagnose(measured()[1])
    publish(exporter, incident(resolved=True, merged_into="b2"), diagnosis)
    publish(exporter, incident(), measured()[0])
    for verdict in VERDICTS:
        publish(exporter, *filled_with(AWKWARD, verdict))
    Draft202012Validator.check_schema(schema := json.loads(PUBLISHED))
    validator = Draft202012Validator(schema)
    for request in receiver.requests:
        validator.validate(request.body)
    first = receiver.requests[0]
    assert Report.model_validate(first.body["report"]) == diagnosis
    assert (first.token, first.query) == ("t0ken", {"key": ["hunter2"]})
    assert first.body["url"] == "https://rootward.example/incidents/a1"
    with pytest.raises(ValidationError):
        validator.validate(first.body | {"report": {"verdict": "guess", "summary": ""}})


def test_a_repeat_has_the_same_key_and_every_other_payload_its_own(receiver, exporter):
    alerts = [alert("A", "1"), alert("B", "2")]
    publish(exporter, incident(alerts=alerts), report())
    receipt = publish(exporter, incident(alerts=alerts[::-1]), report())
    for verdict in ("cause", "normal", "cause"):
        receipt = publish(exporter, incident(alerts=alerts), report(verdict), receipt)
    publish(exporter, incident(id="b2", alerts=alerts), report())
    assert [request.body["sequence"] for request in receiver.requests] == [1, 1, 2, 3, 1]
    assert keys(receiver)[0] == keys(receiver)[1]
    assert len(set(keys(receiver))) == 4


@pytest.mark.parametrize(
    ("status", "retryable"), [(302, False), (404, False), (429, True), (503, True)]
)
def test_a_failure_is_judged_and_keeps_the_secrets(receiver, exporter, status, retryable):
    receiver.fail(status, retry_after=7, message="hunter2 t0ken")
    error = refused(exporter, incident(), report())
    assert (error.retryable, error.retry_after) == (retryable, 7)
    assert not re.search("hunter2|t0ken", "".join(traceback.format_exception(error)))


def test_a_hang_is_given_up_and_keeps_the_url_secret(receiver, exporter, impatient):
    receiver.hang()
    error = refused(exporter, incident(), report())
    assert error.retryable
    assert "hunter2" not in "".join(traceback.format_exception(error))


def test_an_endless_answer_is_not_kept(receiver, exporter):
    receiver.answer_with("x" * 17 * 2**20)
    assert refused(exporter, incident(), report()).retryable
