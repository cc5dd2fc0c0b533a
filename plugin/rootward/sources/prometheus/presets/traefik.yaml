# Traefik. Its label `service` names the backend.
name: traefik
supplement: true
advice:
  errors: Compare DownstreamStatus with OriginStatus in Traefik's access log.
  latency: Compare Duration with OriginDuration in Traefik's access log.
  down: Check the Traefik process and its log.
sources:
  - service: &proxy {kind: proxy, label: [app, job], namespace: namespace}
    where: entrypoint!~"metrics|traefik"
    slices: {instance: instance}
    signals:
      traffic: $rate(traefik_entrypoint_requests_total)
      failures: $rate(traefik_entrypoint_requests_total{code=~"5.."})
      # A stream lasts as long as its client stays.
      latency: >
        $rate(traefik_entrypoint_request_duration_seconds_sum{protocol!~"websocket|sse"})
        / $rate(traefik_entrypoint_request_duration_seconds_count{protocol!~"websocket|sse"})

  - caller: *proxy
    service: &backend {label: service}
    where: service!~".*@internal",exported_service!~".*@internal"
    signals:
      traffic: $rate(traefik_service_requests_total)
      failures: $rate(traefik_service_requests_total{code=~"5..|429"})
      latency: >
        $rate(traefik_service_request_duration_seconds_sum{protocol!~"websocket|sse"})
        / $rate(traefik_service_request_duration_seconds_count{protocol!~"websocket|sse"})

  # Only a service with a health check has this.
  - caller: *proxy
    service: *backend
    slices: {instance: url}
    signals:
      healthy_replicas: $avg(traefik_service_server_up)

  # On Kubernetes it also reloads whenever a pod becomes ready, or stops being so.
  - service: {label: [app, job]}
    alias: true
    where: namespace="",kubernetes_namespace=""
    change: {kind: config, query: $rate(traefik_config_reloads_total) > 0}
