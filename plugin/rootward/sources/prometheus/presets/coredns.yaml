# CoreDNS. Nothing says who asks it, so it is of a kind that any service may use.
name: coredns
supplement: true
meanings:
  # Cached answers take microseconds, so the mean varies with the share of them.
  dns_latency: {role: latency, unit: seconds, label: time of a DNS look-up, mechanism: dns, noise: 0.01}
advice:
  dns: Read CoreDNS's log, and check the resolvers that it forwards to.
  down: Check the CoreDNS processes and their logs.
sources:
  - service: {kind: external, label: [service, app, job], namespace: namespace}
    slices: {instance: instance}
    signals:
      traffic: $rate(coredns_dns_responses_total)
      # NXDOMAIN is routine: a resolver tries each of its search domains.
      dns_failures: >
        $rate(coredns_dns_responses_total{rcode="SERVFAIL"}) / $rate(coredns_dns_responses_total)
        or 0 * $rate(coredns_dns_responses_total)
      dns_latency: >
        $rate(coredns_dns_request_duration_seconds_sum)
        / $rate(coredns_dns_request_duration_seconds_count)

  # This series begins with a process's first reload.
  - service: &coredns {label: [service, app, job], namespace: namespace}
    alias: true
    change: {kind: config, query: $count(coredns_reload_version_info)}
  - service: *coredns
    alias: true
    change: {kind: config, query: $count(coredns_reload_version_info), when: new, detail: value}
