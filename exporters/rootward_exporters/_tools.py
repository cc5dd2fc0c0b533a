"""What the command line asks of the exporters. Like the entry points, these import late."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from rootward.model import Incident, InputError, Report, Snapshot
from rootward_exporters._finding import Finding
from rootward_exporters._settings import ExporterContext, GrafanaSettings


def check_exporters(
    section: Callable[[str], Mapping[str, Any]], context: ExporterContext
) -> Iterator[Finding]:
    """Try the templates and each exporter that `section(name)` configures, writing nothing."""
    from rootward_exporters._checks import check

    return check(section, context)


def preview_texts(
    incident: Incident, report: Report, context: ExporterContext, warn: Callable[[str], None]
) -> dict[str, str]:
    """What each template prints, by its file's name. A broken override raises `InputError`."""
    from rootward_exporters._preview import texts

    return texts(incident, report, context, warn)


def preview_chart(incident: Incident, snapshot: Snapshot, report: Report) -> bytes | None:
    """The message's chart as a PNG, if it has one."""
    from rootward_exporters._preview import chart

    return chart(incident, snapshot, report)


def push_dashboards(
    settings: GrafanaSettings, dashboards: Iterable[dict[str, Any]], folder: str
) -> Iterator[str]:
    """Write each dashboard into the folder with this title, and yield its address."""
    if not (settings.url and settings.token):
        raise InputError("Set grafana.url and grafana.token.")

    from rootward_exporters._grafana_api import GrafanaApi

    api = GrafanaApi(settings.url, settings.token)
    folder_uid = api.folder(folder)
    for dashboard in dashboards:
        uid = api.save_dashboard(dashboard, folder_uid, "rootward dashboards push")
        yield f"{(settings.public_url or settings.url).rstrip('/')}/d/{uid}"
