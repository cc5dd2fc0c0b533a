# Pools of database connections. Their signals belong to the service that owns the pool.
# Each pool of each replica fills up by itself, and a small one may be full beside a large one.
name: client-pools
supplement: true
sources:
  # HikariCP, through Micrometer and through its own tracker.
  - service: &application {label: [application, service, app, job], namespace: namespace}
    worst_of: &pools {pool_usage: [instance, pod, pool]}
    signals:
      pool_in_use: $max(hikaricp_connections_active)
      pool_usage: $sum(hikaricp_connections_active) / ($sum(hikaricp_connections_max) > 0)
      pool_waiting: $sum(hikaricp_connections_pending)
    limits:
      pool_in_use: $max(hikaricp_connections_max)

  - service: *application
    worst_of: *pools
    signals:
      pool_in_use: $max(hikaricp_active_connections)
      pool_usage: $sum(hikaricp_active_connections) / ($sum(hikaricp_max_connections) > 0)
      pool_waiting: $sum(hikaricp_pending_threads)
    limits:
      pool_in_use: $max(hikaricp_max_connections)

  # Go's database/sql, in which a size of zero means no limit.
  - service: {label: [service, app, job], namespace: namespace}
    worst_of: {pool_usage: [instance, pod, db_name]}
    signals:
      pool_in_use: $max(go_sql_in_use_connections)
      pool_usage: $sum(go_sql_in_use_connections) / ($sum(go_sql_max_open_connections) > 0)
      # The seconds waited in each second are the mean number that wait.
      pool_waiting: $rate(go_sql_wait_duration_seconds_total)
    limits:
      pool_in_use: $max(go_sql_max_open_connections) and $min(go_sql_max_open_connections) > 0

  # OpenTelemetry, and its older names.
  - service: &resource
      label: [service_name, job]
      namespace: [k8s_namespace_name, service_namespace, namespace]
      form: job
    worst_of: &named
      pool_usage: [instance, service_instance_id, db_client_connection_pool_name, pool_name]
    signals:
      pool_in_use: $max(db_client_connection_count{db_client_connection_state="used"})
      pool_usage: >
        $sum(db_client_connection_count{db_client_connection_state="used"})
        / ($sum(db_client_connection_max) > 0)
      pool_waiting: $sum(db_client_connection_pending_requests)
    limits:
      pool_in_use: $max(db_client_connection_max)

  - service: *resource
    worst_of: *named
    signals:
      pool_in_use: >
        $max(db_client_connections_usage{state="used"}
        or db_client_connections_usage_connections{state="used"})
      pool_usage: >
        $sum(db_client_connections_usage{state="used"}
        or db_client_connections_usage_connections{state="used"})
        / ($sum(db_client_connections_max) > 0)
      pool_waiting: $sum(db_client_connections_pending_requests)
    limits:
      pool_in_use: $max(db_client_connections_max)
