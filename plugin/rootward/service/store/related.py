"""The other incidents that an incident's timeline links to."""

from datetime import UTC, datetime

import sqlalchemy as sa

from rootward.model.alert import RelatedIncident
from rootward.service.store.incidents import IncidentRecord
from rootward.service.store.schema import ROOT, episodes, incidents

_MOST_MERGED = 8
# Of a storm's alerts, only so many are followed into other incidents.
_MOST_ALERTS = 20


def related_incidents(connection: sa.Connection, record: IncidentRecord) -> list[RelatedIncident]:
    """The first that were merged into it, and the nearest two that had one of its alerts."""
    own, number = record.incident, incidents.c.number
    fingerprints = sorted({alert.fingerprint for alert in own.alerts})[:_MOST_ALERTS]
    sharing = sa.select(episodes.c.incident_id).where(episodes.c.fingerprint.in_(fingerprints))
    every = sa.select(incidents.c.id, incidents.c.opened_at)
    alike = every.where(incidents.c.id.in_(sharing), ROOT.not_in([own.merged_into or own.id]))
    # One that joined before it had a message was never an incident to anyone.
    queries = {
        "merged": every.where(incidents.c.merged_into == own.id, incidents.c.muted.is_(None))
        .order_by(number)
        .limit(_MOST_MERGED),
        "earlier": alike.where(number < record.number).order_by(number.desc()).limit(1),
        "later": alike.where(number > record.number).order_by(number).limit(1),
    }
    return [
        RelatedIncident(id=id_, opened_at=datetime.fromtimestamp(at, UTC), relation=relation)
        for relation, query in queries.items()
        for id_, at in connection.execute(query)
    ]
