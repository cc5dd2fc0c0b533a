from contextlib import suppress
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from rootward.config import Settings, load_settings
from rootward.model import InputError

MINIMAL = "prometheus:\n  url: http://127.0.0.1:9090\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    def load(text=MINIMAL, **variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"ROOTWARD_{name}", value)
        (tmp_path / "rootward.yaml").write_text(text)
        return load_settings(tmp_path / "rootward.yaml")

    return load


def test_only_the_prometheus_url_is_needed(monkeypatch):
    with pytest.raises(InputError, match=r"ROOTWARD_PROMETHEUS__URL\): must be set"):
        load_settings()
    monkeypatch.setenv("ROOTWARD_PROMETHEUS__URL", "http://127.0.0.1:9090")
    monkeypatch.setenv("ROOTWARD_PORT", "as Kubernetes sets it")
    settings = load_settings()
    assert (str(settings.listen), settings.rediagnose_after) == ("127.0.0.1:9747", (120, 300))


def test_a_variable_overrides_one_key_of_a_section(load):
    text = MINIMAL + "grafana:\nslack: {channel: a, token: b}"
    slack = load(text, SLACK__CHANNEL="#c", TOKEN="").exporter_section("slack")
    assert (slack["channel"], slack["token"].get_secret_value()) == ("#c", "b")


@pytest.mark.parametrize(
    ("text", "delays"), [("[5, 10]", (5, 10)), ("5,10", (5, 10)), ("0.5", (0.5,)), ("[]", ())]
)
def test_delays_are_read_from_either_place(load, text, delays):
    assert load(f"{MINIMAL}rediagnose_after: {text}").rediagnose_after == delays
    assert load(REDIAGNOSE_AFTER=text).rediagnose_after == delays


def test_only_loopback_goes_without_a_token(load):
    assert str(load(LISTEN="[::1]:80").listen) == "[::1]:80"
    with pytest.raises(InputError, match="Set ROOTWARD_TOKEN"):
        load(LISTEN="0.0.0.0:9747")
    assert load(MINIMAL + "allow_unauthenticated: true").listen.host == "0.0.0.0"
    assert load(TOKEN="12345\n").token.get_secret_value() == "12345"


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("tokn: hunter2", "unknown settings: tokn"),
        ("_env_file: hunter2", "unknown settings"),
        ("slack: {tokn: hunter2}", "slack.tokn .* is not a setting"),
        ("token: [hunter2]", "token"),
        ("token: hunter2: x", "line 3"),
        ("listen: 9747", "HOST:PORT"),
        ("public_url: hunter2", "full address"),
        ("rediagnose_after: [-1]", "greater than 0"),
    ],
)
def test_errors_name_the_key_and_hide_the_value(load, line, reason):
    with pytest.raises(InputError, match=reason) as raised:
        load(MINIMAL + line)
    assert "hunter2" not in str(raised.value)


def test_a_section_in_one_variable_is_explained(load):
    with pytest.raises(InputError, match="ROOTWARD_PROMETHEUS__URL"):
        load(PROMETHEUS="http://127.0.0.1:9090")


def test_a_missing_file_is_an_error(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        load_settings(tmp_path / "absent.yaml")


def test_every_setting_is_documented():
    page = (Path(__file__).parents[1] / "docs/configuration.md").read_text()
    assert [name for name in Settings.model_fields if f"`{name}" not in page] == []


scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.dates()
values = scalars | st.lists(scalars, max_size=2) | st.dictionaries(scalars, scalars, max_size=2)


@given(
    st.binary() | st.dictionaries(st.sampled_from(list(Settings.model_fields)), values, max_size=2)
)
def test_any_file_gives_settings_or_a_clear_error(tmp_path_factory, content):
    if isinstance(content, dict):
        content = yaml.safe_dump(yaml.safe_load(MINIMAL) | content, sort_keys=False).encode()
    file = tmp_path_factory.getbasetemp() / "any.yaml"
    file.write_bytes(content)
    with suppress(InputError):
        assert load_settings(file).prometheus.url
