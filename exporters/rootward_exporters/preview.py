"""Renders an incident's templates and chart without sending them."""

from dataclasses import replace

from rootward.model import ExporterContext, Incident, Report, Snapshot
from rootward_exporters.chart import plan_chart
from rootward_exporters.templates import (
    GRAFANA_TEMPLATES,
    HTML,
    MRKDWN,
    SLACK_TEMPLATES,
    TemplateRenderer,
    Warn,
)
from rootward_exporters.view import build_view


def preview_texts(
    incident: Incident,
    report: Report,
    context: ExporterContext,
    warn: Warn,
    snapshot: Snapshot | None = None,
) -> dict[str, str]:
    """What each template prints, by its file's name. A broken override raises `InputError`."""
    view = build_view(incident, report, context, snapshot)
    joined = incident.model_copy(update={"merged_into": "another"})
    merged = build_view(joined, report, context, snapshot)
    changed = replace(view, previous_suspect="another service")
    rendered = {}
    for names, markup in ((SLACK_TEMPLATES, MRKDWN), (GRAFANA_TEMPLATES, HTML)):
        templates = TemplateRenderer(names, markup, context.templates, warn)
        for name in names:
            shown = merged if "merged" in name else changed if "thread" in name else view
            rendered[name] = templates.render(name, shown)
    return rendered


def preview_chart(incident: Incident, snapshot: Snapshot, report: Report) -> bytes | None:
    """The message's chart as a PNG, if it has one."""
    from rootward_exporters.chart_png import draw_png

    planned = plan_chart(snapshot, report, build_view(incident, report, ExporterContext()).fired_at)
    return draw_png(planned) if planned else None
