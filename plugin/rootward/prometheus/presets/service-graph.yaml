# Service-graph metrics, from Tempo or the OpenTelemetry Collector.
name: service-graph
# `user` stands for every caller that is not traced.
ignore: [user, unknown]
sources:
  - service: {label: server}
    signals:
      traffic: &traffic $rate(traces_service_graph_request_total)
      errors: &errors >
        ($rate(traces_service_graph_request_failed_total)
        or 0 * $rate(traces_service_graph_request_total))
        / $rate(traces_service_graph_request_total)
      latency: >
        $rate(traces_service_graph_request_server_seconds_sum)
        / $rate(traces_service_graph_request_server_seconds_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(traces_service_graph_request_server_seconds_bucket))

  - caller: {label: client}
    service: {label: server}
    signals:
      traffic: *traffic
      errors: *errors
      latency: >
        $rate(traces_service_graph_request_client_seconds_sum)
        / $rate(traces_service_graph_request_client_seconds_count)
