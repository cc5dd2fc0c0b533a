"""Figures, times and names of one snapshot as an engineer would say them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from math import isnan

import numpy as np

from rootward.diagnosis.detect._anomaly import Anomaly
from rootward.diagnosis.detect._normalize import RawSignal
from rootward.model import Kpi, Role, Service, Snapshot, amount, listing, plain_words

# From this share of live replicas on, a component is not simply down.
_PARTLY = 0.25
# In cores. Without a known limit, less than this is no shortage.
_MUCH_CPU = 0.75


class Wording:
    """`scales` has, by signal, what the detection divided its values by."""

    def __init__(
        self,
        snapshot: Snapshot,
        services: Iterable[Service],
        raw_signals: Mapping[str, RawSignal],
        scales: Mapping[str, float],
    ) -> None:
        self._snapshot = snapshot
        self._raw_signals = raw_signals
        self._scales = scales
        # Errors beyond a ratio may be percentages or counts, so they are given as they read.
        plain = {signal: "plain" for signal, scale in scales.items() if scale != 1}
        self._units = {**plain, **snapshot.units}
        self._namesakes = Counter(service.name for service in set(services))

    def name(self, service: Service) -> str:
        if self._namesakes[service.name] > 1 and service.namespace:
            return f"{service.namespace}/{service.name}"
        return service.name

    def names(self, services: Iterable[Service], most: int = 3) -> str:
        return listing([self.name(service) for service in services], most)

    def moment(self, sample: int) -> datetime:
        return datetime.fromtimestamp(round(self._snapshot.times[sample]), UTC)

    def clock(self, sample: int) -> str:
        return f"{self.moment(sample):%H:%M} UTC"

    def duration(self, samples: int) -> str:
        return self.seconds(samples * self._snapshot.step)

    @staticmethod
    def seconds(seconds: float) -> str:
        return f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"

    def amount(self, value: float, signal: str) -> str:
        return amount(value, signal, self._units)

    def subject(self, kpi: Kpi) -> str:
        signal = self._spoken(kpi.signal)
        if kpi.caller:
            return f"the {signal} of calls from {self.name(kpi.caller)} to {self.name(kpi.service)}"
        # As in "the number of connections in postgres".
        link = "in" if " of " in signal and self._is_store(kpi) else "of"
        return f"the {signal} {link} {self.name(kpi.service)}"

    def change(self, anomaly: Anomaly) -> str:
        """Such as "the CPU of payments rose from 0.1 cores to 0.9 cores at 14:02 UTC"."""
        subject, when = self.subject(anomaly.kpi), self.clock(anomaly.onset)
        if isnan(anomaly.level):
            return f"{subject} stopped being reported at {when}"
        if anomaly.kpi.signal == "up" and anomaly.level == 0:
            asker = "its exporter" if self._is_store(anomaly.kpi) else "scrapes"
            return f"{self.name(anomaly.kpi.service)} stopped answering {asker} at {when}"
        signal = anomaly.kpi.signal
        expected, level = (
            self._as_graphed(value, signal) for value in (anomaly.expected, anomaly.level)
        )
        verb = "rose" if level > expected else "fell"
        before, after = self.amount(expected, signal), self.amount(level, signal)
        if self._is_capped(anomaly):
            after = f"at least {after}"
        elif anomaly.limit and anomaly.limit != 1:
            limit = self.amount(anomaly.limit, signal)
            is_over = level > anomaly.limit and after != limit
            after += f", over its limit of {limit}," if is_over else f", of at most {limit},"
        if anomaly.head_start:
            since = self.clock(anomaly.span.start)
            return f"{subject} {verb} from {before} at {when}, and was {after} from {since} on"
        return f"{subject} {verb} from {before} to {after} at {when}"

    def condition(self, name: str, anomaly: Anomaly) -> str:
        """Such as "payments is slow"."""
        if anomaly.signal.condition and anomaly.role is anomaly.signal.role:
            return f"{name} {anomaly.signal.condition}"
        match anomaly.role:
            case Role.AVAILABILITY:
                if anomaly.is_silence:
                    return f"{name} gets no traffic"
                return f"{name} is {'partly ' * (anomaly.level >= _PARTLY)}down"
            case Role.TRAFFIC:
                return (
                    f"traffic to {name} is {anomaly.level / anomaly.expected:.1f}× its usual level"
                )
            case Role.ERRORS:
                return f"{name} is failing requests"
            case Role.LATENCY:
                return f"{name} is slow"
        if anomaly.signal.mechanism == "cpu":
            is_much = anomaly.signal.unit == "ratio" or (
                anomaly.signal.unit == "cores" and anomaly.level >= _MUCH_CPU
            )
            return f"{name} is short of CPU" if is_much else f"{name} uses far more CPU than usual"
        direction = "high" if anomaly.level > anomaly.expected else "low"
        return f"{name} has unusually {direction} {self._spoken(anomaly.kpi.signal)}"

    def use(self, anomaly: Anomaly) -> str:
        """Such as "100 of 100", for a series that reached its limit."""
        name, peak = anomaly.kpi.signal, np.nanmax(self._snapshot.series[anomaly.kpi][anomaly.span])
        used, limit = self.amount(float(peak), name), self.amount(anomaly.limit or 0, name)
        if anomaly.limit == 1 and anomaly.signal.unit == "ratio":
            return used
        # A limit may leave out a reserve, such as a database's connections for administrators.
        is_over = peak > (anomaly.limit or 0) and used != limit
        return f"{used}, over its limit of {limit}" if is_over else f"{used} of {limit}"

    def _is_capped(self, anomaly: Anomaly) -> bool:
        """Whether a percentile rests on one value, which is then the bound of its last bucket."""
        values = self._snapshot.series[anomaly.kpi][anomaly.span]
        values = values[np.isfinite(values)]
        at_top = np.count_nonzero(values == values.max(initial=0))
        return anomaly.signal.is_percentile and bool(at_top >= max(2, len(values) / 2))

    def _is_store(self, kpi: Kpi) -> bool:
        return self._snapshot.kind(kpi.service).edge == "uses"

    def _spoken(self, signal: str) -> str:
        if not (source := self._raw_signals.get(signal)):
            return self._snapshot.signal(signal).label
        words = plain_words(source.signal)
        return words if source.whole else f"rate of {words}"

    def _as_graphed(self, value: float, signal: str) -> float:
        source = self._raw_signals.get(signal)
        return 1 - value if source and source.whole else value * self._scales.get(signal, 1)


def sentence(text: str) -> str:
    """Only a leading "the" is capitalised: a service's name must stay as it is spelled."""
    return ("The " + text[4:] if text.startswith("the ") else text) + "."
