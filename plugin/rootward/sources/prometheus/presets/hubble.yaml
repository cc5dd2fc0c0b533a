# Cilium's Hubble, with pods and namespaces in the labelsContext of its httpV2 metrics.
# It knows a workload only on the node that reports, but pods and apps on every node.
name: hubble
mesh: true
sources:
  - service: &workload
      pod: destination_pod
      label: [destination_workload, destination_app]
      namespace: destination_namespace
    where: reporter="server"
    slices: &slices {pod: destination_pod, version: [], zone: []}
    signals: &own
      traffic: &traffic $rate(hubble_http_requests_total)
      failures: >
        $rate(hubble_http_requests_total{status=~"5.."}
        or hubble_http_responses_total{status=~"5.."})
      latency: &latency >
        $rate(hubble_http_request_duration_seconds_sum)
        / $rate(hubble_http_request_duration_seconds_count)
      latency_p95: histogram_quantile(0.95, $buckets(hubble_http_request_duration_seconds_bucket))

  # Only the side that has an HTTP policy reports.
  - service: *workload
    where: reporter="client"
    slices: *slices
    signals: *own

  - caller: &caller
      pod: source_pod
      label: [source_workload, source_app]
      namespace: source_namespace
    service: *workload
    where: reporter="client"
    signals: &call
      traffic: *traffic
      failures: >
        $rate(hubble_http_requests_total{status=~"5..|429"}
        or hubble_http_responses_total{status=~"5..|429"})
      latency: *latency

  - caller: *caller
    service: *workload
    where: reporter="server"
    signals: *call
