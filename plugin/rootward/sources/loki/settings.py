"""The address and credentials for reading Loki."""

import re
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, FilePath, SecretStr, model_validator

from rootward.http import header_value


def _base_url(url: str) -> str:
    if not re.fullmatch(r"https?://[^\s/@?#]+(/[^\s?#]*)?", url := url.strip()):
        raise ValueError("write an address without credentials, such as http://localhost:3100")
    # Log shippers are given the address with this path, so that is the one that people have.
    return re.sub(r"/loki/api/v1(/push)?$", "", url.rstrip("/"))


_HeaderText = Annotated[SecretStr, AfterValidator(header_value)]


class LokiSettings(BaseModel, frozen=True, extra="forbid", hide_input_in_errors=True):
    """The `loki` section of the settings. Without `url` and `datasource`, no log is read."""

    url: Annotated[str, AfterValidator(_base_url)] | None = None
    # The name or UID of a data source in Grafana, or `auto`. Beside `url`, it is only for links.
    datasource: str | None = None
    quote: bool = True
    token: _HeaderText | None = None
    username: str | None = None
    password: SecretStr | None = None
    headers: dict[str, _HeaderText] = {}
    ca_file: FilePath | None = None

    @property
    def is_set(self) -> bool:
        return bool(self.url or self.datasource)

    @model_validator(mode="after")
    def _credentials_are_complete(self) -> Self:
        if self.token and self.username:
            raise ValueError("set either token or username, not both")
        if self.password and not self.username:
            raise ValueError("password needs a username")
        return self
