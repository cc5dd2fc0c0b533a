"""A preset's sources as they apply to one server, and the PromQL that reads them."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from rootward.prometheus import _promql as promql
from rootward.prometheus.presets import (
    FAILURES,
    MACRO,
    Preset,
    Selector,
    Source,
    matchers_in,
    selectors_in,
)
from rootward.prometheus.survey._names import Namer, namers
from rootward.prometheus.survey._spelling import Spelling, Stored
from rootward.prometheus.survey._timing import Ranges

_COUNTERS = ("rate", "buckets")


@dataclass(frozen=True, eq=False)
class Feed:
    """One source, under one choice of the labels that name its subjects.

    `signals` holds those that this server has the metrics for. `leads` show who exists.
    """

    preset: Preset
    source: Source
    spelling: Spelling
    subject: Namer
    caller: Namer | None
    signals: Mapping[str, str]
    leads: Sequence[Stored]

    @property
    def has_never_failed(self) -> bool:
        """Whether its failures have a counter of their own, which the first of them will make."""
        macros = MACRO.finditer(self.source.signals.get(FAILURES, ""))
        metrics = {each.metric for macro in macros for each in selectors_in(macro[2])}
        return bool(metrics) and not self.spelling.stored(Selector(name, ()) for name in metrics)

    def labels(self, names: Sequence[str]) -> list[str]:
        return self.spelling.choices(names, dotted=_is_dotted(self.leads))

    def members(self, seconds: float) -> str:
        """One series for each service, call or node that had a sample in the last `seconds`."""
        scope, window = self._scope(None, 0), promql.duration(seconds)
        seen = " or ".join(
            f"count_over_time({promql.selector(lead.metric, lead.matchers, scope)}[{window}])"
            for lead in self.leads
        )
        return self._grouped("count", seen, ())

    def selectors(self, signal: str) -> int:
        """How many times the query of this signal repeats the names that it asks for."""
        macros = MACRO.finditer(self.signals[signal])
        return sum(len(_stored(self.source, macro[2], self.spelling)) for macro in macros)

    def query(
        self,
        signal: str,
        ranges: Ranges,
        names: Collection[str] | None,
        room: int,
        by: Sequence[str] = (),
    ) -> str:
        """The signal of the subjects with these `names`, or of all, split `by` further labels."""
        scope = self._scope(names, room)

        def expand(macro: re.Match[str]) -> str:
            kind, selectors = macro[1], _stored(self.source, macro[2], self.spelling)
            inner = " or ".join(_over_time(kind, each, scope, ranges) for each in selectors)
            aggregation = "sum" if kind in (*_COUNTERS, "resets") else kind
            return self._grouped(aggregation, inner, ["le", *by] if kind == "buckets" else by)

        return MACRO.sub(expand, self.signals[signal])

    def _scope(self, names: Collection[str] | None, room: int) -> str:
        own = self.subject.matchers(names, room)
        return f"{own},{self.caller.matchers()}" if self.caller else own

    def _grouped(self, aggregation: str, inner: str, by: Sequence[str]) -> str:
        labels = list(by)
        for namer in filter(None, (self.caller, self.subject)):
            labels += [namer.key, *namer.namespaces]
            inner = namer.relabelled(inner)
        return f"{aggregation} by ({', '.join(map(promql.label, dict.fromkeys(labels)))}) ({inner})"


def feeds_of(preset: Preset, spelling: Spelling) -> Iterator[Feed]:
    for source in preset.sources:
        signals = {
            signal: template
            for signal, template in source.templates.items()
            if all(_stored(source, macro[2], spelling) for macro in MACRO.finditer(template))
        }
        naming, leads = source.service or source.node, _leads(source, signals, spelling)
        if not naming or not leads or (source.templates and not signals):
            continue
        dotted = _is_dotted(leads)
        subjects = namers(naming, spelling, dotted=dotted)
        callers = namers(source.caller, spelling, dotted=dotted) if source.caller else [None]
        for subject, caller in product(subjects, callers):
            yield Feed(preset, source, spelling, subject, caller, signals, leads)


def _leads(source: Source, signals: Mapping[str, str], spelling: Spelling) -> list[Stored]:
    if source.seen:
        return _stored(source, source.seen, spelling)
    # Where there is traffic there is a service; a failure counter may never have been made.
    telling = (template for signal, template in signals.items() if signal != FAILURES)
    macros = list(MACRO.finditer(signals.get("traffic") or next(telling, "")))
    return _stored(source, macros[-1][2], spelling) if macros else []


def _stored(source: Source, selectors: str, spelling: Spelling) -> list[Stored]:
    where = matchers_in(source.where)
    return spelling.stored(Selector(name, (*where, *own)) for name, own in selectors_in(selectors))


def _is_dotted(leads: Sequence[Stored]) -> bool:
    return "." in leads[0].metric


def _over_time(macro: str, stored: Stored, scope: str, ranges: Ranges) -> str:
    if macro in _COUNTERS:
        # Native histograms have no `irate` before Prometheus 3.
        function = ranges.rate_function if stored.part is None else "rate"
        seconds = ranges.counter
    elif macro == "resets":
        function, seconds = "resets", ranges.step + ranges.gauge
    else:
        function, seconds = "last_over_time", ranges.gauge
    selector = promql.selector(stored.metric, stored.matchers, scope)
    query = f"{function}({selector}[{promql.duration(seconds)}])"
    return f"{stored.part}({query})" if stored.part else query
