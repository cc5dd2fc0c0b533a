"""What a snapshot's scope means for its report."""

from collections.abc import Mapping

from rootward.diagnosis._score import CEILING_IN_DOUBT
from rootward.diagnosis.graph._candidates import Candidate
from rootward.model import GapKind, Report, Snapshot


def capped(chances: Mapping[Candidate, float], snapshot: Snapshot) -> Mapping[Candidate, float]:
    """In series that mix several scopes, the trouble of one may pass for the cause in another."""
    if not snapshot.has_gap(GapKind.MIXED_SCOPES):
        return chances
    return {suspect: min(chance, CEILING_IN_DOUBT) for suspect, chance in chances.items()}


def with_scope(report: Report, snapshot: Snapshot) -> Report:
    """The scope leads the summary, since a push notification may cut off its end."""
    if not snapshot.scope:
        return report
    summary = f"[{', '.join(dict.fromkeys(snapshot.scope.values()))}] {report.summary}"
    return report.model_copy(update={"summary": summary, "scope": dict(snapshot.scope)})
