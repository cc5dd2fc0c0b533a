"""Renders the default templates, or a user's overrides, sandboxed and escaped."""

import logging
import traceback
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from importlib.resources import files
from pathlib import Path

from jinja2 import Template, TemplateSyntaxError, meta
from jinja2.sandbox import ImmutableSandboxedEnvironment

from rootward import alert_templates
from rootward.model import InputError
from rootward_exporters._markup import Html
from rootward_exporters._samples import sample_views
from rootward_exporters._view import View

_log = logging.getLogger(__name__)

_MAY_BE_EMPTY = ("slack_body.j2", "slack_footer.j2")


class Templates:
    """The named templates, each taken from the folder `overrides` if it is there.

    An override that cannot work raises `InputError` here, while someone is watching. One that
    fails on a real incident gives way to the default.
    """

    def __init__(self, names: Iterable[str], markup: Html, overrides: Path | None) -> None:
        self._markup = markup
        self._environment = _sandbox(markup)
        self._defaults = {
            name: self._environment.from_string((files(alert_templates) / name).read_text("utf-8"))
            for name in names
        }
        self._overrides = {
            path.name: self._load(path)
            for path in _override_files(overrides)
            if path.name in self._defaults
        }

    def render(self, name: str, view: View) -> str:
        if name in self._overrides:
            try:
                return self._render_override(name, self._overrides[name], view)
            except Exception as error:  # A template can raise anything.
                _log.warning(
                    "The template %s failed, so the default is used: %s", name, _why(error)
                )
        return self._markup.finish(self._defaults[name].render(vars(view)))

    def _render_override(self, name: str, template: Template, view: View) -> str:
        text = self._markup.finish(template.render(vars(view)))
        if not text and name not in _MAY_BE_EMPTY:
            raise ValueError(f"it prints nothing when the verdict is {view.verdict}")
        return text

    def _load(self, path: Path) -> Template:
        try:
            source = self._environment.parse(_read(path))
            template = self._environment.from_string(source)
            samples = list(sample_views())
            known = vars(samples[0])
            if unknown := sorted(meta.find_undeclared_variables(source) - known.keys()):
                raise ValueError(f"'{unknown[0]}' is not one of the variables: {', '.join(known)}")
            for view in samples:
                self._render_override(path.name, template, view)
        except Exception as error:
            raise InputError(
                f"The template {path} is broken: {_why(error)}. Fix it, or remove it to get the"
                " default."
            ) from None
        return template


def _sandbox(markup: Html) -> ImmutableSandboxedEnvironment:
    # Escaping in `finalize` holds even where a template switches `autoescape` off.
    environment = ImmutableSandboxedEnvironment(
        autoescape=True, finalize=markup.text, trim_blocks=True, lstrip_blocks=True
    )
    for undoes_escaping in ("safe", "striptags", "urlize", "xmlattr"):
        del environment.filters[undoes_escaping]
    environment.filters.update(clock=_clock, duration=_duration)
    environment.globals.update(link=markup.link)
    return environment


def _override_files(folder: Path | None) -> list[Path]:
    if folder is None:
        return []
    names = sorted(each.name for each in files(alert_templates).iterdir() if ".j2" in each.name)
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError(
            f"The templates folder {folder} cannot be read: {error.strerror}. Correct the setting,"
            " or remove it to get the defaults."
        ) from None
    for path in paths:
        if path.suffix == ".j2" and path.name not in names:
            _log.warning("%s overrides nothing. The templates are %s.", path, ", ".join(names))
    return paths


def _read(path: Path) -> str:
    try:
        text = path.read_text("utf-8-sig")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:  # UTF-16 can pass for UTF-8 with zeros between the letters.
        raise ValueError("it is not saved as UTF-8")
    return text


def _why(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f"line {error.lineno}: {error.message}".rstrip(".")
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f"line {frame.lineno}: " for frame in frames if frame.filename == "<template>"]
    return "".join([*lines[-1:], str(error)]).rstrip(".")


def _clock(moment: datetime | None) -> str:
    return f"{moment.astimezone(UTC):%H:%M} UTC" if moment else ""


def _duration(span: timedelta) -> str:
    seconds = max(0, round(span.total_seconds()))
    if seconds < 60:
        return f"{seconds} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
