# Istio's standard metrics. Both proxies count each request, so every source picks one reporter.
name: istio
mesh: true
ignore: [unknown, PassthroughCluster, BlackHoleCluster, InboundPassthroughClusterIpv4]
sources:
  - service: &workload {label: destination_workload, namespace: destination_workload_namespace}
    where: &served reporter=~"destination|waypoint"
    slices: {version: destination_version, route: request_operation}
    signals:
      traffic: &traffic $rate(istio_requests_total)
      # Code 0 is no response at all, and a gRPC server's failure comes with code 200.
      failures: >
        $rate(istio_requests_total{response_code=~"5..|0"}
        or istio_requests_total{grpc_response_status=~"2|4|12|13|14|15"})
      latency: &latency >
        $rate(istio_request_duration_milliseconds_sum)
        / $rate(istio_request_duration_milliseconds_count) / 1000
      latency_p95: >
        histogram_quantile(0.95, $buckets(istio_request_duration_milliseconds_bucket)) / 1000

  - caller: &caller {label: source_workload, namespace: source_workload_namespace}
    service: *workload
    where: reporter="source"
    signals: &call
      traffic: *traffic
      failures: >
        $rate(istio_requests_total{response_code=~"5..|429|0"}
        or istio_requests_total{grpc_response_status=~"2|4|8|12|13|14|15"})
      latency: *latency

  # A caller without a sidecar reports nothing.
  - caller: *caller
    service: *workload
    where: *served
    signals: *call

  # A request that reached no pod, or left the mesh, knows only the service that it asked for.
  - caller: *caller
    service: &asked_for {label: destination_service_name, namespace: destination_service_namespace}
    where: reporter=~"source|waypoint",destination_workload="unknown"
    fills: true
    signals: *call

  # Databases and queues speak no HTTP.
  - caller: *caller
    service: *workload
    seen: istio_tcp_connections_opened_total

  # Of a connection, a waypoint may know only the service that was asked for.
  - caller: *caller
    service: *asked_for
    seen: istio_tcp_connections_opened_total{reporter="waypoint",destination_workload="unknown"}

  # In ambient mode, ztunnel reports a waypoint as the far end of all that passes through it, and
  # the waypoint reports the real calls. It is known by the labels of its own scrape,
  - service:
      pod: [pod, kubernetes_pod_name]
      label: [gateway_networking_k8s_io_gateway_name, istio_io_gateway_name]
      namespace: [namespace, kubernetes_namespace]
    where: reporter="waypoint"
    seen: istio_requests_total or istio_tcp_connections_opened_total
    transparent: true

  # or by its name, where it answers for a service that is named otherwise.
  - service: *workload
    where: destination_workload=~".*waypoint.*",destination_service_name!~".*waypoint.*"
    seen: istio_tcp_connections_opened_total
    transparent: true
