groups:
- name: shop
  rules:
  - alert: HighLatency
    expr: histogram_quantile(0.9, sum by (server, le) (rate(traces_service_graph_request_client_seconds_bucket{server="frontend"}[10s]))) > 0.75
    for: 5s
    labels:
      severity: page
    annotations:
      summary: One request in ten to {{ $labels.server }} takes over 750 ms.
  - alert: HighErrorRatio
    expr: sum by (server) (rate(traces_service_graph_request_failed_total{server="frontend"}[10s])) / sum by (server) (rate(traces_service_graph_request_total{server="frontend"}[10s])) > 0.1
    for: 5s
    labels:
      severity: page
    annotations:
      summary: Over 10% of the requests to {{ $labels.server }} fail.
