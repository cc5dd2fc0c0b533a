"""Private: what every exporter uses to send: HTTP with a timeout, errors, and content digests."""

from rootward_exporters.delivery._digest import digest
from rootward_exporters.delivery._errors import (
    ExportError,
    HttpError,
    SlackError,
    combine_failures,
    invalid_response,
    unreachable,
)
from rootward_exporters.delivery._http import send
from rootward_exporters.delivery._timeout import TIMEOUT_SECONDS, call_with_timeout

__all__ = [
    "TIMEOUT_SECONDS",
    "ExportError",
    "HttpError",
    "SlackError",
    "call_with_timeout",
    "combine_failures",
    "digest",
    "invalid_response",
    "send",
    "unreachable",
]
