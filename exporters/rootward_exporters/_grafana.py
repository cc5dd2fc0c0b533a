"""One annotation for each incident, edited in place, and a copy on each panel that it names."""

import logging
import re
from itertools import islice

from rootward.model import DeliveryError, Incident, Receipt, Report, Snapshot
from rootward_exporters._failures import HttpError, most_hopeful
from rootward_exporters._grafana_api import Annotation, GrafanaApi
from rootward_exporters._markup import HTML
from rootward_exporters._panels import milliseconds, named_panels
from rootward_exporters._receipts import digest
from rootward_exporters._settings import ExporterContext
from rootward_exporters._templates import Templates
from rootward_exporters._view import View, describe, in_order

_log = logging.getLogger(__name__)

_TEXT, _MERGED = TEMPLATES = ("grafana_annotation.j2", "grafana_merged.j2")
_TEXT_LIMIT = 15_000  # At four bytes a character, still within MySQL's 64 KB.
_TAG_VALUE_BYTES = 100  # The column's width; four such tags also fit the 500 bytes for all.
_MOST_PANELS = 5
_MOST_CAUSES = 2
# Depending on the release, a deleted annotation is not found, forbidden, or a server error.
_PERHAPS_DELETED = (403, 404, 500)
_EVERYWHERE = "rootward"


class GrafanaExporter:
    """Each annotation is known by its first tag, which says where it shows, and its incident's.

    The receipt has the `id` and `digest` of each, under that first tag.
    """

    def __init__(self, api: GrafanaApi, context: ExporterContext) -> None:
        self._api = api
        self._context = context
        self._templates = Templates(TEMPLATES, HTML, context.templates)

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        view = describe(incident, report, self._context)
        content, receipt = compose(self._templates, view), dict(previous or {})
        placements = _placements(incident)
        failures = []
        for place in dict.fromkeys([*placements, *receipt]):
            # A copy has no tag that dashboards ask for, so that none shows an incident twice.
            more = _cause_tags(report) if place == _EVERYWHERE and not view.merged_into else []
            annotation = content | {"tags": [place, _incident_tag(incident), *more]}
            placement = None if view.merged_into else placements.get(place)
            try:
                receipt |= self._write(annotation, placement, receipt.get(place))
            except DeliveryError as error:
                if place == _EVERYWHERE:
                    raise
                if error.retryable:
                    failures.append(error)
                else:
                    _log.warning("Incident %s is not shown on %s. %s", incident.id, place, error)
        if failures:
            raise most_hopeful(failures, receipt)
        return receipt

    def _write(self, annotation: Annotation, placement: Annotation | None, last: object) -> Receipt:
        """Edit the annotation. If there is none, make it, unless there is no `placement`."""
        place, current = annotation["tags"][0], digest(annotation)
        match last:
            case {"id": int(known), "digest": written}:
                if written == current or self._edit(known, annotation):
                    return {place: {"id": known, "digest": current}}
        if found := self._find(annotation):
            if any(found.get(key) != value for key, value in annotation.items()):
                self._api.edit(found["id"], annotation)
            return {place: {"id": found["id"], "digest": current}}
        if placement is None:
            return {}
        return {place: {"id": self._api.create(annotation | placement), "digest": current}}

    def _edit(self, annotation_id: int, annotation: Annotation) -> bool:
        """False when it has been deleted."""
        try:
            self._api.edit(annotation_id, annotation)
        except HttpError as error:
            if error.status not in _PERHAPS_DELETED:
                raise
            if (found := self._find(annotation)) and found["id"] == annotation_id:
                raise
            return False
        return True

    def _find(self, annotation: Annotation) -> Annotation | None:
        return self._api.find(annotation["tags"][:2])


def compose(templates: Templates, view: View) -> Annotation:
    start = view.suspects[0].onset if view.suspects else view.fired_at
    text = templates.render(_MERGED if view.merged_into else _TEXT, view)
    return {
        "time": milliseconds(start),
        # Always sent, or moving the onset would stretch a point into a region.
        "timeEnd": milliseconds(max(start, view.resolved_at or start)),
        "text": HTML.clip(text, _TEXT_LIMIT),
    }


def _placements(incident: Incident) -> dict[str, Annotation]:
    """Where the annotation belongs, by the tag that it has there."""
    placements: dict[str, Annotation] = {_EVERYWHERE: {}}
    for uid, number, _ in islice(named_panels(in_order(incident.alerts)), _MOST_PANELS):
        panel = number or 0  # For Grafana, 0 is every panel of the dashboard.
        placements[f"rootward-panel:{uid}/{panel}"] = {"dashboardUID": uid, "panelId": panel}
    return placements


def _cause_tags(report: Report) -> list[str]:
    causes = [cause.node or cause.service for cause in report.causes[:_MOST_CAUSES]]
    tags = [f"cause:{_tag_value(name)}" for name in causes]
    if report.suspects and (cluster := report.suspects[0].kpi_cluster):
        tags.append(f"kpi-cluster:{_tag_value(cluster)}")
    return list(dict.fromkeys(tags))


def _incident_tag(incident: Incident) -> str:
    """Annotations are found by this tag, so two incidents must never share one."""
    value = _tag_value(incident.id)
    return f"incident:{value if value == incident.id else digest(incident.id)}"


def _tag_value(text: str) -> str:
    """Grafana drops all after a second colon, and commas and markup have no place in a tag."""
    plain = re.sub(r"[^\w./@-]", "_", text) or "_"
    return plain.encode()[:_TAG_VALUE_BYTES].decode(errors="ignore")
