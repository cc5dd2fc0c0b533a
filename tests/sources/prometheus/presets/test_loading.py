import re
from pathlib import Path

import pytest

from rootward.model import InputError
from rootward.sources.prometheus.presets.loading import load_presets

PRESET = """name: rpc
sources:
  - service: {label: svc}
    where: env="prod"
    signals:
      traffic: $rate(rpc_total{path="/a}b"})
"""


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "own.yaml").write_bytes(text.encode(encoding))
    return load_presets([tmp_path / "own.yaml"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_preset_comes_first(tmp_path, encoding):
    own, *built_in = load(tmp_path, PRESET.replace("\n", "\r\n"), encoding)

    assert own.name == "rpc"
    assert tuple(built_in) == load_presets([])


def test_a_users_preset_replaces_its_namesake(tmp_path):
    presets = load(tmp_path, PRESET.replace("name: rpc", "name: istio"))

    assert [each.sources[0].where for each in presets if each.name == "istio"] == ['env="prod"']


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (PRESET, "", "needs the keys name and sources"),
        ("    where", "\twhere", "not valid YAML at line 4"),
        ("where", "when", "sources.0.when"),
        ("    where", "    change: rollout\n    where", "or instance of Change."),
        ('env="prod"', "env=prod", "write label matchers"),
        ("label: svc", "label: s-v-c", "sources.0.service.label"),
        ("label: svc", "label: svc, suffix: (", "write a regular expression"),
        ("label: svc", "label: svc, port: port", "give port only with form: host"),
        ("label: svc", "label: svc, address: at", "give address only with form: exporter"),
        ("label: svc", "label: svc, mountpoint: at", "give mountpoint only under node"),
        ("label: svc", "label: svc, form: api", "give form: api only under service"),
        ("    where", "    caller: {label: a, serves: b}\n    where", "give serves only under"),
        ("    where", "    worst_of: {load: pod}\n    where", "give the signal load too"),
        ("$rate", "rate", "through $rate"),
        ("})", "}[5m])", "without a range"),
        ("$rate", "1 \N{EN DASH} $rate", "with a plain character"),
        ("$rate", "($rate", "close each parenthesis"),
        ("traffic:", "failures:", "together with traffic"),
        ("name: rpc", "name: rpc\ncalls: {a: b/c/d}", "calls.a.0"),
        ("name: rpc", "name: rpc\nversion: 2", "version"),
        (
            "    where",
            "    service: {label: a}\n    where",
            "line 4: the key 'service' is there twice",
        ),
    ],
)
def test_a_bad_preset_names_the_file_and_the_cause(tmp_path, old, new, words):
    with pytest.raises(InputError, match=rf"own\.yaml.*{re.escape(words)}"):
        load(tmp_path, PRESET.replace(old, new))


def test_a_missing_or_repeated_preset_is_an_error(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        load_presets([tmp_path / "own.yaml"])
    load(tmp_path, PRESET)
    with pytest.raises(InputError, match="repeats the name rpc"):
        load_presets([tmp_path / "own.yaml"] * 2)


def test_the_manuals_example_loads(tmp_path):
    manual = (Path(__file__).parents[4] / "docs/prometheus.md").read_text()
    (example,) = re.findall(r"```yaml\n(name:.*?)```", manual, re.DOTALL)

    assert load(tmp_path, example)[0].unit("queue_age") == "seconds"


@pytest.mark.parametrize("preset", [p for p in load_presets([]) if p.advice], ids=lambda p: p.name)
def test_a_built_in_presets_advice_has_a_component_to_go_to(preset):
    namings = [each for s in preset.sources for each in (s.service, s.caller, s.node) if each]
    assert preset.states or any(each.kind != "service" or each.mountpoint for each in namings)
