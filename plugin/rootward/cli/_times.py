"""Parses the times and durations in options, and formats times for output."""

import time
from datetime import UTC, datetime

import click

from rootward.prometheus import parse_duration


def duration(text: str) -> float:
    seconds = parse_duration(text.strip())
    if seconds is None:
        raise click.BadParameter("write a duration such as 90s, 2h or 7d.")
    return seconds


def moment(text: str) -> float:
    """Epoch seconds, from a time or from how long ago it was."""
    if (ago := parse_duration(text.strip())) is not None:
        return max(0.0, time.time() - ago)
    try:
        when = datetime.fromisoformat(text.strip().removesuffix(" UTC"))
    except ValueError:
        raise click.BadParameter(
            "write how long ago, such as 2h or 7d, or a time, such as 2026-01-05T14:02Z."
        ) from None
    return max(0.0, when.replace(tzinfo=when.tzinfo or UTC).timestamp())


def format_time(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%M:%S} UTC"
