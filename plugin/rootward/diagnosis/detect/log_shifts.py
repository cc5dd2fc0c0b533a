"""Which log patterns began, multiplied or stopped before the alert.

A pattern is measured against something that it keeps pace with, its exposure: an error against
the time that was read, and a routine line against other lines. Its latest lines are then compared
with every earlier window of the same exposure.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log, log10
from typing import NamedTuple

import numpy as np
import numpy.typing as npt
from scipy.special import gammainc, xlogy

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import saturate
from rootward.model import Log, LogPattern, Values
from rootward.model.snapshot import LOG_BIN, LogKind

_Bins = npt.NDArray[np.intp]


class LogShift(NamedTuple):
    """From `onset` on, the pattern had `lines` where `expected` were due.

    `strength` is the belief, from 0 to 1, that this is not noise. `is_midway` says that a line
    stopped while other lines of the same requests go on, so those requests still arrive.
    """

    pattern: LogPattern
    onset: float
    lines: int
    expected: float
    strength: float
    is_new: bool = False
    is_midway: bool = False

    @property
    def has_stopped(self) -> bool:
        return self.pattern.kind == "routine"

    @property
    def is_failed_call(self) -> bool:
        return self.pattern.kind == "failed_call"


@dataclass(frozen=True)
class LogTable:
    """A row of `counts` for each pattern, and a column for each bin of which some was read."""

    patterns: Sequence[LogPattern]
    times: Values
    seconds: Values
    counts: Values

    @classmethod
    def of(cls, source: Log, times: Values) -> "LogTable":
        """`times` are the starts of the bins to use."""
        seconds = np.zeros(len(times))
        for start, end in source.spans:
            seconds += (np.minimum(times + LOG_BIN, end) - np.maximum(times, start)).clip(0)
        times, seconds = times[seconds > 0], seconds[seconds > 0]
        return cls(source.patterns, times, seconds, _counts(source.patterns, times))

    def rows(self, kind: LogKind) -> list[int]:
        return [row for row, each in enumerate(self.patterns) if each.kind == kind]


def find_shifts(
    table: LogTable, callers: Sequence[Log], earliest: float, fired: float
) -> list[LogShift]:
    """Those that began between `earliest` and just after `fired`, however faint."""
    onsets = np.flatnonzero((table.times >= earliest) & (table.times <= fired + LOG_BIN))
    if not len(onsets := onsets[onsets > 0]):
        return []
    return [*_errors(table, onsets, fired), *_stops(table, callers, onsets)]


def _errors(table: LogTable, onsets: _Bins, fired: float) -> Iterator[LogShift]:
    seconds, volume = table.seconds, table.counts[table.rows("routine")].sum(axis=0)
    for pattern, counts in zip(table.patterns, table.counts, strict=True):
        if pattern.kind == "routine" or not (onset := _error_onset(counts, seconds, onsets)):
            continue
        lines, exposure = counts[onset:].sum(), seconds[onset:].sum()
        # More requests bring more errors.
        usual_volume = volume[:onset].sum() * exposure / seconds[:onset].sum()
        growth = max(volume[onset:].sum() / usual_volume, 1) if usual_volume else 1
        earlier = _windows(counts[:onset], seconds[:onset], exposure) * growth
        is_precedent = earlier >= th.LOG_PRECEDENT_SIZE * lines
        if is_precedent.all():
            continue
        expected = earlier[~is_precedent].mean()
        at_most = expected + th.UNSEEN_LINES * growth * exposure / seconds[:onset].sum()
        surprise = -log10(max(gammainc(lines, at_most), 1e-30))
        # It is over if it was not seen for long before the alert, although requests went on.
        pace = volume if volume[onset:].sum() >= lines else seconds
        is_after = (table.times > table.times[counts > 0][-1]) & (table.times < fired)
        lull = pace[is_after].sum() / pace[onset:].sum()
        strength = (
            saturate(surprise, half=th.HALF_ERROR_SURPRISE)
            * saturate(max(log(lines / at_most), 0), half=th.HALF_ERROR_RESIDUAL)
            * saturate(np.sqrt(counts[onset:]).sum(), half=th.HALF_ERROR_BINS)
            * (1 - saturate(lull * lines, half=th.HALF_ERROR_LULL))
            * _rarity(is_precedent)
        )
        is_new = not counts[:onset].any()
        yield LogShift(pattern, table.times[onset], int(lines), expected, strength, is_new)


def _error_onset(counts: Values, seconds: Values, onsets: _Bins) -> int | None:
    """Of `onsets`, the bin from which a higher rate explains the counts best."""
    lines, span = np.cumsum(counts)[onsets - 1], np.cumsum(seconds)[onsets - 1]
    later_lines, later_span = counts.sum() - lines, seconds.sum() - span
    rate, later_rate = lines / span, later_lines / later_span
    rises, likelihood = later_rate > rate, xlogy(lines, rate) + xlogy(later_lines, later_rate)
    return int(onsets[rises][likelihood[rises].argmax()]) if rises.any() else None


def _stops(table: LogTable, callers: Sequence[Log], onsets: _Bins) -> Iterator[LogShift]:
    """A line counts as missing only as far as the lines that it keeps pace with go on."""
    # A log that ends altogether may only be late, or its shipper down.
    end = np.flatnonzero(table.counts.any(axis=0)).max(initial=-1) + 1
    if not len(onsets := onsets[onsets < end]):
        return
    table = LogTable(table.patterns, table.times[:end], table.seconds[:end], table.counts[:, :end])
    own = table.counts[table.rows("routine")]
    theirs = [each for caller in callers for each in caller.patterns if each.kind == "routine"]
    inside, outside = (np.unique(each, axis=0) for each in (own, _counts(theirs, table.times)))
    volume = own.sum(axis=0)
    for row, counts in zip(table.rows("routine"), own, strict=True):
        if counts.sum() < th.FEWEST_ROUTINE_LINES:
            continue
        paces = [(each, True) for each in _companions(counts, inside)]
        paces += [(each, False) for each in (volume - counts, *_companions(counts, outside))]
        found = [_stop(table, row, pace, onsets, is_own) for pace, is_own in paces]
        if stops := [each for each in found if each]:
            strongest = max(stops, key=lambda each: each.strength)
            peers = (s for s in stops if s.strength > th.PEER_STRENGTH * strongest.strength)
            yield strongest._replace(is_midway=any(each.is_midway for each in peers))


def _companions(counts: Values, others: Values) -> list[Values]:
    """The few rows that are most like `counts`, without being the same."""
    lengths = np.linalg.norm(others, axis=1) * np.linalg.norm(counts)
    likeness = others @ counts / np.maximum(lengths, 1e-9) * (others != counts).any(axis=1)
    nearest = np.argsort(-likeness)[: th.COMPANIONS]
    return [others[row] for row in nearest if likeness[row] > th.COMPANION_LIKENESS]


def _stop(table: LogTable, row: int, pace: Values, onsets: _Bins, is_own: bool) -> LogShift | None:
    counts = table.counts[row]
    if not pace.any() or not (onset := _stop_onset(counts, pace, onsets)):
        return None
    lines, exposure = counts[onset:].sum(), pace[onset:].sum()
    if not pace[:onset].any():
        return None
    earlier = _windows(counts[:onset], pace[:onset], exposure)
    expected = float(np.median(earlier))
    if lines >= th.STOPPED_LINES * expected:
        return None
    is_precedent = earlier <= expected - th.LOG_PRECEDENT_SIZE * (expected - lines)
    failed = table.counts[table.rows("failed_call"), onset:].sum()
    variance = earlier[~is_precedent].var()
    sigma = np.sqrt(variance + (expected * th.SIGMA_FLOOR) ** 2 + th.LINES_UNDER_WAY**2)
    strength = (
        saturate((expected - lines) / sigma, half=th.HALF_SIGMAS)
        * saturate(pace[:onset].sum() / exposure, half=th.HALF_STOP_HISTORY)
        * (1 - th.STOP_BY_FAILED_CALLS * min(failed / (expected - lines), 1))
        * _rarity(is_precedent)
    )
    pattern, at = table.patterns[row], table.times[onset]
    is_midway = is_own and bool(variance < expected * th.LOCKSTEP_VARIANCE)
    return LogShift(pattern, at, int(lines), expected, strength, is_midway=is_midway)


def _stop_onset(counts: Values, pace: Values, onsets: _Bins) -> int | None:
    """Where the latest shortfall began: a cumulative sum, from the end back to a normal stretch."""
    shortfall = np.cumsum((th.SHORTFALL_LINES * pace * counts.sum() / pace.sum() - counts)[::-1])
    is_normal = shortfall < np.maximum.accumulate(shortfall) - th.SURPLUS_LINES
    shortfall[np.maximum.accumulate(is_normal)] = 0
    # Of equal ones the latest, as a bin without any line says nothing.
    onset = int(onsets[::-1][shortfall[::-1][onsets][::-1].argmax()])
    return onset if shortfall[::-1][onset] >= th.FEWEST_MISSED_LINES else None


def _windows(counts: Values, exposure: Values, size: float) -> Values:
    """The count of each sliding window, scaled to an exposure of `size`."""
    lines, spans = (np.concatenate([[0], np.cumsum(each)]) for each in (counts, exposure))
    ends = np.searchsorted(spans, spans[:-1] + min(size, spans[-1]))
    starts = np.flatnonzero((ends < len(spans)) & ((exposure > 0) | (spans[:-1] == 0)))
    ends = ends[starts]
    scaled: Values = (lines[ends] - lines[starts]) * size / (spans[ends] - spans[starts])
    return scaled


def _rarity(is_precedent: Values) -> float:
    episodes = np.count_nonzero(np.diff(is_precedent.astype(int), prepend=0) > 0)
    is_frequent = saturate(float(episodes), half=th.HABIT_PRECEDENTS)
    return (1 - is_frequent) * (1 - saturate(is_precedent.mean(), half=th.HALF_LOG_HABIT))


def _counts(patterns: Sequence[LogPattern], times: Values) -> Values:
    columns = {at: column for column, at in enumerate(times.tolist())}
    table = np.zeros((len(patterns), len(times)))
    for row, pattern in zip(table, patterns, strict=True):
        for at, lines in pattern.counts:
            if at in columns:
                row[columns[at]] = max(lines, 0)
    return table
