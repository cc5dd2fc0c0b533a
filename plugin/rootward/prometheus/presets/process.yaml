# What Prometheus's client libraries report of their own process.
name: process
supplement: true
scrape_target: true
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

  # Micrometer has no resident memory, and gives CPU as a share of all the processors.
  - service: &jvm
      label: [application, service_name, service, app, job]
      namespace: [k8s_namespace_name, service_namespace, namespace]
      form: job
    alias: true
    otlp: true
    signals: {memory: $sum(jvm_memory_used_bytes)}
  - service: *jvm
    alias: true
    signals: {cpu: $sum(process_cpu_usage) * $avg(system_cpu_count)}
  - {service: *jvm, alias: true, signals: {cpu: $sum(process_cpu_usage)}}

  # The first start of a replica is no restart, so only a start time that changed counts.
  - service: *service
    alias: true
    change:
      kind: restart
      query: $max(process_start_time_seconds) and $spread(process_start_time_seconds) > 1
      when: timestamp
      detail: [pod, instance]
  - service: *service
    alias: true
    change: {kind: restart, query: $resets(process_cpu_seconds_total) > 0}
