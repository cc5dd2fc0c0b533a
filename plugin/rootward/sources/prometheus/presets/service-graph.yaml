# Service-graph metrics, from Tempo, the OpenTelemetry Collector or Beyla.
name: service-graph
mesh: true
# `user` stands for every caller that is not traced.
ignore: [user, unknown]
sources:
  - service: &server
      label: server
      namespace: [server_k8s_namespace_name, server_service_namespace]
    otlp: true
    # Never `instance`: that is whoever made the metric, not the server.
    slices:
      pod: [server_k8s_pod_name, k8s_pod_name, pod]
      version: [server_service_version, service_version, version]
      zone: [server_cloud_availability_zone, cloud_availability_zone, zone]
      route: [server_http_route, http_route, route]
    signals:
      traffic: &traffic $rate(traces_service_graph_request_total)
      failures: &failures $rate(traces_service_graph_request_failed_total)
      # A call whose server sent no span is recorded as having taken the server no time.
      latency: >
        $rate(traces_service_graph_request_server_seconds_sum)
        / $rate(traces_service_graph_request_server_seconds_count{connection_type!="virtual_node"}
        or traces_service_graph_request_server_seconds_count{client=~"user|unknown"})
      latency_p95: >
        histogram_quantile(0.95, $buckets(
        traces_service_graph_request_server_seconds_bucket{connection_type!="virtual_node"}
        or traces_service_graph_request_server_seconds_bucket{client=~"user|unknown"}))

  - caller: {label: client, namespace: [client_k8s_namespace_name, client_service_namespace]}
    service: *server
    where: connection_type!="messaging_system"
    otlp: true
    signals:
      traffic: *traffic
      failures: *failures
      latency: >
        $rate(traces_service_graph_request_client_seconds_sum)
        / $rate(traces_service_graph_request_client_seconds_count)

  # A producer does not wait for its consumer, whose work comes from a caller named `messaging`.
  - caller: {label: connection_type, suffix: _system}
    service: *server
    otlp: true
    seen: traces_service_graph_request_total{connection_type="messaging_system"}
