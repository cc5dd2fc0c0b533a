from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.sources.grafana.client import connect
from rootward.sources.grafana.settings import GrafanaSettings
from rootward_exporters.grafana.api import GrafanaApi
from tests.support.exporting import (
    AWKWARD,
    FIRED,
    ONSET,
    RESOLVED,
    SUMMARY,
    VERDICTS,
    alert,
    filled_with,
    incident,
    publish,
    refused,
    report,
    suspect,
)
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.server import Reply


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


def test_each_cause_has_a_tag_and_a_node_is_not_blamed_on_its_service(grafana, to_grafana):
    suspects = [suspect(kind="node", slice={"node": "n7"}), suspect("ledger", confidence=0.7)]
    publish(to_grafana(), incident(), report(suspects=suspects))
    assert grafana.annotations[0]["tags"][2:] == ["cause:n7", "cause:ledger", "kpi-cluster:daily-3"]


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


def test_a_strangers_annotation_with_the_same_id_is_left_alone(to_grafana):
    receipt = publish(to_grafana(), incident(), report())
    with GrafanaStandIn() as other:
        GrafanaApi(connect(GrafanaSettings(url=other.url, token=other.token))).create(
            {"text": "Deployed.", "tags": ["ci"]}
        )
        [stranger] = other.annotations
        assert stranger["id"] == receipt["rootward"]["id"]
        moved = to_grafana(url=other.url, token=other.token)
        publish(moved, incident(resolved=True), report(), receipt)
        untouched, own = other.annotations
    assert untouched == stranger
    assert "incident:a1" in own["tags"]


def on_panel(uid="shop", number="4", **options):
    return alert(annotations={"__dashboardUid__": uid, "__panelId__": number}, **options)


def places(grafana):
    return [(each["dashboardUID"], each["panelId"]) for each in grafana.annotations]


@pytest.mark.parametrize(
    ("annotations", "copies"),
    [
        ({"__dashboardUid__": "shop", "__panelId__": "4"}, [("shop", 4)]),
        ({"dashboard_uid": "shop", "panelId": " 4"}, [("shop", 4)]),
        ({"__dashboardUid__": "shop", "__panelId__": "four"}, [("shop", 0)]),
        (
            {"dashboard_url": "https://x.example/g/d/shop/a?orgId=1&viewPanel=panel-4"},
            [("shop", 4)],
        ),
        ({"dashboard": "/d/shop"}, [("shop", 0)]),
        ({"__dashboardUid__": "../shop"}, []),
        ({"__panelId__": "4", "runbook_url": "https://x.example/d/shop"}, []),
    ],
)
def test_a_copy_lands_on_the_panel_that_the_alert_names(grafana, to_grafana, annotations, copies):
    grafana.dashboards["shop"] = {}
    publish(to_grafana(), incident(alerts=[alert(annotations=annotations)]), report())
    assert places(grafana) == [("", 0), *copies]
    assert ["rootward" in each["tags"] for each in grafana.annotations][1:] == [False] * len(copies)


def test_copies_are_few_never_doubled_and_kept_up_to_date(grafana, to_grafana):
    grafana.dashboards["shop"] = {}
    storm = incident(
        alerts=[on_panel(number=str(n // 2), fingerprint=f"{n:02}") for n in range(40)]
    )
    publish(to_grafana(), storm, report())
    receipt = publish(to_grafana(), storm, report(summary="Later."))
    assert ["Later." in each["text"] for each in grafana.annotations] == [True] * 6
    publish(to_grafana(), incident(merged_into="b2", alerts=[]), report(), receipt)
    assert ["Merged into" in each["text"] for each in grafana.annotations] == [True] * 6


def test_a_dashboard_that_is_gone_fails_no_delivery(grafana, to_grafana, caplog):
    publish(to_grafana(), incident(alerts=[on_panel("gone")]), report())
    assert places(grafana) == [("", 0)]
    assert "is not shown on rootward-panel:gone/4" in caplog.text


def test_a_copy_that_failed_in_passing_is_made_by_the_retry(grafana, to_grafana):
    grafana.dashboards["shop"] = {}
    grafana.inject(lambda r: Reply({}, 503) if "dashboardUID" in r.body else grafana._answer(r))
    error = refused(to_grafana(), incident(alerts=[on_panel()]), report())
    assert error.retryable
    grafana.recover()
    publish(to_grafana(), incident(alerts=[on_panel()]), report(), error.receipt)
    assert places(grafana) == [("", 0), ("shop", 4)]
