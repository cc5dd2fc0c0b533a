# What holds a process up from within: its file descriptors, its garbage collector, its event loop.
name: runtimes
supplement: true
scrape_target: true
meanings:
  gc_time:
    role: saturation
    unit: ratio
    label: share of time in garbage collection
    mechanism: garbage_collection
    noise: 0.05
    condition: is busy collecting garbage
  event_loop_lag:
    role: saturation
    unit: seconds
    label: event loop lag
    mechanism: event_loop
    noise: 0.05
    condition: has a blocked event loop
sources:
  - &files
    service: &service {label: [service, app, job], namespace: namespace}
    alias: true
    worst_of: {open_files: &replicas [instance, pod, service_instance_id]}
    signals: {open_files: $max(process_open_fds) / ($max(process_max_fds) > 0)}
  - <<: *files
    service: &jvm
      label: [application, service_name, service, app, job]
      namespace: [k8s_namespace_name, service_namespace, namespace]
      form: job
    signals: {open_files: $max(process_files_open_files) / ($max(process_files_max_files) > 0)}

  - &pauses
    service: *service
    alias: true
    worst_of: {gc_time: *replicas}
    signals: {gc_time: $rate(go_gc_duration_seconds_sum or nodejs_gc_duration_seconds_sum)}
  # Micrometer, Prometheus's client and OpenTelemetry. Concurrent cycles stop no request.
  - &collections
    <<: *pauses
    service: *jvm
    otlp: true
    where: gc!~".*Cycles",jvm_gc_name!~".*Cycles"
    signals: {gc_time: $rate(jvm_gc_pause_seconds_sum)}
  - <<: *collections
    signals: {gc_time: $rate(jvm_gc_collection_seconds_sum or jvm_gc_duration_seconds_sum)}

  # The loop is sampled only when it turns, so a mean would hide the long blocks.
  - service: *service
    alias: true
    signals: {event_loop_lag: $max(nodejs_eventloop_lag_p99_seconds)}
