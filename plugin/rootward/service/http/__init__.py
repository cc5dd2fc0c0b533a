"""Private: the HTTP server, with its access checks, JSON API and pages."""

from rootward.service.http._api import HttpApi
from rootward.service.http._listener import MOST_WAITING, Listener

__all__ = ["MOST_WAITING", "HttpApi", "Listener"]
