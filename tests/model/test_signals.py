import pytest

from rootward.model.signals import Family, family, is_percentile

NAMES = {
    Family.ERRORS: ["errorRate", "request_errors", "err_pct", "HTTP_5XX"],
    Family.LATENCY: ["responseTimeMs", "latencyP99", "p99", "request.duration", "HTTPLatency"],
    Family.TRAFFIC: ["request_rate", "requestsPerSecond", "req_per_sec", "tps"],
    Family.CPU: ["cpuUsage", "CPU"],
    Family.OTHER: ["gc_duration", "disk_throughput", "activeRequests", "request_size", "uptime"],
}


@pytest.mark.parametrize("kind", NAMES)
def test_a_name_means_the_same_however_it_is_spelled(kind):
    assert {name: family(name) for name in NAMES[kind]} == dict.fromkeys(NAMES[kind], kind)


def test_a_percentile_is_found_in_camel_case():
    assert is_percentile("latencyP99")
    assert is_percentile("p95Latency")
    assert not is_percentile("http2Latency")
