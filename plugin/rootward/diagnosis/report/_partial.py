"""What a report may say when Prometheus gave only some of the series."""

from collections.abc import Mapping

from rootward.diagnosis.graph._candidates import Candidate
from rootward.model import GapKind, Report, Snapshot

# The true cause may be among the missing series, which gets the other half.
_SHARE = 0.5


def is_partial(snapshot: Snapshot) -> bool:
    return snapshot.has_gap(GapKind.UNANSWERED) or snapshot.has_gap(GapKind.PARTIAL)


def hedged(
    report: Report, chances: Mapping[Candidate, float]
) -> tuple[Report, Mapping[Candidate, float]]:
    """A report without suspects and their chances, sure neither of a cause nor that all is well."""
    changes: dict[str, object] = {"partial": True}
    if report.verdict == "normal":
        summary = "No clear cause. Some metrics could not be read, and the rest show nothing."
        changes |= {"verdict": "unclear", "summary": summary}
    return report.model_copy(update=changes), {each: _SHARE * p for each, p in chances.items()}
