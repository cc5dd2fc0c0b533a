"""Draws a chart as a PNG that can be read at the width of a phone. Slow to import."""

import io
import math
import threading
from datetime import UTC, datetime
from typing import Any

import numpy as np
import numpy.typing as npt
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import MaxNLocator

from rootward.model import Values
from rootward.model.wording import amount
from rootward_exporters.chart import ChartSeries, MessageChart

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_STEPS = (
    *(1, 5, 15, 30),
    *(count * _MINUTE for count in (1, 2, 5, 10, 15, 30)),
    *(count * _HOUR for count in (1, 2, 3, 6, 12)),
)
_MAX_TIME_TICKS = 5
# In inches. On a phone 360 points wide, the smallest letters are 10 points high.
_WIDTH, _PLOT, _TITLE, _AXIS, _MARGIN = 4.4, 1.15, 0.42, 0.6, 0.14
_DPI = 200
_SMALL, _LARGE = 9, 11
_LETTER = 0.026  # The share of a title that a small letter takes.
_INK, _GREY, _GRID, _GREEN, _BAND = "#1d1c1d", "#5f6368", "#e8eaed", "#2b7a4b", "#d5eddc"
_COLOURS = {"Cause": "#c62828", "Suspect": "#b45f06", "Alert": "#1f5fa8"}
_WIDER_FONTS = sorted({font.name for font in fontManager.ttflist if "Sans CJK" in font.name})
# Names are text: a dollar sign starts no formula, whatever the user's matplotlibrc says.
_TEXT: dict[str, Any] = {
    "parse_math": False,
    "usetex": False,
    "family": ["DejaVu Sans", *_WIDER_FONTS[:1]],
}
# Figures share matplotlib's caches, which it does not guard.
_LOCK = threading.Lock()


def draw_png(chart: MessageChart) -> bytes:
    with _LOCK:
        height = len(chart.plots) * (_TITLE + _PLOT) + _AXIS
        figure = Figure((_WIDTH, height), _DPI, facecolor="white")
        figure.set_layout_engine("none")
        canvas = FigureCanvasAgg(figure)
        column = [figure.add_subplot(len(chart.plots), 1, n + 1) for n in range(len(chart.plots))]
        for axes, plot in zip(column, chart.plots, strict=True):
            _draw_series(axes, chart, plot)
            _draw_frame(axes, chart, plot, is_last=axes is column[-1])
        _lay_out(figure, column, height)
        for axes, plot in zip(column, chart.plots, strict=True):
            _draw_title(axes, plot)
        _draw_legend(column[-1], chart)
        png = io.BytesIO()
        canvas.print_png(png)  # type: ignore[no-untyped-call]
        return png.getvalue()


def value_ticks(low: float, high: float, signal: str, unit: str) -> dict[float, str]:
    size = 1024 ** int(math.log(max(high, 1), 1024)) if unit == "bytes" else 1
    marks = MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(low / size, high / size)
    return {
        value: amount(value, signal, unit) if value else "0"
        for value in (float(mark) * size for mark in marks)
        if low <= value <= high
    }


def time_ticks(start: float, end: float) -> dict[float, str]:
    least = (end - start) / _MAX_TIME_TICKS
    step = next((step for step in _STEPS if step >= least), math.ceil(least / _DAY) * _DAY)
    form = "%H:%M:%S" if step < _MINUTE else "%H:%M" if step < _DAY else "%m-%d"
    marks = range(math.ceil(start / step) * step, int(end) + 1, step)
    return {mark: _format_time(mark, form) for mark in marks}


def _format_time(moment: float, form: str) -> str:
    return datetime.fromtimestamp(moment, UTC).strftime(form)


def _draw_series(axes: Axes, chart: MessageChart, plot: ChartSeries) -> None:
    low, high = _limits(plot)
    pad = (chart.times[-1] - chart.times[0]) * 0.015
    axes.set(xlim=(chart.times[0], chart.times[-1] + pad), ylim=(low, high), facecolor="white")
    bottom, top = np.clip(plot.normal, low, high)
    thinnest = (high - low) * 0.02
    axes.axhspan(min(bottom, top - thinnest), max(top, bottom + thinnest), color=_BAND, zorder=0.8)
    colour = _COLOURS[plot.role]
    axes.plot(chart.times, plot.values, color=colour, linewidth=1.8, solid_capstyle="round")
    dots = _dot_mask(plot.values)
    axes.plot(chart.times[dots], plot.values[dots], "o", color=colour, markersize=3, clip_on=False)
    if chart.onset is not None:
        axes.axvline(chart.onset, color=_INK, linewidth=1, linestyle=(0, (4, 2)), zorder=1.5)


def _limits(plot: ChartSeries) -> tuple[float, float]:
    """The y-axis range. It includes zero, so that a change is drawn in proportion."""
    low, high = min(0, float(np.nanmin(plot.values))), max(0, float(np.nanmax(plot.values)))
    # A very wide normal range must not flatten the series.
    high = max(high, min(plot.normal[1], 2 * high) if high else plot.normal[1])
    span = (high - low) or 1.0
    return low - 0.04 * span, low + 1.1 * span


def _dot_mask(values: Values) -> npt.NDArray[np.bool_]:
    """The last sample, and those between two gaps, which no line would show."""
    known = np.pad(np.isfinite(values), 1)
    ends: npt.NDArray[np.bool_] = known[1:-1] & ~known[:-2] & ~known[2:]
    ends[np.flatnonzero(known)[-1] - 1] = True
    return ends


def _draw_frame(axes: Axes, chart: MessageChart, plot: ChartSeries, *, is_last: bool) -> None:
    style = {"color": _GREY, "fontsize": _SMALL, **_TEXT}
    values = value_ticks(*axes.get_ylim(), plot.signal, plot.unit)
    times = time_ticks(*axes.get_xlim())
    axes.set_yticks(list(values), values.values(), **style)
    # A time at the very edge would be cut in two.
    start, end = axes.get_xlim()
    labels = [
        text if is_last and at < end - 0.04 * (end - start) else "" for at, text in times.items()
    ]
    axes.set_xticks(list(times), labels, **style)
    axes.tick_params(length=0, pad=4)
    axes.tick_params("x", pad=6)
    axes.grid(color=_GRID, linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)
    if is_last and start <= chart.fired <= end:
        at_the_axis: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        axes.plot(chart.fired, 0, "^", color=_INK, markersize=5, zorder=3, **at_the_axis)


def _lay_out(figure: Figure, column: list[Axes], height: float) -> None:
    labels = [label for axes in column for label in axes.get_yticklabels()]
    widest = max((label.get_window_extent().width for label in labels), default=0) / _DPI
    figure.subplots_adjust(
        left=(_MARGIN + widest + 0.06) / _WIDTH,
        right=1 - _MARGIN / _WIDTH,
        bottom=_AXIS / height,
        top=1 - _TITLE / height,
        hspace=_TITLE / _PLOT,
    )


def _draw_title(axes: Axes, plot: ChartSeries) -> None:
    line = _TextRow(axes, axes.bbox.y1 + 0.08 * _DPI, _LARGE)
    line.add(plot.role, color=_COLOURS[plot.role], weight="bold")
    share = max(0.5, 1 - len(plot.caption) * _LETTER)
    line.add(plot.name, color=_INK, weight="bold", share=share)
    line.add(plot.caption, color=_GREY, size=_SMALL)


def _draw_legend(axes: Axes, chart: MessageChart) -> None:
    line = _TextRow(axes, 0.13 * _DPI, _SMALL)
    line.add("■", color="#a9d8b8", gap=3)
    line.add("normal", color=_GREY, gap=12)
    start, end = axes.get_xlim()
    form = "%H:%M:%S" if end - start < 600 else "%H:%M"
    for mark, name, moment in (("╎", "onset", chart.onset), ("▲", "alert", chart.fired)):
        if moment is not None and start <= moment <= end:
            line.add(mark, color=_INK, gap=3)
            line.add(f"{name} {_format_time(moment, form)}", color=_GREY, gap=12)
    line.add("UTC", color=_GREY)


class _TextRow:
    """Texts of different styles, side by side from the left margin."""

    def __init__(self, axes: Axes, baseline: float, size: float) -> None:
        self._axes, self._size = axes, size
        self._x, self._y = _MARGIN * _DPI, baseline

    def add(self, text: str, *, share: float = 1, gap: float = 6, **style: Any) -> None:
        """A text that needs more than its `share` of the room loses its end."""
        room = ((_WIDTH - _MARGIN) * _DPI - self._x) * share
        style = _TEXT | {"size": self._size} | style
        shown = self._axes.annotate(text, (self._x, self._y), xycoords="figure pixels", **style)
        kept = len(text)
        while (width := shown.get_window_extent().width) > room and kept > 2:
            kept = min(kept - 1, max(2, int(kept * room / width)))
            shown.set_text(f"{text[:kept]}…")
        self._x += width + gap * _DPI / 72
