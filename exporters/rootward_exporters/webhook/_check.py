"""Checks the webhook's settings for `rootward doctor`, without sending anything."""

from collections.abc import Iterator, Mapping
from typing import Any

from rootward_exporters._setup_check import SetupCheck, unchecked_url
from rootward_exporters.settings import webhook_section


def check_webhook(settings: Mapping[str, Any]) -> Iterator[SetupCheck]:
    if webhook_section(settings):
        yield unchecked_url("webhook", "The webhook")
