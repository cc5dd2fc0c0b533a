# The ingress-nginx controller. Its labels `service` and `namespace` name the backend.
name: ingress-nginx
supplement: true
advice:
  errors: Compare the status with the upstream's status in the controller's access log.
  latency: Compare the request time with the upstream's response time in the controller's access log.
  down: Check the controller's pods and their logs.
sources:
  - service: &proxy {kind: proxy, label: [app, job], namespace: controller_namespace}
    slices: {instance: controller_pod}
    signals:
      traffic: $rate(nginx_ingress_controller_requests)
      failures: $rate(nginx_ingress_controller_requests{status=~"5.."})
      latency: >
        $rate(nginx_ingress_controller_request_duration_seconds_sum)
        / $rate(nginx_ingress_controller_request_duration_seconds_count)

  - caller: *proxy
    service: {label: service, namespace: namespace}
    # A request that matched no ingress has no backend.
    where: ingress!~"|-"
    # With the duration here, an alert on it is about the backend too.
    seen: nginx_ingress_controller_requests or nginx_ingress_controller_request_duration_seconds_count
    slices: {route: path}
    signals:
      traffic: $rate(nginx_ingress_controller_requests)
      failures: $rate(nginx_ingress_controller_requests{status=~"5..|429"})
      # Unlike the request's duration, this leaves out the time that a slow client takes.
      latency: >
        $rate(nginx_ingress_controller_response_duration_seconds_sum)
        / $rate(nginx_ingress_controller_response_duration_seconds_count)
