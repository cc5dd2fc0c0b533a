import pytest

from rootward.config.settings import Settings
from rootward.model import InputError
from rootward.service.publishing import load_exporters


def load(**settings):
    return load_exporters(Settings(prometheus={"url": "http://127.0.0.1:9090"}, **settings))


def test_only_what_is_configured_is_loaded():
    assert load() == {}
    assert list(load(grafana={"url": "http://127.0.0.1:3000", "token": "t"})) == ["grafana"]


def test_a_third_party_gets_its_section(tmp_path, monkeypatch):
    (tmp_path / "pager_plugin.py").write_text("def make(section, context): return section, context")
    metadata = tmp_path / "pager-1.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: pager\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text("[rootward.exporters]\npager = pager_plugin:make\n")
    monkeypatch.syspath_prepend(tmp_path)
    loaded = load(exporters={"pager": {"key": 1}}, public_url="https://example.com/")
    section, context = loaded["pager"]
    assert (section, context.public_url) == ({"key": 1}, "https://example.com")


@pytest.mark.parametrize(("name", "hint"), [("pagr", "no such exporter"), ("slack", "top-level")])
def test_settings_that_would_be_ignored_are_an_error(name, hint):
    with pytest.raises(InputError, match=hint):
        load(exporters={name: {"key": 1}})
