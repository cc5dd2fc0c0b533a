"""What the code of release 44ad3ce wrote opens whole.

`fitted.npz` is a snapshot to which that code applied `clusters.bin` and `callgraph.npz`. Case
folders are in `tests/cases/format-1`, and databases in `tests/acceptance/databases`.
"""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from rootward.diagnosis import diagnose, same_cause
from rootward.learning.callgraph import fit
from rootward.learning.clusters import KpiClusters
from rootward.model import CallGraph, NodeKpi, Placement, Report, Service, snapshot_from_bytes
from rootward.prometheus.presets import load_presets

RELEASE = Path(__file__).parent / "44ad3ce"


def stored(name):
    return (RELEASE / name).read_bytes()


def assert_close(actual, expected):
    assert expected
    assert actual.keys() == expected.keys()
    for kpi, values in expected.items():
        np.testing.assert_allclose(actual[kpi], values, rtol=1e-5, atol=1e-6)


def test_a_snapshot_keeps_its_nodes_placements_and_gaps():
    snapshot = snapshot_from_bytes(stored("snapshot.npz"))
    assert list(snapshot.node_series) == [NodeKpi(f"node-{n}", "disk_busy") for n in (1, 2)]
    assert Placement(Service("cart"), "node-1", "cart-0") in snapshot.placements
    assert snapshot.gaps == ("No memory metrics for cart.",)


def test_the_snapshot_still_gives_the_node_as_its_cause():
    report = diagnose(snapshot_from_bytes(stored("snapshot.npz")))
    assert (report.verdict, report.suspects[0].node) == ("cause", "node-1")
    assert "No memory metrics for cart." in report.gaps
    assert same_cause(report, Report.model_validate_json(stored("report.json")))


def test_a_report_keeps_every_field_and_its_node_becomes_a_component():
    report = Report.model_validate_json(stored("report.json"))
    before, after = json.loads(stored("report.json")), report.model_dump(mode="json")
    for old, new in zip(before.pop("suspects"), after["suspects"], strict=True):
        assert old.items() <= new.items()
    assert before.items() <= after.items()
    assert (report.suspects[0].node, report.suspects[0].component) == ("node-1", "node")


def test_clusters_give_the_same_tags_and_seasonal_values():
    expected = snapshot_from_bytes(stored("fitted.npz"))
    bare = replace(expected, kpi_clusters={}, usual={})
    actual = KpiClusters.from_bytes(stored("clusters.bin")).apply(bare)
    assert actual.kpi_clusters == expected.kpi_clusters != {}
    assert_close(actual.usual, expected.usual)


def test_a_learned_model_gives_the_same_calls_and_shocks():
    expected = snapshot_from_bytes(stored("fitted.npz"))
    actual = fit(replace(expected, graph=CallGraph(), shocks={}), stored("callgraph.npz"))
    assert (actual.graph, actual.gaps) == (expected.graph, ())
    assert_close(actual.shocks, expected.shocks)


@pytest.mark.parametrize("file", sorted(RELEASE.glob("presets/*.yaml")), ids=lambda file: file.stem)
def test_a_built_in_preset_loads_as_a_users_file(file):
    own, *others = load_presets([file])
    assert (own.name, own.version) == (file.stem, 1)
    assert own.name not in [preset.name for preset in others]
