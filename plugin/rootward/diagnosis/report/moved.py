"""The wording of the series outside the presets, which go by their real names."""

import json
from collections import defaultdict
from collections.abc import Sequence

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import Context
from rootward.diagnosis.moves import MetricMove
from rootward.diagnosis.wording import Condition, sentence
from rootward.model import Metric, Moved, Service
from rootward.model.wording import metric_amount, shortened

_FORMS = {"gauge": "", "rate": "rate of ", "mean": "mean of "}


def also_moved(suspects: Sequence[Service], context: Context) -> tuple[Moved, ...]:
    """One of each shape, the first suspect's first. Of the rest, only what may be a fault."""
    shapes: dict[tuple[Service, int], list[MetricMove]] = defaultdict(list)
    for move in context.moves:
        shapes[move.metric.service, move.shape].append(move)
    alike = {own[0]: len(own) - 1 for own in shapes.values()}
    first = [each for each in alike if each.metric.service in suspects[:1]]
    rest = [each for each in alike if each not in first and _is_news(each, context)]
    # What only fell or did more work must not push out a sign of trouble elsewhere.
    moves = sorted([*first, *rest], key=lambda move: not move.is_telling)
    return tuple(
        Moved.of(
            move.metric,
            sentence=sentence(told(move, context)),
            before=move.before,
            after=move.after,
            help=move.metric.help or None,
            alike=alike[move],
        )
        for move in moves[: th.MOST_LISTED]
    )


def told(move: MetricMove, context: Context) -> str:
    """Such as "process_open_fds in cart rose from 40 to 1,008, of at most 1,024, at 14:02 UTC"."""
    metric, words = move.metric, context.words
    subject = f"the {_FORMS[metric.form]}" if _FORMS[metric.form] else ""
    before, after = (metric_amount(each, metric) for each in (move.before, move.after))
    limit = f", of at most {metric_amount(metric.limit, metric)}," if metric.limit else ""
    return (
        f"{subject}{_selector(metric)} in {words.name(metric.service)}"
        f" {'rose' if move.after > move.before else 'fell'} from {before} to {after}{limit}"
        f" at {words.clock(move.peak)}"
    )


def condition(service: Service, context: Context) -> Condition:
    """What follows the name of a suspect that such a series speaks against."""
    own = [each for each in context.moves if each.metric.service == service]
    move = next((each for each in own if each.kind in ("stopped", "full")), own[0])
    name = shortened(move.metric.name, th.LONGEST_NAME)
    if move.kind == "full" and move.metric.limit:
        return Condition("has", f"{name} at its limit")
    if move.kind == "stalled":
        return Condition("has", f"{name} at a standstill")
    if not move.after:
        return Condition("has", f"{name} at zero")
    return Condition("has", f"unusually {'high' if move.after > move.before else 'low'} {name}")


def _is_news(move: MetricMove, context: Context) -> bool:
    """A known service's other timers and levels mostly repeat that it suffers."""
    is_unknown = move.metric.service in context.snapshot.unknown_jobs
    return move.is_telling and (is_unknown or move.is_fault)


def _selector(metric: Metric) -> str:
    """A label's value may be any text, such as a whole query."""
    labels = ",".join(
        f"{name}={json.dumps(shortened(value, th.LONGEST_LABEL), ensure_ascii=False)}"
        for name, value in metric.labels[: th.MOST_LABELS]
    )
    return shortened(metric.name, th.LONGEST_NAME) + (f"{{{labels}}}" if labels else "")
