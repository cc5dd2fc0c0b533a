"""What the exporters would make of an incident, with nothing sent."""

from dataclasses import replace

from rootward.model import Incident, Report, Snapshot
from rootward_exporters import _grafana, _slack_message
from rootward_exporters._chart import plan_chart
from rootward_exporters._markup import HTML, MRKDWN
from rootward_exporters._settings import ExporterContext
from rootward_exporters._templates import Templates, Warn
from rootward_exporters._view import describe


def preview_texts(
    incident: Incident, report: Report, context: ExporterContext, warn: Warn
) -> dict[str, str]:
    """What each template prints, by its file's name. A broken override raises `InputError`."""
    view = describe(incident, report, context)
    merged = describe(incident.model_copy(update={"merged_into": "another"}), report, context)
    changed = replace(view, previous_suspect="another service")
    rendered = {}
    for names, markup in ((_slack_message.TEMPLATES, MRKDWN), (_grafana.TEMPLATES, HTML)):
        templates = Templates(names, markup, context.templates, warn)
        for name in names:
            shown = merged if "merged" in name else changed if "thread" in name else view
            rendered[name] = templates.render(name, shown)
    return rendered


def preview_chart(incident: Incident, snapshot: Snapshot, report: Report) -> bytes | None:
    """The message's chart as a PNG, if it has one."""
    from rootward_exporters._drawing import draw

    planned = plan_chart(snapshot, report, describe(incident, report, ExporterContext()).fired_at)
    return draw(planned) if planned else None
