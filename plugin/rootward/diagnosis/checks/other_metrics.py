"""What do the series outside the presets show: a limit reached, or trouble in an unknown job?

Nothing says what such a series means, or which way a call to an unknown job goes. A victim's
errors and queues rise just as a culprit's do. So only what stopped or ran out, and did so first,
can make Rootward sure. The exception is an alert on work that does not get done, such as a backlog:
its trail ends at the job that fails or hangs, unless something measured is in trouble too.
"""

from collections.abc import Iterator, Sequence

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.changes import RecentChanges
from rootward.diagnosis.checks.mechanisms import FAULT, fault_of
from rootward.diagnosis.context import INDIRECT, Context, Feature, Finding
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import FELT, Vertex
from rootward.diagnosis.moves import MetricMove
from rootward.diagnosis.report.moved import told
from rootward.model import Role, Service
from rootward.model.signals import DEPENDENCY, FAILURE, HARM, UNDONE_WORK, words_in

METHOD = "sac-dtw"
_REASON = "other metrics"
# Something in it stopped or ran out. Less than a preset's fault, whose meaning is known.
RAN_OUT = Feature("ran_out", 1.5, shortfall="something ran out in {first}")
# No metric shows a call to it. Together, a move of half the full weight makes it as likely as
# the service that it may lie behind, and a sign of trouble several times as likely.
UNSEEN_CALL = Feature("unseen_call", -2.0, shortfall="no metric shows a call to it")
MOVED = Feature("moved", 4.5, shortfall="the other metrics of {first} moved more")
# Its own count of failed or slow calls rose, which speaks for what lies behind it.
POINTS_PAST = Feature("points_past", -0.5, shortfall="its own calls are in trouble")


def check(context: Context) -> Iterator[Finding]:
    for candidate in (each for each in context.candidates if not each.is_surge):
        if candidate.is_trail_end and candidate.origin.role is Role.OTHER:
            yield Finding(candidate, INDIRECT, not _is_more_than_the_alert(candidate, context))
        if not context.moves:
            continue
        yield from _own(candidate, context)
        is_hurt = any(vertex.role in HARM for vertex in candidate.vertices)
        if _is_undone_work(candidate, context) or (
            is_hurt and not context.graph.is_witness(candidate.service)
        ):
            for job in context.snapshot.unknown_jobs:
                yield from _behind(job, candidate, context)
        for move in _failing_stores(context) if _is_undone_work(candidate, context) else ():
            # Any job may use it, and would fail with it.
            yield from _suspected(move, "unusual_metric", candidate, context)
            yield Finding(candidate.behind(move.metric.service, _REASON), INDIRECT)


def _is_undone_work(candidate: Candidate, context: Context) -> bool:
    """A signal of unknown meaning counts only if an alert is about it."""
    role, is_alerted = candidate.origin.role, candidate.origin in context.graph.symptoms
    return role in UNDONE_WORK and (is_alerted or role is Role.BACKLOG)


def _is_more_than_the_alert(candidate: Candidate, context: Context) -> bool:
    """Whether it was just changed, or its other metrics show it to fail."""
    own = candidate.service
    return _was_changed(own, candidate, context) or _ends_the_trail(own, candidate, context)


def _ends_the_trail(job: Service, end: Candidate, context: Context) -> bool:
    """Whether the job fails or hangs, and nothing that is measured could be why.

    Another job's release could be, if it now sends what this one rejects.
    """
    graph, jobs = context.graph, context.snapshot.unknown_jobs

    def is_stuck_store(move: MetricMove) -> bool:
        """It may refuse the work, or only not be given any. What holds the backlog does neither."""
        store = move.metric.service
        is_store = graph.topology.kind(store).edge == "uses" and store != end.service
        return is_store and move.is_harm and move.kind == "stalled"

    rivals = (
        vertex
        for vertex in graph.anomalies
        if vertex.service not in (job, end.service)
        and graph.topology.kind(vertex.service).edge != "runs_on"
        and (anomaly := graph.strongest(vertex)).strength >= th.CONVINCING
        and (vertex.role in FELT or anomaly.is_fault)
        and graph.is_timely(vertex, end.origin)
    )
    return (
        job in jobs
        and _is_undone_work(end, context)
        and any(each.is_harm for each in _convincing(job, context))
        and not any(rivals)
        and not _failing_stores(context)
        and not any(map(is_stuck_store, context.moves))
        and not any(_was_changed(each, end, context) for each in jobs if each != job)
    )


def _was_changed(service: Service, end: Candidate, context: Context) -> bool:
    changes = RecentChanges(context).before(service, context.graph.strongest(end.origin).onset)
    return any(each.mechanism and each.weight >= th.CONVINCING for each in changes)


def _failing_stores(context: Context) -> list[MetricMove]:
    """The most telling count of failures in each data store that has one."""
    failures = (m for m in reversed(context.moves) if m.is_harm and m.words & FAILURE)
    by_service = {each.metric.service: each for each in failures}
    return [move for s, move in by_service.items() if context.snapshot.kind(s).edge == "uses"]


def _suspected(
    move: MetricMove, mechanism: str, end: Candidate, context: Context
) -> Iterator[Finding]:
    suspect, shown = end.behind(move.metric.service, _REASON), context.graph.strongest(end.origin)
    yield Finding(suspect, MOVED, move.weight, told(move, context), mechanism, series=move.metric)
    yield Finding(suspect, sentence=context.words.change(shown), series=shown.kpi)
    if _is_undone_work(end, context):  # A backlog is the fault of what should have worked it off.
        yield Finding(suspect, FAULT, fault_of(end, context))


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
        if _ends_the_trail(candidate.service, candidate, context):
            # On a par with any other job that may be behind the alert.
            yield Finding(candidate, MOVED, moves[0].weight)
            yield Finding(candidate, UNSEEN_CALL)


def _behind(job: Service, end: Candidate, context: Context) -> Iterator[Finding]:
    moves, words = _convincing(job, context), context.words
    is_work = _is_undone_work(end, context) and job != end.service
    if not (moves and (is_work or context.graph.topology.may_call(end.service, job))):
        return
    if is_work and not any(each.is_harm for each in moves):
        return
    suspect = end.behind(job, _REASON)
    decisive = next((each for each in moves if _ran_out_first(each, end, context)), None)
    mechanism = "exhausted" if decisive else "unusual_metric"
    yield from _suspected(decisive or moves[0], mechanism, end, context)
    own = (each for each in _convincing(end.service, context) if _is_outbound(each, context))
    if naming := next((each for each in own if words_in(job.name) <= each.words), None):
        yield Finding(suspect, sentence=told(naming, context), series=naming.metric)
    else:
        name = words.name(end.service)
        text = f"{name} may call it, though no metric shows such a call"
        if is_work:
            text = f"It may do the work that {name} waits for, though no metric shows that"
        yield Finding(suspect, UNSEEN_CALL, 1, text)
    yield Finding(suspect, INDIRECT, not (decisive or _ends_the_trail(job, end, context)))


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
    return bool(move.words & DEPENDENCY) or any(name and name <= move.words for name in named)
