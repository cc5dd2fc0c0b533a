"""The documented example of an exporter, installed and loaded as another package's would be."""

import re
import sys
import tomllib
from dataclasses import astuple
from pathlib import Path

import pytest

import rootward_exporters
from rootward.config.settings import Settings
from rootward.model import ExporterContext
from rootward.service.publishing import load_exporters
from tests.support.exporting import SUMMARY, incident, publish, refused, report

GUIDE = (Path(__file__).parents[2] / "docs" / "development.md").read_text("utf-8")
SECTION = GUIDE.partition("### Sending reports somewhere else")[2]


def example(language):
    return re.search(rf"```{language}\n(.*?)```", SECTION, re.DOTALL)[1]


def load(**settings):
    return load_exporters(Settings(prometheus={"url": "http://127.0.0.1:9090"}, **settings))


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    [(group, points)] = tomllib.loads(example("toml"))["project"]["entry-points"].items()
    metadata = tmp_path / "site" / "report_files-1.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text("Name: report-files\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text(f"[{group}]\nfiles = {points['files']}\n")
    (metadata.parent / "report_files.py").write_text(example("python"))
    monkeypatch.syspath_prepend(metadata.parent)
    yield
    sys.modules.pop("report_files", None)


def test_the_example_is_off_until_it_is_configured():
    assert load() == {}


def test_the_example_writes_a_report_with_its_link(tmp_path):
    loaded = load(exporters={"files": {"folder": str(tmp_path)}}, public_url="https://a.example/")
    receipt = publish(loaded["files"], incident(), report())
    assert Path(receipt["path"]).read_text() == f"{SUMMARY}\nhttps://a.example/incidents/a1"


def test_the_example_asks_for_a_retry_when_it_cannot_write(tmp_path):
    loaded = load(exporters={"files": {"folder": str(tmp_path / "absent")}})
    assert refused(loaded["files"], incident(), report()).retryable


def test_the_context_has_the_documented_fields_in_order(tmp_path):
    context = load(
        exporters={"files": {"folder": str(tmp_path)}},
        templates=str(tmp_path),
        public_url="https://a.example/",
        grafana={"public_url": "https://b.example"},
    )["files"].context
    assert type(context) is ExporterContext is rootward_exporters.ExporterContext
    assert list(vars(context)) == re.findall(r"^\| `(\w+)` \|", SECTION, re.MULTILINE)
    assert astuple(context) == (tmp_path, "https://a.example", "https://b.example")
    assert astuple(ExporterContext()) == (None, None, None)
