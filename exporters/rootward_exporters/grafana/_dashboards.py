"""Puts dashboards into Grafana."""

from collections.abc import Iterable, Iterator
from typing import Any

from rootward.model import InputError
from rootward_exporters.grafana._api import GrafanaApi
from rootward_exporters.settings import GrafanaSettings


def push_dashboards(
    settings: GrafanaSettings, dashboards: Iterable[dict[str, Any]], folder: str
) -> Iterator[str]:
    """Write each dashboard into the folder with this title, and yield its address."""
    if not (settings.url and settings.token):
        raise InputError("Set ROOTWARD_GRAFANA__URL and ROOTWARD_GRAFANA__TOKEN.")
    api = GrafanaApi(settings.url, settings.token)
    folder_uid = api.folder(folder)
    for dashboard in dashboards:
        uid = api.save_dashboard(dashboard, folder_uid, "rootward dashboards push")
        yield f"{(settings.public_url or settings.url).rstrip('/')}/d/{uid}"
