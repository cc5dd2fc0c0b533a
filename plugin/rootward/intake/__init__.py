"""Private: webhook in, alerts out."""

from rootward.intake._webhook import MAX_BODY_BYTES, read_webhook

__all__ = ["MAX_BODY_BYTES", "read_webhook"]
