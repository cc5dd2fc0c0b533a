"""A question without an alert, as people type it: what is wrong with this service, and when?"""

import re
from datetime import UTC, datetime, time, timedelta, tzinfo
from typing import NamedTuple, Self

from rootward.errors import InputError
from rootward.sources.prometheus.promql import parse_duration

TIME_FORMS = "a time of day (14:05), a date and time (2026-01-05T14:05+01:00) or how long ago (2h)"
_LONGEST_TEXT = 500
_CLOCK_SKEW = 60


class Question(NamedTuple):
    """`labels` say where the service runs, as an alert's would."""

    service: str
    labels: dict[str, str]
    at: datetime

    @classmethod
    def read(cls, subject: str, when: str, now: float, zone: tzinfo = UTC) -> Self:
        """`subject` is such as `checkout` or `shop/checkout cluster=eu`. No time means now."""
        if max(len(subject), len(when)) > _LONGEST_TEXT:
            raise InputError(f"Keep the service and the time within {_LONGEST_TEXT} characters.")
        service, *pairs = subject.split() or [""]
        labels = {name: value for name, _, value in (each.partition("=") for each in pairs)}
        if not (service and service.isprintable() and all(labels.values())):
            raise InputError("Name one service, such as checkout or shop/checkout cluster=eu.")
        at = now if when.strip().lower() in ("", "now") else read_time(when, now, zone)
        if at > now + _CLOCK_SKEW:
            raise InputError(f"That is in the future: it is now {_minute(now)}.")
        return cls(service, labels, datetime.fromtimestamp(min(at, now), UTC))

    @property
    def when(self) -> str:
        return _minute(self.at.timestamp())

    def __str__(self) -> str:
        return f"{self.service} at {self.when}"


def read_time(text: str, now: float, zone: tzinfo = UTC) -> float:
    """Epoch seconds. It is in `zone` unless it says, and a time of day is the last one."""
    text = text.strip().replace(" UTC", "Z").removesuffix(" ago")
    if (ago := parse_duration(text)) is not None:
        return max(0.0, now - ago)
    try:
        if re.match(r"\d\d?:", text):
            clock = time.fromisoformat(text if text[2:3] == ":" else f"0{text}")
            today = datetime.fromtimestamp(now, clock.tzinfo or zone)
            when = datetime.combine(today, clock, today.tzinfo)
            return (when - timedelta(days=when > today)).timestamp()
        when = datetime.fromisoformat(text)
    except ValueError:
        raise InputError(f"Write {TIME_FORMS}. The zone is {zone} unless you give one.") from None
    return max(0.0, when.replace(tzinfo=when.tzinfo or zone).timestamp())


def _minute(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%M} UTC"
