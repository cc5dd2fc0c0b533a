"""Does a slow or failing service depend on something that has no metrics?

What is not measured clears nobody, so that dependency becomes a lead.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import log

from rootward.diagnosis.checks.measures import HARM, unexplained
from rootward.diagnosis.context import Answer, Context, Finding
from rootward.diagnosis.graph.candidates import Candidate
from rootward.model import Service


def check(context: Context) -> Iterator[Finding]:
    calls, words = context.graph.topology.calls, context.words
    measured = {kpi.service for kpi in context.snapshot.series} | context.snapshot.screened.keys()
    leads: dict[Service, tuple[float, Candidate]] = {}
    for candidate in context.candidates:
        blind = [each for each in calls.succ.get(candidate.service, ()) if each not in measured]
        harm = max(unexplained(candidate, role, context) for role in HARM)
        if not blind or not harm:
            continue
        yield Finding(candidate, "waits_on_unmeasured", harm)
        for callee in blind:
            best = (harm * candidate.reach, candidate)
            leads[callee] = max(leads.get(callee, best), best, key=lambda pair: pair[0])
    for callee, (harm, caller) in leads.items():
        lead = replace(caller, service=callee)
        change = words.change(context.graph.lead(caller.key))
        text = f"{words.name(caller.service)} calls it, and it has no metrics that could clear it"
        yield Finding(lead, "lead", 1, text, "unmeasured", is_only_a_lead=True)
        yield Finding(lead, "lead_harm", harm, change)
        yield Finding(lead, "crowd", log(len(leads)))
    unseen = [each for each in calls if each not in measured and calls.in_degree(each)]
    components = len({*calls, *context.snapshot.screened})
    yield Finding(Answer.UNMEASURED, "unmeasured_share", len(unseen) / max(components, 1))
