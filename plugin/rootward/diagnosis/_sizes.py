"""Whether a callee's trouble is big enough to account for its caller's."""

from collections import defaultdict
from collections.abc import Sequence

import networkx as nx
import numpy as np

from rootward.diagnosis._detect import Anomaly, Detection
from rootward.diagnosis._signals import ASPECTS, Aspect, family, is_percentile
from rootward.model import Kpi, Service

# Where no metric counts the calls, allow for a couple to each request.
_CALLS_PER_REQUEST = 2.0


class Sizes:
    def __init__(self, detection: Detection, calls: nx.DiGraph) -> None:
        self._courses = detection.courses
        self._calls = calls
        self._alert = detection.window.alert
        self._kpis: dict[tuple[Service, Aspect], list[Kpi]] = defaultdict(list)
        for kpi in detection.courses:
            self._kpis[kpi.service, ASPECTS[family(kpi.signal)]].append(kpi)

    def is_measured(self, service: Service, aspect: Aspect) -> bool:
        return bool(self._kpis.get((service, aspect)))

    def reports_own(self, service: Service, aspect: Aspect) -> bool:
        return any(kpi.caller is None for kpi in self._kpis.get((service, aspect), ()))

    def share(self, route: Sequence[Service], anomalies: Sequence[Anomaly]) -> float | None:
        """How much of the anomalies of `route[0]` the last service on that route of calls covers.

        None when that service has no sample to tell by.
        """
        *_, caller, callee = route
        seen = [
            kpi
            for kpi in self._kpis.get((callee, anomalies[0].aspect), ())
            if kpi.caller in (None, caller) and not np.isnan(self._excess(kpi, anomalies[0].span))
        ]
        if not seen:
            return None
        # Only one signal is sure to have one unit, and only means add up.
        alike = [
            anomaly for anomaly in anomalies if any(k.signal == anomaly.kpi.signal for k in seen)
        ]
        if not alike:
            return self._relative_share(seen, anomalies[0])
        effect = min(alike, key=lambda a: (is_percentile(a.kpi.signal), a.usual - a.level))
        # The caller's own view of the call includes the network and the callee's queue.
        cause = max(
            (kpi for kpi in seen if kpi.signal == effect.kpi.signal),
            key=lambda kpi: kpi.caller is not None,
        )
        calls = float(np.prod([*map(self._calls_per_request, route, route[1:])]))
        if is_percentile(cause.signal):
            calls = max(calls, min(10 * calls, 1))  # A tenth of the requests can set a percentile.
        excess = np.nan_to_num(self._excess(cause, effect.span))
        return max(float(excess * calls / max(effect.level - effect.usual, 1e-300)), 0)

    def _excess(self, kpi: Kpi, span: slice) -> float:
        usual, level = self._courses[kpi].means(span)
        return level - usual

    def _relative_share(self, causes: list[Kpi], effect: Anomaly) -> float:
        """A part must grow by a greater factor than the whole that it swells."""
        rise = max(np.nanmean(self._courses[kpi].rise[effect.span]) for kpi in causes)
        return float(np.clip(np.expm1(rise) / np.expm1(effect.rise), 0, 1))

    def _calls_per_request(self, caller: Service, callee: Service) -> float:
        requests = self._traffic(caller)
        if not requests:
            return _CALLS_PER_REQUEST
        if counted := self._traffic(callee, caller):
            return counted / requests
        if not (served := self._traffic(callee)):
            return _CALLS_PER_REQUEST
        callers = self._calls.pred.get(callee, ())
        evenly = served / max(sum(map(self._traffic, callers)), requests)
        return min(served / requests, max(evenly, _CALLS_PER_REQUEST))

    def _traffic(self, service: Service, caller: Service | None = None) -> float:
        for kpi in self._kpis.get((service, Aspect.SURGE), ()):
            if kpi.caller == caller:
                return float(self._courses[kpi].expected[self._alert])
        return 0.0
