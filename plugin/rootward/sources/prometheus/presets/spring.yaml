# Spring Boot, through Micrometer.
name: spring
ignore: [none, localhost]
sources:
  - service: &application {label: [application, service, app, job], namespace: namespace}
    # Probes and scrapes are no requests of users, wherever the actuator is mounted.
    where: &users >
      uri!~".*/actuator.*|(/manage(ment)?)?/(prometheus|metrics|health)(/[*][*]|/live.*|/read.*)?",
      uri!~"/(q/)?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?"
    signals:
      traffic: $rate(http_server_requests_seconds_count)
      failures: $rate(http_server_requests_seconds_count{status=~"5.."})
      latency: $rate(http_server_requests_seconds_sum) / $rate(http_server_requests_seconds_count)
      latency_p95: histogram_quantile(0.95, $buckets(http_server_requests_seconds_bucket))

  - caller: *application
    service: &host {label: [client_name, clientName], form: host}
    where: &named client_name!~"[0-9.:]+",clientName!~"[0-9.:]+"
    signals:
      traffic: $rate(http_client_requests_seconds_count)
      failures: $rate(http_client_requests_seconds_count{status=~"5..|429|IO_ERROR|CLIENT_ERROR"})
      latency: $rate(http_client_requests_seconds_sum) / $rate(http_client_requests_seconds_count)

  # Over OTLP, Micrometer times in milliseconds, and `job` is `namespace/name`.
  - service: &resource
      label: [application, service_name, job]
      namespace: [k8s_namespace_name, service_namespace, namespace]
      form: job
    where: *users
    otlp: true
    signals:
      traffic: $rate(http_server_requests_milliseconds_count)
      failures: $rate(http_server_requests_milliseconds_count{status=~"5.."})
      latency: >
        $rate(http_server_requests_milliseconds_sum)
        / $rate(http_server_requests_milliseconds_count) / 1000
      latency_p95: >
        histogram_quantile(0.95, $buckets(http_server_requests_milliseconds_bucket)) / 1000

  - caller: *resource
    service: *host
    where: *named
    otlp: true
    signals:
      traffic: $rate(http_client_requests_milliseconds_count)
      failures: $rate(http_client_requests_milliseconds_count{status=~"5..|429|IO_ERROR|CLIENT_ERROR"})
      latency: >
        $rate(http_client_requests_milliseconds_sum)
        / $rate(http_client_requests_milliseconds_count) / 1000
