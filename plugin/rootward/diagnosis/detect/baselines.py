"""The baseline of each series: what its own history predicts, and the residual from that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import Flags, role_in_graph
from rootward.methods.sac_dtw import Residuals, kalman_residuals
from rootward.model import Kpi, Role, Signal, Snapshot, Values
from rootward.model.snapshot import MAX_VALUE


@dataclass(frozen=True, eq=False, slots=True)
class Baseline:
    """`residual` is the log ratio of `values` to `expected`, and `sigma` its standard deviation."""

    signal: Signal
    values: Values
    expected: Values
    residual: Values
    sigma: Values
    offset: float  # Added before the logarithm.
    unit: float  # What the snapshot's values were divided by.

    def normal_range(self, sample: int) -> tuple[float, float]:
        """In the snapshot's units."""
        width = th.NORMAL_SIGMAS * min(self.sigma[sample], th.WIDEST_SIGMA)
        factors = np.exp([-width, width])
        bounds = np.maximum((self.expected[sample] + self.offset) * factors - self.offset, 0)
        return float(bounds[0] * self.unit), float(bounds[1] * self.unit)

    def means(self, span: slice) -> tuple[float, float]:
        """The expected and the observed mean over the samples that exist; NaN when none does."""
        seen = ~np.isnan(self.residual[span])
        if not (count := int(np.count_nonzero(seen))):
            return np.nan, np.nan
        expected, observed = self.expected[span][seen].sum(), self.values[span][seen].sum()
        return float(expected) / count, float(observed) / count

    def excess(self, span: slice) -> float:
        """The observed mean less the expected one; NaN when there is no sample."""
        expected, level = self.means(span)
        return level - expected


def fit_baselines(snapshot: Snapshot, kpis: Sequence[Kpi], history_end: int) -> dict[Kpi, Baseline]:
    """Fit each series up to `history_end`. Those with too few samples there are left out."""
    if not kpis:
        return {}
    signals = {kpi: snapshot.signal(kpi.signal) for kpi in kpis}
    values = _cleaned(snapshot.series, signals, history_end)
    names, units = np.array([kpi.signal for kpi in kpis]), np.ones(len(kpis))
    for name in {kpi.signal for kpi in kpis if signals[kpi].role is Role.ERRORS}:
        rows = names == name
        is_ratio = snapshot.signal(name).unit == "ratio" and not snapshot.signal(name).is_guessed
        units[rows] = whole = 1.0 if is_ratio else _whole(values[rows], history_end)
        values[rows] = np.minimum(values[rows] / whole, 1)
    with_incidents = values.copy() if snapshot.incidents else ()
    _drop_incidents(values, history_end, snapshot)
    baselines = {}
    for first in range(0, len(kpis), th.ROWS_AT_A_TIME):
        part = slice(first, first + th.ROWS_AT_A_TIME)
        batch = {kpi: signals[kpi] for kpi in kpis[part]}
        baselines.update(_fit_rows(batch, values[part], units[part], history_end, snapshot.usual))
    for kpi, whole in zip(kpis, with_incidents, strict=False):
        if kpi in baselines and role_in_graph(signals[kpi]) is Role.SATURATION:
            baselines[kpi] = _with_standing_level(baselines[kpi], whole)
    return baselines


def _with_standing_level(baseline: Baseline, whole: Values) -> Baseline:
    """With the samples of earlier incidents put back, for as long as it has stood where it is.

    What an incident filled often stays full, and would seem to rise anew after each later one.
    """
    blanked = np.flatnonzero(np.isnan(baseline.values) & ~np.isnan(whole))
    if not len(blanked) or (after := blanked[-1] + 1) == len(whole):
        return baseline
    residual = np.log(whole + baseline.offset) - np.log(baseline.expected + baseline.offset)
    if not abs(residual[after]) > th.SCREENING_SIGMAS * baseline.sigma[after]:
        return baseline
    elsewhere = np.flatnonzero(residual[:after] / residual[after] < th.SUBSTANTIAL)
    is_standing = np.arange(len(whole)) > (elsewhere[-1] if len(elsewhere) else -1)
    return replace(
        baseline,
        values=np.where(is_standing, whole, baseline.values),
        residual=np.where(is_standing, residual, baseline.residual),
    )


def _fit_rows(
    kpis: Mapping[Kpi, Signal],
    values: Values,
    units: Values,
    history_end: int,
    seasonality: Mapping[Kpi, Values],
) -> dict[Kpi, Baseline]:
    is_errors = np.array([signal.role is Role.ERRORS for signal in kpis.values()])
    offsets, floors = _scales(values, is_errors, history_end)
    offsets = np.maximum(offsets, [signal.noise for signal in kpis.values()] / units)
    offsets = offsets[:, np.newaxis]
    logs = np.log(values + offsets)
    forecast, sigma = _forecast(logs, floors, history_end)
    if daily := [row for row, kpi in enumerate(kpis) if kpi in seasonality]:
        days = (
            np.array([seasonality[kpi] for kpi in kpis if kpi in seasonality])
            / units[daily, np.newaxis]
        )
        seasonal = np.log(np.maximum(days, 0) + offsets[daily])
        beside, narrower = _forecast(logs[daily] - seasonal, floors[daily], history_end)
        # No day is quite like the others, so all between a seasonal and a flat forecast is normal.
        bounds = [bound(forecast[daily], beside + seasonal) for bound in (np.fmin, np.fmax)]
        forecast[daily] = np.fmin(np.fmax(logs[daily], bounds[0]), bounds[1])
        sigma[daily] = np.fmin(sigma[daily], narrower)
    residuals, expected = logs - forecast, np.exp(forecast) - offsets
    expected[expected < 1e-6 * offsets] = 0  # Rounding must not turn "none" into "a few".
    return {
        kpi: Baseline(
            signal,
            values[row],
            expected[row],
            residuals[row],
            sigma[row],
            offsets[row, 0],
            units[row],
        )
        for row, (kpi, signal) in enumerate(kpis.items())
        if not np.isnan(sigma[row, -1])
    }


def traffic_beside(baselines: Mapping[Kpi, Baseline]) -> dict[Kpi, Kpi]:
    """For each KPI, the one that counts the requests of the same component or call."""
    return _traffic_beside({kpi: baseline.signal for kpi, baseline in baselines.items()})


def _traffic_beside(kpis: Mapping[Kpi, Signal]) -> dict[Kpi, Kpi]:
    counts = sorted(
        (kpi for kpi in kpis if kpis[kpi].role is Role.TRAFFIC and kpis[kpi].bad != "never"),
        key=_plainest_last,
    )
    found = {(kpi.service, kpi.caller): kpi for kpi in counts}
    return {kpi: load for kpi in kpis if (load := found.get((kpi.service, kpi.caller)))}


def _plainest_last(kpi: Kpi) -> tuple[int, str]:
    """A longer name, such as `traffic_v2`, is likely to count only a part."""
    return -len(kpi.signal), kpi.signal


def _forecast(logs: Values, floors: Values, history_end: int) -> tuple[Values, Values]:
    # What has lasted longer than any fault that could matter here is how things now are.
    patience = max(th.FEWEST_TO_ADAPT, logs.shape[1] - history_end)
    fitted = kalman_residuals(logs, floor=floors, forecast_from=history_end, patience=patience)
    return fitted.expected - _stale(fitted, logs, history_end), fitted.spread


def _stale(fitted: Residuals, logs: Values, history_end: int) -> Values:
    """By how much each forecast still rests on an earlier fault that has only just ended."""
    shift = np.zeros_like(logs)
    if th.RECOVERY_SAMPLES < history_end < logs.shape[1]:
        history, forecast = logs[:, :history_end], fitted.expected[:, history_end]
        usual, latest = _medians(history), _medians(history[:, -th.RECOVERY_SAMPLES :])
        excess = forecast - np.clip(forecast, np.fmin(usual, latest), np.fmax(usual, latest))
        is_stale = np.abs(excess) > th.NORMAL_SIGMAS * fitted.spread[:, history_end]
        shift[is_stale, history_end:] = excess[is_stale, np.newaxis]
    return shift


def _medians(rows: Values) -> Values:
    """The median of each row's samples; NaN, without a warning, where there is none."""
    middle = (~np.isnan(rows)).sum(axis=1) // 2
    return np.take_along_axis(np.sort(rows, axis=1), middle[:, np.newaxis], axis=1)[:, 0]


def _drop_incidents(values: Values, history_end: int, snapshot: Snapshot) -> None:
    """Blank the samples of earlier incidents, or only their peaks if little else would be left."""
    is_normal = np.ones(len(snapshot.times), dtype=bool)
    for start, end in snapshot.incidents:
        is_normal &= (snapshot.times < start) | (snapshot.times > end)
    if history_end and not is_normal.all():
        normal = values[:, :history_end][:, is_normal[:history_end]]
        has_enough = (~np.isnan(normal)).sum(axis=1) >= th.FEWEST_NORMAL
        is_peak = values > th.INCIDENT_PEAK * _medians(values[:, :history_end])[:, np.newaxis]
        values[(has_enough[:, np.newaxis] | is_peak) & ~is_normal] = np.nan


def mean(values: Values) -> float:
    """Of the finite values; NaN, without a warning, when there is none."""
    finite = values[np.isfinite(values)]
    return float(finite.sum() / len(finite)) if len(finite) else np.nan


def _cleaned(
    series: Mapping[Kpi, Values], signals: Mapping[Kpi, Signal], history_end: int
) -> Values:
    """A table with a row for each KPI of `signals`."""
    kpis, values = list(signals), np.array([series[kpi] for kpi in signals], dtype=np.float64)
    values[(values >= MAX_VALUE) | (values <= -MAX_VALUE)] = np.nan
    unborn = np.flatnonzero(np.isnan(values[:, :history_end]).all(axis=1))
    loads = _traffic_beside(signals) if len(unborn) else {}
    for row in unborn:
        if signals[kpis[row]].role is Role.ERRORS and (load := loads.get(kpis[row])):
            # The counter is born with the first failure.
            values[row, np.isnan(values[row]) & (series[load] > 0)] = 0
    for row in np.flatnonzero((values < 0).any(axis=1)):
        if signals[kpis[row]].role is Role.OTHER:
            values[row] -= 2 * np.nanmin(values[row])  # Its zero means nothing.
        else:
            values[row, values[row] < 0] = np.nan  # A rate taken across a counter's reset.
    return values


def _whole(errors: Values, history_end: int) -> float:
    """The value at which every request fails: errors may come as percentages or as counts.

    A stray sample or two in the history, as a counter's reset leaves, do not decide that.
    """
    history = np.sort(np.nan_to_num(errors[:, :history_end]), axis=None)
    usual = history[-th.FEWEST_BLIPS] if len(history) >= th.FEWEST_BLIPS else 0.0
    highest = float(np.fmax.reduce(errors[:, history_end:], axis=None, initial=usual))
    return 1.0 if highest <= th.HIGHEST_RATIO else max(highest, 100.0)


def _scales(values: Values, is_errors: Flags, history_end: int) -> tuple[Values, Values]:
    """What to add before the logarithm, and the least sigma after it. Units cannot matter."""
    # Missing samples sort last, and one more gives even an empty history something to look up.
    history = np.sort(np.column_stack([values[:, :history_end], np.full(len(values), np.nan)]))
    rows = np.arange(len(values))
    zeros, blips = (history == 0).sum(axis=1), (history > 0).sum(axis=1)
    least = np.where(is_errors, th.TOLERATED_ERRORS, 0.0)
    has_level = history[rows, ((zeros + blips) * th.USUAL_ZEROS).astype(int)] > 0
    by_level = np.maximum(th.LEVEL_OFFSET * history[rows, (zeros + blips) // 2], least)
    # Where zero is a usual value, ratios say little. Measure in blips of the usual height.
    is_on = values[:, :history_end] > 0
    episodes = (np.diff(is_on, axis=1, prepend=False) & is_on).sum(axis=1)
    height = np.where(episodes >= th.FEWEST_BLIPS, history[rows, zeros + blips // 2], 0)
    highest = np.fmax.reduce(values, axis=1, initial=0)
    by_blips = np.maximum(height, np.where(is_errors, least, th.BLIP_OFFSET * highest))
    by_blips[by_blips == 0] = 1
    floors = np.where(has_level, th.SIGMA_FLOOR, th.BLIP_SIGMA_FLOOR)
    return np.where(has_level, by_level, by_blips), floors
