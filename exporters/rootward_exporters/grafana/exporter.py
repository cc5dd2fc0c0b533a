"""Shows each incident as annotations, and checks the set-up."""

import json
import logging
import re
from collections.abc import Iterator
from itertools import islice

from rootward.http import HttpError
from rootward.integration import SetupCheck, half_configured
from rootward.model import DeliveryError, ExporterContext, Incident, Receipt, Report, Snapshot
from rootward.sources.grafana.client import connect
from rootward.sources.grafana.settings import GrafanaSettings
from rootward_exporters.delivery import combine_failures, digest
from rootward_exporters.grafana.api import Annotation, GrafanaApi
from rootward_exporters.panels import INCIDENTS_DASHBOARD, milliseconds, named_panels
from rootward_exporters.templates import Html, TemplateRenderer, TemplateSet, as_merged
from rootward_exporters.view import IncidentView, build_view, sort_alerts

_log = logging.getLogger(__name__)

_TEXT_LIMIT = 15_000  # At four bytes a character, still within MySQL's 64 KB.
_TAG_VALUE_BYTES = 100  # The column's width; four such tags also fit the 500 bytes for all.
_CAUSE_TAGS_BYTES = 370  # What the first two tags leave of those.
_MAX_PANELS = 5
_MAX_CAUSES = 2
_GLOBAL_TAG = "rootward"
_ANNOTATION, _MERGED = "grafana_annotation.j2", "grafana_merged.j2"
TEMPLATES = TemplateSet(Html(), (_ANNOTATION, _MERGED), previews={_MERGED: as_merged})


def build(settings: GrafanaSettings, context: ExporterContext) -> "GrafanaExporter | None":
    return GrafanaExporter(api, context) if (api := _api(settings)) else None


def _api(settings: GrafanaSettings) -> GrafanaApi | None:
    if bool(settings.url) != bool(settings.token):
        raise half_configured("grafana", missing="token" if settings.url else "url")
    return GrafanaApi(server) if (server := connect(settings)) else None


class GrafanaExporter:
    """Writes annotations, each identified by two tags: its placement and its incident.

    The receipt has the `id` and `digest` of each annotation, under its placement tag.
    """

    def __init__(self, api: GrafanaApi, context: ExporterContext) -> None:
        self._api = api
        self._context = context
        self._templates = TemplateRenderer(TEMPLATES, context.templates)

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        view = build_view(incident, report, self._context, snapshot)
        content, receipt = _compose(self._templates, view), dict(previous or {})
        placements = _placements(incident)
        failures = []
        for place in dict.fromkeys([*placements, *receipt]):
            # Copies lack the tags that dashboards query, so that none shows an incident twice.
            more = _cause_tags(report) if place == _GLOBAL_TAG and not view.merged_into else []
            annotation = content | {"tags": [place, _incident_tag(incident), *more]}
            placement = None if view.merged_into else placements.get(place)
            try:
                receipt |= self._write(annotation, placement, receipt.get(place))
            except DeliveryError as error:
                if place == _GLOBAL_TAG:
                    raise
                if error.retryable:
                    failures.append(error)
                else:
                    _log.warning("Incident %s is not shown on %s. %s", incident.id, place, error)
        if failures:
            raise combine_failures(failures, receipt)
        return receipt

    def _write(self, annotation: Annotation, placement: Annotation | None, last: object) -> Receipt:
        """Edit the annotation. If there is none, make it, unless there is no `placement`."""
        place, current = annotation["tags"][0], digest(annotation)
        match last:
            case {"id": int(known), "digest": written} if written == current:
                return {place: {"id": known, "digest": current}}
        # Never by the receipt's id, which may be a stranger's in a new or another Grafana.
        if found := self._api.find(annotation["tags"][:2]):
            if any(found.get(key) != value for key, value in annotation.items()):
                self._api.edit(found["id"], annotation)
            return {place: {"id": found["id"], "digest": current}}
        if placement is None:
            return {}
        return {place: {"id": self._api.create(annotation | placement), "digest": current}}


def _compose(templates: TemplateRenderer, view: IncidentView) -> Annotation:
    start = view.suspects[0].onset if view.suspects else view.fired_at
    text = templates.render(_MERGED if view.merged_into else _ANNOTATION, view)
    return {
        "time": milliseconds(start),
        # Always sent, or moving the onset would stretch a point into a region.
        "timeEnd": milliseconds(max(start, view.resolved_at or start)),
        "text": TEMPLATES.markup.clip(text, _TEXT_LIMIT),
    }


def _placements(incident: Incident) -> dict[str, Annotation]:
    """The dashboard and panel fields of the annotation and each copy, by placement tag."""
    placements: dict[str, Annotation] = {_GLOBAL_TAG: {}}
    for uid, number, _ in islice(named_panels(sort_alerts(incident.alerts)), _MAX_PANELS):
        panel = number or 0  # For Grafana, 0 is every panel of the dashboard.
        placements[f"rootward-panel:{uid}/{panel}"] = {"dashboardUID": uid, "panelId": panel}
    return placements


def _cause_tags(report: Report) -> list[str]:
    causes = [cause.node or cause.service for cause in report.causes[:_MAX_CAUSES]]
    tags = [f"cause:{_tag_value(name)}" for name in causes]
    if report.suspects and (cluster := report.suspects[0].kpi_cluster):
        tags.append(f"kpi-cluster:{_tag_value(cluster)}")
    if report.scope:
        tags.append(f"scope:{_tag_value('/'.join(dict.fromkeys(report.scope.values())))}")
    # Grafana refuses an annotation whose tags are too long.
    is_too_long = len(json.dumps(tags, ensure_ascii=False).encode()) > _CAUSE_TAGS_BYTES
    return list(dict.fromkeys(tags[:-1] if is_too_long else tags))


def _incident_tag(incident: Incident) -> str:
    """Annotations are found by this tag, so two incidents must never share one."""
    value = _tag_value(incident.id)
    return f"incident:{value if value == incident.id else digest(incident.id)}"


def _tag_value(text: str) -> str:
    """Grafana drops all after a second colon, and commas and markup have no place in a tag."""
    plain = re.sub(r"[^\w./@-]", "_", text) or "_"
    return plain.encode()[:_TAG_VALUE_BYTES].decode(errors="ignore")


def check(settings: GrafanaSettings) -> Iterator[SetupCheck]:
    """Nothing is written."""
    if not (api := _api(settings)):
        return
    fix = "Give the service account the Editor role."
    api.find(["rootward"])
    try:
        lacking = {"annotations:create", "annotations:write"} - api.permissions()
    except HttpError:
        text = "Grafana accepts the token, but does not say whether it may write annotations."
        yield SetupCheck("grafana", "unchecked", text, fix)
    else:
        if lacking:
            text = f"The token lacks {' and '.join(sorted(lacking))}."
            yield SetupCheck("grafana", "problem", text, fix)
        else:
            yield SetupCheck("grafana", "ok", "The token may read and write annotations.")
    try:
        api.dashboard(INCIDENTS_DASHBOARD)
    except HttpError as error:
        if error.status == 404:
            text = "Grafana lacks the Incidents dashboard, to which messages link."
            yield SetupCheck("grafana", "warning", text, "Run `rootward dashboards push`.")
