"""Private: settings, from a YAML file and the environment."""

import ipaddress
import os
from pathlib import Path
from typing import Annotated, Any, NamedTuple, Self
from urllib.parse import urlsplit

import yaml
from pydantic import Field, SecretStr, ValidationError, field_validator, model_validator
from pydantic_settings import (
    BaseSettings,
    NoDecode,
    PydanticBaseSettingsSource,
    SettingsConfigDict,
    SettingsError,
)

from rootward.model import InputError
from rootward.prometheus import PrometheusSettings
from rootward_exporters import GrafanaSettings, SlackSettings

__all__ = ["Address", "Settings", "load_settings"]

_Delay = Annotated[float, Field(gt=0, le=86_400, allow_inf_nan=False)]


class Address(NamedTuple):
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


class Settings(BaseSettings):
    """Every setting. Arguments stand for the file, so a variable overrides them."""

    model_config = SettingsConfigDict(
        env_prefix="ROOTWARD_",
        env_nested_delimiter="__",
        env_ignore_empty=True,
        extra="forbid",
        frozen=True,
        hide_input_in_errors=True,
    )

    listen: Annotated[Address, NoDecode] = Address("127.0.0.1", 9747)
    token: SecretStr | None = None
    allow_unauthenticated: bool = False
    public_url: str | None = None
    data_dir: Path = Field(default_factory=_default_data_dir)
    database_url: SecretStr | None = None
    rediagnose_after: Annotated[tuple[_Delay, ...], NoDecode] = (120, 300)
    shadow: bool = False
    templates: Path | None = None
    prometheus: PrometheusSettings
    grafana: GrafanaSettings = Field(default_factory=GrafanaSettings)
    slack: SlackSettings = Field(default_factory=SlackSettings)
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
        return env_settings, init_settings

    def exporter_section(self, name: str) -> dict[str, Any]:
        """What the user set for one exporter."""
        built_in = {"grafana": self.grafana, "slack": self.slack}
        if name in built_in:
            return built_in[name].model_dump(exclude_unset=True)
        return self.exporters.get(name, {})

    @field_validator("listen", mode="before")
    @classmethod
    def _split_address(cls, value: object) -> Address:
        if isinstance(value, Address):
            return value
        host, colon, port = str(value).strip().rpartition(":")
        if not (colon and host and port.isdecimal() and 0 < int(port) < 2**16):
            raise ValueError("write HOST:PORT, such as 127.0.0.1:9747")
        return Address(host.strip("[]"), int(port))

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
        parts = urlsplit(value)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError("write a full address, such as https://rootward.example.com")
        return value.rstrip("/")

    @model_validator(mode="after")
    def _refuse_an_open_door(self) -> Self:
        if not (self.listen.is_loopback or self.token or self.allow_unauthenticated):
            raise ValueError(
                f"other machines can reach {self.listen}. Set ROOTWARD_TOKEN, or"
                " ROOTWARD_ALLOW_UNAUTHENTICATED=true if something else guards it"
            )
        return self


def load_settings(file: Path | None = None) -> Settings:
    """Read the settings, or raise an `InputError` that lists every fault and shows no value."""
    written = _read_yaml(file) if file else {}
    if unknown := [key for key in written if key not in Settings.model_fields]:
        raise InputError(
            f"{file} has unknown settings: {', '.join(map(str, unknown))}."
            f" The settings are: {', '.join(Settings.model_fields)}."
        )
    # With the section in place, the error for an empty set-up names the one key that is needed.
    sections: dict[str, Any] = {"prometheus": {}}
    sections |= {key: value for key, value in written.items() if value is not None}
    try:
        return Settings(**sections)
    except ValidationError as error:
        faults = "".join(f"\n  {_describe(e['loc'], e['type'], e['msg'])}" for e in error.errors())
        raise InputError(f"The settings need a change:{faults}") from None
    except SettingsError as error:
        raise InputError(
            f"A variable cannot be read: {error}. Name each key of a section after two"
            " underscores, as in ROOTWARD_PROMETHEUS__URL."
        ) from None


def _read_yaml(file: Path) -> dict[str, Any]:
    try:
        document = yaml.safe_load(file.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read the settings file {file}: {error.strerror}.") from None
    except yaml.MarkedYAMLError as error:
        # The error's own text quotes the line, which may hold a secret.
        line = f", line {error.problem_mark.line + 1}," if error.problem_mark else ""
        raise InputError(
            f"{file}{line} is not valid YAML. Indent with spaces, and put quotes around values"
            " that hold special characters."
        ) from None
    except (yaml.YAMLError, ValueError, RecursionError):
        raise InputError(f"{file} is not valid YAML in UTF-8.") from None
    if not isinstance(document, dict | None):
        raise InputError(f"{file} must hold keys and values, such as `listen: 127.0.0.1:9747`.")
    return document or {}


def _describe(location: tuple[int | str, ...], kind: str, message: str) -> str:
    plain = {"missing": "must be set", "extra_forbidden": "is not a setting; check its spelling"}
    problem = plain.get(kind, message.removeprefix("Value error, "))
    keys = [part for part in location if isinstance(part, str)]
    if not keys:
        return problem
    return f"{'.'.join(keys)} (ROOTWARD_{'__'.join(keys).upper()}): {problem}"
