"""Figures, times and names of one snapshot as an engineer would say them."""

from collections import Counter
from collections.abc import Iterable
from datetime import UTC, datetime
from math import isnan

from rootward.diagnosis._anomaly import Anomaly
from rootward.diagnosis._aspects import Aspect
from rootward.model import (
    Family,
    Kpi,
    Service,
    Snapshot,
    amount,
    family,
    listing,
    spoken,
)


class Wording:
    def __init__(self, snapshot: Snapshot, services: Iterable[Service]) -> None:
        self._snapshot = snapshot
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
        return amount(value, signal, self._snapshot.units)

    def subject(self, kpi: Kpi) -> str:
        signal = spoken(kpi.signal)
        if kpi.caller:
            return f"the {signal} of calls from {self.name(kpi.caller)} to {self.name(kpi.service)}"
        return f"the {signal} of {self.name(kpi.service)}"

    def change(self, anomaly: Anomaly) -> str:
        """Such as "the CPU of payments rose from 0.1 cores to 0.9 cores at 14:02 UTC"."""
        subject, when = self.subject(anomaly.kpi), self.clock(anomaly.onset)
        if isnan(anomaly.level):
            return f"{subject} stopped being reported at {when}"
        if family(anomaly.kpi.signal) is Family.UP and anomaly.level == 0:
            return f"{self.name(anomaly.kpi.service)} stopped answering scrapes at {when}"
        usual, level = (self.amount(v, anomaly.kpi.signal) for v in (anomaly.usual, anomaly.level))
        verb = "rose" if anomaly.level > anomaly.usual else "fell"
        return f"{subject} {verb} from {usual} to {level} at {when}"

    def condition(self, name: str, anomaly: Anomaly) -> str:
        """Such as "payments is slow"."""
        kind = family(anomaly.kpi.signal)
        match anomaly.aspect:
            case Aspect.OUTAGE:
                return f"{name} gets no traffic" if kind is Family.TRAFFIC else f"{name} is down"
            case Aspect.SURGE:
                return f"traffic to {name} is {anomaly.level / anomaly.usual:.1f}× its usual level"
            case Aspect.ERRORS:
                return f"{name} is failing requests"
            case Aspect.LATENCY:
                return f"{name} is slow"
        if kind is Family.CPU:
            return f"{name} is short of CPU"
        direction = "high" if anomaly.level > anomaly.usual else "low"
        return f"{name} has unusually {direction} {spoken(anomaly.kpi.signal)}"


def sentence(text: str) -> str:
    """Only a leading "the" is capitalised: a service's name must stay as it is spelled."""
    return ("The " + text[4:] if text.startswith("the ") else text) + "."
