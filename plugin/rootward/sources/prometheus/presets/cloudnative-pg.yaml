# PostgreSQL under the CloudNativePG operator, with its default monitoring queries.
name: cloudnative-pg
supplement: true
protocol: {names: [postgres, postgresql, pg], port: 5432, exporter: postgres_exporter}
advice:
  lock: Find the blocking session with pg_blocking_pids() in pg_stat_activity.
  connections: Count the sessions in pg_stat_activity by user and state, to see who holds them.
  slow_queries: Look for the longest-running queries in pg_stat_activity.
  replication_lag: Compare the replicas' positions in kubectl cnpg status.
  down: Check the cluster's instances with kubectl cnpg status.
sources:
  # Only some metrics have the label `cluster`, but each pod is named after its cluster.
  - service: &cluster {kind: database, label: [pod, job], namespace: namespace, form: pod}
    # Replication is always active.
    where: &clients usename!="streaming_replica"
    seen: cnpg_collector_up
    worst_of: {connections: [instance, pod]}
    slices: {instance: pod, database: datname}
    signals:
      up: $avg(cnpg_collector_up)
      connections: $sum(cnpg_backends_total)
      traffic: $rate(cnpg_pg_stat_database_xact_commit) + $rate(cnpg_pg_stat_database_xact_rollback)
      active_sessions: $sum(cnpg_backends_total{state="active"}) or 0 * $count(cnpg_backends_total)
      blocked_sessions: $sum(cnpg_backends_waiting_total)
      transaction_age: $max(cnpg_backends_max_tx_duration_seconds)
      replication_lag: $max(cnpg_pg_replication_lag)
    limits:
      connections: $max(cnpg_pg_settings_setting{name="max_connections"})

  # Many drivers send their own name as the application's, and then only the user tells.
  - service: *cluster
    caller: {label: application_name}
    where: *clients
    signals: &sessions {connections: $sum(cnpg_backends_total)}
  - service: *cluster
    caller: {label: usename, suffix: "(_user)?"}
    where: *clients
    signals: *sessions
