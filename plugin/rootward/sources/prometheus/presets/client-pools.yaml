# Pools of database connections. Their signals belong to the service that owns the pool.
name: client-pools
supplement: true
sources:
  # HikariCP, through Micrometer and through its own tracker.
  - service: &application {label: [application, service, app, job], namespace: namespace}
    signals:
      pool_in_use: $sum(hikaricp_connections_active)
      pool_waiting: $sum(hikaricp_connections_pending)
    limits:
      pool_in_use: $sum(hikaricp_connections_max)

  - service: *application
    signals:
      pool_in_use: $sum(hikaricp_active_connections)
      pool_waiting: $sum(hikaricp_pending_threads)
    limits:
      pool_in_use: $sum(hikaricp_max_connections)

  # Go's database/sql
  - service: {label: [service, app, job], namespace: namespace}
    signals:
      pool_in_use: $sum(go_sql_in_use_connections)
      # The seconds waited in each second are the mean number that wait.
      pool_waiting: $rate(go_sql_wait_duration_seconds_total)
    limits:
      # Zero means no limit, and one such pool leaves the sum without one.
      pool_in_use: $sum(go_sql_max_open_connections) and $min(go_sql_max_open_connections) > 0

  # OpenTelemetry, and its older names.
  - service: &resource
      label: [service_name, job]
      namespace: [k8s_namespace_name, service_namespace, namespace]
      form: job
    signals:
      pool_in_use: $sum(db_client_connection_count{db_client_connection_state="used"})
      pool_waiting: $sum(db_client_connection_pending_requests)
    limits:
      pool_in_use: $sum(db_client_connection_max)

  - service: *resource
    signals:
      pool_in_use: >
        $sum(db_client_connections_usage{state="used"}
        or db_client_connections_usage_connections{state="used"})
      pool_waiting: $sum(db_client_connections_pending_requests)
    limits:
      pool_in_use: $sum(db_client_connections_max)
