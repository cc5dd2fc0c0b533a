import csv
import gzip
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.cases import read_case
from rootward.model import InputError, Kpi, Service, Symptom
from tests.support.case_folder import FIRED_AT, alert, write_alerts, write_case_folder

WEB, CART = Service("web"), Service("cart")


@pytest.fixture
def case(tmp_path):
    return write_case_folder(tmp_path)


def test_a_folder_becomes_a_snapshot(case):
    (case / "truth.json").write_text("never read")
    snapshot = read_case(case)
    assert (len(snapshot.times), snapshot.step) == (60, 60)
    assert list(snapshot.series) == [Kpi(WEB, "latency"), Kpi(CART, "latency")]
    assert (snapshot.graph_source, snapshot.calls) == ("file", ((WEB, CART),))
    assert snapshot.symptoms == (Symptom(FIRED_AT, WEB, "latency"),)


def test_columns_split_at_the_last_slash_and_at_the_arrow(case):
    (case / "metrics.csv").write_text("time,api/v1/cpu,web->cart/latency\n1,2,3\n")
    assert list(read_case(case).series) == [
        Kpi(Service("api/v1"), "cpu"),
        Kpi(CART, "latency", WEB),
    ]


def test_without_calls_the_graph_is_unknown(case):
    (case / "calls.csv").unlink()
    assert (read_case(case).graph_source, read_case(case).edges) == ("none", ())


def test_calls_are_read_as_a_spreadsheet_saves_them(case):
    text = "Our calls\r\nCallee;Caller;Note\r\ncart;web;x\r\n;;\r\ncart;web\r\n"
    (case / "calls.csv").write_bytes(text.encode("utf-16"))
    assert read_case(case).calls == ((WEB, CART),)


def test_the_alerts_namespace_is_that_of_every_service(case):
    write_alerts(case, alert(service="web", namespace="shop"), alert(service="cart"))
    snapshot = read_case(case)
    services = (Service("web", "shop"), Service("cart", "shop"))
    assert tuple(symptom.service for symptom in snapshot.symptoms) == services
    assert tuple(kpi.service for kpi in snapshot.series) == services
    assert snapshot.calls == (services,)


def test_resolved_alerts_count_only_when_none_is_firing(case):
    resolved = alert(status="resolved", service="cart")
    write_alerts(case, resolved, alert())
    assert read_case(case).symptoms == (Symptom(FIRED_AT),)
    write_alerts(case, resolved)
    assert read_case(case).symptoms == (Symptom(FIRED_AT, CART),)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("metrics.csv", None, "metrics.csv is missing"),
        ("alert.json", None, "alert.json is missing"),
        ("metrics.csv", "time,cpu\n1,2\n", "'cpu' must be called service/signal"),
        ("metrics.csv", "time,a/b\n2026-01-15 16:00,2\n", "times have no zone"),
        ("calls.csv", "caller,callee\nweb,\n", "line 2 needs both"),
        ("alert.json", "[" * 100_000, "not JSON"),
        ("alert.json", '{"alerts": []}', "at least one alert"),
        ("alert.json", '{"alerts": [{"startsAt": "noon"}]}', "`startsAt` is 'noon'"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_case_names_the_cause(case, name, content, cause):
    (case / name).unlink()
    if content:
        (case / name).write_text(content)
    with pytest.raises(InputError, match=cause):
        read_case(case)


JSON = st.recursive(
    st.none() | st.floats() | st.text(max_size=5) | st.datetimes().map(str),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("service"), inner),
    max_leaves=3,
)


@given(labels=JSON, starts_at=JSON)
def test_any_alert_gives_a_symptom_or_an_input_error(tmp_path_factory, labels, starts_at):
    case = write_case_folder(tmp_path_factory.mktemp("case"))
    write_alerts(case, {"labels": labels, "startsAt": starts_at})
    try:
        symptoms = read_case(case).symptoms
    except InputError:
        return
    assert np.isfinite(symptoms[0].fired_at)


@pytest.mark.parametrize("name", ["boutique/01", "petshop/01"])
def test_recorded_incidents_match_a_plain_reading(reference_data, name):
    folder = reference_data / "incidents" / name
    with gzip.open(folder / "metrics.csv.gz", "rt") as file:
        rows = [[float(cell or "nan") for cell in row] for row in list(csv.reader(file))[1:]]
    snapshot = read_case(folder)
    np.testing.assert_array_equal([snapshot.times, *snapshot.series.values()], np.transpose(rows))
    labels = json.loads((folder / "alert.json").read_text())["commonLabels"]
    assert snapshot.symptoms[0].service == Service(labels["service"])


def test_a_name_that_is_spelled_two_ways_is_a_gap(tmp_path):
    case = write_case_folder(tmp_path / "case")
    (case / "calls.csv").write_text("caller,callee\nweb,c-art\nweb,unmeasured\n")
    [gap] = read_case(case).gaps
    assert gap.text.startswith("'c-art' has no column in metrics.csv, but 'cart' has.")


def test_names_that_differ_only_in_case_are_one_service(case):
    (case / "calls.csv").write_text("caller,callee\nWeb,CART\nweb,cart\nweb,Auth\nauth,cart\n")
    (case / "logs.csv").write_text(f"time,service,line\n{FIRED_AT},Cart,a\n{FIRED_AT},cart,b\n")
    write_alerts(case, alert(service="WEB", signal="latency"))
    snapshot, auth = read_case(case), Service("Auth")
    assert snapshot.calls == ((WEB, CART), (WEB, auth), (auth, CART))
    assert (snapshot.symptoms[0].service, list(snapshot.logs), snapshot.gaps) == (WEB, [CART], ())


def test_columns_that_differ_only_in_case_stay_two_services(tmp_path):
    case = write_case_folder(tmp_path, culprit="Web")
    assert read_case(case).calls == ((WEB, Service("Web")),)


def test_an_accent_may_be_encoded_either_way(tmp_path):
    case = write_case_folder(tmp_path, culprit="caf\u00e9")
    (case / "calls.csv").write_text("caller,callee\nweb,cafe\u0301\n", encoding="utf-8")
    assert read_case(case).calls == ((WEB, Service("caf\u00e9")),)
