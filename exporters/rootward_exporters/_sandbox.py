"""The Jinja2 environment: what a template can reach, and how what it prints is escaped."""

from dataclasses import fields, is_dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, NoReturn

from jinja2 import TemplateRuntimeError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from rootward_exporters._markup import Html


class TemplateMistakeError(TemplateRuntimeError):
    """Something in a template that no incident can make work."""


class Sandbox(ImmutableSandboxedEnvironment):
    def __init__(self, markup: Html) -> None:
        # Escaping in `finalize` holds even where a template switches `autoescape` off.
        super().__init__(
            autoescape=True, finalize=markup.text, trim_blocks=True, lstrip_blocks=True
        )
        for undoes_escaping in ("safe", "striptags", "urlize", "xmlattr"):
            del self.filters[undoes_escaping]
        self.filters.update(clock=_clock, duration=_duration)
        self.globals.update(link=markup.link)

    def getattr(self, obj: Any, attribute: str) -> Any:
        """A missing label prints as nothing, but a misspelt field is a mistake."""
        if is_dataclass(obj) and not hasattr(obj, attribute):
            known = ", ".join(field.name for field in fields(obj))
            raise TemplateMistakeError(f"'{attribute}' is not one of the fields: {known}")
        return super().getattr(obj, attribute)

    def unsafe_undefined(self, obj: Any, attribute: str) -> NoReturn:
        raise TemplateMistakeError(f"'{attribute}' is out of a template's reach")


def _clock(moment: datetime | None) -> str:
    return f"{moment.astimezone(UTC):%H:%M} UTC" if moment else ""


def _duration(span: timedelta) -> str:
    seconds = max(0, round(span.total_seconds()))
    if seconds < 60:
        return f"{seconds} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
