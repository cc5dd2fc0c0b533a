"""Sends what OpenTelemetry's SDK collects by remote write, named as the OTLP receiver names it.

Debian builds Prometheus without that receiver, and promtool backfills no native histograms.
"""

import struct
from itertools import accumulate, pairwise

import requests
from opentelemetry.sdk.metrics.export import ExponentialHistogramDataPoint

_UNITS = {"s": "_seconds"}


def remote_write(url, export, strategy):
    """`export` holds histograms, and `strategy` is one of Prometheus's translation strategies."""
    request = b"".join(_field(1, series) for series in _all_series(export, strategy))
    # Snappy's block format allows the whole text as one literal.
    body = _varint(len(request)) + b"\xfc" + struct.pack("<I", len(request) - 1) + request
    headers = {"Content-Encoding": "snappy", "Content-Type": "application/x-protobuf"}
    answer = requests.post(f"{url}/api/v1/write", body, headers=headers, timeout=120)
    assert answer.ok, answer.text


def _all_series(export, strategy):
    def spelled(name):
        return name.replace(".", "_") if strategy.startswith("Underscore") else name

    for resource in export.resource_metrics:
        own = dict(resource.resource.attributes)
        own["job"] = f"{own['service.namespace']}/{own['service.name']}"
        for metric in (each for scope in resource.scope_metrics for each in scope.metrics):
            unit = _UNITS[metric.unit] if strategy.endswith("WithSuffixes") else ""
            for point in metric.data.data_points:
                labels = {spelled(k): str(v) for k, v in (own | dict(point.attributes)).items()}
                yield from _series_of(spelled(metric.name) + unit, labels, point)


def _series_of(name, labels, point):
    def series(ending, content, **more):
        pairs = sorted((labels | more | {"__name__": name + ending}).items())
        named = (_field(1, _field(1, k.encode()) + _field(2, v.encode())) for k, v in pairs)
        return b"".join(named) + content

    def sample(value):
        return _field(2, _field(1, float(value)) + _field(2, milliseconds))

    milliseconds = point.time_unix_nano // 10**6
    if isinstance(point, ExponentialHistogramDataPoint):
        yield series("", _field(4, _native(point) + _field(15, milliseconds)))
        return
    yield series("_count", sample(point.count))
    yield series("_sum", sample(point.sum))
    bounds = [*map(str, point.explicit_bounds), "+Inf"]
    for bound, count in zip(bounds, accumulate(point.bucket_counts), strict=True):
        yield series("_bucket", sample(count), le=bound)


def _native(point):
    counts = point.positive.bucket_counts
    # Prometheus numbers a bucket by its upper bound, and OpenTelemetry by its lower.
    span = _field(1, _zigzag(point.positive.offset + 1)) + _field(2, len(counts))
    deltas = b"".join(_varint(_zigzag(b - a)) for a, b in pairwise([0, *counts]))
    fields = {1: point.count, 3: float(point.sum), 4: _zigzag(point.scale), 6: point.zero_count}
    return b"".join(_field(*each) for each in (fields | {11: span, 12: deltas}).items())


def _field(number, value):
    """One field of a protocol buffer."""
    if isinstance(value, bytes):
        return _varint(number << 3 | 2) + _varint(len(value)) + value
    if isinstance(value, float):
        return _varint(number << 3 | 1) + struct.pack("<d", value)
    return _varint(number << 3) + _varint(value)


def _varint(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _varint(value >> 7)


def _zigzag(value):
    return 2 * value if value >= 0 else -2 * value - 1
