# Spring Boot, through Micrometer.
name: spring
ignore: [none, localhost]
sources:
  - service: &application {label: [application, service, app, job], namespace: namespace}
    # Probes and scrapes are no requests of users, wherever the actuator is mounted.
    where: >
      uri!~".*/actuator.*|(/manage(ment)?)?/(prometheus|metrics|health)(/[*][*]|/live.*|/read.*)?",
      uri!~"/(q/)?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?"
    signals:
      traffic: $rate(http_server_requests_seconds_count)
      failures: $rate(http_server_requests_seconds_count{status=~"5.."})
      latency: $rate(http_server_requests_seconds_sum) / $rate(http_server_requests_seconds_count)
      latency_p95: histogram_quantile(0.95, $buckets(http_server_requests_seconds_bucket))

  - caller: *application
    service: {label: [client_name, clientName], form: host}
    where: client_name!~"[0-9.:]+",clientName!~"[0-9.:]+"
    signals:
      traffic: $rate(http_client_requests_seconds_count)
      failures: $rate(http_client_requests_seconds_count{status=~"5..|IO_ERROR|CLIENT_ERROR"})
      latency: $rate(http_client_requests_seconds_sum) / $rate(http_client_requests_seconds_count)
