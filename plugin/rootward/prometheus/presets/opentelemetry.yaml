# OpenTelemetry's HTTP metrics, from its SDKs or from Beyla. A name may lack its unit.
name: opentelemetry
ignore: [localhost]
sources:
  - service: &service
      label: [service_name, job]
      namespace: [k8s_namespace_name, service_namespace, namespace]
      form: job
    # Scrapes and health checks are no requests of users.
    where: &users >
      http_route!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      http_target!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?"
    signals:
      traffic: >
        $rate(http_server_request_duration_seconds_count or http_server_request_duration_count)
      failures: >
        $rate(http_server_request_duration_seconds_count{http_response_status_code=~"5.."}
        or http_server_request_duration_count{http_response_status_code=~"5.."})
      latency: >
        $rate(http_server_request_duration_seconds_sum or http_server_request_duration_sum)
        / $rate(http_server_request_duration_seconds_count or http_server_request_duration_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(
        http_server_request_duration_seconds_bucket or http_server_request_duration_bucket))

  - caller: *service
    service: {label: server_address, form: host}
    where: server_address!~"[0-9.:]+"
    signals:
      traffic: >
        $rate(http_client_request_duration_seconds_count or http_client_request_duration_count)
      # A request that got no answer has an error's type and no status.
      failures: >
        $rate(http_client_request_duration_seconds_count{http_response_status_code=~"5.."}
        or http_client_request_duration_seconds_count{error_type!~"|4.."}
        or http_client_request_duration_count{error_type!~"|4.."})
      latency: >
        $rate(http_client_request_duration_seconds_sum or http_client_request_duration_sum)
        / $rate(http_client_request_duration_seconds_count or http_client_request_duration_count)

  # The conventions before they became stable.
  - service: *service
    where: *users
    signals:
      traffic: $rate(http_server_duration_milliseconds_count)
      failures: $rate(http_server_duration_milliseconds_count{http_status_code=~"5.."})
      latency: >
        $rate(http_server_duration_milliseconds_sum)
        / $rate(http_server_duration_milliseconds_count) / 1000
      latency_p95: >
        histogram_quantile(0.95, $buckets(http_server_duration_milliseconds_bucket)) / 1000

  - caller: *service
    service: {label: net_peer_name, form: host}
    where: net_peer_name!~"[0-9.:]+"
    signals:
      traffic: $rate(http_client_duration_milliseconds_count)
      failures: $rate(http_client_duration_milliseconds_count{http_status_code=~"5..|"})
      latency: >
        $rate(http_client_duration_milliseconds_sum)
        / $rate(http_client_duration_milliseconds_count) / 1000

  - service: *service
    alias: true
    change: {kind: rollout, query: $count(target_info), when: new, detail: service_version}
