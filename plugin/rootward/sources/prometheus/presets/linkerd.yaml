# Linkerd's proxies. A request is inbound at the server and outbound at its caller.
name: linkerd
mesh: true
meanings:
  unsent: {role: errors, unit: per_second, label: rate of calls that its proxy could not send}
sources:
  - service: &workload {label: [deployment, statefulset, daemonset], namespace: namespace}
    # Port 4191 is the proxy's own, which answers probes and scrapes.
    where: direction="inbound",target_port!="4191"
    signals:
      traffic: &traffic $rate(response_total)
      failures: $rate(response_total{classification="failure"})
      latency: &latency $rate(response_latency_ms_sum) / $rate(response_latency_ms_count) / 1000
      latency_p95: histogram_quantile(0.95, $buckets(response_latency_ms_bucket)) / 1000

  - caller: *workload
    service:
      label: [dst_deployment, dst_statefulset, dst_daemonset, dst_service]
      namespace: dst_namespace
    where: direction="outbound"
    fills: true
    signals:
      traffic: *traffic
      failures: >
        $rate(response_total{classification="failure"}
        or response_total{status_code="429"} or response_total{grpc_status="8"})
      latency: *latency

  # A request that finds no endpoint gets no response, and is counted without its callee.
  - service: *workload
    alias: true
    seen: outbound_http_errors_total
    signals: {unsent: $rate(outbound_http_errors_total) or 0 * $rate(response_total)}
