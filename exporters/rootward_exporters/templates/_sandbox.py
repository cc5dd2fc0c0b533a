"""The Jinja2 environment: what a template can reach, and how what it prints is escaped."""

import io
from collections.abc import Mapping, Sized
from dataclasses import fields, is_dataclass
from datetime import UTC, datetime
from typing import Any, NoReturn

from jinja2 import Template, TemplateRuntimeError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from rootward.model import duration
from rootward_exporters.templates._markup import Html

_MAX_CHARACTERS = 1_000_000


class TemplateMistakeError(TemplateRuntimeError):
    """A mistake that makes a template fail for every incident."""


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, markup: Html) -> None:
        # Escaping in `finalize` holds even where a template switches `autoescape` off.
        super().__init__(
            autoescape=True, finalize=markup.text, trim_blocks=True, lstrip_blocks=True
        )
        for undoes_escaping in ("safe", "striptags", "urlize", "xmlattr"):
            del self.filters[undoes_escaping]
        self.filters.update(clock=_clock, duration=duration)
        self.globals.update(link=markup.link)

    def getattr(self, obj: Any, attribute: str) -> Any:
        """A missing label prints as nothing, but a misspelt field is a mistake."""
        if is_dataclass(obj) and not hasattr(obj, attribute):
            known = ", ".join(field.name for field in fields(obj))
            raise TemplateMistakeError(f"'{attribute}' is not one of the fields: {known}")
        return super().getattr(obj, attribute)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """These two operators can fill the memory in one step."""
        for count, other in ((left, right), (right, left)):
            if isinstance(count, int) and isinstance(other, Sized):
                _check_size(count * len(other))
        if operator == "**" and isinstance(left, int) and isinstance(right, int):
            _check_size(left.bit_length() * right)
        return super().call_binop(context, operator, left, right)

    def unsafe_undefined(self, obj: Any, attribute: str) -> NoReturn:
        raise TemplateMistakeError(f"'{attribute}' is out of a template's reach")


def render_bounded(template: Template, variables: Mapping[str, Any]) -> str:
    """Render a template, and raise if its output exceeds the size limit."""
    output = io.StringIO()
    for piece in template.generate(variables):
        output.write(piece)
        _check_size(output.tell())
    return output.getvalue()


def _check_size(size: int) -> None:
    if size > _MAX_CHARACTERS:
        raise TemplateRuntimeError(f"it makes more than {_MAX_CHARACTERS:,} characters")


def _clock(moment: datetime | None) -> str:
    return f"{moment.astimezone(UTC):%H:%M} UTC" if moment else ""
