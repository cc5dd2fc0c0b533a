"""Builds the built-in destinations, checks them for `doctor`, and previews what they would say."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from types import ModuleType

from rootward.http import HttpError
from rootward.integration import Section, SetupCheck
from rootward.model import Exporter, ExporterContext, Incident, InputError, Report, Snapshot
from rootward_exporters import BUILT_IN
from rootward_exporters.chart import plan_chart
from rootward_exporters.templates import TemplateRenderer, TemplateSet, Warn
from rootward_exporters.view import build_view


def build_destinations(
    sections: Mapping[str, Section], context: ExporterContext
) -> dict[str, Exporter]:
    """Those that are configured, by name. Raises `InputError` for one that is only half so."""
    in_use = {name: section for name, section in sections.items() if section.is_set}
    built = {name: _module(name).build(section, context) for name, section in in_use.items()}
    return {name: exporter for name, exporter in built.items() if exporter}


def check_destinations(
    sections: Mapping[str, Section], context: ExporterContext
) -> Iterator[SetupCheck]:
    """Nothing is written."""
    if context.templates:
        yield from _check_templates(context.templates)
    for name, section in sorted(sections.items()):
        try:
            yield from _module(name).check(section) if section.is_set else ()
        except InputError as error:
            yield _input_problem(name, error)
        except HttpError as error:
            fix = error.fix or f"Check the {name} settings, and the network."
            yield SetupCheck(name, "problem", error.cause, fix)


def preview_texts(
    incident: Incident, report: Report, context: ExporterContext, warn: Warn, snapshot: Snapshot
) -> dict[str, str]:
    """What each template prints, by its file's name. A broken override raises `InputError`."""
    view = build_view(incident, report, context, snapshot)
    rendered = {}
    for templates in _template_sets():
        renderer = TemplateRenderer(templates, context.templates, warn)
        for name in templates.names:
            shown = templates.previews[name](view) if name in templates.previews else view
            rendered[name] = renderer.render(name, shown)
    return rendered


def preview_chart(incident: Incident, snapshot: Snapshot, report: Report) -> bytes | None:
    """The message's chart as a PNG, if it has one."""
    from rootward_exporters.chart_png import draw_png

    planned = plan_chart(snapshot, report, build_view(incident, report, ExporterContext()).fired_at)
    return draw_png(planned) if planned else None


def _module(name: str) -> ModuleType:
    return import_module(f"{__package__}.{name}.exporter")


def _template_sets() -> list[TemplateSet]:
    return [module.TEMPLATES for module in map(_module, BUILT_IN) if hasattr(module, "TEMPLATES")]


def _input_problem(subject: str, error: InputError) -> SetupCheck:
    cause, stop, fix = str(error).rpartition(". ")
    if not stop:
        return SetupCheck(subject, "problem", str(error), "Correct the setting.")
    return SetupCheck(subject, "problem", f"{cause}.", fix)


def _check_templates(folder: Path) -> list[SetupCheck]:
    warnings: list[str] = []
    results = []
    for templates in _template_sets():
        for name in templates.names:
            try:
                TemplateRenderer(replace(templates, names=(name,)), folder, warnings.append)
            except InputError as error:
                results.append(_input_problem("templates", error))
    fix = "Correct it, and try it with `rootward templates preview`."
    results += [SetupCheck("templates", "warning", warning, fix) for warning in warnings]
    return list(dict.fromkeys(results)) or [
        SetupCheck("templates", "ok", f"The templates in {folder} work on sample incidents.")
    ]
