"""Valid PromQL rules of every shape, as a Hypothesis strategy."""

from hypothesis import strategies as st

_SELECTORS = ["up", "x", 'errors_total{code=~"5.."}', "max_x", "pod_info", "x offset 1h"]
_LEAVES = [*_SELECTORS, "rate(requests_total[5m])", "absent_over_time(x[5m])"]
_AROUND_ONE = [
    *("({}) > 5", "({}) == 0", "({}) != bool 1", "1 < ({})", "-({})", "100 * ({})", "absent({})"),
    *("sum by (job) ({})", "count({})", "max without (pod) ({})", "topk(3, {})", "abs({})"),
    *("max_over_time(({})[10m:1m])", "sum_over_time(({})[10m:])", "vector(scalar({}))"),
    *("predict_linear(({})[1h:], 60)", "({}) or vector(0)", "({}) < time()", "scalar({}) < x"),
    *('label_replace({}, "pod", "$1", "job", "(.*)")', 'count_values("v", {})'),
    *("histogram_quantile(0.9, {})", "({}) and on () hour() > 8", "vector(1) > scalar({})"),
]
_OPERATORS = [
    *("or", "and", "unless", "and on (job)", "unless ignoring (pod)", "/", "-", "^", ">", "!="),
    *("== bool", "* on (job) group_left (pod)", "< on (job) group_right ()", "> 2 *"),
]


def _combined(inner):
    around = st.builds(str.format, st.sampled_from(_AROUND_ONE), inner)
    return around | st.builds("({}) {} ({})".format, inner, st.sampled_from(_OPERATORS), inner)


expressions = st.recursive(st.sampled_from(_LEAVES), _combined, max_leaves=6)
