# What Prometheus's client libraries report of their own process.
name: process
supplement: true
scrape_target: true
meanings:
  cpu_share:
    role: saturation
    unit: ratio
    label: CPU share
    mechanism: cpu
    noise: 0.02
    condition: uses far more CPU than usual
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
  - service: *jvm
    alias: true
    seen: process_cpu_usage
    signals: {cpu_share: $avg(process_cpu_usage) unless $count(system_cpu_count)}
  - {service: *jvm, alias: true, signals: {cpu_share: $avg(process_cpu_usage)}}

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

  # Libraries have no such metrics, but by custom a program adds them under its own name.
  - service: *service
    alias: true
    where: version!=""
    change: &build {kind: rollout, query: $count(build_info), any_prefix: true, when: new, detail: version}
  - service: *service
    alias: true
    where: revision!=""
    change: {<<: *build, detail: revision}

  # Replicas take up a configuration one by one, and the first may move either end.
  - service: *service
    alias: true
    where: sha256=""
    change: {kind: config, query: $min(config_hash) + $max(config_hash), any_prefix: true, when: different}
  - service: *service
    alias: true
    where: sha256!=""
    change: {kind: config, query: $count(config_hash), any_prefix: true, when: new, detail: sha256}
  # A process also loads its configuration when it starts, which is no reload.
  - service: *service
    alias: true
    change:
      kind: config
      query: >
        $max(config_last_reload_success_timestamp_seconds)
        and $max(process_start_time_seconds) + 60 < $max(config_last_reload_success_timestamp_seconds)
      any_prefix: true
      when: timestamp
