"""The result of one of `rootward doctor`'s checks."""

from typing import Literal, NamedTuple


class SetupCheck(NamedTuple):
    """A `problem` stops something from working, and a `warning` only degrades it."""

    subject: str
    status: Literal["ok", "warning", "problem", "unchecked"]
    text: str
    fix: str = ""


def unchecked_url(subject: str, what: str) -> SetupCheck:
    """The result for a URL that only a real delivery could test."""
    text = f"{what} has a well-formed URL, but cannot be tried without sending to it."
    return SetupCheck(subject, "unchecked", text, "Send a test alert.")
