from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.exporting import (
    AWKWARD,
    FIRED,
    ONSET,
    RESOLVED,
    SUMMARY,
    VERDICTS,
    filled_with,
    incident,
    publish,
    report,
    suspect,
)


def span(annotation):
    return annotation["time"] / 1000, annotation["timeEnd"] / 1000


def test_the_annotation_marks_the_onset_and_explains_the_cause(grafana, to_grafana):
    publish(to_grafana(), incident(), report())
    [annotation] = grafana.annotations
    assert span(annotation) == (ONSET.timestamp(), ONSET.timestamp())
    assert annotation["tags"] == [
        "rootward",
        "incident:a1",
        "cause:payments",
        "kpi-cluster:daily-3",
    ]
    assert annotation["text"].startswith(f"<b>{SUMMARY}</b>")
    assert "payments → checkout → frontend" in annotation["text"]
    assert 'href="https://rootward.example/incidents/a1"' in annotation["text"]


def test_the_region_follows_the_onset_closes_on_resolve_and_reopens(grafana, to_grafana):
    exporter = to_grafana()
    earlier = ONSET - timedelta(minutes=1)
    revised = report(suspects=[suspect(onset=earlier)])
    receipt = publish(exporter, incident(), report())
    for resolved, end in [(False, earlier), (True, RESOLVED), (False, earlier)]:
        receipt = publish(exporter, incident(resolved=resolved), revised, receipt)
        assert list(map(span, grafana.annotations)) == [(earlier.timestamp(), end.timestamp())]


@pytest.mark.parametrize("verdict", VERDICTS[1:])
def test_the_cause_tag_goes_when_the_verdict_does(grafana, to_grafana, verdict):
    exporter = to_grafana()
    publish(exporter, incident(), report(verdict), publish(exporter, incident(), report()))
    assert not [tag for tag in grafana.annotations[0]["tags"] if tag.startswith("cause")]


def test_without_a_suspect_the_annotation_starts_at_the_alert(grafana, to_grafana):
    publish(to_grafana(), incident(), report("no_data", gaps=["Prometheus answered 503."]))
    [annotation] = grafana.annotations
    assert span(annotation)[0] == FIRED.timestamp()
    assert "Prometheus answered 503." in annotation["text"]


def test_a_name_with_colons_keeps_all_its_parts(grafana, to_grafana):
    publish(to_grafana(), incident(), report(suspects=[suspect("db::orders:5432")]))
    assert "cause:db__orders_5432" in grafana.annotations[0]["tags"]


@pytest.mark.parametrize("verdict", VERDICTS)
def test_markup_in_a_report_stays_text(grafana, to_grafana, verdict):
    publish(to_grafana(), *filled_with("<img src=x>", verdict))
    assert "<img" not in str(grafana.annotations)
    assert "&lt;img src=x&gt;" in grafana.annotations[0]["text"]


@pytest.mark.parametrize("letter", ["x", "&", "𝔁"])  # noqa: RUF001
def test_very_long_names_fit(grafana, to_grafana, letter):
    publish(to_grafana(), *filled_with(letter * 5000, count=30))
    assert len(grafana.annotations[0]["tags"]) == 4


def test_any_text_is_accepted_and_tagged(grafana, to_grafana):
    exporter = to_grafana()

    @given(st.text(st.sampled_from(AWKWARD)), st.sampled_from(VERDICTS))
    def check(text, verdict):
        grafana.clear()
        publish(exporter, *filled_with(text, verdict))
        assert grafana.annotations[0]["tags"] == grafana.requests[-1].body["tags"]

    check()
