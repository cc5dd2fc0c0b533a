"""Private: what every exporter uses to send: HTTP with a timeout, pacing, errors and hashes."""

from rootward_exporters.delivery._digest import digest
from rootward_exporters.delivery._errors import (
    ExportError,
    HttpError,
    PostponedError,
    SlackError,
    combine_failures,
    invalid_response,
    is_throttled,
    unreachable,
)
from rootward_exporters.delivery._http import send
from rootward_exporters.delivery._pacer import Pacer, Urgency
from rootward_exporters.delivery._timeout import TIMEOUT_SECONDS, call_with_timeout

__all__ = [
    "TIMEOUT_SECONDS",
    "ExportError",
    "HttpError",
    "Pacer",
    "PostponedError",
    "SlackError",
    "Urgency",
    "call_with_timeout",
    "combine_failures",
    "digest",
    "invalid_response",
    "is_throttled",
    "send",
    "unreachable",
]
