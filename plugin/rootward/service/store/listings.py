"""Writes each incident's row of `listings`, within the caller's transaction."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import sqlalchemy as sa

from rootward.model import Alert, Report, Truth
from rootward.model.feedback import outcome_of
from rootward.model.report import culprit_name
from rootward.service.store.schema import episodes, incidents, listings, upsert

# The control characters include NUL, which PostgreSQL cannot store.
_SEPARATORS = re.compile(r"[\s\x00-\x1f]+")
_LONGEST_TEXT = 500
# Of one incident's alerts. It bounds what a storm adds to each webhook and each search.
_MOST_CHARACTERS = 100_000
_BATCH = 200

# Every webhook with a new alert runs this, and building a statement costs more than running it.
_ALERT_WORDS = (
    sa.select(incidents.c.number, listings.c.alert_words)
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
    number, known = connection.execute(_ALERT_WORDS, {"incident": incident_id}).one()
    if (words := _alert_words(known or incident_id, alerts)) != known:
        upsert(connection, listings, number=number, alert_words=words)


def list_answer(connection: sa.Connection, incident_id: str) -> None:
    """Bring the listing up to date with the incident's report and feedback."""
    query = sa.select(*incidents.c["number", "report", "truth"])
    number, report, truth = connection.execute(query.where(incidents.c.id == incident_id)).one()
    upsert(connection, listings, number=number, **_answer_columns(report, truth))


def list_stored_incidents(connection: sa.Connection) -> None:
    """Fill an empty table of listings from the incidents and their alerts."""
    query = sa.select(*incidents.c["number", "id", "report", "truth"])
    query, last = query.order_by(incidents.c.number).limit(_BATCH), 0
    while batch := connection.execute(query.where(incidents.c.number > last)).all():
        alerts = defaultdict(list)
        owned = episodes.c.incident_id.in_([row.id for row in batch])
        stored = sa.select(episodes.c.incident_id, episodes.c.alert).where(owned)
        for incident_id, text in connection.execute(stored):
            alerts[incident_id].append(Alert.model_validate_json(text))
        rows = [
            {"number": row.number, "alert_words": _alert_words(row.id, alerts[row.id])}
            | _answer_columns(row.report, row.truth)
            for row in batch
        ]
        connection.execute(listings.insert(), rows)
        last = batch[-1].number


def _alert_words(known: str, alerts: Sequence[Alert]) -> str:
    values = (value for alert in alerts for value in alert.labels.values())
    summaries = (alert.annotations.get("summary") for alert in alerts)
    return " ".join(words_of(f"{known} {_joined([*values, *summaries])}"))[:_MOST_CHARACTERS]


def _answer_columns(stored_report: str | None, stored_truth: str | None) -> dict[str, Any]:
    report = Report.model_validate_json(stored_report) if stored_report else None
    truth = Truth.model_validate_json(stored_truth) if stored_truth else None
    texts = [truth.service, *(truth.fault or "").splitlines()] if truth else []
    if report:
        texts += [report.summary, report.symptom.service if report.symptom else None]
        texts += report.scope.values()
        for each in report.causes or report.suspects[:1]:
            texts += [each.service, each.namespace, each.mechanism, *each.slice.values()]
    cause = _SEPARATORS.sub(" ", _cause(report, truth)).strip()[:_LONGEST_TEXT]
    return {
        "answer_words": " ".join(words_of(_joined(texts))),
        "verdict": report.verdict if report else None,
        "cause": cause or None,
        "cause_key": cause_key(cause) or None,
        "outcome": outcome_of(report, truth) if report and truth else None,
    }


def _cause(report: Report | None, truth: Truth | None) -> str:
    """What responders say was the cause, or else what the report claims. Empty for none."""
    if truth and truth.kind == "quiet":
        return ""
    if truth and not (report and truth.is_among_first(1, report)):
        return truth.service or ""
    return culprit_name(report, report.suspects[0]) if report and (truth or report.causes) else ""


def _joined(texts: Iterable[str | None]) -> str:
    return " ".join(text[:_LONGEST_TEXT] for text in dict.fromkeys(texts) if text)
