import os
import pickle
import re
from contextlib import suppress
from functools import partial, reduce
from pathlib import Path
from unittest.mock import patch

import pytest
import yaml
from hypothesis import given
from hypothesis import settings as search
from hypothesis import strategies as st

from rootward.config.keys import keys_of, variable_of
from rootward.config.loading import load_settings
from rootward.config.redaction import redactor
from rootward.config.settings import Settings
from rootward.model import InputError

MINIMAL = "prometheus:\n  url: http://127.0.0.1:9090\n"
DOCS = Path(__file__).parents[1] / "docs"
KEYS = list(keys_of(Settings))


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
    assert (str(settings.listen), settings.rediagnose_after) == ("127.0.0.1:9747", (30, 120, 300))


def test_a_variable_overrides_one_key_of_a_section(load):
    text = MINIMAL + "  headers:\ngrafana:\nslack: {channel: a, token: b}"
    slack = load(text, SLACK__CHANNEL="#c", TOKEN="").slack.model_dump(exclude_unset=True)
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
        ("public_url: https://me:hunter2@example.com", "without credentials"),
        ("slack: {token:hunter2}", r"slack.token\.\.\. .* is not a setting"),
        ("slack: hunter2", "must hold keys and values"),
        ("\ttoken: hunter2", "has tabs"),
        ("token:\xa0hunter2\nshadow: true", "no-break spaces"),
        ("  headers:\n    X-Key: #hunter2", "X-Key.* is empty"),
        ("token: 12345", "put quotes"),
        ("token: !!bool hunter2", "not valid YAML"),
        ("prometheus: {token: hunter2}", "line 3, repeats the key of line 1"),
        ("exporters: &all {a: *all}", "aliases written out"),
        ("token_file: hunter2", r"token_file \(ROOTWARD_TOKEN_FILE\): No such file"),
        ("token_file: x\ntoken: hunter2", "either token or token_file"),
        ("listen_file: hunter2", "unknown settings: listen_file"),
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


def test_a_variable_with_one_underscore_too_few_is_not_ignored(load):
    with pytest.raises(InputError, match="Write ROOTWARD_SLACK__TOKEN"):
        load(SLACK_TOKEN="abc")
    assert load(SLACK__TOKEN="abc").slack.token


@pytest.fixture
def secret_file(tmp_path):
    (tmp_path / "secret").write_bytes(b"\xef\xbb\xbfhttps://example.com/filed\r\n")
    return str(tmp_path / "secret")


def test_a_secret_at_any_depth_comes_from_a_file(load, secret_file):
    twin = f"_file: {secret_file}"
    route = f"{{matchers: ['team=a'], webhook_url{twin}}}"
    settings = load(
        f"{MINIMAL}  headers: {{X-Key{twin}}}\n  ca{twin}\n"
        f"token:\ntoken{twin}\nslack: {{routes: [{route}]}}\nexporters: {{own: {{ca{twin}}}}}"
    )
    read = (
        settings.token,
        settings.prometheus.headers["X-Key"],
        settings.slack.routes[0].webhook_url,
    )
    assert {each.get_secret_value() for each in read} == {"https://example.com/filed"}
    assert str(settings.prometheus.ca_file) == settings.exporters["own"]["ca_file"] == secret_file


def test_a_variable_overrides_the_file_in_either_form(load, secret_file):
    settings = load(
        f"{MINIMAL}token: a\nslack: {{token: b}}\ngrafana: {{token_file: {secret_file}}}",
        TOKEN_FILE=secret_file,
        SLACK__TOKEN_FILE=secret_file,
        GRAFANA__TOKEN="c",
    )
    assert settings.token == settings.slack.token
    assert settings.token.get_secret_value() == "https://example.com/filed"
    assert settings.grafana.token.get_secret_value() == "c"


@pytest.mark.parametrize("content", [b"", b"\n", "abc".encode("utf-16"), b"a" * 70_000], ids=len)
def test_a_file_without_a_secret_does_not_leave_the_door_open(load, tmp_path, content):
    (tmp_path / "secret").write_bytes(content)
    with pytest.raises(InputError, match=r"ROOTWARD_TOKEN_FILE\) must hold the secret alone"):
        load(TOKEN_FILE=str(tmp_path / "secret"))


def test_every_secret_follows_its_file(load, tmp_path):
    (file := tmp_path / "secret").write_text("first-secret\n")
    twin = f"_file: {file}"
    loaded = load(
        f"{MINIMAL}  token{twin}\n  headers: {{X-Key{twin}}}\ntoken{twin}\nslack: {{token{twin}}}",
        GRAFANA__TOKEN_FILE=str(file),
        LOKI__TOKEN_FILE=str(file),
    )
    settings = pickle.loads(pickle.dumps(loaded))  # As the worker process gets them.
    redact, prometheus = redactor(settings), settings.prometheus
    secrets = [settings.token, settings.loki.token, prometheus.token, prometheus.headers["X-Key"]]
    secrets += [settings.grafana.token, settings.slack.token]

    file.write_text("second-secret\r\n")
    assert {each.get_secret_value() for each in secrets} == {"second-secret"}
    assert redact("first-secret, second-secret") == "***, ***"
    for spoil in (partial(file.write_text, ""), partial(file.write_text, "a\nb"), file.unlink):
        spoil()
        assert {each.get_secret_value() for each in secrets} == {"second-secret"}


GRAFANA = "grafana: {url: 'http://127.0.0.1:3000/', token: glsa_abc}\n"


def test_grafana_is_read_only_where_prometheus_has_no_url(load):
    assert not load(GRAFANA + MINIMAL).prometheus.is_through_grafana
    relayed = pickle.loads(pickle.dumps(load(GRAFANA + "prometheus: {datasource: A}").prometheus))
    assert (relayed.is_through_grafana, relayed.datasource) == (True, "A")
    assert (relayed.url, relayed.token.get_secret_value()) == ("http://127.0.0.1:3000", "glsa_abc")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (GRAFANA + "prometheus: {token: hunter2}", "prometheus.url .* must be set"),
        ("grafana: {url: 'http://127.0.0.1:3000'}", "set grafana.url and grafana.token"),
        (GRAFANA + MINIMAL + "  datasource: A", "either url, or datasource"),
    ],
)
def test_half_a_choice_between_prometheus_and_grafana_is_refused(load, text, reason):
    with pytest.raises(InputError, match=reason):
        load(text)


def test_periods_are_written_as_prometheus_writes_them(load):
    settings = load(MINIMAL + "retention: 2w", EXPIRE_AFTER="1h30m")
    assert (settings.retention.days, settings.expire_after.seconds) == (14, 5400)


@pytest.mark.parametrize(
    ("line", "redacted"),
    [
        ("password p@ss-word refused", "password *** refused"),
        ("postgresql+psycopg://me:p%40ss-word@db/x", "postgresql+psycopg://***@db/x"),
        (
            "Max retries exceeded with url: /services/T0/B0/abc",
            "Max retries exceeded with url: ***",
        ),
        ("bad header 'Basic bWU6aHVudGVyMg=='", "bad header 'Basic ***'"),
        ("tenant 1 at 127.0.0.1, 12:01:10", "tenant *** at 127.0.0.1, 12:01:10"),
        ("bad key 'on', Bearer%20on, bWU6b24=", "bad key '***', Bearer%20***, ***"),
        ("only one connection", "only one connection"),
    ],
)
def test_a_log_line_loses_its_secrets_and_nothing_else(load, line, redacted):
    settings = load(
        MINIMAL + "  username: me\n  password: hunter2\n  headers: {X-Scope-OrgID: '1'}",
        DATABASE_URL="postgresql://me:p%40ss-word@db/x",
        LOKI__USERNAME="me",
        LOKI__PASSWORD="on",
        SLACK__ROUTES='[{"matchers": "a=b", "webhook_url": "https://example.com/services/T0/B0/abc"}]',
    )
    assert redactor(settings)(line) == redacted


def test_every_setting_is_documented():
    """On the page of settings, or on the page of its section."""

    def is_documented(key):
        section_page = DOCS / f"{key[0]}.md"
        return re.search(rf"`{'.'.join(key)}[`.]", (DOCS / "configuration.md").read_text()) or (
            section_page.exists()
            and re.search(rf"`({key[0]}\.)?{key[-1]}`", section_page.read_text())
        )

    assert [key for key in KEYS if not is_documented(key)] == []


scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.dates()
values = scalars | st.lists(scalars, max_size=2) | st.dictionaries(scalars, scalars, max_size=2)


def assert_settings_or_a_clear_error(folder, content):
    (folder / "any.yaml").write_bytes(content)
    with suppress(InputError):
        assert load_settings(folder / "any.yaml").prometheus.url


@given(st.binary() | st.text("ab:-!&*[]{}<|'# \n1").map(str.encode))
def test_any_file_gives_settings_or_a_clear_error(tmp_path_factory, content):
    assert_settings_or_a_clear_error(tmp_path_factory.getbasetemp(), content)


@search(max_examples=400)
@given(st.sampled_from(KEYS), values)
def test_any_value_of_any_key_gives_settings_or_a_clear_error(tmp_path_factory, key, value):
    document = yaml.safe_load(MINIMAL)
    section = reduce(lambda outer, name: outer.setdefault(name, {}), key[:-1], document)
    section[key[-1]] = value
    content = yaml.safe_dump(document, sort_keys=False).encode()
    assert_settings_or_a_clear_error(tmp_path_factory.getbasetemp(), content)


@search(max_examples=400)
@given(st.sampled_from(KEYS), values.map(str) | st.text('[]{}":,0e9dh~/.-'))
def test_any_variable_gives_settings_or_a_clear_error(key, text):
    variables = {
        "ROOTWARD_PROMETHEUS__URL": "http://127.0.0.1:9090",
        variable_of(key): text.replace("\0", ""),
    }
    with patch.dict(os.environ, variables), suppress(InputError):
        assert load_settings().prometheus.url
