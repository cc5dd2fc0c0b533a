# HAProxy, as its built-in exporter or haproxy_exporter reports it.
name: haproxy
supplement: true
meanings:
  # The mean of the last 1,024 requests.
  trailing_latency: {role: latency, unit: seconds, label: latency, noise: 0.001, trailing: true}
advice:
  connections: Compare the sessions with maxconn on the statistics page.
  errors: Read the termination states of the failed requests in HAProxy's log.
  down: Check the HAProxy process and its log.
sources:
  # The built-in exporter is part of the proxy, so the target's `up` is the proxy's.
  - service: &proxy {kind: proxy, label: [service, app, job], namespace: namespace}
    where: &no_statistics proxy!~"stats|prometheus|metrics"
    seen: haproxy_process_current_connections or haproxy_frontend_http_responses_total{proxy!=""}
    slices: &instances {instance: instance}
    signals:
      traffic: $rate(haproxy_frontend_http_responses_total)
      failures: $rate(haproxy_frontend_http_responses_total{code="5xx"})
      connections: $max(haproxy_process_current_connections)
    limits:
      connections: $max(haproxy_process_max_connections)

  # A backend's counters include the requests for which it had no server.
  - caller: *proxy
    service: &backend {label: proxy}
    where: *no_statistics
    signals: &responses
      traffic: $rate(haproxy_backend_http_responses_total)
      failures: $rate(haproxy_backend_http_responses_total{code="5xx"})
      trailing_latency: $avg(haproxy_backend_response_time_average_seconds)

  # A server in maintenance is neither up nor down.
  - caller: *proxy
    service: *backend
    where: *no_statistics
    seen: haproxy_server_status
    slices: &servers {instance: server}
    signals:
      healthy_replicas: >
        $sum(haproxy_server_status{state="UP"}) / $sum(haproxy_server_status{state=~"UP|DOWN"})
      traffic: $rate(haproxy_server_http_responses_total)
      failures: $rate(haproxy_server_http_responses_total{code="5xx"})
      trailing_latency: $avg(haproxy_server_response_time_average_seconds)

  # Before HAProxy 2.4 the state is the value, and 1 is up.
  - caller: *proxy
    service: *backend
    where: *no_statistics
    slices: *servers
    signals:
      healthy_replicas: clamp_max($avg(haproxy_server_status{state=""}), 1)

  # haproxy_exporter
  - service: &exported
      {kind: proxy, label: [service, app, job], namespace: namespace, form: exporter}
    where: frontend!~"stats|prometheus|metrics"
    seen: haproxy_up
    slices: *instances
    signals:
      up: $min(haproxy_up)
      traffic: $rate(haproxy_frontend_http_responses_total)
      failures: $rate(haproxy_frontend_http_responses_total{code="5xx"})

  - caller: *exported
    service: &exported_backend {label: backend}
    where: &exported_no_statistics backend!~"stats|prometheus|metrics"
    signals:
      <<: *responses
      trailing_latency: $avg(haproxy_backend_http_response_time_average_seconds)

  - caller: *exported
    service: *exported_backend
    where: *exported_no_statistics
    seen: haproxy_server_up
    slices: *servers
    signals:
      healthy_replicas: $avg(haproxy_server_up)
      traffic: $rate(haproxy_server_http_responses_total)
      failures: $rate(haproxy_server_http_responses_total{code="5xx"})
