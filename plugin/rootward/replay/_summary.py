"""What a backtest comes to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from rootward.model import Report, Suspect, Truth
from rootward.replay._replayer import Trial

_VERDICTS = ("cause", "unclear", "normal", "no_data")


@dataclass(frozen=True)
class Accuracy:
    """Counts over the incidents that responders have marked."""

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
class Summary:
    episodes: int
    incidents: int
    verdicts: dict[str, int]
    # How often each service or node was named as the cause, the most often first.
    causes: dict[str, int]
    accuracy: Accuracy | None


def summarise(trials: Sequence[Trial]) -> Summary:
    verdicts = Counter(trial.report.verdict for trial in trials)
    causes = Counter(_name(cause) for trial in trials for cause in trial.report.causes)
    marked = [(trial.truth, trial.report) for trial in trials if trial.truth]
    return Summary(
        episodes=sum(len(trial.group.alerts) for trial in trials),
        incidents=len(trials),
        verdicts=dict.fromkeys(_VERDICTS, 0) | {str(name): n for name, n in verdicts.items()},
        causes=dict(causes.most_common()),
        accuracy=_accuracy(marked),
    )


def _name(cause: Suspect) -> str:
    return cause.node or "/".join(filter(None, [cause.namespace, cause.service]))


def _accuracy(marked: Sequence[tuple[Truth, Report]]) -> Accuracy | None:
    # A mark that names no service rejects the answer of its day, and cannot judge another.
    faults = [
        (truth, report) for truth, report in marked if truth.kind != "quiet" and truth.service
    ]
    quiet = [report for truth, report in marked if truth.kind == "quiet"]
    if not (faults or quiet):
        return None
    claims = [
        truth.is_among_first(len(report.causes), report)
        for truth, report in faults
        if report.causes
    ]
    false_alarms = sum(report.verdict == "cause" for report in quiet)
    return Accuracy(
        faults=len(faults),
        first=sum(truth.is_among_first(1, report) for truth, report in faults),
        top_three=sum(truth.is_among_first(3, report) for truth, report in faults),
        quiet=len(quiet),
        stayed_quiet=len(quiet) - false_alarms,
        claims=len(claims) + false_alarms,
        right_claims=sum(claims),
    )
