# Elasticsearch, as elasticsearch_exporter reports it.
name: elasticsearch
supplement: true
protocol: {names: [elasticsearch, opensearch], port: 9200, exporter: elasticsearch_exporter}
meanings:
  rejected_tasks:
    {role: saturation, unit: per_second, label: rate of rejected tasks, mechanism: backlog, noise: 0.05}
  # The heap itself fills and empties all the time.
  tripped_breakers:
    {role: saturation, unit: per_second, label: rate of circuit breaker trips, mechanism: memory, noise: 0.02}
  unassigned_shards:
    {role: saturation, unit: count, label: number of unassigned shards, mechanism: unassigned_shards, noise: 0.5}
advice:
  backlog: See which thread pool rejects tasks in _cat/thread_pool, and why in _nodes/hot_threads.
  memory: See which circuit breaker trips in _nodes/stats/breaker.
  unassigned_shards: Ask _cluster/allocation/explain why the shards are not assigned.
  disk_full: Compare _cat/allocation with the disk watermarks, beyond which indices turn read-only.
  latency: Look for long searches in _tasks and the slow log.
  down: Check the Elasticsearch processes and their logs.
sources:
  - service: {kind: database, label: [service, app, job], namespace: namespace, form: exporter}
    seen: elasticsearch_exporter_build_info or elasticsearch_cluster_health_status
    # With --es.all, each exporter reports every node.
    distinct: [cluster, name, type, breaker, path, color]
    worst_of: {disk_full: [name, path]}
    slices: {instance: name}
    signals:
      # Newer exporters have no `up` that follows each scrape. They leave the health out instead.
      up: $max(elasticsearch_cluster_health_status) or 0 * $max(elasticsearch_exporter_build_info)
      traffic: $rate(elasticsearch_indices_search_query_total)
      latency: >
        $rate(elasticsearch_indices_search_query_time_seconds)
        / $rate(elasticsearch_indices_search_query_total)
      rejected_tasks: $rate(elasticsearch_thread_pool_rejected_count)
      tripped_breakers: $rate(elasticsearch_breakers_tripped)
      unassigned_shards: $max(elasticsearch_cluster_health_unassigned_shards)
      disk_full: >
        1 - $min(elasticsearch_filesystem_data_available_bytes)
        / $min(elasticsearch_filesystem_data_size_bytes)
