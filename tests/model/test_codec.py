import json
from dataclasses import fields

import numpy as np
import pytest

from rootward.model import (
    Edge,
    Gap,
    GapKind,
    InputError,
    Kpi,
    Role,
    Service,
    Signal,
    Snapshot,
    Symptom,
)
from rootward.model.codec import (
    decode_snapshot,
    encode_snapshot,
    snapshot_from_bytes,
    snapshot_to_bytes,
)

WEB, DB = Service("wéb/1", "shop"), Service("$array")
CALL = Kpi(DB, "latency", WEB)
SNAPSHOT = Snapshot(
    times=np.array([0.0, 15.0]),
    series={CALL: np.array([np.nan, 0.1]), Kpi(WEB, "cpu"): np.array([np.inf, 1 / 3])},
    edges=(Edge(WEB, DB, "calls", "graph"), Edge(WEB, Service("n"), "runs_on", pod="web-0")),
    graph_source="istio",
    symptoms=(Symptom(15.0, WEB, "latency", 60.0), Symptom(0.0)),
    gaps=(Gap(GapKind.FAILED, "No memory metrics."),),
    signals={"$array": Signal(Role.OTHER, "array", "seconds")},
    kpi_clusters={CALL: "daily-1"},
    queries=('up{a="b"}',),
)


@pytest.mark.parametrize("snapshot", [SNAPSHOT, Snapshot()])
def test_every_field_comes_back_with_its_types(snapshot):
    again = snapshot_from_bytes(snapshot_to_bytes(snapshot))
    for field in fields(Snapshot):
        np.testing.assert_equal(getattr(again, field.name), getattr(snapshot, field.name))
    assert repr(again) == repr(snapshot)


def test_version_1_opens_with_defaults_for_what_it_lacks():
    document = """{"version": 1, "snapshot": {
        "times": {"$array": "rows", "row": 0}, "series": [[
        {"service": {"name": "db", "namespace": ""}, "signal": "cpu", "caller": null},
        {"$array": "rows", "row": 1}]]}}"""
    snapshot = decode_snapshot(json.loads(document), {"rows": np.array([[0.0], [1.0]])})
    assert snapshot.series[Kpi(Service("db"), "cpu")].tolist() == [1]
    assert (snapshot.graph_source, snapshot.edges) == ("none", ())


def test_a_newer_version_is_refused():
    document, arrays = encode_snapshot(SNAPSHOT)
    with pytest.raises(InputError, match="newer Rootward"):
        decode_snapshot(document | {"version": 99}, arrays)


def test_damage_is_a_clear_error():
    packed = snapshot_to_bytes(SNAPSHOT)
    for damaged in (b"", b"text", packed[:-30], packed[:70] + b"\0" * 20 + packed[90:]):
        with pytest.raises(InputError, match="damaged"):
            snapshot_from_bytes(damaged)
    with pytest.raises(InputError, match="damaged"):
        decode_snapshot(encode_snapshot(SNAPSHOT)[0], {})


def test_an_unknown_kind_of_gap_is_a_clear_error():
    document, arrays = encode_snapshot(SNAPSHOT)
    document["snapshot"]["gaps"][0]["kind"] = "rubbish"
    with pytest.raises(InputError, match="damaged"):
        decode_snapshot(document, arrays)


@pytest.mark.parametrize("field", ["graph", "placements", "node_series", "units", "gaps"])
@pytest.mark.parametrize("value", [None, 7, [7], [[7, 7]]])
def test_damage_to_format_1_is_a_clear_error(field, value):
    with pytest.raises(InputError, match="damaged"):
        decode_snapshot({"version": 1, "snapshot": {field: value}}, {})
