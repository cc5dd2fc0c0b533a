"""The `loki` section of the settings."""

import re

from pydantic import field_validator

from rootward.integration import ServerSettings


class LokiSettings(ServerSettings, frozen=True):
    # The name or UID of a data source in Grafana, or `auto`. Beside `url`, it is only for links.
    datasource: str | None = None
    quote: bool = True

    @property
    def is_set(self) -> bool:
        return bool(self.url or self.datasource)

    @field_validator("url")
    @classmethod
    def _drop_api_path(cls, url: str | None) -> str | None:
        # Log shippers are given the address with this path, so that is the one that people have.
        return url and re.sub(r"/loki/api/v1(/push)?$", "", url)


SECTION = LokiSettings
