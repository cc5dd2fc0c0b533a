"""Decides which incidents are one outage, from their diagnoses and their times alone.

An incident joins an outage only if its own diagnosis blames the same fault. Once it has joined,
it stays until that diagnosis speaks against it.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from statistics import mode

from rootward.model import Report, Suspect
from rootward.model.report import Identity, identity
from rootward.service.incidents.episodes import (
    FLAP_FOR_SECONDS,
    FLAP_WITHIN_SECONDS,
    JOIN_WITHIN_SECONDS,
    TOGETHER_SECONDS,
)

# Below this confidence, a suspect of an unsure report says nothing about the outage.
_LEAST_CONFIDENCE = 0.25
# These mechanisms say only that a component is unwell, and not from what.
_EFFECTS = (None, "errors", "latency")
# Two diagnoses may see one onset a sample apart, and through different windows.
_SAME_ONSET_SECONDS = 2 * TOGETHER_SECONDS
# The alerts of one fault fire this far apart, as their rules wait for different times.
_SAME_WAVE_SECONDS = 600


@dataclass(frozen=True, eq=False)
class OutagePart:
    """An incident with the diagnosis of its own alerts, and when those fired.

    `root` is the incident that reports it so far. `is_new` holds at its first diagnosis, and
    `is_pending` while it awaits a further one. `is_posted` means that it has its own message.
    """

    id: str
    number: int
    root: str
    report: Report
    start: float
    end: float = math.inf
    is_new: bool = False
    is_pending: bool = False
    is_posted: bool = False
    shadow: bool = False

    @property
    def is_sure(self) -> bool:
        return self.report.verdict == "cause"

    @property
    def is_firing(self) -> bool:
        return self.end == math.inf

    @cached_property
    def blamed(self) -> dict[Identity, Suspect]:
        return likely_causes(self.report)

    @property
    def mechanism(self) -> str | None:
        return self.report.suspects[0].mechanism if self.blamed else None

    @cached_property
    def detail(self) -> tuple[int, ...]:
        """How much its report says."""
        return (
            len(self.report.causes),
            bool(self.blamed),
            self.report.verdict != "no_data",
            not self.report.partial,
            self.mechanism not in _EFFECTS,
        )

    def overlaps(self, other: "OutagePart") -> bool:
        return self.start == other.start or max(self.start, other.start) < min(self.end, other.end)


@dataclass(eq=False)
class Outage:
    """The `core` parts, oldest first, blame one fault. The `others` did so when they joined.

    While it `is_contested`, its parts disagree, and a pending diagnosis will settle that.
    """

    core: list[OutagePart]
    others: list[OutagePart] = field(default_factory=list)
    is_contested: bool = False

    @property
    def parts(self) -> list[OutagePart]:
        return [*self.core, *self.others]

    @cached_property
    def best(self) -> OutagePart:
        """The part whose report answers for the outage. What ended before cannot answer for it."""
        current = [part for part in self.core if part.overlaps(self.core[-1])]
        detail = max(part.detail for part in current)
        fullest = [part for part in current if part.detail == detail]
        # An alert that lingers after a repair sees less of the mechanism than the others did.
        mechanism = mode(part.mechanism for part in fullest)
        return max(
            (part for part in fullest if part.mechanism == mechanism),
            key=lambda p: (p.is_firing, p.report.suspects[0].confidence if p.blamed else p.start),
        )

    def add(self, part: OutagePart) -> None:
        self.core.append(part)
        vars(self).pop("best", None)


def find_outages(parts: Iterable[OutagePart]) -> list[Outage]:
    """Sort the parts into outages. Each part is in exactly one."""
    outages: list[Outage] = []
    alike: dict[Identity, list[Outage]] = defaultdict(list)
    for part in sorted(parts, key=lambda part: (part.start, -len(part.report.causes), part.number)):
        # With nothing to blame, it can only repeat an earlier alert of its rule and component.
        symptom = part.report.symptom
        keys = [*part.blamed] or [(part.root, str(symptom.kpi.service) if symptom else None)]
        if outage := next((each for k in keys for each in alike[k] if _joins(part, each)), None):
            outage.add(part)
        else:
            outages.append(Outage([part]))
            for key in keys:
                alike[key].append(outages[-1])
    return _with_earlier_merges(outages)


def likely_causes(report: Report) -> dict[Identity, Suspect]:
    """Its causes, or else its likely suspects, if it links the first to the alert."""
    likely = (
        each for each in report.suspects if each.confidence >= _LEAST_CONFIDENCE and report.path
    )
    return {identity(each): each for each in report.causes or likely}


def _may_merge(a: OutagePart, b: OutagePart) -> bool:
    is_unknown = "no_data" in (a.report.verdict, b.report.verdict)
    return a.shadow == b.shadow and (is_unknown or a.report.has_scope_of(b.report))


def _joins(part: OutagePart, outage: Outage) -> bool:
    """Whether the outage, which began no later, tells of all its causes, or of one suspect."""
    first, best = outage.core[0], outage.best
    if part.start - first.start > FLAP_FOR_SECONDS or not _may_merge(part, first):
        return False
    if part.start - max(each.end for each in outage.core) > FLAP_WITHIN_SECONDS:
        return False
    is_late = part.start - outage.core[-1].start > _SAME_WAVE_SECONDS
    if is_late and not part.is_sure and part.overlaps(best):
        return False  # It would get the verdict of a diagnosis that knew nothing of it.
    known = [each for each in reversed(outage.core) if part.overlaps(each)] or [best]
    told = [
        key in best.blamed and any(_is_one_fault(suspect, part, each) for each in known)
        for key, suspect in part.blamed.items()
    ]
    return all(told) or (any(told) and not part.is_sure)


def _is_one_fault(suspect: Suspect, part: OutagePart, earlier: OutagePart) -> bool:
    """A component that breaks in another way, and at another time, has another fault."""
    if not (known := earlier.blamed.get(identity(suspect))):
        return False
    if not part.overlaps(earlier):
        return suspect.mechanism == known.mechanism
    if abs(suspect.onset - known.onset).total_seconds() <= _SAME_ONSET_SECONDS:
        return True
    is_recent = part.start - earlier.start <= JOIN_WITHIN_SECONDS
    return is_recent and suspect.mechanism == known.mechanism


def _with_earlier_merges(outages: list[Outage]) -> list[Outage]:
    """Put together again those that have shared a message, and have no reason to part."""
    kept = []
    by_root: dict[str, list[Outage]] = defaultdict(list)
    for outage in sorted(outages, key=lambda each: each.best.detail, reverse=True):
        roots = {part.root for part in outage.parts if not part.is_new}
        is_new = any(part.is_new for part in outage.parts)
        stronger = [] if is_new else by_root[outage.best.root]
        stronger = [each for each in stronger if _may_merge(each.best, outage.best)]
        into = next((each for each in stronger if _stays(outage, each)), None)
        if into is None and (into := next((e for e in stronger if _awaits(outage, e)), None)):
            into.is_contested = True
        if into:
            into.others += outage.parts
        else:
            kept.append(outage)
        for root in roots:
            by_root[root].append(into or outage)
    return kept


def _stays(weak: Outage, strong: Outage) -> bool:
    """Whether `weak` only wavers, or is over, so that a message of its own would come too late."""
    part, causes = weak.best, strong.best.blamed.keys()
    if not any(each.is_firing or each.is_posted for each in weak.parts):
        return True
    if not any(part.overlaps(each) for each in strong.core):
        return False
    if part.is_sure:
        return part.blamed.keys() <= causes
    return not (part.blamed and causes.isdisjoint(map(identity, part.report.suspects)))


def _awaits(weak: Outage, strong: Outage) -> bool:
    """Whether to put off a split, as when the first of many parts has changed its mind."""
    return not strong.best.is_new and any(part.is_pending for part in [*strong.core, *weak.core])
