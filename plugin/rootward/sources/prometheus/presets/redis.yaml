# Redis and Valkey, as redis_exporter reports them.
# Blocked clients are left out, since workers that wait for jobs are blocked all day.
name: redis
supplement: true
protocol: {names: [redis, valkey], port: 6379, exporter: redis_exporter}
meanings:
  key_length: {role: backlog, unit: count, label: length of the watched keys, noise: 5}
advice:
  backlog: Check that the workers that take from the list run, and what they wait on.
  evictions: Look for new or large keys with redis-cli --bigkeys, or raise maxmemory.
  connections: Count the clients in CLIENT LIST by address, to see who holds the connections.
  latency: Look for slow commands in SLOWLOG GET.
  errors: See which errors it returns in INFO errorstats.
  down: Check the Redis process and its log.
sources:
  - service: &cache
      kind: cache
      label: [service, app, job]
      namespace: namespace
      form: exporter
      address: addr
    seen: redis_up
    # The exporter's own commands would outweigh those of a quiet app.
    where: cmd!~"(info|config|client|slowlog|latency|cluster|command|hello|ping)([|].*)?"
    slices: {instance: instance}
    signals:
      up: $min(redis_up)
      traffic: $rate(redis_commands_total)
      latency: $rate(redis_commands_duration_seconds_total) / $rate(redis_commands_total)
      errors: >
        $rate(redis_commands_rejected_calls_total)
        / ($rate(redis_commands_rejected_calls_total) + $rate(redis_commands_total))
      connections: $max(redis_connected_clients)
      rejected_connections: $rate(redis_rejected_connections_total)
      evictions: $rate(redis_evicted_keys_total)
      cache_memory: $sum(redis_memory_used_bytes)
    limits:
      connections: $max(redis_config_maxclients or redis_max_clients)
      cache_memory: $sum(redis_memory_max_bytes)

  # The keys that the exporter is told to watch are by custom queues, such as Celery's.
  - service: *cache
    distinct: [db, key]
    slices: {queue: key}
    signals: {key_length: $sum(redis_key_size)}

  - service: *cache
    change:
      kind: restart
      query: $resets(redis_uptime_in_seconds) > 0
      detail: instance
