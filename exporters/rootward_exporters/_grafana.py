"""One annotation for each incident, edited in place."""

import re
from datetime import datetime

from rootward.model import Incident, Receipt, Report, Snapshot
from rootward_exporters._failures import HttpError
from rootward_exporters._grafana_api import Annotation, GrafanaApi
from rootward_exporters._markup import HTML
from rootward_exporters._receipts import digest
from rootward_exporters._settings import ExporterContext
from rootward_exporters._templates import Templates
from rootward_exporters._view import describe

_TEMPLATE = "grafana_annotation.j2"
_TEXT_LIMIT = 15_000  # At four bytes a character, still within MySQL's 64 KB.
_TAG_VALUE_BYTES = 100  # The column's width; three such tags also fit the 500 bytes for all.
# Depending on the release, a deleted annotation is not found, forbidden, or a server error.
_PERHAPS_DELETED = (403, 404, 500)


class GrafanaExporter:
    def __init__(self, api: GrafanaApi, context: ExporterContext) -> None:
        self._api = api
        self._public_url = context.public_url
        self._templates = Templates([_TEMPLATE], HTML, context.templates)

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        annotation = self._compose(incident, report)
        current = digest(annotation)
        match previous:
            case {"id": int(annotation_id), "digest": written}:
                if written != current:
                    annotation_id = self._edit(incident, annotation_id, annotation)
            case _:
                annotation_id = self._adopt_or_create(incident, annotation)
        return {"id": annotation_id, "digest": current}

    def _compose(self, incident: Incident, report: Report) -> Annotation:
        view = describe(incident, report, self._public_url)
        start = view.suspects[0].onset if view.suspects else view.fired_at
        return {
            "time": _milliseconds(start),
            # Always sent, or moving the onset would stretch a point into a region.
            "timeEnd": _milliseconds(max(start, view.resolved_at or start)),
            "tags": _tags(incident, report),
            "text": HTML.clip(self._templates.render(_TEMPLATE, view), _TEXT_LIMIT),
        }

    def _edit(self, incident: Incident, annotation_id: int, annotation: Annotation) -> int:
        try:
            self._api.edit(annotation_id, annotation)
        except HttpError as error:
            if error.status not in _PERHAPS_DELETED:
                raise
            found = self._api.find(_incident_tag(incident))
            if found and found["id"] == annotation_id:
                raise
            return self._write(found, annotation)
        return annotation_id

    def _adopt_or_create(self, incident: Incident, annotation: Annotation) -> int:
        return self._write(self._api.find(_incident_tag(incident)), annotation)

    def _write(self, found: Annotation | None, annotation: Annotation) -> int:
        if found is None:
            return self._api.create(annotation)
        if any(found.get(key) != value for key, value in annotation.items()):
            self._api.edit(found["id"], annotation)
        return int(found["id"])


def _tags(incident: Incident, report: Report) -> list[str]:
    tags = ["rootward", _incident_tag(incident)]
    for first in report.suspects[:1]:
        if report.verdict == "cause":
            tags.append(f"cause:{_tag_value(first.service)}")
        if first.kpi_cluster:
            tags.append(f"kpi-cluster:{_tag_value(first.kpi_cluster)}")
    return tags


def _incident_tag(incident: Incident) -> str:
    """Annotations are found by this tag, so two incidents must never share one."""
    value = _tag_value(incident.id)
    return f"incident:{value if value == incident.id else digest(incident.id)}"


def _tag_value(text: str) -> str:
    """Grafana drops all after a second colon, and commas and markup have no place in a tag."""
    plain = re.sub(r"[^\w./@-]", "_", text) or "_"
    return plain.encode()[:_TAG_VALUE_BYTES].decode(errors="ignore")


def _milliseconds(moment: datetime) -> int:
    return round(moment.timestamp() * 1000)
