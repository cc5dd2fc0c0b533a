# The CPU and memory that Prometheus's client libraries report of their own process.
name: process
supplement: true
sources:
  - service: {label: service, namespace: namespace}
    signals: &signals
      cpu: $rate(process_cpu_seconds_total)
      memory: $sum(process_resident_memory_bytes)
  - service: {label: app, namespace: namespace}
    signals: *signals
  - service: {label: job, namespace: namespace}
    signals: *signals
