import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.diagnosis import diagnose
from rootward.model import Graph, Incident, Kpi, Reading, Report, Snapshot
from rootward.pages.chart import SvgChartBuilder
from rootward.pages.graph import COLUMNS, lay_out
from rootward.pages.render import render_case, render_incident
from tests.support.saved_case import ALERT, WEB, full_snapshot

SNAPSHOT = full_snapshot()
INCIDENT = Incident(id="abc", status="firing", alerts=(ALERT,), opened_at=ALERT.starts_at)


@pytest.fixture(scope="module")
def report():
    return diagnose(SNAPSHOT)


def test_the_page_holds_every_part(report):
    page = render_incident(INCIDENT, SNAPSHOT, report, failures={"slack": "channel_not_found"})
    page = re.sub("</?time[^>]*>", "", page)
    parts = [report.summary, report.cleared[0].reason, *report.gaps, "channel_not_found", "daily-1"]
    parts += ["cart was rolled out (v2).", "HighLatency fired.", "sum by (service)", "abc/case.zip"]
    assert [part for part in parts if part not in page] == []
    assert page.count('<figure class="chart') == 3
    assert "The trouble spreads from shop/cart to web" in page


def test_a_second_cause_is_drawn_as_one(report):
    first = report.suspects[0]
    for confidence, causes in ((0.7, 2), (0.3, 1)):
        second = first.model_copy(update={"service": "web", "confidence": confidence})
        both = report.model_copy(update={"suspects": (first, second)})
        assert render_case("case", SNAPSHOT, both, [ALERT]).count('class="box cause') == causes


def test_feedback_tells_two_services_of_one_name_apart(report):
    page = render_incident(INCIDENT, SNAPSHOT, report)
    assert '<button name="service" value="shop/cart"' in page
    assert len(re.findall(r'<option value="\w+/cart">', page)) == 2


def test_each_verdict_looks_different():
    labels = set()
    for verdict in ("cause", "unclear", "normal", "no_data"):
        page = render_case("case", Snapshot(), Report(verdict=verdict, summary="x"), [])
        labels |= set(re.findall('<p class="verdict">(.+?)</p>', page))
    assert len(labels) == 4


def test_a_page_without_a_report_reloads_unless_it_was_merged():
    assert 'http-equiv="refresh"' in render_incident(INCIDENT, None, None)
    merged = render_incident(INCIDENT.model_copy(update={"merged_into": "def"}), None, None)
    assert 'href="./def"' in merged
    assert "refresh" not in merged


def test_only_web_addresses_become_links(report):
    texts = ["javascript:alert(1)", "//example.com", " data:text/html,x", "https://example.com/a"]
    alert = ALERT.model_copy(
        update={"annotations": dict(zip("abcd", texts, strict=True)), "generator_url": texts[0]}
    )
    page = render_case("case", SNAPSHOT, report, [alert])
    assert re.findall('<a [^>]*href="(.*?)"', page)[-1] == "https://example.com/a"
    assert all(re.match("https://|#", each) for each in re.findall('<a [^>]*href="(.*?)"', page))


def test_a_storm_in_a_large_fleet_stays_a_small_page(report):
    calls = (*report.graph.calls, *(("web", f"s{n}") for n in range(997)))
    large = report.model_copy(update={"graph": Graph(source="file", calls=calls)})
    alerts = [ALERT.model_copy(update={"fingerprint": str(n)}) for n in range(20_000)]
    page = render_case("case", SNAPSHOT, large, alerts)
    assert "HighLatency ×20,000" in page
    assert "of 1,000 services" in page
    assert len(page) < 50_000


def test_a_chart_puts_the_onset_on_the_rise_and_breaks_at_holes(report):
    kpi = Kpi(WEB, "latency")
    values = np.where(np.arange(60) == 40, np.nan, SNAPSHOT.series[kpi])
    onset = SNAPSHOT.times[54]
    chart = SvgChartBuilder(replace(SNAPSHOT, series={kpi: values}), [onset]).build(
        report.symptom, "web", onset
    )
    points = [(float(x), float(y)) for x, y in re.findall(r"[ML]([\d.]+),([\d.]+)", chart.line)]
    top, height = chart.band
    assert chart.line.count("M") == 2
    assert all(top <= y <= top + height for x, y in points if x < chart.onset)
    assert next(x for x, y in points if y < top) == chart.onset
    assert chart.worst == f"up to {1000 * values[54:].max():.0f} ms"


@pytest.mark.parametrize(
    ("end", "words"),
    [
        ([0.1, 2.5], "up to 2.5"),
        ([1.5, 1.9], "up to 1.9"),
        ([0.5, 0.0], "down to 0"),
        ([np.nan, np.nan], "no data"),
    ],
)
def test_a_chart_names_the_worst_value_since_the_onset(end, words):
    reading = Reading(service="web", signal="load", normal_low=0.1, normal_high=2)
    snapshot = Snapshot(np.arange(4.0), {reading.kpi: np.array([0.2, 0.4, *end])})
    assert SvgChartBuilder(snapshot, [2.0]).build(reading, "web", 2.0).worst == words


def test_only_a_series_that_did_not_move_is_called_within_its_range():
    reading = Reading(service="web", signal="load", normal_low=0.1, normal_high=2)
    charts = SvgChartBuilder(Snapshot(np.arange(4.0), {reading.kpi: np.ones(4)}), [2.0])
    assert charts.build(reading, "web").worst == "within its range"


def test_a_long_series_keeps_its_spike(report):
    values = np.where(np.arange(50_000) == 31_337, 9.0, 0.08)
    snapshot = Snapshot(np.arange(50_000.0), {report.symptom.kpi: values})
    line = SvgChartBuilder(snapshot, [0.0]).build(report.symptom, "web").line
    assert line.count("L") <= 600
    assert "L62.68,8L" in line


NAME = st.sampled_from("abcdefghijklmnopqrst")


@given(st.lists(st.tuples(NAME, NAME)), st.lists(NAME, unique=True), st.lists(NAME, max_size=10))
def test_any_graph_is_laid_out_with_its_path_down_the_middle(calls, path, named):
    cells = lay_out(calls, path, path[-1] if path else None, named)
    assert len(set(cells.values())) == len(cells) <= max(len(path), 12)
    assert all(row >= 0 and 0 <= column < COLUMNS for row, column in cells.values())
    rows = [cells[service].row for service in path]
    assert rows == sorted(rows, reverse=True)
    assert {cells[service].column for service in path} <= {1}


def test_an_answer_is_called_final_only_if_nothing_will_check_it(report):
    def is_final(report):
        return "It is final" in render_incident(INCIDENT, SNAPSHOT, report)

    unmeasured = report.suspects[0].model_copy(update={"reading": None})
    assert is_final(report.model_copy(update={"suspects": (unmeasured,)}))
    assert is_final(Report(verdict="no_data", summary="No diagnosis."))
    assert not is_final(report)
    assert not is_final(Report(verdict="normal", summary="Nothing stands out."))
    assert not is_final(Report(verdict="unclear", summary="No clear cause."))


def test_an_alerted_series_that_could_not_be_judged_has_its_chart_and_query():
    kpi = Kpi(WEB, "latency")
    young = replace(SNAPSHOT, series={kpi: np.where(np.arange(60) < 57, np.nan, 0.5)}, slices={})
    report = diagnose(young)
    page = render_case("case", young, report, [ALERT])
    assert report.symptom is None
    for part in (
        "<b>up to 500 ms</b>",
        "<pre>latency</pre>",
        "/graph?g0.expr=latency&amp;g0.tab=0",
    ):
        assert part in page
    assert "<script" not in page


def test_a_long_shot_is_shown_with_why_it_lost(report):
    lost = {"service": "web", "confidence": 0.01, "why_not_first": "It ranks below cart."}
    both = (report.suspects[0], report.suspects[0].model_copy(update=lost))
    page = render_case("case", SNAPSHOT, report.model_copy(update={"suspects": both}), [ALERT])
    assert "It ranks below cart." in page
