"""Who gets in: by the token in a header, by a webhook's signature, or by signing in."""

import hashlib
import hmac
import ipaddress
import re
import time
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache
from urllib.parse import quote, urlsplit

from flask import Flask, Request, redirect, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from pydantic import SecretStr
from werkzeug import Response
from werkzeug.exceptions import Forbidden, Unauthorized

from rootward.intake import is_signed
from rootward.pages.render import render_sign_in

_PROBES = ("/healthz", "/readyz", "/metrics")
_OPEN_ROUTES = (*_PROBES, "/sign-in", "/sign-out")
_COOKIE = "rootward_session"
_SIGNED_IN_FOR = timedelta(days=30)
# Of any request but a webhook.
_MOST_BYTES = 256 * 1024
# A path below Rootward's own. It can name no scheme, host or parent folder.
_OWN_PAGE = re.compile(r"\w+(/\w[\w.]*)*/?(\?[!-~]*)?", re.ASCII)
_SEND_THE_TOKEN = "Send ROOTWARD_TOKEN as a bearer token or a basic-auth password."


@dataclass(frozen=True)
class Access:
    token: SecretStr | None
    public_url: str | None
    # Guards against DNS rebinding where only the loopback address keeps other clients out.
    check_host: bool

    def guard(self, app: Flask) -> None:
        """Put every route of the app behind the check, also those that are added later."""
        app.config.update(
            SESSION_COOKIE_NAME=_COOKIE,
            SESSION_COOKIE_SAMESITE="Lax",  # With `Strict`, a link in Slack would not carry it.
            SESSION_REFRESH_EACH_REQUEST=False,
            PERMANENT_SESSION_LIFETIME=_SIGNED_IN_FOR,
        )
        if self.token is not None:
            app.session_interface = _TokenSessions(self.token, self.public_url)
            app.post("/sign-out")(_sign_out)
        app.route("/sign-in", methods=["GET", "POST"])(self._sign_in)
        app.before_request(self._check)
        app.after_request(_challenge)

    def may_read(self) -> bool:
        return self._is_reader() and self._is_own_host()

    def _check(self) -> Response | None:
        if request.path == "/webhook":
            self._check_sender()
            return None
        request.max_content_length = _MOST_BYTES
        # This comes first, so that signing in never completes another site's request.
        if request.method not in ("GET", "HEAD", "OPTIONS") and self._is_cross_site():
            raise Forbidden(
                "A form must come from Rootward's own page. If it did, set public_url to the"
                " address at which you opened it."
            )
        # A form at /prefix, without a slash, would post outside it. That route only redirects.
        is_bare_prefix = request.path == "/" and urlsplit(self.public_url or "").path.strip("/")
        if request.path in _OPEN_ROUTES or is_bare_prefix:
            return None
        if not self._is_reader():
            if not is_for_a_person():
                raise Unauthorized(_SEND_THE_TOKEN)
            query = quote(request.query_string, safe="%&=+")
            return _sign_in_page(f"{request.path[1:]}?{query}".rstrip("?"), 401)
        if not self._is_own_host():
            raise Forbidden(
                "Rootward does not know itself by this host name. Use localhost, or set"
                " public_url (ROOTWARD_PUBLIC_URL) to this address."
            )
        return None

    def _check_sender(self) -> None:
        if not (self._is_token(_offered_token()) or self._is_signed()):
            raise Unauthorized(_SEND_THE_TOKEN)
        # Browsers send this with every POST, and no sender of alerts does.
        if "Origin" in request.headers:
            raise Forbidden("A webhook cannot come from a web page.")

    def _sign_in(self) -> Response:
        page = request.values.get("next", "")
        page = page if _OWN_PAGE.fullmatch(page) else "incidents"
        if request.method == "POST" and self.token is not None:
            if not self._is_token(request.form.get("token", "").strip()):
                return _sign_in_page(page, 403)
            session.permanent = session["signed_in"] = True
        elif not self._is_reader():
            return _sign_in_page(page, 200)
        # With 307, the browser posts the fields of an interrupted form again.
        return redirect(f"./{page}", 307 if _interrupted_form() else 303)

    def _is_reader(self) -> bool:
        return self._is_token(_offered_token()) or "signed_in" in session

    def _is_token(self, offered: str) -> bool:
        if self.token is None:
            return True
        return hmac.compare_digest(offered.encode(), self.token.get_secret_value().encode())

    def _is_signed(self) -> bool:
        body, headers = request.get_data(), dict(request.headers)
        token = self.token.get_secret_value() if self.token else None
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

    def _is_cross_site(self) -> bool:
        """Judged by headers that only the browser can set."""
        if site := request.headers.get("Sec-Fetch-Site"):
            return site != "same-origin"
        # Browsers send only `Origin` over plain HTTP. A client that sends neither is no browser.
        if (origin := request.headers.get("Origin")) is None:
            return False
        own = {request.host, urlsplit(self.public_url or "").netloc} - {""}
        return _host(origin.partition("://")[2]) not in map(_host, own)


@dataclass(frozen=True)
class _TokenSessions(SecureCookieSessionInterface):
    """Signed with a key from the token: every replica has it, and a new token signs all out."""

    token: SecretStr
    public_url: str | None

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        app.secret_key = _signing_key(self.token.get_secret_value())
        return super().open_session(app, request)

    def get_cookie_path(self, app: Flask) -> None:  # type: ignore[override]
        """The browser then takes the folder of `sign-in`, with whatever prefix a proxy adds."""

    def get_cookie_secure(self, app: Flask) -> bool:
        """Behind a proxy, only the browser knows whether it speaks HTTPS."""
        origin = request.headers.get("Origin", "null")
        return ((self.public_url or "") if origin == "null" else origin).startswith("https:")


def is_for_a_person() -> bool:
    """Whether the request asks for a page, even one that does not exist, rather than for JSON."""
    is_for_a_program = request.path in ("/webhook", *_PROBES) or request.path[:5] == "/api/"
    is_form = request.mimetype == "application/x-www-form-urlencoded"
    is_from_browser = is_form and "Origin" in request.headers
    return (request.method in ("GET", "HEAD") or is_from_browser) and not is_for_a_program


def relative(page: str) -> str:
    """A link from the requested address to one of Rootward's, which keeps any path prefix."""
    return "../" * (request.path.count("/") - 1) + page


def _sign_in_page(next_page: str, status: int) -> Response:
    fields = _interrupted_form()
    page = render_sign_in(relative("sign-in"), next_page, fields, is_wrong=status == 403)
    return Response(page, status, mimetype="text/html")


def _interrupted_form() -> list[tuple[str, str]]:
    return [field for field in request.form.items(multi=True) if field[0] not in ("token", "next")]


def _sign_out() -> Response:
    session.clear()
    return redirect("./sign-in", 303)


def _challenge(response: Response) -> Response:
    """`Basic` puts a browser's prompt before the form, and a phone's app may then show neither."""
    if response.status_code == 401:
        prefers_form = "Mobi" in request.user_agent.string or _COOKIE in request.cookies
        scheme = "Bearer" if prefers_form else "Basic"
        response.headers["WWW-Authenticate"] = f'{scheme} realm="Rootward"'
    return response


def _offered_token() -> str:
    scheme, _, credentials = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip()
    return (request.authorization.password or "") if request.authorization else ""


@lru_cache(maxsize=1)
def _signing_key(token: str) -> bytes:
    """Slow to derive, so that a stolen cookie is little help in guessing the token."""
    return hashlib.scrypt(token.encode(), salt=_COOKIE.encode(), n=2**14, r=8, p=1)


def _host(address: str) -> str:
    return re.sub(":(80|443)$", "", address.lower())
