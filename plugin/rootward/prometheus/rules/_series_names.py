"""A short name for a series, from its metric's: `node_filesystem_avail`."""

from rootward.prometheus.promql.syntax import Binary, Call, Node, Selector, calls
from rootward.prometheus.rules._metric_roles import measured, words
from rootward.prometheus.rules._recordings import NAMED_RANGE

_MOST_WORDS = 4
_FILLERS = {"total", "count", "sum", "bucket", "seconds", "bytes", "status", "kube"}
_FILLERS |= {"rate", "irate"}
_STATE_LABELS = ("condition", "state", "phase", "mode")
# The diagnosis would mistake a name with one of these words for a standard signal.
_REPLACEMENTS = {"up": "state", "requests": "request"}


def metric_name(series: Node) -> str:
    if isinstance(series, Call) and series.name == "abs" and series.args:
        return metric_name(series.args[0])
    own = _words_of(series)
    if calls(series, "time"):
        own = [word for word in own if word not in ("time", "timestamp")] + ["age"]
    elif calls(series, "changes"):
        own.append("changes")
    elif isinstance(series, Binary) and series.op == "-" and measured(series.left):
        others = _words_of(series.right)
        own = [*([word for word in own if word in others] or own), "gap"] if others else own
    return "_".join(_REPLACEMENTS.get(word, word) for word in own[-_MOST_WORDS:]) or "value"


def _words_of(series: Node) -> list[str]:
    selector = next(iter(measured(series)), Selector(""))
    # By convention a recorded name is `level:metric:operations`.
    parts = NAMED_RANGE.sub("", selector.metric).split(":")
    named = words(parts[1] if len(parts) > 2 else " ".join(parts)).split()
    states = [m.value for m in selector.matchers if m.op == "=" and m.label in _STATE_LABELS]
    significant = [word for word in named if word not in _FILLERS] or named
    return list(dict.fromkeys([*significant, *words(" ".join(states)).split()[:1]]))
