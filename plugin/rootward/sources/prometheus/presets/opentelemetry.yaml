# OpenTelemetry's HTTP and RPC metrics, from its SDKs or from Beyla.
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
    otlp: true
    signals:
      traffic: $rate(http_server_request_duration_seconds_count)
      failures: $rate(http_server_request_duration_seconds_count{http_response_status_code=~"5.."})
      latency: >
        $rate(http_server_request_duration_seconds_sum)
        / $rate(http_server_request_duration_seconds_count)
      latency_p95: histogram_quantile(0.95, $buckets(http_server_request_duration_seconds_bucket))

  - caller: *service
    service: &server {label: server_address, form: host}
    where: server_address!~"[0-9.:]+"
    otlp: true
    signals:
      traffic: $rate(http_client_request_duration_seconds_count)
      # A request that got no answer has an error's type and no status.
      failures: >
        $rate(http_client_request_duration_seconds_count{http_response_status_code=~"5..|429"}
        or http_client_request_duration_seconds_count{error_type!~"|4.."})
      latency: >
        $rate(http_client_request_duration_seconds_sum)
        / $rate(http_client_request_duration_seconds_count)

  # The conventions before they became stable.
  - service: *service
    where: *users
    otlp: true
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
    otlp: true
    signals:
      traffic: $rate(http_client_duration_milliseconds_count)
      failures: $rate(http_client_duration_milliseconds_count{http_status_code=~"5..|429|"})
      latency: >
        $rate(http_client_duration_milliseconds_sum)
        / $rate(http_client_duration_milliseconds_count) / 1000

  # gRPC and its like. Only the statuses that are the server's fault count as its failures.
  - service: &rpc_server {<<: *service, serves: [rpc_service, rpc_method]}
    where: &methods >
      rpc_service!~"grpc[.](health|reflection)[.].*",rpc_method!~"/?grpc[.](health|reflection)[.].*"
    otlp: true
    slices: &routes {route: rpc_method}
    signals:
      traffic: $rate(rpc_server_call_duration_seconds_count)
      failures: >
        $rate(rpc_server_call_duration_seconds_count{rpc_response_status_code=~
        "UNKNOWN|DEADLINE_EXCEEDED|UNIMPLEMENTED|INTERNAL|UNAVAILABLE|DATA_LOSS|2|4|12|13|14|15"}
        or rpc_server_call_duration_seconds_count{rpc_grpc_status_code=~"2|4|12|13|14|15"}
        or rpc_server_call_duration_seconds_count{rpc_status_code=~
        "UNKNOWN|DEADLINE_EXCEEDED|UNIMPLEMENTED|INTERNAL|UNAVAILABLE|DATA_LOSS"}
        or rpc_server_call_duration_seconds_count{error_type!="",
        rpc_response_status_code="",rpc_status_code="",rpc_grpc_status_code=""})
      latency: >
        $rate(rpc_server_call_duration_seconds_sum) / $rate(rpc_server_call_duration_seconds_count)
      latency_p95: histogram_quantile(0.95, $buckets(rpc_server_call_duration_seconds_bucket))

  - caller: *service
    service: *server
    where: >
      server_address!~"[0-9.:]+",
      rpc_service!~"grpc[.](health|reflection)[.].*",rpc_method!~"/?grpc[.](health|reflection)[.].*"
    otlp: true
    signals: &calls
      traffic: $rate(rpc_client_call_duration_seconds_count)
      failures: >
        $rate(rpc_client_call_duration_seconds_count{rpc_response_status_code=~
        "UNKNOWN|DEADLINE_EXCEEDED|RESOURCE_EXHAUSTED|UNIMPLEMENTED|INTERNAL|UNAVAILABLE|DATA_LOSS|2|4|8|12|13|14|15"}
        or rpc_client_call_duration_seconds_count{rpc_grpc_status_code=~"2|4|8|12|13|14|15"}
        or rpc_client_call_duration_seconds_count{rpc_status_code=~
        "UNKNOWN|DEADLINE_EXCEEDED|RESOURCE_EXHAUSTED|UNIMPLEMENTED|INTERNAL|UNAVAILABLE|DATA_LOSS"}
        or rpc_client_call_duration_seconds_count{error_type!="",
        rpc_response_status_code="",rpc_status_code="",rpc_grpc_status_code=""})
      latency: >
        $rate(rpc_client_call_duration_seconds_sum) / $rate(rpc_client_call_duration_seconds_count)

  # Where the address names nobody, the API does. A method's full name begins with it.
  - caller: *service
    service: {label: [rpc_service, rpc_method], form: api, suffix: "(?:/[^/]+)?"}
    where: >
      server_address=~"[0-9.:]*|localhost",rpc_method!="_OTHER",
      rpc_service!~"grpc[.](health|reflection)[.].*",rpc_method!~"/?grpc[.](health|reflection)[.].*"
    otlp: true
    signals: *calls

  # Their earlier names.
  - service: *rpc_server
    where: *methods
    otlp: true
    slices: *routes
    signals:
      traffic: $rate(rpc_server_duration_milliseconds_count)
      failures: $rate(rpc_server_duration_milliseconds_count{rpc_grpc_status_code=~"2|4|12|13|14|15"})
      latency: >
        $rate(rpc_server_duration_milliseconds_sum)
        / $rate(rpc_server_duration_milliseconds_count) / 1000
      latency_p95: >
        histogram_quantile(0.95, $buckets(rpc_server_duration_milliseconds_bucket)) / 1000

  - &earlier_hosts
    caller: *service
    service: {label: [server_address, net_peer_name], form: host}
    where: >
      server_address!~"[0-9.:]+",net_peer_name!~"[0-9.:]+",
      rpc_service!~"grpc[.](health|reflection)[.].*",rpc_method!~"/?grpc[.](health|reflection)[.].*"
    otlp: true
    signals: &earlier_calls
      traffic: $rate(rpc_client_duration_milliseconds_count)
      failures: $rate(rpc_client_duration_milliseconds_count{rpc_grpc_status_code=~"2|4|8|12|13|14|15"})
      latency: >
        $rate(rpc_client_duration_milliseconds_sum)
        / $rate(rpc_client_duration_milliseconds_count) / 1000

  - &earlier_apis
    caller: *service
    service: {label: rpc_service, form: api}
    where: >
      server_address=~"[0-9.:]*|localhost",net_peer_name=~"[0-9.:]*|localhost",
      rpc_service!~"grpc[.](health|reflection)[.].*",rpc_method!~"/?grpc[.](health|reflection)[.].*"
    otlp: true
    signals: *earlier_calls

  # Beyla's, which are the earlier names in seconds.
  - service: *rpc_server
    where: *methods
    slices: *routes
    signals:
      traffic: $rate(rpc_server_duration_seconds_count)
      failures: $rate(rpc_server_duration_seconds_count{rpc_grpc_status_code=~"2|4|12|13|14|15"})
      latency: $rate(rpc_server_duration_seconds_sum) / $rate(rpc_server_duration_seconds_count)
      latency_p95: histogram_quantile(0.95, $buckets(rpc_server_duration_seconds_bucket))
  - <<: *earlier_hosts
    otlp: false
    signals: &beyla_calls
      traffic: $rate(rpc_client_duration_seconds_count)
      failures: $rate(rpc_client_duration_seconds_count{rpc_grpc_status_code=~"2|4|8|12|13|14|15"})
      latency: $rate(rpc_client_duration_seconds_sum) / $rate(rpc_client_duration_seconds_count)
  - <<: *earlier_apis
    service: {label: [rpc_service, rpc_method], form: api, suffix: "(?:/[^/]+)?"}
    otlp: false
    signals: *beyla_calls

  - service: *service
    alias: true
    change: {kind: rollout, query: $count(target_info), when: new, detail: service_version}
