import json
from pathlib import Path

import pytest

from rootward.cases.read import read_truth
from rootward.model import InputError, Truth
from tests.support.reports import blame

LEDGER = '{"kind": "fault", "service": "lédger"}'
SPELLINGS = {
    "plain": LEDGER.encode(),
    "byte-order mark": LEDGER.encode("utf-8-sig"),
    "utf-16": LEDGER.encode("utf-16"),
    "windows": LEDGER.encode("cp1252"),
    "capitals and spaces": '{"Kind": "Fault", "SERVICE": " lédger "}'.encode(),
}
REFUSALS = {
    "this is not JSON": "stock",
    "one JSON object": '["ledger"]',
    '`kind` is \'outage\'. Write "fault", "faint" or "quiet"': '{"kind": "outage"}',
    "`service` is .*one text": '{"service": ["a", "b"]}',
    "`began` is '2026-01-15 14:00'. Write a time with its zone": '{"began": "2026-01-15 14:00"}',
}


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_truth(tmp_path, content):
    (tmp_path / "truth.json").write_bytes(content)
    assert read_truth(tmp_path) == (Truth(service="lédger"), ())


@pytest.mark.parametrize(("cause", "content"), REFUSALS.items(), ids=REFUSALS)
def test_a_refusal_names_the_file_and_the_cause(tmp_path, cause, content):
    (tmp_path / "truth.json").write_text(content)
    with pytest.raises(InputError, match=rf"truth\.json cannot be read: .*{cause}"):
        read_truth(tmp_path)


@pytest.mark.parametrize("service", [None, "db"])
def test_an_unknown_key_is_named_and_the_rest_is_read(tmp_path, service):
    (tmp_path / "truth.json").write_text(json.dumps({"cause": "ledger", "service": service}))
    truth, [warning] = read_truth(tmp_path)
    assert truth == Truth(service=service)
    assert "ignores 'cause'. The keys are kind, service" in warning
    assert ("is not scored" in warning) == (service is None)


def test_a_case_needs_none(tmp_path):
    assert read_truth(tmp_path) == read_truth(tmp_path / "absent") == (None, ())


def test_that_of_the_first_format_is_read():
    folder = Path(__file__).parent / "format-1"
    assert read_truth(folder) == (
        Truth.model_validate_json((folder / "truth.json").read_text()),
        (),
    )


def test_case_does_not_matter_in_names():
    report = blame("cache", namespace="shop")
    assert Truth(service="Cache", namespace="SHOP").is_among_first(1, report)
    assert Truth(service="Shop/Cache").is_among_first(1, report)
    assert not Truth(service="Cache", namespace="staging").is_among_first(1, report)
    assert Truth(service="N1").is_among_first(1, blame("db", kind="node", slice={"node": "n1"}))
