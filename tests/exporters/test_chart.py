import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from rootward_exporters import chart_png as _png
from rootward_exporters.chart import plan_chart
from rootward_exporters.chart_png import draw_png, time_ticks, value_ticks
from tests.support.exporting import FIRED, ONSET, alert, incident, measured, publish, report
from tests.support.rootward import eventually
from tests.support.standins.slack_content import file_ids


def planned(*arguments, **options):
    diagnosis, snapshot = measured(*arguments, **options)
    return plan_chart(snapshot, diagnosis, FIRED)


def post(exporter, previous=None, *, about=None, **options):
    diagnosis, snapshot = measured(**options)
    return publish(exporter, about or incident(), diagnosis, previous, snapshot)


def pixels(png, colour):
    """The rows and columns that have this colour."""
    return np.nonzero(np.abs(imread(io.BytesIO(png))[..., :3] - to_rgb(colour)).max(axis=2) < 0.01)


def test_the_cause_is_drawn_above_the_alert_and_rises_at_the_onset():
    png = draw_png(planned())
    (cause, across), (symptom, _) = (pixels(png, _png._COLOURS[r]) for r in ("Cause", "Alert"))
    assert cause.max() < symptom.min()
    onset = np.bincount(pixels(png, _png._INK)[1]).argmax()
    before, after = cause[across == onset - 40], cause[across == onset + 40]
    band = pixels(png, _png._BAND)[0]
    assert after.max() < band.min() < before.min()


def test_the_incident_gets_a_quarter_of_the_width():
    assert np.mean(planned(minutes=10).times >= ONSET.timestamp()) == 0.25


def test_what_is_drawn_follows_the_verdict():
    def roles(**changes):
        chart = plan_chart(snapshot, diagnosis.model_copy(update=changes), FIRED)
        return chart and [plot.role for plot in chart.plots]

    diagnosis, snapshot = measured()
    assert roles(verdict="unclear") == ["Suspect", "Alert"]
    assert roles(verdict="normal") == ["Alert"]
    assert roles(symptom=diagnosis.suspects[0].reading) == ["Cause"]
    assert roles(verdict="no_data", symptom=None) is None


@pytest.mark.parametrize("samples", [[0], [np.nan, 1], [np.inf, -3, np.nan], [1e-300], [1e300, 0]])
def test_odd_samples_are_drawn(samples):
    diagnosis, snapshot = measured()
    values = np.resize(np.array(samples, float), len(snapshot.times))
    series = {diagnosis.symptom.kpi: values}
    png = draw_png(plan_chart(replace(snapshot, series=series), diagnosis, FIRED))
    assert pixels(png, _png._COLOURS["Alert"])[1].max() > 800


def test_a_name_is_text_whatever_the_users_settings_and_stays_in_the_picture():
    chart = planned(r"$\broken{$" + "W" * 500)
    png = draw_png(chart)
    assert pixels(png, _png._GREY)[1].max() < 860
    with matplotlib.rc_context({"text.usetex": True, "font.family": "serif"}):
        assert draw_png(chart) == png


def test_charts_drawn_at_once_are_as_drawn_alone():
    charts = [planned(), planned("cart")]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(draw_png, charts * 2)) == list(map(draw_png, charts)) * 2


def test_ticks_are_round_in_their_unit():
    assert list(value_ticks(0, 0.7, "latency", "seconds").values())[1] == "200 ms"
    assert list(value_ticks(0, 7e8, "memory", "bytes").values())[1] == "200 MiB"
    assert list(value_ticks(0, 1.9, "errors", "number").values()) == ["0", "0.5", "1", "1.5"]
    assert time_ticks(10, 1200) == {300: "00:05", 600: "00:10", 900: "00:15", 1200: "00:20"}


def test_the_chart_follows_the_message_into_each_channel_from_one_upload(slack, to_slack):
    routes = [{"matchers": "team=db", "channel": slack.add_channel("db")}]
    post(
        to_slack(routes=routes), about=incident(alerts=[alert(), alert(fingerprint="1", team="db")])
    )
    paths = [request.path for request in slack.requests]
    assert (
        paths[: paths.index("/api/files.getUploadURLExternal")].count("/api/chat.postMessage") == 2
    )
    assert len(slack.uploads) == 1
    for message in slack.messages:
        image, small_print = message["blocks"][-2:]
        assert slack.uploads[image["slack_file"]["id"]] == draw_png(planned())
        assert ("payments (CPU)" in image["alt_text"], small_print["type"]) == (True, "context")


def test_the_chart_is_kept_until_its_data_changes(slack, to_slack):
    receipt = post(to_slack())
    first = file_ids(slack.reports[0])
    assert post(to_slack()) == receipt
    receipt = post(to_slack(), receipt, about=incident(resolved=True))
    assert (file_ids(slack.reports[0]), len(slack.uploads)) == (first, 1)
    receipt = post(to_slack(), receipt, minutes=9)
    assert file_ids(slack.reports[0]) not in ([], first)
    publish(to_slack(), incident(), report("no_data"), receipt)
    assert file_ids(slack.reports[0]) == []


def test_the_chart_of_a_former_suspect_never_stays(slack, to_slack, caplog):
    receipt = post(to_slack())
    slack.scopes.remove("files:write")
    post(to_slack(), receipt, cause="cart")
    assert file_ids(slack.reports[0]) == []
    assert "files:write" in caplog.text


def test_a_deleted_file_blocks_no_edit(slack, to_slack):
    receipt = post(to_slack())
    slack.uploads.clear()
    post(to_slack(), receipt, about=incident(resolved=True))
    [message] = slack.messages
    assert message["text"].startswith("✅")
    assert slack.uploads[file_ids(message)[0]]


def test_a_file_that_is_slow_to_process_is_tried_at_the_next_change(slack, to_slack):
    slack.uploads.refusals = 99
    receipt = post(to_slack())
    assert file_ids(slack.reports[0]) == []
    slack.uploads.refusals = 0
    post(to_slack(), receipt)
    assert file_ids(slack.reports[0])


def test_a_crash_in_drawing_fails_no_delivery(slack, to_slack, monkeypatch, caplog):
    monkeypatch.setattr("rootward_exporters.slack.bot._render", lambda _: 1 / 0)
    post(to_slack())
    assert len(slack.messages) == 1
    assert "could not be drawn" in caplog.text


def test_uploads_that_hang_hold_up_no_other_message(slack, to_slack, monkeypatch):
    monkeypatch.setattr("rootward_exporters.slack.bot._render", lambda _: b"\x89PNG")
    monkeypatch.setattr("rootward.http.TIMEOUT_SECONDS", 600)
    slack.hang("/upload")
    exporter = to_slack()
    with ThreadPoolExecutor(4) as threads:
        posts = [threads.submit(post, exporter, about=incident(id=str(n))) for n in range(8)]
        try:
            eventually(lambda: len(slack.messages) == 8, "every message")
        finally:
            slack.recover()
    assert all(each.result() for each in posts)
