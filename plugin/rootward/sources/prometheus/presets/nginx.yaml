# nginx, as nginx-prometheus-exporter reports it. stub_status knows no statuses, times or upstreams.
name: nginx
supplement: true
advice:
  connections: Look for "worker_connections are not enough" in nginx's error log.
  down: Check the nginx process and its error log.
sources:
  - service: {kind: proxy, label: [service, app, job], namespace: namespace, form: exporter}
    seen: nginx_up
    slices: {instance: instance}
    signals:
      up: $avg(nginx_up)
      traffic: $rate(nginx_http_requests_total)
      # Open connections pile up behind any slow upstream, so only the dropped ones count.
      rejected_connections: >
        clamp_min($rate(nginx_connections_accepted) - $rate(nginx_connections_handled), 0)
