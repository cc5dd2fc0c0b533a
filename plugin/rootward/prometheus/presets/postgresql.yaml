# PostgreSQL, as postgres_exporter reports it with its default collectors.
name: postgresql
supplement: true
advice:
  lock: Find the blocking session with pg_blocking_pids() in pg_stat_activity.
  connections: Count the sessions in pg_stat_activity by user and state, to see who holds them.
  slow_queries: Look for the longest-running queries in pg_stat_activity.
  down: Check the PostgreSQL process and its log.
sources:
  - service: {kind: database, label: [service, app, job], namespace: namespace, form: exporter}
    seen: pg_up
    slices: {instance: instance, database: datname}
    signals:
      up: $min(pg_up)
      connections: $sum(pg_stat_database_numbackends)
      active_sessions: $sum(pg_stat_activity_count{state="active"})
      # The modes that block reads or writes. Ordinary queries take none of them.
      exclusive_locks: >
        $sum(pg_locks_count{mode=~"(accessexclusive|exclusive|sharerowexclusive|share)lock"})
      # Only exporters from 0.17 on say what a session waits for.
      blocked_sessions: $sum(pg_stat_activity_count{wait_event_type="Lock"}) or 0 * $max(pg_up)
      transaction_age: $max(pg_stat_activity_max_tx_duration)
    limits:
      connections: >
        $sum(pg_settings_max_connections) - $sum(pg_settings_superuser_reserved_connections)
