"""Reads the host and the port from an address or a URL."""

import re
from typing import NamedTuple

LOOPBACK = "localhost"
_LOOPBACKS = {LOOPBACK, "127.0.0.1", "::1", "0.0.0.0"}
_DEFAULT_PORTS = {"http": "80", "https": "443"}
_ADDRESS = re.compile(
    r"(?:(?P<scheme>[a-z][a-z0-9+]*):///?)?(?:[^/@]*@)?"
    r"(?:\[(?P<bracketed>[^\]]+)\]|(?P<host>[^/:?#]+))(?::(?P<port>\d*))?(?:[/?#].*)?",
    re.DOTALL,
)
# The name of one pod behind a headless Service, as in `db-0.db.shop.svc`.
_REPLICA = re.compile(r"^[^.]+\.(?=[^.]+\.[^.]+\.svc(\.|$))")


class Address(NamedTuple):
    """All spellings of the loopback address have the host `localhost`. `port` may be empty."""

    host: str
    port: str = ""

    @classmethod
    def parse(cls, text: str) -> "Address":
        host, port = text, ""
        if found := _ADDRESS.fullmatch(text.strip().lower()):
            host = (found["bracketed"] or found["host"]).removesuffix(".")
            host = _REPLICA.sub("", host)
            port = found["port"] or _DEFAULT_PORTS.get(found["scheme"], "")
        return cls(LOOPBACK if host in _LOOPBACKS else host, port)

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.port}" if self.port else self.host
