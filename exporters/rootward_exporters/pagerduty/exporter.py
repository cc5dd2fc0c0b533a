"""Finds the pages that an incident's alerts caused, and keeps a note on each up to date."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from markupsafe import Markup
from pydantic import BaseModel

from rootward.integration import SetupCheck
from rootward.model import DeliveryError, ExporterContext, Incident, Receipt, Report, Snapshot
from rootward_exporters.delivery import NotDueError, combine_failures, digest
from rootward_exporters.pagerduty.api import PagerDutyApi, alert_key
from rootward_exporters.pagerduty.settings import PagerDutySettings
from rootward_exporters.templates import Markdown, TemplateRenderer, TemplateSet, as_merged
from rootward_exporters.view import build_view

# The pager's route may wait longer than Rootward's. This is twice the usual `group_interval`.
_PAGE_WITHIN = timedelta(minutes=10)
_NOTE_LIMIT = 4000


class _NoteText(Markdown):
    """Links are spelled out. Values are still made harmless, since notes are copied to chats."""

    _LINK = Markup("{label}: {url}")


_NOTE, _MOVED = "pagerduty_note.j2", "pagerduty_moved.j2"
TEMPLATES = TemplateSet(_NoteText(), (_NOTE, _MOVED), previews={_MOVED: as_merged})


def build(settings: PagerDutySettings, context: ExporterContext) -> "PagerDutyExporter":
    return PagerDutyExporter(PagerDutyApi(settings), context)


def check(settings: PagerDutySettings) -> Iterator[SetupCheck]:
    """Nothing is written."""
    api = PagerDutyApi(settings)
    if (pages := api.open_pages()) and not any(pages.values()):
        text = "No open incident lists its alerts, so none of them could get a note."
        yield SetupCheck(
            "pagerduty", "warning", text, "Keep Alertmanager's default details.firing."
        )
    if api.knows_sender():
        text = (
            f"The key reads incidents and finds {api.sender}. Only a note shows that it may write."
        )
        yield SetupCheck("pagerduty", "ok", text)
    else:
        fix = "Set pagerduty.from to the email address of one."
        yield SetupCheck("pagerduty", "problem", f"{api.sender} is no user of the account.", fix)


class _PageNote(BaseModel):
    """The alerts by which the page was found, and the digest of what its note says."""

    alerts: list[str]
    digest: str = ""


class PagerDutyExporter:
    """The receipt has a `_PageNote` for each page, by its ID."""

    def __init__(self, api: PagerDutyApi, context: ExporterContext) -> None:
        self._api = api
        self._context = context
        self._templates = TemplateRenderer(TEMPLATES, context.templates)

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        notes = {page: _PageNote.model_validate(each) for page, each in (previous or {}).items()}
        failures: list[DeliveryError] = []
        view = build_view(incident, report, self._context, snapshot)
        own = set() if incident.merged_into else {alert_key(a.labels) for a in incident.alerts}
        signature = f"Rootward keeps this note up to date (incident {incident.id})."
        is_page_due = False
        try:
            is_page_due = self._find_pages(incident, notes)
        except DeliveryError as error:
            failures.append(error)
        for page, note in notes.items():
            # Once its alerts have left the incident, this answer is no longer the page's.
            text = self._templates.render(_NOTE if own & {*note.alerts} else _MOVED, view)
            if note.digest == digest(text):
                continue
            try:
                self._api.write_note(page, TEMPLATES.markup.clip(text, _NOTE_LIMIT), signature)
                note.digest = digest(text)
            except DeliveryError as error:
                failures.append(error)
        if is_page_due and not failures:
            failures.append(NotDueError("An alert may yet page.", 0))
        receipt: Receipt = {page: note.model_dump() for page, note in notes.items()}
        if failures:
            raise combine_failures(failures, receipt)
        return receipt

    def _find_pages(self, incident: Incident, notes: dict[str, _PageNote]) -> bool:
        """Add the open pages of the alerts that fire. Return whether another may still come."""
        if incident.merged_into or incident.unheard_since:
            return False
        # An alert that has ended has the same labels as its next episode, whose page is not ours.
        firing = {alert_key(a.labels): a for a in incident.alerts if a.status == "firing"}
        pages = self._api.open_pages() if firing else {}
        for page, alerts in pages.items():
            if shared := alerts & firing.keys():
                notes.setdefault(page, _PageNote(alerts=sorted(shared)))
        unpaged = (firing[key] for key in firing.keys() - set().union(*pages.values()))
        # A sender's clock may be far ahead.
        ages = (datetime.now(UTC) - max(each.starts_at, incident.opened_at) for each in unpaged)
        return any(abs(age) < _PAGE_WITHIN for age in ages)
