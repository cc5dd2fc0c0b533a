"""Authentication and host checks for HTTP requests."""

import hmac
import ipaddress
import time
from dataclasses import dataclass
from urllib.parse import urlsplit

from flask import request
from pydantic import SecretStr
from werkzeug.exceptions import Forbidden, Unauthorized

from rootward.intake import is_signed

_OPEN_ROUTES = ("/healthz", "/readyz", "/metrics")
_SEND_THE_TOKEN = "Send ROOTWARD_TOKEN as a bearer token or a basic-auth password."
_SIGN_IN = (
    "Reload this page, and your browser will ask for a user name and a password. Any user name"
    " will do. The password is Rootward's token, which whoever runs Rootward has set as"
    " ROOTWARD_TOKEN. A script can send it as a bearer token."
)


@dataclass(frozen=True)
class Access:
    token: SecretStr | None
    public_url: str | None
    # Guards against DNS rebinding where only the loopback address keeps other clients out.
    check_host: bool

    def check(self) -> None:
        if request.path == "/webhook":
            self._check_sender()
        elif request.path not in _OPEN_ROUTES:
            self._check_reader()

    def may_read(self) -> bool:
        return self._has_token() and self._is_own_host()

    def _check_sender(self) -> None:
        if not (self._has_token() or self._is_signed()):
            raise Unauthorized(_SEND_THE_TOKEN)
        # Browsers send this with every POST, and no sender of alerts does.
        if "Origin" in request.headers:
            raise Forbidden("A webhook cannot come from a web page.")

    def _check_reader(self) -> None:
        if not self._has_token():
            raise Unauthorized(_SIGN_IN if is_for_a_person() else _SEND_THE_TOKEN)
        if not self._is_own_host():
            raise Forbidden(
                "Rootward does not know itself by this host name. Use localhost, or set"
                " public_url (ROOTWARD_PUBLIC_URL) to this address."
            )

    def _has_token(self) -> bool:
        token = self._current_token()
        return token is None or hmac.compare_digest(_offered_token().encode(), token.encode())

    def _current_token(self) -> str | None:
        return self.token.get_secret_value() if self.token is not None else None

    def _is_signed(self) -> bool:
        body, headers = request.get_data(), dict(request.headers)
        token = self._current_token()
        return bool(token and is_signed(body, headers, token=token, now=time.time()))

    def _is_own_host(self) -> bool:
        if not self.check_host:
            return True
        try:
            host = urlsplit(f"//{request.host}").hostname or ""
            if host not in ("localhost", urlsplit(self.public_url or "").hostname):
                ipaddress.ip_address(host)
        except ValueError:
            return False
        return True


def is_for_a_person() -> bool:
    """Whether the request asks for a page, even one that does not exist, rather than for JSON."""
    is_for_a_program = request.path in ("/webhook", *_OPEN_ROUTES) or request.path[:5] == "/api/"
    return request.method in ("GET", "HEAD") and not is_for_a_program


def _offered_token() -> str:
    scheme, _, credentials = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip()
    return (request.authorization.password or "") if request.authorization else ""
