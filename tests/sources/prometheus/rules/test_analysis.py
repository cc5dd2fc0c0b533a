import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rootward.sources.prometheus.rules.analysis import analyse_rule
from rootward.sources.prometheus.rules.recordings import Recording, Recordings
from rootward.sources.prometheus.rules.signals import signal_in_name
from tests.support.expressions import expressions

RISES, FALLS = False, True
RATIO = 'sum(rate(http_requests_total{code=~"5.."}[5m])) / sum(rate(http_requests_total[5m]))'


def analysed(expression, *recordings):
    analysis = analyse_rule(expression, Recordings(Recording(*each) for each in recordings))
    assert analysis.problem is None
    return [(rule_series.query, rule_series.falls) for rule_series in analysis.series]


@pytest.mark.parametrize(
    ("expression", "unit"),
    [
        (f"{RATIO} > 0.1", ("ratio", 1)),
        (f"100 * ({RATIO}) > 10", ("ratio", 0.01)),
        (f"100 * {RATIO} > 10", ("ratio", 0.01)),
        ('rate(http_requests_total{code="500"}[5m]) > 1', ("per_second", 1)),
        ('increase(http_requests_total{code="500"}[5m]) > 1', None),
        (
            "histogram_quantile(0.99, rate(latency_seconds_bucket[5m])) * 1000 > 9",
            ("seconds", 0.001),
        ),
        ("rate(latency_ms_sum[5m]) / rate(latency_ms_count[5m]) > 9", ("seconds", 0.001)),
        ('latency_seconds{quantile="0.99"} > 1', ("seconds", 1)),
        ("rate(latency_seconds_sum[5m]) > 1", None),
        ("histogram_quantile(0.9, rate(traces_span_metrics_duration_bucket[5m])) > 1", None),
        ('rate(latency_seconds_bucket{le="1"}[5m]) / rate(latency_seconds_count[5m]) < 0.9', None),
    ],
)
def test_a_unit_is_told_only_where_it_is_certain(expression, unit):
    assert analyse_rule(expression).series[0].unit == unit


@pytest.mark.parametrize(
    ("expression", "query", "falls"),
    [
        ("x > 5", "x", RISES),
        ("(x) <= 2 * 60", "x", FALLS),
        ("5 < x", "x", RISES),
        ("x", "x", RISES),
        ("up == 0", "up", FALLS),
        ("reloaded != 1", "reloaded", FALLS),
        ("count(x) != 1", "count(x)", RISES),
        ("x > bool 5", "x", RISES),
        ("(x > bool 5) == 1", "x", RISES),
        ("(x > bool 5) == 0", "x", FALLS),
        ("x > 0.9 < 1", "x", RISES),
        ("x > 0 < 5", "x", FALLS),
        ("days_left < 3 > 0", "days_left", FALLS),
        ("(a - (b - c)) * 100 / (d + e) > 1", "(a - (b - c)) * 100 / (d + e)", RISES),
        ("(-a) ^ 2 > 1", "(-(a)) ^ 2", RISES),
        ("# why\nrate(x[1500ms] offset 90m) > 1 # and how", "rate(x[1s500ms] offset 1h30m)", RISES),
        # Two series.
        ("open_fds > 0.8 * max_fds", "open_fds", RISES),
        ("spec_replicas != available", "available", FALLS),
        ("bad > 0.05 * seen", "bad / seen", RISES),
        ("x < 0.5 * x offset 1w", "x", FALLS),
        ("x > avg_over_time(x[1d]) + 3 * stddev_over_time(x[1d])", "x", RISES),
        ("produced > on (topic) consumed", "produced - on (topic) consumed", RISES),
        ("a != b", "abs(a - b)", RISES),
        ("last_run < time() - 60", "last_run - (time() - 60)", FALLS),
        # Guards and exceptions.
        ("free < 5 and readonly == 0", "free", FALLS),
        ("users == 0 and on (cluster) sum by (cluster) (size) > 1000", "users", FALLS),
        ("bad:rate1h > 14 * budget and on (job) bad:rate5m > 14 * budget", "bad:rate5m", RISES),
        ("x > 5 and on () hour() > 8", "x", RISES),
        ("hour() > 8 and on () x > 5", "x", RISES),
        (f"sum(rate(http_requests_total[5m])) > 10 and {RATIO} > 0.1", RATIO, RISES),
        ("up == 1 and on (job) x < 3", "x", FALLS),
        ("(running and on (instance) id > 0) == 0", "running", FALLS),
        ("x > 5 unless on (node) maintenance == 1", "x", RISES),
        ("x unless on () maintenance", "x", RISES),
        ("node_info unless on (node) up == 1", "up", FALLS),
        # Conditions inside something else.
        ("max without (w) (x > 5)", "max without (w) (x)", RISES),
        ("count by (job) (x < 5)", "min by (job) (x)", FALLS),
        ("(x > 5) * on (a) group_left (b) os_info", "x * on (a) group_left (b) os_info", RISES),
        ("count(x > 5) > 2", "sum(x > bool 5)", RISES),
        ("count by (job) (up == 0) / count by (job) (up) > 0.1", "avg by (job) (up)", FALLS),
        ("topk(3, x) > 5", "x", RISES),
        # Absence.
        ('absent(up{job="a"})', 'group(up{job="a"}) or vector(0)', FALLS),
        ("absent_over_time(x[10m]) == 1", "group(x) or vector(0)", FALLS),
        ("x offset 1h unless x", "group(x) or vector(0)", FALLS),
        ("(sum(x) or vector(0)) < 1", "sum(x) or vector(0)", FALLS),
        # Subqueries and forecasts.
        ("min_over_time(rate(x[5m])[1h:1m]) > 1", "rate(x[5m])", RISES),
        ("count_over_time((x < 5)[1h:]) > 10", "x", FALLS),
        ("deriv(sum(x)[1h:]) > 1", "deriv(sum(x)[1h:])", RISES),
        ("predict_linear(free[6h], 3600) < 0", "free", FALLS),
        # What the parser rejects.
        (r"x{a=~`b\.c`} > 1", r'x{a=~"b\\.c"}', RISES),
        (r'x{a=~"\\Qb\\E{"} > 1', r'x{a=~"\\Qb\\E{"}', RISES),
        (r"x{a='\xc3\xa9\'\u00e9'} > 1", """x{a="é'é"}""", RISES),
        ("holt_winters(x[1h], 0.5, 0.5) > 1", "x", RISES),
        ("rate(x[$__rate_interval]) > 1", "rate(x[5m])", RISES),
        ("(sum(rate(x)) default 0) < 1", "sum(rate(x))", FALLS),
        ("median(lag(x[1h])) by (job) limit 5 > 2Ki", "median by (job) (lag(x[1h]))", RISES),
        ("x > 1 if y ifnot z", "x", RISES),
        ("rate(sum(x)[5m]) keep_metric_names > 1", "rate(sum(x)[5m:])", RISES),
        ('x{a="1" or b="2"} > 1', 'x{a="1" or b="2"}', RISES),
        ('{"a.b","c.d"="e"} > 1', '{__name__="a.b","c.d"="e"}', RISES),
        # Prometheus 3.
        ("rate(x[5m*2]) > 1", "rate(x[10m])", RISES),
        ("rate(x[(5 + 2) * 1m - 2 ^ 2 ^ 2]) > 1", "rate(x[6m44s])", RISES),
        ("x / 1_000 > 1", "x / 1000", RISES),
        ("rate(x[300]) > 1", "rate(x[5m])", RISES),
        ("rate(x[max_of(step(), 4h % 3h)]) > 1", "rate(x[1h])", RISES),
        ("deriv(x[1h / 2:min(1m, 5m)]) > 1", "deriv((x)[30m:1m])", RISES),
        ("deriv(sum(x)[2 * 1h:]) > 1", "deriv(sum(x)[2h:])", RISES),
        ("x offset (1h / 2) > 1", "x offset 30m", RISES),
        ("rate(x[1m + 1m] offset -5m) * 2 > 1", "rate(x[2m] offset -5m) * 2", RISES),
        ("time() - x > 1h30m", "time() - x", RISES),
        ("increase(x[5m] anchored) > 1", "increase(x[5m])", RISES),
        ("rate(x[5m] smoothed offset 1m) > 1", "rate(x[5m] offset 1m)", RISES),
        ("a + on (b) fill_right (0) c > 1", "a + on (b) fill_right (0) c", RISES),
        ("a - fill (1) c > 1", "a - fill_left (1) fill_right (1) c", RISES),
        ('sum by ("a.b") ({"c.d"}) > 1', 'sum by ("a.b") ({__name__="c.d"})', RISES),
        ('a / on ("b.c") group_left ("d é") e > 1', 'a / on ("b.c") group_left ("d é") e', RISES),
        ('info(x, {a=~".*"}) > 1', 'info(x, {a=~".*"})', RISES),
        ("limit_ratio(0.5, x) > 1", "x", RISES),
        ("x - first_over_time(y[1h]) > 1", "x - first_over_time(y[1h])", RISES),
        ("ts_of_max_over_time(x[2 * 1h]) > 1", "ts_of_max_over_time(x[2h])", RISES),
    ],
)
def test_the_series_behind_a_rule(expression, query, falls):
    assert analysed(expression) == [(query, falls)]


def test_each_condition_of_a_rule_gives_a_series():
    assert analysed("a > 1 and b < 2 or c == 0") == [("a", RISES), ("b", FALLS), ("c", FALLS)]


@pytest.mark.parametrize("series", ["slo:errors:ratio_rate{}", "rate(errors[{}]) / rate(all[{}])"])
def test_a_burn_rate_rule_is_read_through_its_shortest_window(series):
    over = {span: series.replace("{}", span) for span in ("5m", "30m", "1h", "6h")}
    rule = f"({over['6h']} > 6 and {over['30m']} > 6) or ({over['1h']} > 14 and {over['5m']} > 14)"

    assert analysed(rule) == [(over["5m"], RISES)]
    assert analyse_rule(rule).longest_range == 6 * 3600


def test_a_recording_rule_gives_the_signal_the_range_and_the_service():
    slow = '1 - sum(rate(rpc_duration_bucket{job="cart",le="1"}[2h])) / sum(rate(rpc_count[2h]))'
    other = Recording("sli", RATIO, {"slo": "b"})
    analysis = analyse_rule(
        'sli{slo="a"} > 1', Recordings([other, Recording("sli", slow, {"slo": "a"})])
    )

    [rule_series] = analysis.series
    assert (rule_series.query, rule_series.signal) == ('sli{slo="a"}', "latency")
    assert rule_series.selects["job"] == "cart"
    assert analysis.longest_range == 7200


def test_a_name_recorded_for_many_services_points_at_none():
    rules = [Recording("sli", f'x{{job="{job}"}}') for job in ("cart", "web")]

    assert analyse_rule("sli > 1", Recordings(rules)).series[0].selects == {}


def test_a_threshold_in_a_recording_rule_is_found():
    assert analysed("too_low == 1", ("too_low", "x < bool 5")) == [("x", FALLS)]


def test_recording_rules_may_be_circular_or_broken():
    assert analysed("a + c > 1", ("a", "b + b"), ("b", "a + a"), ("c", "(")) == [("a + c", RISES)]


def test_ranges_add_up_through_subqueries():
    assert (
        analyse_rule('max_over_time(rate(x{a="[9d]"}[5m] offset 1d)[1h:]) > 1').longest_range
        == 3900
    )


@pytest.mark.parametrize(
    ("expression", "signal"),
    [
        (f"{RATIO} > 0.1", "errors"),
        ('rate(http_duration_seconds_count{status="500"}[5m]) > 1', "errors"),
        ('rate(grpc_handled_total{grpc_code!="OK"}[5m]) > 1', "errors"),
        ('rate(calls_total{code!~"5.."}[5m]) / rate(calls_total[5m]) < 0.99', "errors"),
        ('1 - rate(calls_total{code=~"2.."}[5m]) / rate(calls_total[5m]) > 0.01', "errors"),
        ('histogram_quantile(0.9, rate(rpc_seconds_bucket{code!="500"}[5m])) > 1', "latency"),
        ("rate(http_server_requests_seconds_sum[5m]) / rate(x_count[5m]) > 1", "latency"),
        ('rate(request_seconds_bucket{le="1"}[5m]) / rate(x_count[5m]) < 0.9', "latency"),
        ("rate(http_request_duration_seconds_count[5m]) < 1", "traffic"),
        ('sum(rate(http_requests_total{job="error-pages"}[5m])) > 100', "traffic"),
        ('1 - avg(rate(node_cpu_seconds_total{mode="idle"}[5m])) > 0.8', "cpu"),
        ("container_memory_working_set_bytes / spec_memory_limit_bytes > 0.9", "memory"),
        ("node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes < 0.1", "memory"),
        ('up{job="memory-store"} == 0', "up"),
        ("avg_over_time(probe_success[5m]) < 0.9", "up"),
        ("absent(queue_depth)", "up"),
        ("histogram_count(rate(http_request_duration_seconds[5m])) < 1", "traffic"),
        ('histogram_avg(rate({"http.server.request.duration"}[5m])) > 1', "latency"),
        ("histogram_fraction(0, 0.3, rate(http_duration_seconds[5m])) < 0.9", "latency"),
        ("queue_depth > 500", "queue_depth"),
        ("changes(link_up[5m]) > 2", "link_state_changes"),
        ("sum(kube_pod_resource_requests) > 5", "pod_resource_request"),
        ("time() - backup_last_success_timestamp_seconds > 60", "backup_last_success_age"),
        ("bonding_slaves - bonding_active != 0", "bonding_gap"),
        ('kube_node_status_condition{condition="Ready"} == 0', "node_condition_ready"),
        ("job:orders_total:rate5m < 1", "orders"),
    ],
)
def test_the_signal(expression, signal):
    assert analyse_rule(expression).series[0].signal == signal


@pytest.mark.parametrize(
    ("name", "signal"),
    [("LatencyErrorBudgetBurn", "latency"), ("HTTP5xxRate", "errors"), ("MemberDownloads", None)],
)
def test_the_signal_in_a_name(name, signal):
    assert signal_in_name(name) == signal


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("vector(1)", "reads no series"),
        (" # nothing", "is empty"),
        ("sum(rate(x[5m]) > 1", "a ) is missing"),
        ("this is no PromQL", "not PromQL"),
        ('rate({app="a"} |= "error" [5m]) > 1', "not PromQL"),
        ("rate(x[5m / 0]) > 1", "a duration cannot be computed"),
        ("x[5m]", "no instant vector"),
        ("x > {{ .Values.limit }}", "Render the template"),
        ("x > $limit", "variable $limit"),
        ('x{a="\ud800"}', "not UTF-8"),
        pytest.param("(" * 20_000 + "x" + ")" * 20_000, "nested more than 32", id="deep"),
        pytest.param("-" * 40_000 + "x", "more than 120 operators", id="signs"),
        pytest.param("x" + "+x" * 20_000, "more than 120 operators", id="chain"),
        pytest.param('"\\' * 20_000, 'a closing " is missing', id="quotes"),
        pytest.param("x" * 50_001, "longer than 50,000", id="long"),
    ],
)
def test_a_problem_names_its_cause(expression, cause):
    analysis = analyse_rule(expression)

    assert analysis.series == ()
    assert cause in analysis.problem


@pytest.mark.parametrize("op", ["+", "^", "or", "and", "unless", ">"])
def test_the_largest_expression_allowed_is_read(op):
    [rule_series, *_] = analyse_rule(
        "abs(" * 32 + f" {op} ".join(["x"] * 120) + ")" * 32 + " > 1"
    ).series

    assert 'a=~"b|"' in rule_series.narrowed({"a": "b"})


PIECES = [*"()[]{},:+-*^<>=@\"'`$#\\", "x", "sum", "by", "(x)", "f(", "[5m]", "1", "or", "default"]
PIECES += ["offset", "5m", "min(", "step()", ":max", "smoothed"]


@settings(max_examples=400)
@given(st.text() | st.lists(st.sampled_from(PIECES)).map(" ".join))
def test_any_text_gives_a_result_or_a_problem(text):
    analysis = analyse_rule(text)

    assert bool(analysis.series) != bool(analysis.problem)


@settings(max_examples=200)
@given(expressions)
def test_any_rule_gives_series_that_can_be_read_again(expression):
    series = analyse_rule(expression).series

    assert series
    for rule_series in series:
        assert analyse_rule(rule_series.query).problem is None
