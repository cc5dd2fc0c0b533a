# gRPC's interceptors for Prometheus. Go writes `DeadlineExceeded` and `unary`, where Java and
# Python write `DEADLINE_EXCEEDED` and `UNARY`. Their older releases have `code` for `grpc_code`.
name: grpc
sources:
  - service: {label: [service, app, job], namespace: namespace, serves: grpc_service}
    where: &users grpc_service!~"grpc[.](health|reflection)[.].*"
    signals:
      traffic: $rate(grpc_server_handled_total)
      # Only the statuses that are the server's fault.
      failures: >
        $rate(grpc_server_handled_total{grpc_code=~
        "(?i)unknown|deadline_?exceeded|unimplemented|internal|unavailable|data_?loss"}
        or grpc_server_handled_total{code=~
        "(?i)unknown|deadline_?exceeded|unimplemented|internal|unavailable|data_?loss"})
      # A stream lasts as long as its client stays.
      latency: >
        $rate(grpc_server_handling_seconds_sum{grpc_type=~"unary|UNARY|"}
        or grpc_server_handled_latency_seconds_sum{grpc_type=~"unary|UNARY|"})
        / $rate(grpc_server_handling_seconds_count{grpc_type=~"unary|UNARY|"}
        or grpc_server_handled_latency_seconds_count{grpc_type=~"unary|UNARY|"})
      latency_p95: >
        histogram_quantile(0.95,
        $buckets(grpc_server_handling_seconds_bucket{grpc_type=~"unary|UNARY|"}
        or grpc_server_handled_latency_seconds_bucket{grpc_type=~"unary|UNARY|"}))

  - &calls
    caller: {label: [service, app, job], namespace: namespace}
    service: {label: grpc_service, form: api}
    where: *users
    signals:
      traffic: $rate(grpc_client_handled_total)
      failures: >
        $rate(grpc_client_handled_total{grpc_code=~
        "(?i)unknown|deadline_?exceeded|resource_?exhausted|unimplemented|internal|unavailable|data_?loss"})
      latency: >
        $rate(grpc_client_handling_seconds_sum{grpc_type=~"unary|UNARY|"})
        / $rate(grpc_client_handling_seconds_count{grpc_type=~"unary|UNARY|"})

  # Java, and Python's legacy names. Newer client libraries add `_total`.
  - <<: *calls
    signals:
      traffic: $rate(grpc_client_completed_total or grpc_client_completed)
      failures: >
        $rate(grpc_client_completed_total{code=~
        "UNKNOWN|DEADLINE_EXCEEDED|RESOURCE_EXHAUSTED|UNIMPLEMENTED|INTERNAL|UNAVAILABLE|DATA_LOSS"}
        or grpc_client_completed{code=~
        "UNKNOWN|DEADLINE_EXCEEDED|RESOURCE_EXHAUSTED|UNIMPLEMENTED|INTERNAL|UNAVAILABLE|DATA_LOSS"})
      latency: >
        $rate(grpc_client_completed_latency_seconds_sum{grpc_type="UNARY"})
        / $rate(grpc_client_completed_latency_seconds_count{grpc_type="UNARY"})
