# Span metrics. Only server spans count, or a request would count once for each of its spans.
name: span-metrics
sources:
  # The OpenTelemetry Collector, in its default unit. Older releases have no prefix.
  - service: &service
      label: [service_name, service]
      namespace: [k8s_namespace_name, service_namespace, namespace]
    where: &server span_kind=~"SPAN_KIND_SERVER|SERVER"
    otlp: true
    slices: &slices {pod: [k8s_pod_name, pod], route: [http_route, span_name]}
    signals:
      traffic: $rate(traces_span_metrics_calls_total or calls_total)
      # A feature gate renames the label.
      failures: >
        $rate(traces_span_metrics_calls_total{status_code=~"STATUS_CODE_ERROR|ERROR"}
        or traces_span_metrics_calls_total{otel_status_code="ERROR"}
        or calls_total{status_code=~"STATUS_CODE_ERROR|ERROR"})
      latency: >
        $rate(traces_span_metrics_duration_milliseconds_sum or duration_milliseconds_sum)
        / $rate(traces_span_metrics_duration_milliseconds_count or duration_milliseconds_count)
        / 1000
      latency_p95: >
        histogram_quantile(0.95, $buckets(
        traces_span_metrics_duration_milliseconds_bucket or duration_milliseconds_bucket)) / 1000

  - service: *service
    where: *server
    slices: *slices
    signals:
      latency: >
        $rate(traces_span_metrics_duration_seconds_sum)
        / $rate(traces_span_metrics_duration_seconds_count)
      latency_p95: histogram_quantile(0.95, $buckets(traces_span_metrics_duration_seconds_bucket))

  # Tempo and Beyla.
  - service: *service
    where: *server
    otlp: true
    slices: *slices
    signals:
      traffic: $rate(traces_spanmetrics_calls_total)
      failures: $rate(traces_spanmetrics_calls_total{status_code="STATUS_CODE_ERROR"})
      latency: $rate(traces_spanmetrics_latency_sum) / $rate(traces_spanmetrics_latency_count)
      latency_p95: histogram_quantile(0.95, $buckets(traces_spanmetrics_latency_bucket))
