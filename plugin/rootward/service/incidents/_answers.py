"""What to diagnose of an incident, and whether a new diagnosis may replace the one that it has."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime

import sqlalchemy as sa

from rootward.model import Alert, Gap, GapKind, Recovery, Report, Snapshot, identity
from rootward.service import store
from rootward.service.incidents._grouping import JOIN_WITHIN_SECONDS
from rootward.service.incidents._merging import own_diagnosis
from rootward.service.store import incidents
from rootward.service.worker import last_recovery

# Samples from this long ago do not arrive any more.
_LONG_AGO_SECONDS = 86_400


@dataclass(frozen=True)
class Question:
    """The alerts that fire, or else those that fired last, with the diagnosis that they have."""

    incident_id: str
    alerts: tuple[Alert, ...]
    truncated: int
    previous: Report | None
    # What was blamed for these alerts, or for their outage, and has recovered.
    earlier_cause: Recovery | None

    @classmethod
    def load(cls, connection: sa.Connection, incident_id: str) -> "Question":
        alerts = store.own_alerts(connection, incident_id)
        alerts = [alert for alert in alerts if alert.status == "firing"] or alerts
        # The range that is examined goes by the first alert, which may have fired for months.
        since = alerts[-1].starts_at.timestamp() - JOIN_WITHIN_SECONDS
        truncated = sa.select(incidents.c.truncated).where(incidents.c.id == incident_id)
        previous = own_diagnosis(connection, incident_id)
        reports = (previous, store.shown_report(connection, incident_id)) if previous else ()
        over = (last_recovery(each, Snapshot()) or each.earlier_cause for each in reports if each)
        since_start = (each for each in over if each and each.at > alerts[-1].starts_at)
        return cls(
            incident_id,
            tuple(alert for alert in alerts if alert.starts_at.timestamp() >= since),
            connection.execute(truncated).scalar_one(),
            previous,
            max(since_start, key=lambda each: each.at, default=None),
        )

    @property
    def end(self) -> float:
        return max(a.ends_at.timestamp() if a.ends_at else math.inf for a in self.alerts)

    @property
    def is_firing(self) -> bool:
        return self.end == math.inf

    @property
    def is_answered(self) -> bool:
        return self.previous is not None and self.previous.verdict != "no_data"

    @property
    def gaps(self) -> tuple[Gap, ...]:
        sentence = f"The sender's max_alerts left out {self.truncated} of the alerts."
        return (Gap(GapKind.TRUNCATED, sentence),) if self.truncated else ()

    def is_worse(self, report: Report, snapshot: Snapshot) -> bool:
        """Whether the answer so far is better than `report`, which was made from `snapshot`."""
        if not (self.previous and self.is_answered):
            return False
        # Prometheus often fails in the very outage that it has already explained.
        if report.verdict == "no_data" or (report.partial and not self.previous.partial):
            return True
        if report.earlier_cause:
            return False
        # A cause that is over stands out less, and only what is found after it may take its place.
        is_over = self.previous.causes and last_recovery(self.previous, snapshot)
        is_same = {*map(identity, report.causes)} == {*map(identity, self.previous.causes)}
        return bool(self.earlier_cause or (is_over and not is_same))

    def final_word(self, report: Report, snapshot: Snapshot, now: float) -> Report | None:
        """What to say if Prometheus answered that it has nothing, and no more will come."""
        is_empty = not snapshot.series and snapshot.has_gap(GapKind.UNMEASURED)
        if report.verdict != "no_data" or report.partial or not is_empty:
            return None
        began = self.alerts[-1].starts_at
        if began > datetime.fromtimestamp(now - _LONG_AGO_SECONDS, UTC):
            return None if self.is_firing else report
        reason = (
            f"The alert began on {began.astimezone(UTC):%Y-%m-%d}, and Prometheus has no samples"
            " of its services from that time."
        )
        return report.model_copy(update={"summary": f"No diagnosis. {reason}", "gaps": (reason,)})
