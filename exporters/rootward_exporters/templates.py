"""Renders the default Jinja2 templates and the user's overrides, in a sandbox."""

import html
import io
import logging
import re
import traceback
from collections.abc import Callable, Iterator, Mapping, Sized
from dataclasses import dataclass, field, fields, is_dataclass, replace
from datetime import UTC, datetime, timedelta
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import quote, urljoin

from jinja2 import (
    Template,
    TemplateError,
    TemplateRuntimeError,
    TemplateSyntaxError,
    meta,
    nodes,
    pass_context,
)
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from rootward.model import Alert, Evidence, ExporterContext, Incident, InputError, Report, Suspect
from rootward.model.wording import clock, duration, left_to_right, split_at_times
from rootward_exporters import BUILT_IN
from rootward_exporters.view import IncidentView, build_view, one_line

_log = logging.getLogger(__name__)

Warn = Callable[[str], None]

_MAX_CHARACTERS = 1_000_000
_WEB_ADDRESS = re.compile(r"https?://[^\s/]", re.IGNORECASE)


class Html:
    """A markup: how it escapes values, writes links and is cut short."""

    _LINK = Markup('<a href="{url}" target="_blank" rel="noopener">{label}</a>')
    _SAFE_IN_URL = "%/:?#[]@!$&()+,;="

    def text(self, value: object) -> Markup:
        """Escape a value. Applied to everything that a template prints."""
        if isinstance(value, Markup):
            return value
        text = "" if value is None else str(value)
        # A template may make a link of an address, which a mark would change.
        return escape(self._neutralize(text if _WEB_ADDRESS.match(text) else left_to_right(text)))

    def link(self, url: object, label: object) -> Markup:
        """A link if `url` is http(s), else only its label."""
        if not _WEB_ADDRESS.match(str(url)):
            return self.text(label)
        target = quote(str(url), safe=self._SAFE_IN_URL, errors="replace")
        return self._LINK.format(url=target, label=self.text(label))

    def time(self, moment: datetime, text: str, *, in_full: bool) -> Markup:
        """A time in the reader's zone, if the markup can do that. `text` has it in UTC."""
        return self.text(text)

    def finish(self, rendered: str) -> str:
        return rendered.strip()

    def clip(self, markup: str, limit: int) -> str:
        """Shorten, without leaving half of an entity, a tag or a link."""
        if len(markup) <= limit:
            return markup
        return re.sub(r"(<[^<>]*|&[#\w]*)\Z", "", markup[: limit - 1]) + "…"

    def _neutralize(self, text: str) -> str:
        """Neutralize what escaping `&`, `<`, `>` and quotes does not."""
        return text


class Markdown(Html):
    """For services that each read it in their own way, and so have no escape in common."""

    _LINK = Markup("[{label}]({url})")
    _SAFE_IN_URL = "%/:?#$&+,;="

    def finish(self, rendered: str) -> str:
        return html.unescape(rendered).strip()

    def clip(self, markup: str, limit: int) -> str:
        if len(markup) <= limit:
            return markup
        return re.sub(r"\]\([^)]*\Z", "]", markup[: limit - 1]) + "…"

    def _neutralize(self, text: str) -> str:
        # An invisible joiner breaks up a mention, tag, link, entity, heading, quote or list.
        marks = r"[@<\]|\\]|&(?=#|\w+;)|\A(?=[#>+=-])"
        return re.sub(marks, "\\g<0>\u2060", without_emphasis(text))


def without_emphasis(text: str) -> str:
    """Chats share no escape for emphasis, so its characters become look-alikes.

    An underscore inside a word is not emphasis and stays, so that most names can be copied.
    """
    text = text.translate({ord("*"): "\u2217", ord("~"): "\u223c", ord("`"): "\u02cb"})
    return re.sub(r"(?<!\w)_+", lambda marks: "\u02cd" * len(marks[0]), text)


@dataclass(frozen=True)
class TemplateSet:
    """A destination's templates. The defaults are in its own folder, or in `alert_templates`."""

    markup: Html
    names: tuple[str, ...]
    one_line: tuple[str, ...] = ()
    may_be_empty: tuple[str, ...] = ()
    # For a template that is used only in some state: what puts the previewed incident in it.
    previews: Mapping[str, Callable[[IncidentView], IncidentView]] = field(default_factory=dict)


def as_merged(view: IncidentView) -> IncidentView:
    url = urljoin(view.incident_url, "another") if view.incident_url else ""
    return replace(view, merged_into="another", merged_into_url=url)


def as_changed(view: IncidentView) -> IncidentView:
    return replace(view, previous_suspect="another service")


class TemplateRenderer:
    """A set of templates, each taken from the folder `overrides` if it is there.

    An override that cannot work raises `InputError` here, at start. If one fails on a real
    incident, the default is rendered instead, and `warn` is called.
    """

    def __init__(
        self, templates: TemplateSet, overrides: Path | None, warn: Warn = _log.warning
    ) -> None:
        self._templates, self._markup = templates, templates.markup
        self._warn = warn
        self._environment = _Sandbox(templates.markup)
        defaults = _default_files()
        self._defaults = {
            name: self._environment.from_string(defaults[name].read_text("utf-8"))
            for name in templates.names
        }
        self._overrides = {
            path.name: self._load(path)
            for path in _override_files(overrides, warn)
            if path.name in self._defaults
        }

    def render(self, name: str, view: IncidentView) -> str:
        text = self._render(name, view)
        if name in self._templates.one_line:
            return " ".join(text.split())
        return re.sub(r"\n\s*\n", "\n\n", text)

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
        text = self._markup.finish(_render_bounded(template, vars(view)))
        if not text and name not in self._templates.may_be_empty:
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
        for view in _sample_views():
            try:
                self._render_override(path.name, template, view)
            except _TemplateMistakeError:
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


def _default_files() -> dict[str, Traversable]:
    folders = [files("rootward.alert_templates"), *(files(__package__) / name for name in BUILT_IN)]
    found = (each for folder in folders for each in folder.iterdir())
    return {each.name: each for each in found if each.name.endswith(".j2")}


def _override_files(folder: Path | None, warn: Warn) -> list[Path]:
    if folder is None:
        return []
    names = sorted(_default_files())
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


def _sample_views() -> Iterator[IncidentView]:
    onset = datetime(2026, 1, 5, 14, 2, tzinfo=UTC)
    fired = onset + timedelta(minutes=3)
    alert = Alert(fingerprint="0", status="firing", labels={"alertname": "Slow"}, starts_at=fired)
    firing = Incident(id="sample", status="firing", alerts=(alert,), opened_at=fired)
    ended = fired + timedelta(minutes=12)
    resolved = firing.model_copy(update={"status": "resolved", "resolved_at": ended})
    unheard = firing.model_copy(update={"unheard_since": ended})
    suspect = Suspect(
        service="payments",
        signal="cpu",
        onset=onset,
        confidence=0.9,
        evidence=(Evidence(method="easyrca", text="None of its dependencies is anomalous."),),
    )
    path = ("payments", "frontend")
    reports = (
        Report(verdict="cause", summary="payments is slow.", suspects=(suspect,), path=path),
        Report(verdict="unclear", summary="No clear cause.", suspects=(suspect, suspect)),
        Report(verdict="normal", summary="Nothing stands out."),
        Report(verdict="no_data", summary="No metrics.", gaps=("Prometheus is down.",)),
    )
    context = ExporterContext(None, "https://rootward.example", "https://grafana.example")
    for incident in (firing, resolved, unheard):
        for report in reports:
            yield build_view(incident, report, context)


class _TemplateMistakeError(TemplateRuntimeError):
    """A mistake that makes a template fail for every incident."""


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, markup: Html) -> None:
        # Escaping in `finalize` holds even where a template switches `autoescape` off.
        super().__init__(
            autoescape=True, finalize=markup.text, trim_blocks=True, lstrip_blocks=True
        )
        for undoes_escaping in ("safe", "striptags", "urlize", "xmlattr"):
            del self.filters[undoes_escaping]
        self._markup = markup
        self.filters.update(clock=_clock, duration=duration, local=self._local)
        self.globals.update(link=markup.link)

    @pass_context
    def _local(
        self, context: Context, value: datetime | str | None, in_full: bool = False
    ) -> Markup:
        """A time, or one of the report's sentences, in the reader's zone."""
        markup = self._markup
        if isinstance(value, datetime):
            today = context.get("measured_until") or context.get("fired_at")
            return markup.time(value, clock(value, today), in_full=in_full)
        pieces = split_at_times(str(value or ""), context.get("times"))
        return Markup().join(
            markup.time(at, text, in_full=False) if at else markup.text(text) for text, at in pieces
        )

    def getattr(self, obj: Any, attribute: str) -> Any:
        """A missing label prints as nothing, but a misspelt field is a mistake."""
        if is_dataclass(obj) and not hasattr(obj, attribute):
            known = ", ".join(field.name for field in fields(obj))
            raise _TemplateMistakeError(f"'{attribute}' is not one of the fields: {known}")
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
        raise _TemplateMistakeError(f"'{attribute}' is out of a template's reach")


def _render_bounded(template: Template, variables: Mapping[str, Any]) -> str:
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
