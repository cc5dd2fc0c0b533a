# Envoy as a proxy of its own. A sidecar is scraped under its app's name, and must not make that
# app a proxy: Istio's spell their labels without `envoy_`, and Consul's are left out.
name: envoy
supplement: true
advice:
  errors: Read the response flags of the failed requests in Envoy's access log.
  latency: Compare the duration with the upstream's service time in Envoy's access log.
  down: Check the Envoy process and its log.
sources:
  - service: &proxy {kind: proxy, label: [service, app, job], namespace: namespace}
    where: >
      consul_source_service="",
      envoy_http_conn_manager_prefix!~"|admin|stats|async-client|eg-(ready|stats).*"
    slices: {instance: instance}
    signals:
      traffic: $rate(envoy_http_downstream_rq_xx)
      failures: $rate(envoy_http_downstream_rq_xx{envoy_response_code_class="5"})
      latency: >
        $rate(envoy_http_downstream_rq_time_sum) / $rate(envoy_http_downstream_rq_time_count) / 1000

  - caller: *proxy
    service: &cluster {label: envoy_cluster_name}
    # Envoy reaches its control plane and its own statistics through clusters too.
    where: &backends >
      consul_source_service="",envoy_cluster_name!~"[xs]ds([-_].*)?|contour|prometheus_stats|.*admin_port.*"
    signals:
      traffic: $rate(envoy_cluster_upstream_rq_xx)
      failures: >
        $rate(envoy_cluster_upstream_rq_xx{envoy_response_code_class="5"}
        or envoy_cluster_upstream_rq{envoy_response_code="429"})
      latency: >
        $rate(envoy_cluster_upstream_rq_time_sum) / $rate(envoy_cluster_upstream_rq_time_count) / 1000

  # A cluster that speaks no HTTP has only this.
  - caller: *proxy
    service: *cluster
    where: *backends
    signals:
      healthy_replicas: $sum(envoy_cluster_membership_healthy) / $sum(envoy_cluster_membership_total)
