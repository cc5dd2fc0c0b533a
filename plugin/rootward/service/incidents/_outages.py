"""Decides which incidents are one outage, from their diagnoses and their times alone."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from statistics import mode

from rootward.model import Identity, Reading, Report, Suspect, began_together, identity
from rootward.service.incidents._episodes import FLAP_WITHIN_SECONDS, TOGETHER_SECONDS
from rootward.service.incidents._grouping import JOIN_WITHIN_SECONDS

# Below this confidence, the first suspect of an unsure report says nothing about the outage.
_LEAD = 0.25
# These mechanisms say only that a component suffers, which it may do from another's fault.
_EFFECTS = (None, "errors", "latency")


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
    def lead(self) -> Suspect | None:
        return lead_of(self.report)

    @cached_property
    def strength(self) -> tuple[float, ...]:
        """Of two outages that merge, the stronger gives the answer."""
        return (
            self.is_sure,
            bool(self.lead),
            self.report.verdict != "no_data",
            self.is_firing,
            not self.report.partial,
            bool(self.lead and self.lead.mechanism not in _EFFECTS),
            self.lead.confidence if self.lead else self.start,
        )

    def overlaps(self, other: "OutagePart") -> bool:
        return self.start == other.start or max(self.start, other.start) < min(self.end, other.end)


@dataclass(eq=False)
class Outage:
    """The `core` parts blame one cause. The `others` are its victims, or say nothing against it.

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
        """The part whose report answers for the outage. Ask only once the core is complete."""
        return _best_of(self.core)

    def absorb(self, other: "Outage") -> None:
        self.others += other.parts
        self.is_contested |= other.is_contested


def find_outages(parts: Iterable[OutagePart]) -> list[Outage]:
    """Sort the parts into outages. Each part is in exactly one."""
    return _absorbed(_by_cause(sorted(parts, key=lambda part: (part.start, part.number))))


def _may_merge(a: OutagePart, b: OutagePart) -> bool:
    """Every way of merging, and of staying merged, asks this first."""
    is_unknown = "no_data" in (a.report.verdict, b.report.verdict)
    return a.shadow == b.shadow and (is_unknown or a.report.has_scope_of(b.report))


def lead_of(report: Report) -> Suspect | None:
    """The first suspect, if the report is sure of it, or leans to it and links it to the alert."""
    if not report.suspects or report.verdict not in ("cause", "unclear"):
        return None
    first = report.suspects[0]
    leans = first.confidence >= _LEAD and report.path
    return first if report.verdict == "cause" or leans else None


def _best_of(core: list[OutagePart]) -> OutagePart:
    """The strongest of the parts that say most, are about the latest onset, and agree on it."""
    leads = {part: part.lead for part in core if part.lead}
    if len(leads) < 2:
        return core[0]

    def depth(part: OutagePart) -> tuple[bool, ...]:
        return part.is_sure, not part.report.partial, leads[part].mechanism not in _EFFECTS

    deepest = max(map(depth, leads))
    onsets = {part: leads[part].onset.timestamp() for part in leads if depth(part) == deepest}
    since = max(onsets.values()) - TOGETHER_SECONDS
    latest = [part for part, onset in onsets.items() if onset >= since]
    # An alert that lingers after a repair sees less of the mechanism than the others did.
    mechanism = mode(leads[part].mechanism for part in latest)
    return max((p for p in latest if leads[p].mechanism == mechanism), key=lambda p: p.strength)


def _by_cause(parts: list[OutagePart]) -> list[Outage]:
    """An outage for each cause, and one for each part without a lead. `parts` are oldest first."""
    outages, by_lead = [], dict[Identity, list[Outage]]()
    for part in parts:
        earlier = by_lead.setdefault(identity(part.lead), []) if part.lead else []
        cores = (each.core for each in reversed(earlier) if _may_merge(part, each.core[0]))
        if core := next((each for each in cores if _continues(part, each)), None):
            core.append(part)
        else:
            outages.append(Outage([part]))
            earlier.append(outages[-1])
    return outages


def _continues(part: OutagePart, core: list[OutagePart]) -> bool:
    """Whether a part is about the same fault as earlier ones that blame the same component."""
    if any(part.overlaps(each) and _is_one_fault(part, each) for each in reversed(core)):
        return True
    has_just_ended = any(0 <= part.start - each.end <= FLAP_WITHIN_SECONDS for each in core[::-1])
    return has_just_ended and _has_same_mechanism(part, _best_of(core))


def _is_one_fault(later: OutagePart, earlier: OutagePart) -> bool:
    if later.lead and earlier.lead and began_together(later.lead, earlier.lead):
        return True
    is_recent = later.start - earlier.start <= JOIN_WITHIN_SECONDS or later.root == earlier.root
    return is_recent and _has_same_mechanism(later, earlier)


def _has_same_mechanism(a: OutagePart, b: OutagePart) -> bool:
    return bool(a.lead and b.lead and a.lead.mechanism == b.lead.mechanism)


def _absorbed(outages: list[Outage]) -> list[Outage]:
    """What is left once each outage has joined one that explains it, or that it was merged with."""
    left = sorted(outages, key=lambda outage: outage.best.strength, reverse=True)
    for weak in left[::-1]:
        others = [each for each in left if each is not weak and _may_merge(each.best, weak.best)]
        stronger = [each for each in others if each.best.strength >= weak.best.strength]
        into = next((each for each in others if _explains(each, weak)), None)
        into = into or next((each for each in stronger if _stay_merged(each, weak)), None)
        if into is None and (into := next((e for e in stronger if _await(e, weak)), None)):
            into.is_contested = True
        if into:
            into.absorb(weak)
            left.remove(weak)
    return left


def _explains(outage: Outage, other: Outage) -> bool:
    """Whether the cause of `outage` accounts for what `other` saw at the same time."""
    part, cause = other.best, outage.best.lead
    report = part.report
    if not (cause and report.suspects) or not began_together(report.suspects[0], cause):
        return False
    if not any(part.overlaps(each) for each in outage.core):
        return False
    if part.lead and part.lead.mechanism in _EFFECTS and _is_victim(part.lead, outage):
        return outage.best.is_sure or not part.is_sure
    if part.is_sure or not report.path or part.strength > outage.best.strength:
        return False
    if outage.best.is_sure and report.symptom and _is_victim(report.symptom, outage):
        return True
    close = (s for s in report.suspects if s.confidence >= report.suspects[0].confidence / 2)
    return identity(cause) in map(identity, close)


def _is_victim(subject: Suspect | Reading, outage: Outage) -> bool:
    """Whether it lies on a path from the outage's cause to one of its alerts."""
    for part in outage.core:
        report = part.report
        ends: list[Suspect | Reading] = [*report.suspects[:1], *filter(None, [report.symptom])]
        names = {f"{subject.namespace}/{subject.service}"}
        # A path leaves out the namespace where that is clear within its own report.
        if subject.namespace in {each.namespace for each in ends}:
            names.add(subject.service)
        if not names.isdisjoint(report.path[1:]):
            return True
    return False


def _stay_merged(strong: Outage, weak: Outage) -> bool:
    """Whether two outages that share a message keep it, though neither explains the other."""
    if not _share_a_root(strong, weak):
        return False
    best, part = strong.best, weak.best
    if not best.lead:
        return True
    if not any(each.is_firing or each.is_new or each.is_posted for each in weak.parts):
        # It is over, and a message of its own would come too late. It stays where it is shown.
        return any(each.id == part.root for each in strong.parts)
    if part.is_sure:
        return False
    if any(part.overlaps(each) for each in strong.core):
        # A new lead is news. A lead that wavers later is not.
        is_news = best.is_new and len(strong.core) == 1 and best.start > part.start
        return not (is_news or (part.is_new and part.lead))
    # A fault that keeps returning looks less and less unusual.
    first = part.report.suspects[0] if part.report.suspects else None
    is_alike = first and identity(first) == identity(best.lead) and first.mechanism in _EFFECTS
    return part.start > best.start and bool(is_alike or part.report.verdict == "normal")


def _await(strong: Outage, weak: Outage) -> bool:
    """Whether to put off a split, as when the first of many parts has changed its mind."""
    parts = [*strong.core, *weak.core]
    is_established = not (strong.best.is_new or weak.best.is_new)
    return is_established and any(p.is_pending for p in parts) and _share_a_root(strong, weak)


def _share_a_root(a: Outage, b: Outage) -> bool:
    return any(part.root == b.best.root for part in a.parts)
