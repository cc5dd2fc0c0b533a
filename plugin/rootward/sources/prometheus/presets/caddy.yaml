# Caddy, as it reports itself with the option `metrics`.
name: caddy
supplement: true
advice:
  errors: Read the errors of http.log.error in Caddy's log, which name the upstream.
  down: Check the Caddy process and its log.
sources:
  - service: &proxy {kind: proxy, label: [service, app, job], namespace: namespace}
    where: handler!="metrics"
    # Each handler that a request passes counts it.
    worst_of: {traffic: handler, failures: handler}
    slices: {instance: instance}
    signals:
      traffic: $rate(caddy_http_requests_total)
      # Older releases give no status to a request that ended in an error, such as a dead upstream.
      failures: >
        $rate(caddy_http_requests_total) - ($rate(caddy_http_request_duration_seconds_count{code!~"5.."})
        or 0 * $rate(caddy_http_requests_total))
      latency: >
        $rate(caddy_http_request_duration_seconds_sum)
        / $rate(caddy_http_request_duration_seconds_count)

  - caller: *proxy
    service: {label: upstream, form: host}
    signals: {healthy_replicas: $avg(caddy_reverse_proxy_upstreams_healthy)}
