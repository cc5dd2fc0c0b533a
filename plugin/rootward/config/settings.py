"""Every setting: the service's own, and a section for each source and destination."""

import ipaddress
import os
import re
from collections.abc import Callable, Iterable
from datetime import timedelta
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Self

from pydantic import (
    Field,
    SecretStr,
    ValidationInfo,
    create_model,
    field_validator,
    model_validator,
)
from pydantic_settings import (
    BaseSettings,
    EnvSettingsSource,
    NoDecode,
    PydanticBaseSettingsSource,
    SettingsConfigDict,
)

import rootward.sources
import rootward_exporters
from rootward.config.keys import SUFFIX, alternatives, with_secrets_read
from rootward.integration import ExporterContext, Section
from rootward.sources.grafana.settings import GrafanaSettings
from rootward.sources.prometheus.settings import Duration, PrometheusSettings

# Stands in for `prometheus.url` in the commands that do not read Prometheus.
PLACEHOLDER_URL = "http://prometheus.invalid"
_Delay = Annotated[float, Field(gt=0, le=86_400, allow_inf_nan=False)]
_Period = Annotated[Duration, Field(le=timedelta(days=3650))]


class ListenAddress(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def is_loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"


def _default_data_dir() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share") / "rootward"


class _EnvironmentSource(EnvSettingsSource):
    """Environment variables. Reads secret files itself, so that they override the YAML file."""

    def __call__(self) -> dict[str, Any]:
        secret_files = {
            name + SUFFIX: path
            for name, field in self.settings_cls.model_fields.items()
            if SecretStr in alternatives(field.annotation)
            and (path := self.env_vars.get(f"{self.env_prefix}{name}{SUFFIX}".lower()))
        }
        return dict(with_secrets_read(super().__call__() | secret_files, self.settings_cls))


if TYPE_CHECKING:
    _BuiltInSections = BaseSettings
else:
    _SECTIONS = {
        name: import_module(f"{package.__name__}.{name}.settings").SECTION
        for package in (rootward.sources, rootward_exporters)
        for name in package.BUILT_IN
    }
    _BuiltInSections = create_model(
        "BuiltInSections",
        __base__=BaseSettings,
        **{name: (each, Field(default_factory=each)) for name, each in _SECTIONS.items()},
    )


class Settings(_BuiltInSections):
    """Every setting. Arguments stand for the file, so a variable overrides them."""

    model_config = SettingsConfigDict(
        env_prefix="ROOTWARD_",
        env_nested_delimiter="__",
        env_ignore_empty=True,
        extra="forbid",
        frozen=True,
        hide_input_in_errors=True,
    )

    listen: Annotated[ListenAddress, NoDecode] = ListenAddress("127.0.0.1", 9747)
    token: SecretStr | None = None
    allow_unauthenticated: bool = False
    public_url: str | None = None
    data_dir: Path = Field(default_factory=_default_data_dir)
    database_url: SecretStr | None = None
    rediagnose_after: Annotated[tuple[_Delay, ...], NoDecode] = (30, 120, 300)
    retention: _Period = timedelta(days=30)
    expire_after: _Period = timedelta(hours=25)
    shadow: bool = False
    templates: Path | None = None
    grafana: GrafanaSettings = Field(default_factory=GrafanaSettings)
    prometheus: PrometheusSettings  # After `grafana`, which its validator reads.
    exporters: dict[str, dict[str, Any]] = Field(default_factory=dict, repr=False)

    @classmethod
    def settings_customise_sources(
        cls,
        settings_cls: type[BaseSettings],
        init_settings: PydanticBaseSettingsSource,
        env_settings: PydanticBaseSettingsSource,
        dotenv_settings: PydanticBaseSettingsSource,
        file_secret_settings: PydanticBaseSettingsSource,
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return _EnvironmentSource(settings_cls), init_settings

    def sections(self, names: Iterable[str]) -> dict[str, Section]:
        return {name: getattr(self, name) for name in names}

    @property
    def exporter_context(self) -> ExporterContext:
        return ExporterContext(self.templates, self.public_url, self.grafana.browser_url)

    @field_validator("prometheus", mode="wrap")
    @classmethod
    def _read_through_grafana_without_a_url(
        cls, value: object, validate: Callable[[object], PrometheusSettings], info: ValidationInfo
    ) -> PrometheusSettings:
        grafana = info.data.get("grafana") or GrafanaSettings()
        # Credentials of its own mean that the URL was forgotten. They must not go to Grafana.
        own = ("url", "token", "username", "password")
        has_grafana = grafana.url and grafana.token
        if has_grafana and isinstance(value, dict) and value.keys().isdisjoint(own):
            return validate(value | {"url": grafana.url, "token": grafana.token}).through_grafana()
        direct = validate(value)
        if direct.datasource and not direct.is_through_grafana and direct.url != PLACEHOLDER_URL:
            raise ValueError("set either url, or datasource to read through Grafana, not both")
        return direct

    @field_validator("listen", mode="before")
    @classmethod
    def _split_address(cls, value: object) -> ListenAddress:
        if isinstance(value, ListenAddress):
            return value
        host, colon, port = str(value).strip().rpartition(":")
        if not (colon and host and port.isdecimal() and 0 < int(port) < 2**16):
            raise ValueError("write HOST:PORT, such as 127.0.0.1:9747")
        return ListenAddress(host.strip("[]"), int(port))

    @field_validator("rediagnose_after", mode="before")
    @classmethod
    def _split_delays(cls, value: object) -> object:
        if isinstance(value, str):
            return value.strip("[] ").replace(",", " ").split()
        return [value] if isinstance(value, int | float) else value

    @field_validator("token", mode="before")
    @classmethod
    def _trim_token(cls, value: object) -> object:
        # A token read from a file tends to end in a newline, which no header can carry.
        return (value.strip() or None) if isinstance(value, str) else value

    @field_validator("data_dir", "templates")
    @classmethod
    def _expand_home(cls, value: Path | None) -> Path | None:
        try:
            return value and value.expanduser().absolute()
        except RuntimeError:
            raise ValueError("the home folder is unknown; give a full path") from None

    @field_validator("public_url")
    @classmethod
    def _check_public_url(cls, value: str | None) -> str | None:
        if value is None:
            return None
        # It goes into every message, so it may not carry a password.
        if not re.fullmatch(r"https?://[^\s/@?#<>|]+(/[^\s?#<>|]*)?", value):
            raise ValueError(
                "write a full address without credentials, such as https://rootward.example.com"
            )
        return value.rstrip("/")

    @model_validator(mode="after")
    def _require_token_beyond_loopback(self) -> Self:
        if not (self.listen.is_loopback or self.token or self.allow_unauthenticated):
            raise ValueError(
                f"other machines can reach {self.listen}. Set ROOTWARD_TOKEN, or"
                " ROOTWARD_ALLOW_UNAUTHENTICATED=true if something else guards it"
            )
        return self
