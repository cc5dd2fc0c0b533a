"""Reduces untrusted text to one printable line of bounded length."""

import re

from rootward.model import shortened

# Control characters, overrides of the reading direction, and halves of surrogate pairs.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def one_line(text: str, limit: int) -> str:
    return shortened(" ".join(_UNPRINTABLE.sub(" ", text).split()), limit)
