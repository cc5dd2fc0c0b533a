"""What do the series outside the presets show: a limit reached, or trouble in an unknown job?

Nothing says what such a series means, or which way a call to an unknown job goes. A victim's
errors and queues rise just as a culprit's do. So only what stopped or ran out, and did so first,
can make Rootward sure.
"""

from collections.abc import Iterator, Sequence

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import INDIRECT, Context, Feature, Finding
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import HARM, Vertex
from rootward.diagnosis.moves import OUTBOUND, MetricMove
from rootward.diagnosis.report.moved import told
from rootward.model import Role, Service
from rootward.model.signals import words_in

METHOD = "sac-dtw"
# Something in it stopped or ran out. Less than a preset's fault, whose meaning is known.
RAN_OUT = Feature("ran_out", 1.5, shortfall="something ran out in {first}")
# No metric shows a call to it. Together, a move of half the full weight makes it as likely as
# the service that it may lie behind, and a sign of trouble several times as likely.
UNSEEN_CALL = Feature("unseen_call", -2.0, shortfall="no metric shows a call to it")
MOVED = Feature("moved", 4.5, shortfall="the other metrics of {first} moved more")
# Its own count of failed or slow calls rose, which speaks for what lies behind it.
POINTS_PAST = Feature("points_past", -0.5, shortfall="its own calls are in trouble")


def check(context: Context) -> Iterator[Finding]:
    for candidate in (each for each in context.candidates if context.moves and not each.is_surge):
        yield from _own(candidate, context)
        is_hurt = any(vertex.role in HARM for vertex in candidate.vertices)
        if is_hurt and not context.graph.is_witness(candidate.service):
            for job in context.snapshot.unknown_jobs:
                yield from _behind(job, candidate, context)


def _own(candidate: Candidate, context: Context) -> Iterator[Finding]:
    moves = _convincing(candidate.service, context)
    is_unknown = candidate.service in context.snapshot.unknown_jobs
    call = next((each for each in moves if _is_outbound(each, context)), None)
    if call and candidate.is_trail_end and not is_unknown:
        text = f"{told(call, context)}, which points at something that it calls"
        yield Finding(candidate, POINTS_PAST, call.belief, text, series=call.metric)
    elif move := next((each for each in moves if _ran_out_first(each, candidate, context)), None):
        value = move.belief * candidate.began_here * candidate.reach
        mechanism = "exhausted" if candidate.is_trail_end and value >= th.CONVINCING else None
        yield Finding(candidate, RAN_OUT, value, told(move, context), mechanism, series=move.metric)
    elif moves and is_unknown:
        yield Finding(candidate, sentence=told(moves[0], context), series=moves[0].metric)


def _behind(job: Service, end: Candidate, context: Context) -> Iterator[Finding]:
    moves, words = _convincing(job, context), context.words
    if not (moves and context.graph.topology.may_call(end.service, job)):
        return
    suspect = end.behind(job, "other metrics")
    decisive = next((each for each in moves if _ran_out_first(each, end, context)), None)
    move = decisive or moves[0]
    mechanism = "exhausted" if decisive else "unusual_metric"
    yield Finding(suspect, MOVED, move.weight, told(move, context), mechanism, series=move.metric)
    shown = context.graph.strongest(end.origin)
    yield Finding(suspect, sentence=words.change(shown), series=shown.kpi)
    own = (each for each in _convincing(end.service, context) if _is_outbound(each, context))
    if naming := next((each for each in own if words_in(job.name) <= each.words), None):
        yield Finding(suspect, sentence=told(naming, context), series=naming.metric)
    else:
        text = f"{words.name(end.service)} may call it, though no metric shows such a call"
        yield Finding(suspect, UNSEEN_CALL, 1, text)
    yield Finding(suspect, INDIRECT, not decisive)


def _convincing(service: Service, context: Context) -> Sequence[MetricMove]:
    own = (each for each in context.moves if each.metric.service == service)
    return [each for each in own if each.is_telling]


def _ran_out_first(move: MetricMove, hurt: Candidate, context: Context) -> bool:
    """Slow requests pile up and so fill any pool, which therefore must have filled before."""
    graph = context.graph
    if move.kind not in ("stopped", "full") or move.belief < th.CONVINCING:
        return False
    start, slow = int(move.span.start), Vertex(hurt.service, Role.LATENCY)
    if move.kind == "full" and slow in graph.anomalies and not move.is_gradual:
        return graph.onset(slow) > start
    # Scrapes are out of step, so one sample later is no later.
    return min(map(graph.onset, hurt.vertices)) >= start - 1


def _is_outbound(move: MetricMove, context: Context) -> bool:
    """Whether it says that calls to something else fail, are slow or cannot be made."""
    if not (move.is_fault or (move.metric.form == "mean" and move.kind != "fall")):
        return False
    others = {*context.snapshot.unknown_jobs, *context.graph.topology.calls} - {move.metric.service}
    named = (words_in(each.name) for each in others)
    return bool(move.words & OUTBOUND) or any(name and name <= move.words for name in named)
