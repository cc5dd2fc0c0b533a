"""Was a neighbour of a failing service changed just before, though its own metrics are quiet?

A release that answers wrongly, and fast, shows only in its callers. But timing is all the
evidence there is, so such a neighbour is a lead.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import sqrt
from typing import NamedTuple

from rootward.diagnosis.checks.measures import HARM, unexplained
from rootward.diagnosis.checks.recent_changes import RecentChange, RecentChanges, sequel
from rootward.diagnosis.context import Context, Finding, log_of
from rootward.diagnosis.graph.candidates import Candidate
from rootward.model import Role, Service

# What is left for one that is not known to be called by the sufferer itself.
_INDIRECT = 0.5
# What is left for one that answers as fast as ever, while the sufferer is slow.
_FAST = 0.3
_NEGLIGIBLE = 0.1


class _QuietChange(NamedTuple):
    belief: float
    recent: RecentChange
    sufferer: Candidate


def check(context: Context) -> Iterator[Finding]:
    if not context.snapshot.changes:
        return
    changes, words = RecentChanges(context), context.words
    linked = [each for each in context.candidates if each.route.symptom and not each.is_surge]
    loud = {each.service for each in linked} & context.graph.troubled
    leads: dict[Service, _QuietChange] = {}
    found = (each for sufferer in linked for each in _around(sufferer, changes, context))
    for each in sorted(found, key=lambda each: -each.belief):
        if each.belief >= _NEGLIGIBLE and each.recent.change.service not in loud:
            leads.setdefault(each.recent.change.service, each)
    total = sum(each.belief for each in leads.values())
    for service, (belief, recent, sufferer) in leads.items():
        lead = replace(sufferer, service=service, is_only_changed=True)
        harm = unexplained(sufferer, sufferer.origin.role, context)
        # Several changes share the suspicion that one would have had alone.
        doubt = log_of(belief * sqrt(belief / total))
        trouble = words.change(context.graph.lead(sufferer.origin))
        quiet = f"Nothing in the metrics of {words.name(service)} itself accounts for that"
        clause, advice = sequel(recent.change, context) or (None, None)
        text = "; ".join(filter(None, [recent.clause(context), clause]))
        yield Finding(
            lead, "quiet_change", 1, text, recent.mechanism, is_only_a_lead=True, advice=advice
        )
        yield Finding(lead, "quiet_change_harm", harm, trouble)
        yield Finding(lead, "quiet_change_doubt", doubt, quiet)


def _around(
    sufferer: Candidate, changes: RecentChanges, context: Context
) -> Iterator[_QuietChange]:
    """The changes that may be behind trouble for which the sufferer shows no reason of its own."""
    role, onset = sufferer.origin.role, context.graph.lead(sufferer.origin).onset
    if role not in (*HARM, Role.OTHER):
        return
    own = max((each.weight for each in changes.before(sufferer.service, onset)), default=0)
    doubt = sufferer.belief * sufferer.reach * (1 - own)
    if doubt < _NEGLIGIBLE:
        return
    for service, nearness in _neighbours(sufferer.service, context).items():
        if recent := next((r for r in changes.before(service, onset) if r.mechanism), None):
            is_fast = role is Role.LATENCY and context.graph.sizes.is_measured(service, role)
            belief = doubt * nearness * recent.weight * (_FAST if is_fast else 1)
            yield _QuietChange(belief, recent, sufferer)


def _neighbours(service: Service, context: Context) -> dict[Service, float]:
    """What it depends on or may, what those call, and the proxy or service that calls it."""
    calls = context.graph.topology.calls
    edges = list(context.graph.topology.dependencies(service, guess=True))
    known = [edge.target for edge in edges if edge.basis != "possible"]
    further = [callee for each in known for callee in calls.successors(each)]
    others = [*(edge.target for edge in edges), *further, *calls.predecessors(service)]
    return {each: 1.0 if each in known else _INDIRECT for each in others if each != service}
