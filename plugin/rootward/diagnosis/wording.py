"""Figures, times and names of one snapshot as an engineer would say them."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import UTC, datetime
from enum import Enum
from math import isnan
from typing import NamedTuple

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.detect.baselines import Baseline, mean
from rootward.diagnosis.detect.normalize import RawSignal
from rootward.model import Kpi, Report, Role, Service, Snapshot, Values
from rootward.model.signals import plain_words
from rootward.model.snapshot import MAX_VALUE
from rootward.model.wording import amount, clock, listing

# Each verb of a summary: for one subject, for several, and in the past.
_VERBS = {
    "is": ("are", "was"),
    "has": ("have", "had"),
    "cannot": ("cannot", "could not"),
    "depends": ("depend", "depended"),
    "fails": ("fail", "failed"),
    "gets": ("get", "got"),
    "lacks": ("lack", "lacked"),
    "leaves": ("leave", "left"),
    "logs": ("log", "logged"),
    "runs": ("run", "ran"),
    "stands": ("stand", "stood"),
    "uses": ("use", "used"),
    "waits": ("wait", "waited"),
}


class Tense(Enum):
    """A summary is written in both, for while the trouble lasts and for afterwards."""

    PRESENT = "since"
    PAST = "from"

    def verb(self, verb: str, subjects: int = 1) -> str:
        """A verb of a user's preset that is not listed stays as it is."""
        plural, past = _VERBS.get(verb, (verb, verb))
        if self is Tense.PRESENT:
            return plural if subjects > 1 else verb
        return "were" if subjects > 1 and verb == "is" else past


class Condition(NamedTuple):
    """What is wrong with a component."""

    verb: str
    rest: str

    def of(self, name: str, tense: Tense = Tense.PRESENT) -> str:
        return f"{name} {tense.verb(self.verb)} {self.rest}".rstrip()


class Wording:
    """`partly_affected` has the components in which only one version, replica or route suffers."""

    def __init__(
        self,
        snapshot: Snapshot,
        services: Iterable[Service],
        raw_signals: Mapping[str, RawSignal],
        baselines: Mapping[Kpi, Baseline],
        partly_affected: Collection[Service],
    ) -> None:
        self._snapshot, self._raw_signals = snapshot, raw_signals
        self._baselines, self._partly_affected = baselines, partly_affected
        # Errors beyond a ratio may be percentages or counts, so they are given as they read.
        self._plain = {kpi.signal: "plain" for kpi, each in baselines.items() if each.unit != 1}
        self._namesakes = Counter(service.name for service in set(services))
        self._times: dict[str, datetime] = {}
        self._lists = {gap.text: gap.names for gap in snapshot.gaps if gap.names}

    def annotated(self, report: Report) -> Report:
        """The report, with the values behind the times and the cut lists that were put in words."""
        told = "\n".join(report.sentences)
        times = {text: at for text, at in self._times.items() if text in told}
        lists = {
            text: (*items[: th.MOST_FOLDED], *["…"] * (len(items) > th.MOST_FOLDED))
            for text, items in self._lists.items()
            if items and text in told
        }
        return report.model_copy(update={"times": times, "lists": lists})

    def name(self, service: Service) -> str:
        if self._namesakes[service.name] > 1 and service.namespace:
            return f"{service.namespace}/{service.name}"
        return service.name

    def names(self, services: Iterable[Service], most: int = 3) -> str:
        return self.listing([self.name(service) for service in services], most)

    def listing(self, items: Sequence[str], most: int = 3) -> str:
        text = listing(items, most)
        if len(items) > most and self._lists.setdefault(text, tuple(items)) != tuple(items):
            self._lists[text] = ()  # Two lists that read alike cannot be told apart.
        return text

    def moment(self, sample: int) -> datetime:
        return datetime.fromtimestamp(round(self._snapshot.times[sample]), UTC)

    def clock(self, sample: int) -> str:
        return self.time(self._snapshot.times[sample])

    def time(self, at: float) -> str:
        moment = datetime.fromtimestamp(round(at), UTC)
        text = clock(moment, self.moment(-1) if len(self._snapshot.times) else moment)
        self._times.setdefault(text, moment)
        return text

    def duration(self, samples: int) -> str:
        return self.seconds(samples * self._snapshot.step)

    @staticmethod
    def seconds(seconds: float) -> str:
        return f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"

    def amount(self, value: float, signal: str) -> str:
        return amount(
            value, signal, self._snapshot.signal(signal).unit or self._plain.get(signal, "")
        )

    def subject(self, kpi: Kpi) -> str:
        signal = self._spoken(kpi.signal)
        if kpi.caller:
            return f"the {signal} of calls from {self.name(kpi.caller)} to {self.name(kpi.service)}"
        if kpi.service == Service(kpi.signal):
            return f"the {signal}"  # The series of an alert about no component.
        # As in "the number of connections in postgres".
        link = "in" if " of " in signal and self._is_store(kpi) else "of"
        return f"the {signal} {link} {self.name(kpi.service)}"

    def change(self, anomaly: Anomaly) -> str:
        """Such as "the CPU of cart rose from 0.1 cores to 0.9 cores at 14:02 UTC".

        Each figure is a sample of the series, and each time is that sample's own.
        """
        kpi, when = anomaly.kpi, self.clock(anomaly.onset)
        subject, values = self.subject(kpi), self._as_graphed(kpi)
        if isnan(values[anomaly.onset]):
            return f"{subject} stopped being reported at {when}"
        if anomaly.is_older:
            return f"{self.condition(anomaly).of(self.name(kpi.service))} since before {when}"
        if kpi.signal == "up" and anomaly.level == 0:
            asker = "its exporter" if self._is_store(kpi) else "scrapes"
            return f"{self.name(kpi.service)} stopped answering {asker} at {when}"
        if kpi.service in self._partly_affected:
            subject += " as a whole"
        usual = self._usual(anomaly, values)
        first, moves = anomaly.onset, values - usual
        sign = np.sign(moves[first] or mean(moves[anomaly.span]))
        peak = anomaly.span.start + int(np.nanargmax(sign * moves[anomaly.span]))
        is_further = abs(moves[peak]) > th.DISTINCT_PEAK * abs(moves[first])
        before = self.amount(usual, kpi.signal)
        told = f"{subject} {'rose' if sign > 0 else 'fell'} from {before}"
        if self.clock(peak) != when and (is_further or anomaly.head_start):
            told += f" to {self.amount(values[first], kpi.signal)} at {when} and"
        elif self.clock(peak) != when:
            peak = first
        return f"{told} to {self._level(anomaly, values[peak])} at {self.clock(peak)}"

    def period(self, samples: Sequence[int]) -> str:
        """Such as "from 14:02 UTC to 14:09 UTC"."""
        first, last = self.clock(samples[0]), self.clock(samples[-1])
        return f"at {first}" if first == last else f"from {first} to {last}"

    def condition(self, anomaly: Anomaly) -> Condition:
        """What follows a component's name, such as "is slow"."""
        if anomaly.signal.condition and anomaly.role is anomaly.signal.role:
            return Condition(*anomaly.signal.condition.partition(" ")[::2])
        match anomaly.role:
            case Role.AVAILABILITY if anomaly.is_silence:
                return Condition("gets", "no traffic")
            case Role.AVAILABILITY:
                return Condition("is", "partly down" if anomaly.level >= th.PARTLY_UP else "down")
            case Role.TRAFFIC:
                return Condition("is", f"{anomaly.level / anomaly.expected:.1f}× its usual level")
            case Role.ERRORS:
                return Condition("is", "failing requests")
            case Role.LATENCY:
                return Condition("is", "slow")
        if anomaly.signal.mechanism == "cpu":
            unit = anomaly.signal.unit
            if unit == "ratio" or (unit == "cores" and anomaly.level >= th.MUCH_CPU):
                return Condition("is", "short of CPU")
            return Condition("uses", "far more CPU than usual")
        direction = "high" if anomaly.level > anomaly.expected else "low"
        return Condition("has", f"unusually {direction} {self._spoken(anomaly.kpi.signal)}")

    def use(self, anomaly: Anomaly) -> str:
        """Such as "100 of 100", for a series that reached its limit."""
        name, peak = anomaly.kpi.signal, np.nanmax(self._snapshot.series[anomaly.kpi][anomaly.span])
        used, limit = self.amount(float(peak), name), self.amount(anomaly.limit or 0, name)
        if anomaly.limit == 1 and anomaly.signal.unit == "ratio":
            return used
        # A limit may leave out a reserve, such as a database's connections for administrators.
        is_over = peak > (anomaly.limit or 0) and used != limit
        return f"{used}, over its limit of {limit}" if is_over else f"{used} of {limit}"

    def _usual(self, anomaly: Anomaly, values: Values) -> float:
        """The earlier sample that is nearest to the forecast."""
        misses = np.abs(self._baselines[anomaly.kpi].values[: anomaly.onset] - anomaly.expected)
        if np.isnan(misses).all():
            return anomaly.expected
        # A counter of errors is born with the first failure.
        return float(np.nan_to_num(values[np.nanargmin(misses)]))

    def _level(self, anomaly: Anomaly, value: float) -> str:
        level = self.amount(value, anomaly.kpi.signal)
        # A percentile that rests on one value is at the bound of its last bucket.
        values = self._snapshot.series[anomaly.kpi][anomaly.span]
        values = values[np.isfinite(values)]
        rests = np.count_nonzero(values == value) >= max(2, len(values) / 2)
        if anomaly.signal.is_percentile and rests and value == values.max():
            return f"at least {level}"
        if not anomaly.limit or anomaly.limit == 1:
            return level
        limit = self.amount(anomaly.limit, anomaly.kpi.signal)
        is_over = value > anomaly.limit and level != limit
        return f"{level}, {'over its limit of' if is_over else 'of at most'} {limit},"

    def _is_store(self, kpi: Kpi) -> bool:
        return self._snapshot.kind(kpi.service).edge == "uses"

    def _spoken(self, signal: str) -> str:
        if not (source := self._raw_signals.get(signal)):
            return self._snapshot.signal(signal).label
        words = plain_words(source.signal)
        return words if source.whole else f"rate of {words}"

    def _as_graphed(self, kpi: Kpi) -> Values:
        values, source = self._snapshot.series[kpi], self._raw_signals.get(kpi.signal)
        values = np.where(np.abs(values) < MAX_VALUE, values, np.nan)
        return 1 - values if source and source.whole else values


def sentence(text: str) -> str:
    """Only a leading "the" is capitalised: a service's name must stay as it is spelled."""
    return ("The " + text[4:] if text.startswith("the ") else text) + "."
