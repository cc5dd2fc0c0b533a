"""Finds the exporters that are installed and configured."""

from importlib.metadata import entry_points

from rootward.config import Settings
from rootward.model import Exporter, InputError
from rootward_exporters import ExporterContext

BUILT_IN = ("grafana", "slack", "webhook")
_GROUP = "rootward.exporters"


def load_exporters(settings: Settings) -> dict[str, Exporter]:
    check_exporter_names(settings)
    installed = {point.name: point for point in entry_points(group=_GROUP)}
    exporters = {}
    for name, point in sorted(installed.items()):
        exporter = point.load()(settings.exporter_section(name), exporter_context(settings))
        if exporter is not None:
            exporters[name] = exporter
    return exporters


def check_exporter_names(settings: Settings) -> None:
    """Raise `InputError` if a section under `exporters` would reach no exporter."""
    installed = {point.name for point in entry_points(group=_GROUP)}
    for name in settings.exporters:
        if name in BUILT_IN:
            raise InputError(f"Move the settings under exporters.{name} to the top-level {name}.")
        if name not in installed:
            raise InputError(
                f"exporters.{name} is set, but no such exporter is installed."
                f" Installed: {', '.join(sorted(installed))}."
            )


def exporter_context(settings: Settings) -> ExporterContext:
    return ExporterContext(settings.templates, settings.public_url, settings.grafana.browser_url)
