"""Private: validates a webhook's body and signature, and parses it into alerts."""

from rootward.intake._grafana import is_signed
from rootward.intake._limits import MAX_BODY_BYTES
from rootward.intake._webhook import read_webhook

__all__ = ["MAX_BODY_BYTES", "is_signed", "read_webhook"]
