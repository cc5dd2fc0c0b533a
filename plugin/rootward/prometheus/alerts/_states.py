"""Finds the state, such as a crash loop, that a preset says an alert's rule tests."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rootward.model import Signal
from rootward.prometheus.presets import Preset, TemplateSelector, selectors_in
from rootward.prometheus.rules import RuleSeries


class AlertedState(NamedTuple):
    """A state, with its signal's name and meaning, and its preset's advice by mechanism."""

    name: str
    signal: Signal
    is_check: bool
    advice: Mapping[str, str]


class StateIndex:
    """The presets' states, by the metric and the direction in which a rule tests it."""

    def __init__(self, presets: Iterable[Preset]) -> None:
        self._states: list[tuple[TemplateSelector, bool, AlertedState]] = []
        for preset in presets:
            for each in preset.states:
                if signal := preset.signal(each.signal):
                    state = AlertedState(each.signal, signal, each.check, preset.advice)
                    for text, falls in ((each.high, False), (each.low, True)):
                        self._states += [(s, falls, state) for s in selectors_in(text or "")]

    def find(self, series: RuleSeries, labels: Mapping[str, str]) -> AlertedState | None:
        """The first state of a metric that the series reads, and whose matchers accept `labels`."""
        for (metric, matchers), falls, state in self._states:
            for selector, is_falling in series.directions:
                if (selector.metric, is_falling) == (metric, falls):
                    # Where the rule sums a label away, its own matcher still tells the value.
                    wanted = {m.label: m.value for m in selector.matchers if "!" not in m.op}
                    if all(_accepts(each, {**wanted, **labels}) for each in matchers):
                        return state
        return None


def _accepts(matcher: tuple[str, str, str], labels: Mapping[str, str]) -> bool:
    label, operator, literal = matcher
    text, value = literal[1:-1], labels.get(label, "")
    try:
        is_same = bool(re.fullmatch(text, value)) if "~" in operator else text == value
    except re.error:
        return False
    return is_same != operator.startswith("!")
