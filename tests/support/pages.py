"""Finished incidents for the pages to show."""

from rootward.diagnosis import diagnose
from rootward.model.codec import snapshot_to_bytes
from rootward.service.store.answers import record_answer
from rootward.service.store.incidents import save_report
from tests.support.webhooks import webhook


def store_incident(bench, snapshot, *alerts):
    """Return the incident's id and report."""
    [incident_id] = bench.send(webhook(*alerts))
    report = diagnose(snapshot)
    with bench.database.writing() as connection:
        save_report(connection, incident_id, report, snapshot_to_bytes(snapshot))
        record_answer(connection, incident_id)
    return incident_id, report
