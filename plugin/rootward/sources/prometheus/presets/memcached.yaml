# Memcached, as memcached_exporter reports it.
name: memcached
supplement: true
protocol: {names: [memcached, memcache], port: 11211, exporter: memcached_exporter}
advice:
  evictions: See in `stats items` which slab class evicts, or give it more memory with -m.
  connections: See in `stats conns` who holds the connections, or allow more with -c.
  cache_misses: Find out whether it was restarted or flushed, or its clients changed their keys.
  down: Check the memcached process and its log.
sources:
  - service: &cache {kind: cache, label: [service, app, job], namespace: namespace, form: exporter}
    seen: memcached_up
    slices: {instance: instance}
    signals:
      # Clients spread their keys over the servers, and outlive the loss of one.
      up: $avg(memcached_up)
      traffic: $rate(memcached_commands_total)
      cache_misses: >
        $rate(memcached_commands_total{command="get",status="miss"})
        / $rate(memcached_commands_total{command="get"})
      connections: $max(memcached_current_connections)
      rejected_connections: >
        $rate(memcached_connections_rejected_total or memcached_connections_listener_disabled_total)
      evictions: $rate(memcached_items_evicted_total)
      cache_memory: $sum(memcached_current_bytes)
    limits:
      connections: $max(memcached_max_connections)
      cache_memory: $sum(memcached_limit_bytes)

  - service: *cache
    change: {kind: restart, query: $resets(memcached_uptime_seconds) > 0, detail: instance}
