"""Writes each incident's row of `listings`, within the caller's transaction."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import sqlalchemy as sa

from rootward.model import Alert, Report, Truth
from rootward.model.report import qualified_name, service_of
from rootward.service.store.schema import episodes, incidents, listings, upsert

# The control characters include NUL, which PostgreSQL cannot store.
_SEPARATORS = re.compile(r"[\s\x00-\x1f]+")
_LONGEST_TEXT = 500
# Of one incident's alerts. It bounds what a storm adds to each webhook and each search.
_MOST_CHARACTERS = 100_000
_BATCH = 200

# Every webhook with a new alert runs this, and building a statement costs more than running it.
_ALERT_WORDS = (
    sa.select(incidents.c.number, listings.c.alert_words, listings.c.label_words)
    .select_from(incidents.outerjoin(listings))
    .where(incidents.c.id == sa.bindparam("incident"))
)


def words_of(text: str) -> list[str]:
    """The distinct words in lower case. The databases' own case folding differs beyond ASCII."""
    return [word for word in dict.fromkeys(_SEPARATORS.split(text.casefold())) if word]


def cause_key(name: str) -> str:
    return _SEPARATORS.sub(" ", name.casefold()).strip()[:_LONGEST_TEXT]


def list_alerts(connection: sa.Connection, incident_id: str, alerts: Sequence[Alert]) -> None:
    """Make the incident findable by these new alerts too."""
    number, *known = connection.execute(_ALERT_WORDS, {"incident": incident_id}).one()
    columns = _alert_columns(alerts, *known)
    if list(columns.values()) != known:
        upsert(connection, listings, number=number, **columns)


def list_answer(connection: sa.Connection, incident_id: str, **columns: str | None) -> None:
    """Bring the listing up to date with the incident's report and feedback."""
    query = sa.select(*incidents.c["number", "report", "truth"])
    number, report, truth = connection.execute(query.where(incidents.c.id == incident_id)).one()
    upsert(connection, listings, number=number, **_answer_columns(report, truth), **columns)


def list_stored_incidents(connection: sa.Connection) -> None:
    """Fill an empty table of listings from the incidents and their alerts, but for outcomes."""
    query = sa.select(*incidents.c["number", "id", "report", "truth"])
    query, last = query.order_by(incidents.c.number).limit(_BATCH), 0
    while batch := connection.execute(query.where(incidents.c.number > last)).all():
        alerts = defaultdict(list)
        owned = episodes.c.incident_id.in_([row.id for row in batch])
        stored = sa.select(episodes.c.incident_id, episodes.c.alert).where(owned)
        for incident_id, text in connection.execute(stored):
            alerts[incident_id].append(Alert.model_validate_json(text))
        rows = [
            {"number": row.number}
            | _alert_columns(alerts[row.id])
            | _answer_columns(row.report, row.truth)
            for row in batch
        ]
        connection.execute(listings.insert(), rows)
        last = batch[-1].number


def _alert_columns(
    alerts: Sequence[Alert], known_words: str | None = None, known_labels: str | None = None
) -> dict[str, Any]:
    labels = dict.fromkeys(label for alert in alerts for label in alert.labels.items())
    summaries = [alert.annotations.get("summary") for alert in alerts]
    return {
        "alert_words": _with_words(known_words, [value for _, value in labels] + summaries),
        "label_words": _with_words(known_labels, map("=".join, labels)),
    }


def _with_words(known: str | None, texts: Iterable[str | None]) -> str:
    """Distinct words, with a space on both sides of each."""
    new = " ".join(text[:_LONGEST_TEXT] for text in dict.fromkeys(texts) if text)
    return f" {' '.join(words_of((known or '') + new))[:_MOST_CHARACTERS]} "


def _answer_columns(stored_report: str | None, stored_truth: str | None) -> dict[str, Any]:
    report = Report.model_validate_json(stored_report) if stored_report else None
    truth = Truth.model_validate_json(stored_truth) if stored_truth else None
    texts = [truth.service, *(truth.fault or "").split()] if truth else []
    if report:
        texts += [report.summary, report.symptom.service if report.symptom else None]
        texts += report.scope.values()
        for each in report.causes or report.suspects[:1]:
            texts += [each.service, each.namespace, each.mechanism, *each.slice.values()]
    cause = _SEPARATORS.sub(" ", _cause(report, truth)).strip()[:_LONGEST_TEXT]
    return {
        "answer_words": _with_words(None, texts),
        "verdict": report.verdict if report else None,
        "cause": cause or None,
        "cause_key": cause_key(cause) or None,
    }


def _cause(report: Report | None, truth: Truth | None) -> str:
    """What responders say was the cause, or else what the report claims. Empty for none."""
    if truth is None:
        suspects = report.causes if report else ()
    elif truth.kind == "quiet":
        return ""
    else:  # A suspect adds the namespace that a responder leaves out.
        suspects = tuple(filter(truth.names, report.suspects if report else ()))
    if not suspects:
        return (truth.service or "") if truth else ""
    return suspects[0].node or qualified_name(service_of(suspects[0]))
