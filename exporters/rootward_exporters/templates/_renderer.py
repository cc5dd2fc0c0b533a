"""Renders the default templates, or a user's overrides, sandboxed and escaped."""

import logging
import re
import traceback
from collections.abc import Callable, Iterable
from dataclasses import fields
from importlib.resources import files
from pathlib import Path

from jinja2 import Template, TemplateError, TemplateSyntaxError, meta, nodes

from rootward.model import InputError
from rootward_exporters.templates._markup import Html
from rootward_exporters.templates._samples import sample_views
from rootward_exporters.templates._sandbox import Sandbox, TemplateMistakeError, render_bounded
from rootward_exporters.view import IncidentView, one_line

_log = logging.getLogger(__name__)

_DEFAULTS = "rootward.alert_templates"
_ONE_LINE = ("slack_headline.j2", "slack_thread.j2", "slack_merged.j2")
_MAY_BE_EMPTY = ("slack_body.j2", "slack_footer.j2")

Warn = Callable[[str], None]


class TemplateRenderer:
    """The named templates, each taken from the folder `overrides` if it is there.

    An override that cannot work raises `InputError` here, at start. If one fails on a real
    incident, the default is rendered instead, and `warn` is called.
    """

    def __init__(
        self, names: Iterable[str], markup: Html, overrides: Path | None, warn: Warn = _log.warning
    ) -> None:
        self._markup = markup
        self._warn = warn
        self._environment = Sandbox(markup)
        self._defaults = {
            name: self._environment.from_string((files(_DEFAULTS) / name).read_text("utf-8"))
            for name in names
        }
        self._overrides = {
            path.name: self._load(path)
            for path in _override_files(overrides, warn)
            if path.name in self._defaults
        }

    def render(self, name: str, view: IncidentView) -> str:
        text = self._render(name, view)
        return " ".join(text.split()) if name in _ONE_LINE else re.sub(r"\n\s*\n", "\n\n", text)

    def _render(self, name: str, view: IncidentView) -> str:
        if name in self._overrides:
            try:
                return self._render_override(name, self._overrides[name], view)
            except Exception as error:  # A template can raise anything.
                self._warn(
                    f"The template {name} failed, so the default is used: {_error_text(error)}."
                )
        return self._markup.finish(self._defaults[name].render(vars(view)))

    def _render_override(self, name: str, template: Template, view: IncidentView) -> str:
        text = self._markup.finish(render_bounded(template, vars(view)))
        if not text and name not in _MAY_BE_EMPTY:
            raise ValueError("it prints nothing")
        return text

    def _load(self, path: Path) -> Template:
        try:
            source = self._environment.parse(_read(path))
            template = self._environment.from_string(source)
            _check_variables(source)
            self._try_on_samples(path, template)
        except (OSError, ValueError, TemplateError) as error:
            raise InputError(
                f"The template {path} is broken: {_error_text(error)}. Fix it, or remove it to"
                " get the default."
            ) from None
        return template

    def _try_on_samples(self, path: Path, template: Template) -> None:
        """Most failures only warn, since real alerts may have labels that the samples lack."""
        failures = []
        for view in sample_views():
            try:
                self._render_override(path.name, template, view)
            except TemplateMistakeError:
                raise
            except Exception as error:
                failures.append(f"{_error_text(error)} (verdict: {view.verdict})")
        if failures:
            self._warn(
                f"The template {path} fails on a sample incident: {failures[0]}. Whenever it"
                " fails, the default is used."
            )


def _check_variables(source: nodes.Template) -> None:
    known = [field.name for field in fields(IncidentView)]
    # Jinja counts a variable that is set inside an `if` as undeclared.
    own = {name.name for name in source.find_all(nodes.Name) if name.ctx != "load"}
    own |= {macro.name for macro in source.find_all(nodes.Macro)}
    if unknown := sorted(meta.find_undeclared_variables(source) - {*known, *own}):
        raise ValueError(f"'{unknown[0]}' is not one of the variables: {', '.join(known)}")


def _override_files(folder: Path | None, warn: Warn) -> list[Path]:
    if folder is None:
        return []
    names = sorted(each.name for each in files(_DEFAULTS).iterdir() if ".j2" in each.name)
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError(
            f"The templates folder {folder} cannot be read: {error.strerror}. Correct the setting,"
            " or remove it to get the defaults."
        ) from None
    for path in paths:
        if path.suffix == ".j2" and path.name not in names:
            warn(f"{path} overrides nothing. The templates are {', '.join(names)}.")
    return paths


def _read(path: Path) -> str:
    try:
        text = path.read_text("utf-8-sig")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:  # UTF-16 can pass for UTF-8 with zeros between the letters.
        raise ValueError("it is not saved as UTF-8")
    # A trailing space after a tag would keep its line break, and split a paragraph.
    return "\n".join(line.rstrip() for line in text.split("\n"))


def _error_text(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f"line {error.lineno}: {error.message}".rstrip(".")
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f"line {frame.lineno}: " for frame in frames if frame.filename == "<template>"]
    # The error may quote a label.
    return "".join([*lines[-1:], one_line(str(error), 500)]).rstrip(".")
