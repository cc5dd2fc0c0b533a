# What blackbox_exporter finds when it probes a URL or an address.
name: blackbox
supplement: true
advice:
  down: Try the target from the prober's host, and look at its provider's status page.
  latency: See which phase is slow in probe_http_duration_seconds.
  certificate: Look at the certificate with openssl s_client, and renew it.
  dns: Look the name up with dig on the prober's host.
meanings:
  failed_probes: {role: errors, unit: ratio, label: share of failed probes, condition: fails its probes}
  http_status: {role: other, label: status of the probe, bad: never}  # 0 if nothing answered.
sources:
  # A service fails its probe when a dependency does, and its own metrics show if it is down.
  - service: {label: [target, instance], form: target}
    alias: true
    seen: probe_success
    slices: &targets {target: [target, instance]}
    signals:
      failed_probes: 1 - $avg(probe_success)
      certificate_expiry: &expiry $min(probe_ssl_earliest_cert_expiry)
      # The protocol stays 0 if the name gave no address.
      dns_failures: &dns (1 - $max(probe_success)) * ($max(probe_ip_protocol) == bool 0)

  - service: {kind: external, label: [target, instance], form: target}
    seen: probe_success
    slices: *targets
    signals:
      reachable: $avg(probe_success)
      certificate_expiry: *expiry
      dns_failures: *dns
      latency: $avg(probe_duration_seconds)
      http_status: $max(probe_http_status_code)
