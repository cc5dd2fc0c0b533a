"""Is the anomaly confined to one replica, version, zone, route, database or queue?

Bad replicas of several services that share a node or a zone speak of that, and not of themselves.
"""

from collections.abc import Iterator

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.checks.hidden import affected_among, in_common
from rootward.diagnosis.checks.mechanisms import CONFIRMED
from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import ComponentKind, Service
from rootward.model.signals import HARM

METHOD = "labels"

_REPLICAS = ("pod", "instance")


def check(context: Context) -> Iterator[Finding]:
    words = context.words
    for candidate in context.candidates:
        host = _common_host(candidate, context)
        if host:
            mechanism = "bad_zone" if context.snapshot.kind(host) is ComponentKind.ZONE else None
            yield from in_common(
                host, _tenants(host, candidate, context), candidate, context, mechanism
            )
        slices = context.graph.affected_slices(candidate.vertices)
        # A proxy and the service itself may each name the same replica.
        replica = next((key for key in _REPLICAS if key in slices), None)
        for key, (part, level, others, siblings) in slices.items():
            if not siblings or (key in _REPLICAS and key != replica):
                continue
            name, signal = part.kpi.signal, context.snapshot.signal(part.kpi.signal)
            noun = "replica" if key == "instance" else key
            span = next(a.span for a in context.anomalies_of(candidate) if a.kpi == part.kpi)
            period = words.period(range(span.start, span.stop))
            text = (
                f"Only {noun} {part.value} is affected: {period},"
                f" {words.subject(part.kpi)} averaged {words.amount(level, name)} there, and at"
                f" {'least' if signal.bad == 'low' else 'most'} {words.amount(others, name)}"
                f" in any other {noun}"
            )
            if context.snapshot.kind(candidate.service) is ComponentKind.NODE:
                used, rest = (words.amount(each, name) for each in (level, others))
                text = (
                    f"Only {key} {part.value} uses more: {period}, its share of"
                    f" {words.subject(part.kpi)} averaged {used}, and any other's at most {rest}"
                )
            # A new version on one replica is the release's fault.
            if key == replica and signal.role in HARM and "version" not in slices:
                suspect = candidate.behind(host, "unseen") if host else candidate
                mechanism = None if host else "bad_replica"
                yield Finding(
                    suspect, CONFIRMED, candidate.began_here, text, mechanism, series=part
                )
            else:
                yield Finding(candidate, sentence=text, series=part)


def _common_host(end: Candidate, context: Context) -> Service | None:
    """The node or zone that its affected replicas share with those of most other services."""
    if not (end.is_trail_end and end.origin.role in HARM):
        return None
    topology, best, most = context.graph.topology, None, th.FEWEST_AFFECTED
    hosts = [edge.target for edge in context.graph.hosts(end.origin)]
    for kind in (ComponentKind.NODE, ComponentKind.ZONE):
        peers = {each for each in topology.by_host if topology.kind(each) is kind}
        # Sharing the only one says nothing.
        for host in (each for each in hosts if each in peers and len(peers) > 1):
            affected = affected_among(_tenants(host, end, context), end, context)
            if (count := sum(affected.values())) >= max(most, len(affected) / 2):
                best, most = host, count + th.SUBSTANTIAL  # A zone must cover more than its node.
    return best


def _tenants(host: Service, end: Candidate, context: Context) -> Iterator[Service]:
    """What runs there, but for the services whose trouble is worst elsewhere."""
    graph = context.graph
    for service in (edge.source for edge in graph.topology.tenants(host)):
        vertex = Vertex(service, end.origin.role)
        groups = graph.affected_replicas(vertex) if vertex in graph.anomalies else []
        worst = [group[:1] for group in groups if group]
        if not worst or any(host == edge.target for edge in graph.topology.hosts(service, worst)):
            yield service
