"""The address, credentials and limits for reading Prometheus."""

import re
from datetime import timedelta
from pathlib import Path
from typing import Annotated, Self
from urllib.parse import urlsplit

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    FilePath,
    PrivateAttr,
    SecretStr,
    field_validator,
    model_validator,
)

from rootward.http import header_value
from rootward.sources.prometheus.promql import parse_duration

_HEADER_NAME = re.compile(r"[\w!#$%&'*+.^`|~-]+", re.ASCII)


def _parse_seconds(value: object) -> object:
    if not isinstance(value, str):
        return value
    seconds = float(value) if re.fullmatch(r"\d+(\.\d+)?", value) else parse_duration(value)
    if seconds is None:
        raise ValueError("write a duration such as 30s, 90m or 1h30m")
    return seconds


Duration = Annotated[timedelta, BeforeValidator(_parse_seconds), Field(gt=timedelta(0))]


class PrometheusSettings(BaseModel):
    """The `prometheus` section of the settings."""

    model_config = ConfigDict(frozen=True, extra="forbid", hide_input_in_errors=True)

    url: str
    # Without a `url` of its own: the name or UID of the data source to read through Grafana.
    datasource: str | None = None
    presets: tuple[Path, ...] = ()
    # How much to read before the alert. Unset, it follows from the scrape interval.
    history: Duration | None = None
    # Shared by the queries of one diagnosis. The drill-down may add a third of it.
    timeout: Duration = timedelta(seconds=30)
    # The most services that one diagnosis examines.
    max_services: Annotated[int, Field(gt=0)] = 10_000
    # The labels that part clusters or environments. Unset, they are found among the common ones.
    scope_labels: tuple[Annotated[str, Field(pattern=r"^[a-zA-Z_][a-zA-Z0-9_.]*$")], ...] | None = (
        None
    )
    token: SecretStr | None = None
    username: str | None = None
    password: SecretStr | None = None
    headers: dict[str, SecretStr] = {}
    ca_file: FilePath | None = None
    cert_file: FilePath | None = None
    key_file: FilePath | None = None
    _is_through_grafana: bool = PrivateAttr(default=False)

    @property
    def is_through_grafana(self) -> bool:
        """Whether `url` and `token` are Grafana's, which relays the queries to a data source."""
        return self._is_through_grafana

    def through_grafana(self) -> Self:
        """The same settings, with `url` and `token` taken as Grafana's."""
        relayed = self.model_copy()
        relayed._is_through_grafana = True
        return relayed

    @field_validator("url")
    @classmethod
    def _is_a_base_url(cls, url: str) -> str:
        parts = urlsplit(url.strip())
        if parts.scheme not in {"http", "https"} or not parts.hostname or parts.port == 0:
            raise ValueError("write a whole address, such as http://localhost:9090")
        if parts.username is not None:
            raise ValueError("move the credentials to the settings username and password")
        if parts.query or parts.fragment:
            raise ValueError("leave out what follows ? or #")
        return parts.geturl().rstrip("/")

    @field_validator("token")
    @classmethod
    def _token_fits_a_header(cls, token: SecretStr | None) -> SecretStr | None:
        return token and header_value(token)

    @field_validator("headers")
    @classmethod
    def _are_headers(cls, headers: dict[str, SecretStr]) -> dict[str, SecretStr]:
        if not all(_HEADER_NAME.fullmatch(name) for name in headers):
            raise ValueError("write a header's name without spaces or a colon")
        return {name: header_value(value) for name, value in headers.items()}

    @model_validator(mode="after")
    def _credentials_are_complete(self) -> Self:
        if self.token and self.username:
            raise ValueError("set either token or username, not both")
        if self.password and not self.username:
            raise ValueError("password needs a username")
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs a cert_file")
        return self
