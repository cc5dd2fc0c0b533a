# The names that most hand-written instrumentation and its libraries use, and gRPC's middleware.
name: http
sources:
  - service: &service {label: [service, app, job], namespace: namespace}
    signals:
      traffic: >
        $rate(http_requests_total or http_request_total or http_server_requests_total
        or flask_http_request_total)
      failures: >
        $rate(http_requests_total{code=~"5.."} or http_requests_total{status=~"5.."}
        or http_requests_total{status_code=~"5.."}
        or http_request_total{code=~"5.."} or http_request_total{status=~"5.."}
        or http_request_total{status_code=~"5.."}
        or http_server_requests_total{code=~"5.."} or http_server_requests_total{status=~"5.."}
        or flask_http_request_total{status=~"5.."})

  - service: *service
    signals:
      traffic: >
        $rate(http_request_duration_seconds_count or http_requests_duration_seconds_count
        or flask_http_request_duration_seconds_count)
      failures: >
        $rate(http_request_duration_seconds_count{code=~"5.."}
        or http_request_duration_seconds_count{status=~"5.."}
        or http_request_duration_seconds_count{status_code=~"5.."}
        or http_requests_duration_seconds_count{code=~"5.."}
        or http_requests_duration_seconds_count{status=~"5.."})
      latency: >
        $rate(http_request_duration_seconds_sum or http_requests_duration_seconds_sum
        or flask_http_request_duration_seconds_sum)
        / $rate(http_request_duration_seconds_count or http_requests_duration_seconds_count
        or flask_http_request_duration_seconds_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(http_request_duration_seconds_bucket
        or http_requests_duration_seconds_bucket or flask_http_request_duration_seconds_bucket))

  - service: *service
    signals:
      traffic: $rate(grpc_server_handled_total)
      failures: >
        $rate(grpc_server_handled_total{
        grpc_code=~"Unknown|DeadlineExceeded|Unimplemented|Internal|Unavailable|DataLoss"})
      latency: >
        $rate(grpc_server_handling_seconds_sum{grpc_type="unary"})
        / $rate(grpc_server_handling_seconds_count{grpc_type="unary"})
