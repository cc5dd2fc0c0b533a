"""Private: the HTTP server, with its access checks, JSON API and pages."""

from rootward.service.http._api import HttpApi
from rootward.service.http._listener import Listener

__all__ = ["HttpApi", "Listener"]
