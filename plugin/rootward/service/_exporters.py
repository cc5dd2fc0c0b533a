"""Finds the exporters that are installed and configured."""

from importlib.metadata import entry_points

from rootward.config import Settings
from rootward.model import Exporter, InputError
from rootward_exporters import ExporterContext


def load_exporters(settings: Settings) -> dict[str, Exporter]:
    installed = {point.name: point for point in entry_points(group="rootward.exporters")}
    for name in settings.exporters:
        if name in ("grafana", "slack", "webhook"):
            raise InputError(f"Move the settings under exporters.{name} to the top-level {name}.")
        if name not in installed:
            raise InputError(
                f"exporters.{name} is set, but no such exporter is installed."
                f" Installed: {', '.join(sorted(installed))}."
            )
    context = ExporterContext(settings.templates, settings.public_url, settings.grafana.browser_url)
    exporters = {}
    for name, point in sorted(installed.items()):
        exporter = point.load()(settings.exporter_section(name), context)
        if exporter is not None:
            exporters[name] = exporter
    return exporters
