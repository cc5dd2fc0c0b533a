"""What a check of an exporter found."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    """`subject` is an exporter's name, or `templates`. `fix` is empty when all is well."""

    subject: str
    status: Literal["ok", "warning", "problem", "unchecked"]
    text: str
    fix: str = ""
