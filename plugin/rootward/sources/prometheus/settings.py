"""The address, credentials and limits for reading Prometheus."""

import re
from datetime import timedelta
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, FilePath, PrivateAttr, model_validator

from rootward.integration import ServerSettings, base_url
from rootward.sources.prometheus.promql import parse_duration


def _parse_seconds(value: object) -> object:
    if not isinstance(value, str):
        return value
    seconds = float(value) if re.fullmatch(r"\d+(\.\d+)?", value) else parse_duration(value)
    if seconds is None:
        raise ValueError("write a duration such as 30s, 90m or 1h30m")
    return seconds


Duration = Annotated[timedelta, BeforeValidator(_parse_seconds), Field(gt=timedelta(0))]


class PrometheusSettings(ServerSettings, frozen=True):
    url: Annotated[str, AfterValidator(base_url)]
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

    @model_validator(mode="after")
    def _check_client_certificate(self) -> Self:
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs a cert_file")
        return self
