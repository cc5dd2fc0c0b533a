# What OpenTelemetry's database and messaging clients see of their servers.
name: opentelemetry-clients
supplement: true
advice:
  errors: Read the error types that its clients report, and then its own log.
  latency: Find the slowest operations in its clients' traces.
sources:
  - caller: &client
      label: [service_name, job]
      namespace: [k8s_namespace_name, service_namespace, namespace]
      form: job
    service: {kind: database, label: server_address, form: host, port: server_port}
    where: db_system_name!~"redis|valkey|memcached"
    slices: {database: db_namespace}
    otlp: true
    signals: &operations
      traffic: $rate(db_client_operation_duration_seconds_count)
      failures: $rate(db_client_operation_duration_seconds_count{error_type!=""})
      latency: >
        $rate(db_client_operation_duration_seconds_sum)
        / $rate(db_client_operation_duration_seconds_count)

  - caller: *client
    service: {kind: cache, label: server_address, form: host, port: server_port}
    where: db_system_name=~"redis|valkey|memcached"
    otlp: true
    signals: *operations

  # A pool that is named after its database's address shows the edge, if nothing of its use.
  - caller: *client
    service: {kind: database, label: db_client_connection_pool_name, form: host}
    seen: db_client_connection_count{db_client_connection_pool_name=~"([a-z0-9+]+://)?[^:/]+:[0-9]*/[^/]*"}

  - caller: *client
    service: {kind: database, label: pool_name, form: host}
    where: pool_name=~"([a-z0-9+]+://)?[^:/]+:[0-9]*/[^/]*"
    seen: db_client_connections_usage or db_client_connections_usage_connections

  - caller: *client
    # Consumers seldom give an address, and producers give that of each broker.
    service: &broker {kind: queue, label: messaging_system, address: server_address}
    # Receiving takes as long as the queue stays empty, so only sending is timed.
    where: messaging_operation_name=~"(?i)send|publish|produce"
    slices: &queues {queue: messaging_destination_name}
    otlp: true
    signals:
      traffic: $rate(messaging_client_operation_duration_seconds_count)
      failures: $rate(messaging_client_operation_duration_seconds_count{error_type!=""})
      latency: >
        $rate(messaging_client_operation_duration_seconds_sum)
        / $rate(messaging_client_operation_duration_seconds_count)

  - caller: *client
    service: *broker
    slices: *queues
    otlp: true
    signals:
      consumed: $rate(messaging_client_consumed_messages_total)
