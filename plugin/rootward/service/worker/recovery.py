"""Whether what a report blames is back to normal, as far as a snapshot shows."""

from datetime import UTC, datetime

import numpy as np
import numpy.typing as npt

from rootward.model import Recovery, Report, Snapshot, Suspect, Values
from rootward.model.report import blamed, suspect_title
from rootward.model.wording import clock

_LEAST_SECONDS = 60
_LEAST_SAMPLES = 3
# Between two of these, all looks well.
_RECURRING = ("crash_loop", "oom")
_RECURRING_SECONDS = 1800
# Over hours, noise leaves any normal range: by this share of the fault's peak, for a few samples.
_BLIP, _BLIP_SAMPLES = 0.1, 4


def last_recovery(report: Report, snapshot: Snapshot) -> Recovery | None:
    """The latest among the blamed. If there is one, the report no longer holds."""
    ends = [(at, each) for each in blamed(report) if (at := _recovered_at(each, report, snapshot))]
    if not ends:
        return None
    at, suspect = max(ends, key=lambda end: end[0])
    return Recovery(name=suspect_title(report, suspect), at=at)


def with_recovery(report: Report, snapshot: Snapshot) -> Report:
    """The report with the time of its recovery, or without those of its causes that are over."""
    over = [each for each in blamed(report) if _recovered_at(each, report, snapshot)]
    recovery = last_recovery(report, snapshot)
    if recovery is None or len(over) == len(blamed(report)):
        return report.model_copy(update={"recovered_at": recovery and recovery.at})
    onsets = [(each, clock(each.onset, recovery.at)) for each in report.causes if each not in over]
    remaining = "; ".join(f"{_cause_words(report, each)}, from {at}" for each, at in onsets)
    return report.model_copy(
        update={
            "suspects": tuple(each for each in report.suspects if each not in over),
            "path": () if report.suspects[0] in over else report.path,
            "recovered_at": None,
            "earlier_cause": recovery,
            "times": {at: each.onset for each, at in onsets} | report.times,
            # The summaries, and the reasons against others, spoke of all the causes.
            "summary": f"Remaining cause: {remaining}.",
            "past_summary": None,
            "cleared": (),
            "outranked": (),
        }
    )


def _cause_words(report: Report, suspect: Suspect) -> str:
    words = f"{suspect_title(report, suspect)} ({suspect.fault})"
    if suspect.extent == "here_or_behind":
        return f"{words} or something behind it that has no metrics"
    return words


def _recovered_at(suspect: Suspect, report: Report, snapshot: Snapshot) -> datetime | None:
    """A snapshot that does not show the fault changes nothing."""
    reading = suspect.reading
    if not reading or reading.kpi not in snapshot.series:
        return report.recovered_at
    since_onset = snapshot.times >= suspect.onset.timestamp()
    times, values = snapshot.times[since_onset], snapshot.series[reading.kpi][since_onset]
    above, below = values - reading.normal_high, reading.normal_low - values
    # Only the side to which the fault took the series is bad.
    rose = above[np.argmax((above > 0) | (below > 0))] > 0 if len(values) else False
    if not len(bad := _bad_samples(above if rose else below)):
        return report.recovered_at
    quiet = times[bad[-1] + 1 :]
    # A fault that comes and goes must stay away for longer than it has before.
    longest_pause = np.max(np.diff(times[bad]) - snapshot.step, initial=0)
    least = _RECURRING_SECONDS if suspect.mechanism in _RECURRING else _LEAST_SECONDS
    if len(quiet) < _LEAST_SAMPLES or quiet[-1] - quiet[0] < max(least, 2 * longest_pause):
        return None
    # Each snapshot has its own sample times, and the time shown should not wander with them.
    return report.recovered_at or datetime.fromtimestamp(quiet[0], UTC)


def _bad_samples(excess: Values) -> npt.NDArray[np.intp]:
    """Those that are missing, far beyond the normal range, or beyond it for long."""
    if not len(excess):
        return np.flatnonzero(excess)
    is_far = ~(excess <= _BLIP * np.fmax.reduce(excess, initial=0))
    around = np.convolve(excess > 0, np.ones(2 * _BLIP_SAMPLES + 1))[_BLIP_SAMPLES:-_BLIP_SAMPLES]
    return np.flatnonzero(is_far | ((excess > 0) & (around > _BLIP_SAMPLES)))
