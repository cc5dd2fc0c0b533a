# What Prometheus's client libraries report of their own process.
name: process
supplement: true
sources:
  - service: &service {label: [service, app, job], namespace: namespace}
    signals: &cpu {cpu: $rate(process_cpu_seconds_total)}
  - service: &app {label: [application, app], namespace: namespace}
    alias: true
    signals: *cpu
  - service: &job {label: job, namespace: namespace}
    alias: true
    signals: *cpu

  - {service: *service, signals: &memory {memory: $sum(process_resident_memory_bytes)}}
  - {service: *app, alias: true, signals: *memory}
  - {service: *job, alias: true, signals: *memory}
  # Micrometer has no resident memory.
  - service: {label: [application, service, app, job], namespace: namespace}
    alias: true
    signals: {memory: $sum(jvm_memory_used_bytes)}

  - service: *service
    alias: true
    change: {kind: restart, query: $resets(process_cpu_seconds_total) > 0}
