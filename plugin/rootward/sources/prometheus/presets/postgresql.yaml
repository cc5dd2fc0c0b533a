# PostgreSQL, as postgres_exporter reports it with its default collectors.
name: postgresql
supplement: true
protocol: {names: [postgres, postgresql, pg], port: 5432, exporter: postgres_exporter}
advice:
  lock: Find the blocking session with pg_blocking_pids() in pg_stat_activity.
  connections: Count the sessions in pg_stat_activity by user and state, to see who holds them.
  slow_queries: Look for the longest-running queries in pg_stat_activity.
  replication_lag: Compare the sent and replayed positions in pg_stat_replication on the primary.
  down: Check the PostgreSQL process and its log.
sources:
  - service: &database
      kind: database
      label: [service, app, job]
      namespace: namespace
      form: exporter
      address: server
    seen: pg_up or pg_settings_max_connections
    # A sum would hide a full primary behind its idle replicas.
    worst_of: {connections: instance}
    slices: {instance: instance, database: datname}
    signals:
      up: $min(pg_up)
      connections: $sum(pg_stat_database_numbackends)
      traffic: $rate(pg_stat_database_xact_commit) + $rate(pg_stat_database_xact_rollback)
      # Replication and autovacuum are always active. Older exporters have no backend_type.
      active_sessions: >
        $sum(pg_stat_activity_count{state="active",backend_type=~"client backend|"})
        or 0 * $count(pg_stat_activity_count)
      # The modes that block reads or writes. Ordinary queries take none of them.
      exclusive_locks: >
        $sum(pg_locks_count{mode=~"(accessexclusive|exclusive|sharerowexclusive|share)lock"})
      # Only exporters from 0.17 on say what a session waits for.
      blocked_sessions: $sum(pg_stat_activity_count{wait_event_type="Lock"}) or 0 * $max(pg_up)
      transaction_age: $max(pg_stat_activity_max_tx_duration{backend_type=~"client backend|"})
      replication_lag: $max(pg_replication_lag_seconds or pg_replication_lag)
    limits:
      connections: >
        $sum(pg_settings_max_connections) - $sum(pg_settings_superuser_reserved_connections)

  # Many drivers send their own name as the application's, and then only the user tells.
  - service: *database
    caller: {label: application_name}
    signals: &sessions {connections: $sum(pg_stat_activity_count)}
  - service: *database
    caller: {label: usename, suffix: "(_user)?"}
    signals: *sessions

  - service: *database
    change:
      kind: restart
      query: >
        $max(pg_postmaster_start_time_seconds) and $spread(pg_postmaster_start_time_seconds) > 1
      when: timestamp
      detail: instance
