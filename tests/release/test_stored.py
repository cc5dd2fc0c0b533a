"""What each release wrote opens whole. A folder is named after its release's commit.

In both folders, `fitted.npz` is a snapshot to which the release applied `clusters.bin` and
`callgraph.npz`. The second release collected its `snapshot.npz` from a real Prometheus, with logs
from a stand-in for Loki, and then got learned output, more gaps and one undeclared signal. `case`,
`report.json` and `webhook.json` are of that snapshot. The first release's case folder is
`tests/cases/format-1`, and the databases are in `tests/acceptance/databases`.
"""

import json
import re
from collections.abc import Mapping
from pathlib import Path

import jsonschema
import numpy as np
import pytest
from click.testing import CliRunner

from rootward.cases import read_case, read_case_alerts, write_case
from rootward.cases.read import read_truth
from rootward.cli import main
from rootward.diagnosis import diagnose
from rootward.learning.callgraph.fit import fit
from rootward.learning.clusters.model import KpiClusters
from rootward.model import GapKind, Incident, Kpi, Report, Service, Snapshot
from rootward.model.codec import snapshot_from_bytes, snapshot_to_bytes
from rootward.sources.prometheus.presets.loading import load_presets

HERE = Path(__file__).parent
FIRST, SECOND = HERE / "44ad3ce", HERE / "b1f7a5b"
each_release = pytest.mark.parametrize("release", [FIRST, SECOND], ids=lambda folder: folder.name)


def opened(file):
    return snapshot_from_bytes(file.read_bytes())


def as_stored(file):
    """The fields of a snapshot of format 1, read without Rootward, with its series in place."""
    with np.load(file) as arrays:
        rows, text = arrays["rows"], arrays["document"].tobytes()
    document = json.loads(text, object_hook=lambda o: rows[o["row"]] if "$array" in o else o)
    return document["snapshot"]


def assert_holds(actual, stored, at="top"):
    """All that was stored is there. Records may gain fields, and tables may gain entries."""
    if isinstance(stored, np.ndarray):
        np.testing.assert_array_equal(actual, stored, err_msg=at)
    elif isinstance(stored, dict):
        assert actual is not None, at
        for name, value in stored.items():
            part = actual[name] if isinstance(actual, dict) else getattr(actual, name)
            assert_holds(part, value, f"{at}.{name}")
    elif isinstance(actual, Mapping):
        for key, value in stored:
            found = [each for each in actual if holds(each, key)]
            assert len(found) == 1, f"{at} lacks {key}"
            assert_holds(actual[found[0]], value, f"{at}[{key}]")
    elif isinstance(stored, list):
        assert len(actual) == len(stored), at
        for one, other in zip(actual, stored, strict=True):
            assert_holds(one, other, at)
    else:
        assert actual == stored, at


def holds(actual, stored):
    try:
        assert_holds(actual, stored)
    except AssertionError:
        return False
    return True


def calls_of(snapshot, folder):
    """The calls that a user finds in the saved case."""
    write_case(folder, snapshot, [])
    return set((folder / "calls.csv").read_text().splitlines()[1:])


@pytest.fixture(params=["first", "second", "second, saved again", "case", "case, saved again"])
def read(request, tmp_path):
    """A snapshot as today's code reads it, and the fields that were stored."""
    file = (FIRST if request.param == "first" else SECOND) / "snapshot.npz"
    snapshot = read_case(SECOND / "case") if "case" in request.param else opened(file)
    if request.param == "second, saved again":
        snapshot = snapshot_from_bytes(snapshot_to_bytes(snapshot))
    if request.param == "case, saved again":
        write_case(tmp_path / "again", snapshot, [])
        snapshot = read_case(tmp_path / "again")
    return snapshot, as_stored(file)


def test_a_snapshot_keeps_every_field(read, tmp_path):
    snapshot, stored = read
    for edge in stored.pop("edges", ()):
        assert any(holds(each, edge) for each in snapshot.edges), edge
    graph = stored.pop("graph")
    assert_holds(snapshot.calls, graph["calls"])
    assert snapshot.graph_source == graph["source"]
    calls = {f"{a['name']},{b['name']}" for a, b in graph["calls"]}
    assert calls <= calls_of(snapshot, tmp_path / "case")
    for name, unit in stored.pop("units"):
        assert snapshot.signal(name).unit == unit
    assert set(stored.pop("gaps")) <= set(diagnose(snapshot).gaps)
    placed = [(e.source, e.target, e.kind, e.pod) for e in snapshot.edges if e.pod]
    assert placed
    assert placed == [
        (Service(**each["service"]), Service(each["node"]), "runs_on", each["pod"])
        for each in stored.pop("placements")
    ]
    for key, values in stored.pop("node_series"):
        node = Service(key["node"])
        np.testing.assert_array_equal(snapshot.series[Kpi(node, key["signal"])], values)
        assert snapshot.kind(node) == "node"
    # Quotes are masked again as they are read.
    for pattern in (each for _, log in stored.get("logs", ()) for each in log["patterns"]):
        pattern["sample"] = re.sub("café|<email>", "<…>", pattern["sample"])
    assert_holds(snapshot, stored)


def test_the_node_under_the_slow_pods_is_still_the_cause(read):
    snapshot, stored = read
    report = diagnose(snapshot)
    [first, *_] = report.suspects
    node = "node-2" if "edges" in stored else "node-1"
    assert (report.verdict, first.component, first.node) == ("cause", "node", node)
    hosted = {each["service"]["name"] for each in stored["placements"] if each["node"] == node}
    assert first.service in hosted
    assert first.signal in {key["signal"] for key, _ in stored["node_series"]}


def test_the_second_snapshot_leaves_no_field_empty():
    stored = as_stored(SECOND / "snapshot.npz")
    assert [name for name, value in stored.items() if not len(value)] == []
    assert {edge["kind"] for edge in stored["edges"]} == {"calls", "uses", "runs_on"}


def test_gaps_keep_their_sentences_and_kinds():
    kinds = "failed unanswered partial truncated unmeasured short_history no_topology not_learned"
    snapshot = opened(SECOND / "gap-kinds.npz")
    assert all(snapshot.has_gap(GapKind(kind)) for kind in [*kinds.split(), "mixed_scopes"])
    assert set(as_stored(SECOND / "gap-kinds.npz")["gaps"]) <= set(diagnose(snapshot).gaps)
    stored = [gap.kind for gap in opened(SECOND / "snapshot.npz").gaps]
    assert stored == ["unmeasured", "truncated", "other", "failed", "unmeasured"]


def test_a_case_keeps_its_alerts_and_truth():
    [alert] = read_case_alerts(SECOND / "case")
    [sent] = json.loads((SECOND / "webhook.json").read_bytes())["incident"]["alerts"]
    assert_holds(alert.model_dump(mode="json"), sent)
    truth, warnings = read_truth(SECOND / "case")
    stored = json.loads((SECOND / "case" / "truth.json").read_bytes())
    assert_holds(truth.model_dump(mode="json"), stored)
    assert not warnings


def test_analyze_diagnoses_the_case():
    result = CliRunner().invoke(main, ["analyze", "--json", str(SECOND / "case")])
    report = json.loads(result.stdout)
    assert (report["verdict"], report["scope"]) == ("cause", {"cluster": "eu-1"})
    assert report["suspects"][0]["slice"] == {"node": "node-2"}


@each_release
def test_a_report_keeps_every_field(release):
    text = (release / "report.json").read_bytes()
    report = Report.model_validate_json(text)
    assert_holds(report.model_dump(mode="json"), json.loads(text))
    assert report.suspects[0].component == "node"


def test_a_webhook_fits_the_published_schema_and_keeps_every_field():
    body = json.loads((SECOND / "webhook.json").read_bytes())
    schema = json.loads((HERE.parents[1] / "docs" / "webhook.schema.json").read_bytes())
    jsonschema.validate(body, schema)
    assert body.keys() <= schema["properties"].keys()
    for name, model in (("incident", Incident), ("report", Report)):
        assert_holds(model.model_validate(body[name]).model_dump(mode="json"), body[name])


def unfitted(snapshot):
    return Snapshot(times=snapshot.times, series=snapshot.series, symptoms=snapshot.symptoms)


def assert_close(actual, expected):
    assert expected
    assert actual.keys() == expected.keys()
    for kpi, values in expected.items():
        np.testing.assert_allclose(actual[kpi], values, rtol=1e-5, atol=1e-6)


@each_release
def test_clusters_give_the_same_tags_and_seasonal_values(release):
    expected = opened(release / "fitted.npz")
    clusters = KpiClusters.from_bytes((release / "clusters.bin").read_bytes())
    actual = clusters.apply(unfitted(expected))
    assert actual.kpi_clusters == expected.kpi_clusters != {}
    assert_close(actual.usual, expected.usual)


@each_release
def test_a_learned_model_gives_the_same_calls_and_shocks(release):
    expected = opened(release / "fitted.npz")
    actual = fit(unfitted(expected), (release / "callgraph.npz").read_bytes())
    assert not actual.gaps
    graph = diagnose(actual).graph
    assert (graph.source, graph) == ("learned", diagnose(expected).graph)
    assert_close(actual.shocks, expected.shocks)


@pytest.mark.parametrize(
    "file", sorted(HERE.glob("*/presets/*.yaml")), ids=lambda file: f"{file.parts[-3]}-{file.stem}"
)
def test_a_built_in_preset_loads_as_a_users_file(file):
    own, *others = load_presets([file])
    assert (own.name, own.version) == (file.stem, 1)
    assert own.name not in [preset.name for preset in others]
