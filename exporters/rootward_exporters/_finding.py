"""The result of one of `rootward doctor`'s checks."""

from typing import Literal, NamedTuple


class Finding(NamedTuple):
    """With a `problem` something will not work at all, and with a `warning` less well."""

    subject: str
    status: Literal["ok", "warning", "problem", "unchecked"]
    text: str
    fix: str = ""
