"""Finds what a Prometheus holds, and makes a snapshot of a part of it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from rootward.model import Snapshot, Values
from rootward.prometheus._api import QueryError, Reader
from rootward.prometheus._gaps import missing_signals
from rootward.prometheus._presets import Preset
from rootward.prometheus._queries import Scope
from rootward.prometheus._signals import Selection, pull
from rootward.prometheus._timing import DAY, HOUR, measure

_RECENTLY = HOUR / 2
# Remote write and some servers hold back the newest samples for about this long.
_INGESTION_DELAY = 60.0


class Survey:
    """Which presets match at `end`, and how often their metrics are sampled.

    `finders` are the presets that find services; `pace` is the cadence of the first of them.
    """

    def __init__(self, reader: Reader, presets: Sequence[Preset], end: float) -> None:
        self._reader, self._end = reader, end
        stored = reader.wait(reader.metric_names(end - DAY, end))
        matching = [match for preset in presets if (match := preset.given(stored))]
        self._supplements = [preset for preset in matching if preset.supplement]
        finders = [preset for preset in matching if not preset.supplement]
        # Look further back only if need be: all of it may have died a while ago.
        for self._probed in (_RECENTLY, DAY):
            self._cadences = measure(reader, finders, Scope(), end, self._probed)
            if self._cadences:
                break
        else:
            tried = ", ".join(preset.name for preset in presets if not preset.supplement)
            raise QueryError(
                f"Prometheus has no recent metrics that match a preset ({tried})."
                " Describe yours in a file, and list it in prometheus.presets."
            )
        self.finders = [preset for preset in finders if preset.name in self._cadences]
        self.pace = self._cadences[self.finders[0].name]
        self._precedence = [preset.name for preset in presets]

    def times(self, start: float, points: int) -> Values:
        """The time axis from `start`, or, at a finer step, from where a young server begins."""
        since = min(cadence.since for cadence in self._cadences.values())
        young = since > max(start, self._end - self._probed + 2 * self.pace.slowest)
        if young and not self._has_samples(start, since - 2 * self.pace.slowest):
            start = since - 2 * self.pace.slowest
        return self.pace.times(start, self._end, points)

    def snapshot(self, selection: Selection, times: Values) -> Snapshot:
        if not selection.services:
            names = ", ".join(preset.name for preset in self.finders)
            raise QueryError(f"The metrics of {names} name no service. Check the preset's labels.")
        reader, gaps = self._reader, []
        cadences = dict(self._cadences)
        try:
            cadences |= measure(reader, self._supplements, selection.scope, self._end, self._probed)
        except QueryError as error:
            gaps.append(f"Could not read the services' resources. {error}")
        presets = sorted(
            self.finders + self._supplements, key=lambda each: self._precedence.index(each.name)
        )
        snapshot = pull(reader, presets, cadences, selection, times)
        gaps += [*snapshot.gaps, *sorted(set(reader.warnings))[:3]]
        if not snapshot.series:
            raise QueryError(" ".join(gaps) or "Prometheus has no samples of these services.")
        if not gaps:
            # After a failure, "no metrics" might not be true.
            gaps += missing_signals(selection.services, snapshot.series)
        if snapshot.graph.source == "none":
            gaps.append("No metrics say which service calls which.")
        return _trimmed(replace(snapshot, gaps=tuple(gaps)))

    def _has_samples(self, start: float, end: float) -> bool:
        # The measured series may be young only because a rollout replaced all the pods.
        if end - start < 1:
            return False
        parts = (
            f"count({Scope().lead(source, 'last_over_time', end - start)})"
            for preset in self.finders
            for source in preset.sources
        )
        return bool(self._reader.wait(self._reader.instant(" or ".join(dict.fromkeys(parts)), end)))


def _trimmed(snapshot: Snapshot) -> Snapshot:
    """Without the times before the first sample, or a last few that have not arrived yet."""
    times, gaps = snapshot.times, snapshot.gaps
    sampled = np.zeros(len(times), dtype=bool)
    for values in snapshot.series.values():
        sampled |= ~np.isnan(values)
    first, last = int(sampled.argmax()), len(times) - 1 - int(sampled[::-1].argmax())
    if times[-1] - times[last] > max(_INGESTION_DELAY, snapshot.step):
        moment = datetime.fromtimestamp(times[last], UTC)
        gaps += (f"Prometheus has no samples of these services after {moment:%H:%M} UTC.",)
        last = len(times) - 1
    kept = slice(first, last + 1)
    series = {kpi: values[kept] for kpi, values in snapshot.series.items()}
    return replace(snapshot, times=times[kept], series=series, gaps=gaps)
