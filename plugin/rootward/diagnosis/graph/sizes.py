"""Whether a callee's trouble is big enough to account for its caller's."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise
from math import prod
from statistics import median

import networkx as nx
import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.detect.baselines import Baseline
from rootward.diagnosis.detect.detect import Detection
from rootward.model import Kpi, Role, Service, Signal, Snapshot
from rootward.model.signals import HARM

Call = tuple[Service, Service]
# A caller, its callee, and the role of what the caller measures.
View = tuple[Service, Service, Role]


def misleading_views(detection: Detection, calls: nx.DiGraph) -> set[View]:
    """The calls whose delay or failures say more about the caller than about the callee.

    A fault in one end's network delays all the calls into and out of that end, so a delay on the
    way belongs to the end that has more such calls, and fewer that are well. What neither the
    callee nor its other callers see belongs to the one caller that does.
    """
    convincing = [each for each in detection.anomalies if each.strength >= th.CONVINCING]
    starved = {each.kpi.service for each in convincing if each.signal.mechanism == "cpu"}
    views = {
        kpi: baseline
        for kpi, baseline in detection.baselines.items()
        if baseline.signal.role in HARM and baseline.signal.bad != "never"
    }

    def is_callers(view: Anomaly, caller: Service) -> bool:
        callee, signal, _ = view.kpi

        def lost(start: Service, end: Service) -> float:
            return _rise(views.get(Kpi(end, signal, start)), view.span) - _spent(
                Kpi(end, signal), view.span, views, calls
            )

        def alike(some: Iterable[Call]) -> list[bool]:
            measured = (call for call in some if Kpi(call[1], signal, call[0]) in views)
            return [lost(*call) >= th.SUBSTANTIAL * lost(caller, callee) for call in measured]

        if lost(caller, callee) < th.NEARLY_ALL * (view.level - view.expected):
            return False
        if view.role is Role.ERRORS:
            return _is_seen_alone(view, detection, calls)
        made, served = alike(calls.out_edges(caller)), alike(calls.in_edges(callee))
        onward = alike(calls.out_edges(callee))
        ours = sum(made) + sum(alike(calls.in_edges(caller)))
        theirs = sum(served) + sum(onward) - (not all(onward))
        if sum(made) >= th.NEARLY_ALL * len(made) and ours > theirs:
            return True
        is_denied = Kpi(callee, signal) in views and sum(served) == 1
        return is_denied and (caller in starved or len(served) > 1)

    harm = (a for a in detection.anomalies if a.role in HARM and a.strength >= th.PLAUSIBLE)
    return {(c, a.kpi.service, a.role) for a in harm if (c := a.kpi.caller) and is_callers(a, c)}


def _is_seen_alone(view: Anomaly, detection: Detection, calls: nx.DiGraph) -> bool:
    """Whether the callee and another caller show that all is well. A hung one has no sample."""
    callee, signal, caller = view.kpi

    def is_sampled(by: Service | None) -> bool:
        baseline = detection.baselines.get(Kpi(callee, signal, by))
        return baseline is not None and not np.isnan(baseline.excess(view.span))

    trouble = (
        each
        for each in detection.anomalies
        if each.kpi.service == callee and each.kpi.caller != caller
        if each.strength >= th.PLAUSIBLE and (each.role in HARM or each.is_fault)
    )
    others = calls.pred[callee].keys() - {caller}
    return is_sampled(None) and any(map(is_sampled, others)) and not any(trouble)


def _spent(own: Kpi, span: slice, views: Mapping[Kpi, Baseline], calls: nx.DiGraph) -> float:
    """The extra time that calls spent in a service, by its `own` series or else by its calls'."""
    onward = (Kpi(each, own.signal, own.service) for each in calls.succ.get(own.service, ()))
    return max(
        (_rise(views.get(kpi), span) for kpi in ([own] if own in views else onward)), default=0
    )


def _rise(baseline: Baseline | None, span: slice) -> float:
    """Its excess, or 0 if it fell or was not measured."""
    return float(np.fmax(baseline.excess(span), 0)) if baseline else 0.0


class Sizes:
    def __init__(
        self,
        detection: Detection,
        snapshot: Snapshot,
        calls: nx.DiGraph,
        misleading: Collection[View],
    ) -> None:
        """The `misleading` views say nothing of their callee."""
        self._baselines, self._recent = detection.baselines, detection.window.recent
        self._snapshot, self._calls = snapshot, calls
        self._kpis: dict[tuple[Service, Role], list[Kpi]] = defaultdict(list)
        for kpi, baseline in detection.baselines.items():
            is_misleading = (kpi.caller, kpi.service, baseline.signal.role) in misleading
            if baseline.signal.bad != "never" and not is_misleading:
                self._kpis[kpi.service, baseline.signal.role].append(kpi)

    def is_measured(self, service: Service, role: Role) -> bool:
        return bool(self._kpis.get((service, role))) or self._is_screened(service, role)

    def clears(self, service: Service, role: Role) -> bool:
        """Whether trouble of that kind would show. A service that hangs times no request."""
        values = (self._baselines[kpi].values for kpi in self._kpis.get((service, role), ()))
        is_seen = any(np.isfinite(each[self._recent :]).any() for each in values)
        return is_seen or self._is_screened(service, role)

    def reports_own(self, service: Service, role: Role) -> bool:
        return any(kpi.caller is None for kpi in self._kpis.get((service, role), ()))

    def has_view(self, caller: Service, callee: Service) -> bool:
        """Whether the caller times its calls, which covers the way there."""
        return any(kpi.caller == caller for kpi in self._kpis.get((callee, Role.LATENCY), ()))

    def has_unknown_callers(self, service: Service) -> bool:
        """Unless the counts of the known calls to it add up to all its requests."""
        always = slice(None)
        callers = self._calls.pred.get(service, ())
        counted = sum(self._traffic(always, service, caller) for caller in callers)
        return not counted >= th.ALL_REQUESTS * self._traffic(always, service) > 0

    def signals(self, service: Service, role: Role) -> list[Signal]:
        return [self._baselines[kpi].signal for kpi in self._kpis.get((service, role), ())]

    def outbound_excess(self, service: Service, span: slice) -> float:
        """By how much its own calls, taken together, were slower than usual."""
        kpis = self._kpis.get((service, Role.LATENCY), ())
        excesses = (self._excess(k, span) for k in kpis if self._baselines[k].signal.is_outbound)
        return max((each for each in excesses if each > 0), default=0.0)

    def speed_ratio(self, service: Service, other: Service) -> float:
        """Its usual latency over the other's, by the means if both have one. 1 if unknown."""
        own, theirs = self._usual_latencies(service), self._usual_latencies(other)
        both = sorted(name for name in own.keys() & theirs.keys() if own[name] > 0 < theirs[name])
        means = [name for name in both if not self._is_percentile(Kpi(service, name))]
        return median([own[name] / theirs[name] for name in means or both] or [1.0])

    def share(
        self, route: Sequence[Service], anomalies: Sequence[Anomaly], *, generous: bool
    ) -> float | None:
        """How much of the anomalies of `route[0]` the last service on that route of calls covers.

        None when that service has no sample to tell by. A `generous` share allows for more calls
        than the traffic shows.
        """
        *_, caller, callee = route
        seen = [
            kpi
            for kpi in self._kpis.get((callee, anomalies[0].role), ())
            if kpi.caller in (None, caller) and not np.isnan(self._excess(kpi, anomalies[0].span))
        ]
        if not seen:
            return 0.0 if self._is_screened(callee, anomalies[0].role) else None
        # Only one signal is sure to have one unit, so each is compared with itself.
        effects = {a.kpi.signal: a for a in sorted(anomalies, key=lambda a: a.level - a.expected)}
        shares = {
            kpi: self._absolute_share(route, kpi, effects[kpi.signal], generous)
            for kpi in seen
            if kpi.signal in effects
        }
        if not shares:
            return self._relative_share(seen, anomalies[0])
        # The caller's own view can clear a callee. It cannot size it: timeouts cut it short.
        felt = max((share for kpi, share in shares.items() if kpi.caller), default=1.0)
        return felt if felt < th.NEGLIGIBLE else max(shares.values())

    def has_fallen(self, signal: str, during: Anomaly) -> bool:
        """Whether another signal of the anomaly's component is clearly below its baseline."""
        baseline = self._baselines.get(Kpi(during.kpi.service, signal))
        expected, level = baseline.means(during.span) if baseline else (0.0, 0.0)
        return level < th.FALLEN_LEVEL * expected

    def growth(self, anomaly: Anomaly, since: int) -> float:
        """The share of an anomaly's excess from `since` on that it did not have before."""
        # The last sample before may already hold some of the change, through a rate's window.
        before = self._excess(anomaly.kpi, slice(anomaly.onset, max(since - 1, 0)))
        after = self._excess(anomaly.kpi, slice(since, anomaly.span.stop))
        if anomaly.role is Role.AVAILABILITY:  # It falls, and one that vanished is wholly down.
            before, after = np.nan_to_num([-before, -after], nan=anomaly.expected)
        return float(np.clip(1 - before / after, 0, 1)) if before > 0 and after > 0 else 1.0

    def _is_screened(self, service: Service, role: Role) -> bool:
        signals = map(self._snapshot.signal, self._snapshot.screened.get(service, ()))
        return any(each.role is role and each.bad != "never" for each in signals)

    def _absolute_share(
        self, route: Sequence[Service], cause: Kpi, effect: Anomaly, generous: bool
    ) -> float:
        calls = prod(self._calls_per_request(*call, effect.span) for call in pairwise(route))
        if self._is_percentile(cause):
            calls = max(calls, min(th.PERCENTILE_LEVERAGE * calls, 1))
        elif effect.role is Role.LATENCY and (usual := self._baselines[cause].expected[-1]) > 0:
            # Its requests cannot have waited on more calls than fit into their usual time.
            calls = min(calls, max(effect.expected / usual, 1))
        excess, residual = self._excess(cause, effect.span), effect.level - effect.expected
        if not (excess > 0 and residual > 0):
            return 0.0
        share = excess * calls / residual
        is_mean = effect.role is Role.LATENCY and not self._is_percentile(cause)
        if is_mean and cause.caller and excess * min(calls, 1) > th.UNAWAITED_DELAY * residual:
            return 0.0  # A caller cannot wait 0.5 s longer for a call that takes 3 s longer.
        if not generous:
            return share
        if effect.role is Role.LATENCY:
            # The slow requests may be those that make the call many times.
            at_most = min(th.MOST_CALLS * share, self._relative_share([cause], effect))
        else:
            # All the failures of a busy callee may fall on this one caller.
            requests, served = (self._traffic(effect.span, end) for end in (route[0], route[-1]))
            # Some servers do not count a request that they refuse.
            served = max(served, self._traffic(slice(effect.onset), route[-1]))
            most_calls = served / requests if served and requests else th.MOST_CALLS
            at_most = 0 if cause.caller else min(excess * most_calls / residual, 1)
        return max(share, th.UNPROVEN_SHARE * at_most)

    def _usual_latencies(self, service: Service) -> dict[str, float]:
        kpis = (kpi for kpi in self._kpis.get((service, Role.LATENCY), ()) if not kpi.caller)
        return {kpi.signal: float(self._baselines[kpi].expected[-1]) for kpi in kpis}

    def _is_percentile(self, kpi: Kpi) -> bool:
        return self._baselines[kpi].signal.is_percentile

    def _excess(self, kpi: Kpi, span: slice) -> float:
        return self._baselines[kpi].excess(span)

    def _relative_share(self, causes: list[Kpi], effect: Anomaly) -> float:
        """A part must grow by a greater factor than the whole that it swells."""
        residual = max(np.nanmean(self._baselines[kpi].residual[effect.span]) for kpi in causes)
        return float(np.clip(np.expm1(residual) / np.expm1(effect.residual), 0, 1))

    def _calls_per_request(self, caller: Service, callee: Service, span: slice) -> float:
        requests = self._traffic(span, caller)
        if not requests:
            return th.USUAL_CALLS
        if counted := self._traffic(span, callee, caller):
            return counted / requests
        if not (served := self._traffic(span, callee)):
            return th.USUAL_CALLS
        offered = sum(self._traffic(span, other) for other in self._calls.pred.get(callee, ()))
        return min(served / requests, max(served / max(offered, requests), th.USUAL_CALLS))

    def _traffic(self, span: slice, service: Service, caller: Service | None = None) -> float:
        """As observed, which counts retries."""
        for kpi in self._kpis.get((service, Role.TRAFFIC), ()):
            if kpi.caller == caller:
                expected, level = self._baselines[kpi].means(span)
                return next((value for value in (level, expected) if value > 0), 0.0)
        return 0.0
