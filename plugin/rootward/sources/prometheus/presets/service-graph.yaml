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
      latency: >
        $rate(traces_service_graph_request_server_seconds_sum)
        / $rate(traces_service_graph_request_server_seconds_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(traces_service_graph_request_server_seconds_bucket))

  - caller: {label: client, namespace: [client_k8s_namespace_name, client_service_namespace]}
    service: *server
    otlp: true
    signals:
      traffic: *traffic
      failures: *failures
      latency: >
        $rate(traces_service_graph_request_client_seconds_sum)
        / $rate(traces_service_graph_request_client_seconds_count)
