"""Notices that a cause has recovered while alerts still fire."""

from collections.abc import Collection
from datetime import UTC, datetime

import numpy as np
import sqlalchemy as sa

from rootward.model import Report, Snapshot
from rootward.service import store
from rootward.service.store import episodes, incidents

_LEAST_SECONDS = 60
_LEAST_SAMPLES = 3
# Between two of these, all looks well.
_RECURRING = ("crash_loop", "oom")

_IDS: sa.BindParameter[list[str]] = sa.bindparam("ids", expanding=True)
_STILL_FIRING = (
    sa.select(store.ROOT.label("root"), incidents.c.id)
    .where(incidents.c.id.in_(_IDS) | incidents.c.merged_into.in_(_IDS))
    .where(incidents.c.report.is_not(None))
    .where(
        sa.exists().where(episodes.c.incident_id == incidents.c.id, episodes.c.ends_at.is_(None))
    )
    .order_by(incidents.c.number)
)


def still_firing_in(connection: sa.Connection, incident_ids: Collection[str]) -> list[str]:
    """For each of these roots, the newest of its incidents whose own alerts fire, if any."""
    if not incident_ids:
        return []
    rows = connection.execute(_STILL_FIRING, {"ids": sorted(incident_ids)})
    return list({row.root: row.id for row in rows}.values())


def with_recovery(report: Report, snapshot: Snapshot) -> Report:
    """The report with its `recovered_at` as of `snapshot`, unless that lacks the cause's series."""
    if len(report.causes) != 1 or (cause := report.causes[0]).mechanism in _RECURRING:
        return report
    if not cause.reading or cause.reading.kpi not in snapshot.series:
        return report
    since_onset = snapshot.times >= cause.onset.timestamp()
    times, values = snapshot.times[since_onset], snapshot.series[cause.reading.kpi][since_onset]
    above, below = values - cause.reading.normal_high, cause.reading.normal_low - values
    # Only the side to which the fault took the series is bad, and so is a missing sample.
    rose = above[np.argmax((above > 0) | (below > 0))] > 0 if len(values) else False
    if not len(bad := np.flatnonzero(~((above if rose else below) <= 0))):
        return report
    recovered_at = None
    if len(quiet := times[bad[-1] + 1 :]) >= _LEAST_SAMPLES:
        # A fault that comes and goes must stay away for longer than it has before.
        longest_pause = np.max(np.diff(times[bad]) - snapshot.step, initial=0)
        if quiet[-1] - quiet[0] >= max(_LEAST_SECONDS, 2 * longest_pause):
            recovered_at = datetime.fromtimestamp(quiet[0], UTC)
    return report.model_copy(update={"recovered_at": recovered_at})


def note_recovery(connection: sa.Connection, root: str, snapshot: Snapshot) -> bool:
    """Update the report that `root` shows. Return whether that changed it."""
    stored = connection.scalar(sa.select(incidents.c.report).where(incidents.c.id == root))
    if stored is None:
        return False
    before = Report.model_validate_json(stored)
    after = with_recovery(before, snapshot)
    # Each snapshot has its own sample times, and the time shown should not wander with them.
    if bool(after.recovered_at) == bool(before.recovered_at):
        return False
    store.revise(connection, root, report=after.model_dump_json())
    return True
