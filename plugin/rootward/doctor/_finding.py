"""The result of one check."""

from typing import Literal, NamedTuple


class Finding(NamedTuple):
    """With a `problem` something will not work at all, and with a `warning` less well."""

    subject: str
    status: Literal["ok", "warning", "problem", "unchecked"]
    text: str
    fix: str = ""


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"
