# PgBouncer, as the Prometheus community's exporter or Spreaker's reports it.
# To its clients it is the database.
name: pgbouncer
supplement: true
protocol: {names: pgbouncer, port: 6432, exporter: pgbouncer_exporter}
meanings:
  waiting_clients:
    {role: saturation, unit: count, label: number of clients waiting for a connection, mechanism: connections, noise: 0.5}
advice:
  connections: See in SHOW POOLS which pool is full, and in SHOW SERVERS who holds its connections.
  latency: Look for the longest-running queries in pg_stat_activity on the server behind it.
  down: Check the PgBouncer process and its log.
sources:
  - service: &pooler {kind: database, label: [service, app, job], namespace: namespace, form: exporter}
    # Its console is listed as a database.
    where: &databases database!="pgbouncer"
    seen: pgbouncer_up
    slices: {instance: instance, database: database}
    signals:
      up: $avg(pgbouncer_up)
      waiting_clients: $sum(pgbouncer_pools_client_waiting_connections)
      connections: $max(pgbouncer_used_clients)
      traffic: >
        $rate(pgbouncer_stats_totals_queries_pooled_total or pgbouncer_stats_queries_pooled_total
        or pgbouncer_stats_queries_total)
      # The server's time, without the wait for a connection.
      latency: >
        $rate(pgbouncer_stats_totals_queries_duration_seconds_total
        or pgbouncer_stats_queries_duration_seconds_total)
        / $rate(pgbouncer_stats_totals_queries_pooled_total or pgbouncer_stats_queries_pooled_total)
    limits:
      connections: $max(pgbouncer_config_max_client_connections)

  - caller: *pooler
    service: {kind: database, label: host, form: host, port: port}
    where: *databases
    seen: pgbouncer_databases_pool_size
