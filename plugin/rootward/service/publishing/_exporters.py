"""Finds the exporters that are installed and configured."""

from importlib.metadata import EntryPoint, entry_points

from rootward.config import Settings
from rootward.model import Exporter, ExporterContext, InputError

BUILT_IN = ("grafana", "slack", "webhook")


def load_exporters(settings: Settings) -> dict[str, Exporter]:
    context = exporter_context(settings)
    exporters = {}
    for name, point in sorted(find_exporters(settings).items()):
        exporter = point.load()(settings.exporter_section(name), context)
        if exporter is not None:
            exporters[name] = exporter
    return exporters


def find_exporters(settings: Settings) -> dict[str, EntryPoint]:
    """The installed exporters. Raises `InputError` if a section under `exporters` matches none."""
    installed = {point.name: point for point in entry_points(group="rootward.exporters")}
    for name in settings.exporters:
        if name in BUILT_IN:
            raise InputError(f"Move the settings under exporters.{name} to the top-level {name}.")
        if name not in installed:
            raise InputError(
                f"exporters.{name} is set, but no such exporter is installed."
                f" Installed: {', '.join(sorted(installed))}."
            )
    return installed


def exporter_context(settings: Settings) -> ExporterContext:
    return ExporterContext(settings.templates, settings.public_url, settings.grafana.browser_url)
