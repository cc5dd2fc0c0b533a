"""When a data store's metrics vanish, did the store stop, or only its exporter?"""

from collections.abc import Iterator
from math import isnan, log

from rootward.diagnosis.context import Context, Finding
from rootward.model import Role

# What loses its data store fails, or waits at least twice as long as usual.
_HURT = log(2)


def check(context: Context) -> Iterator[Finding]:
    graph = context.graph
    for candidate in context.candidates:
        service, role = origin = candidate.origin
        is_store = context.snapshot.kind(service).edge == "uses"
        if not (is_store and role is Role.AVAILABILITY and isnan(graph.lead(origin).level)):
            continue
        name = context.words.name(service)
        effects = (each for each in graph.edges.succ[origin] if each.service != service)
        if hurt := {each.service for each in effects if graph.lead(each).size >= _HURT}:
            names = context.words.names(sorted(hurt))
            text = f"the exporter of {name} fell silent as trouble began at {names}"
            yield Finding(candidate, "silent_and_missed", 1, text)
        else:
            text = f"Nothing that may use {name} is failing, so only its exporter may have stopped"
            yield Finding(candidate, "only_silent", 1, text, "unmeasured", is_only_a_lead=True)
