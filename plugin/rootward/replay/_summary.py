"""The totals and the accuracy of a backtest."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from rootward.model import VERDICTS, Report, Suspect, Truth, qualified_name, service_of
from rootward.replay._replayer import ReplayResult


@dataclass(frozen=True)
class BacktestAccuracy:
    """Counts over the incidents that have feedback."""

    # Those with a known cause, and in how many it was the first suspect, or among the first three.
    faults: int
    first: int
    top_three: int
    # Those in which nothing was wrong, and in how many no cause was claimed.
    quiet: int
    stayed_quiet: int
    # Of both kinds, those with the verdict `cause`, and in how many it named the true one.
    claims: int
    right_claims: int


@dataclass(frozen=True)
class BacktestSummary:
    episodes: int
    incidents: int
    verdicts: dict[str, int]
    # How often each service or node was named as the cause, the most often first.
    causes: dict[str, int]
    accuracy: BacktestAccuracy | None


def summarise(results: Sequence[ReplayResult]) -> BacktestSummary:
    verdicts = Counter(result.report.verdict for result in results)
    causes = Counter(_name(cause) for result in results for cause in result.report.causes)
    labelled = [(result.truth, result.report) for result in results if result.truth]
    return BacktestSummary(
        episodes=sum(len(result.group.alerts) for result in results),
        incidents=len(results),
        verdicts={name: verdicts[name] for name in VERDICTS},
        causes=dict(causes.most_common()),
        accuracy=_accuracy(labelled),
    )


def _name(cause: Suspect) -> str:
    return cause.node or qualified_name(service_of(cause))


def _accuracy(labelled: Sequence[tuple[Truth, Report]]) -> BacktestAccuracy | None:
    # Feedback that names no service only rejects the original answer, so it cannot score this one.
    faults = [
        (truth, report) for truth, report in labelled if truth.kind != "quiet" and truth.service
    ]
    quiet = [report for truth, report in labelled if truth.kind == "quiet"]
    if not (faults or quiet):
        return None
    claims = [
        truth.is_among_first(len(report.causes), report)
        for truth, report in faults
        if report.causes
    ]
    false_alarms = sum(report.verdict == "cause" for report in quiet)
    return BacktestAccuracy(
        faults=len(faults),
        first=sum(truth.is_among_first(1, report) for truth, report in faults),
        top_three=sum(truth.is_among_first(3, report) for truth, report in faults),
        quiet=len(quiet),
        stayed_quiet=len(quiet) - false_alarms,
        claims=len(claims) + false_alarms,
        right_claims=sum(claims),
    )
